"""NumPy, Pillow and tifffile as independent writers and decoders for the image tests.

    oracle.py generate FOLDER         writes images, each beside the pixels it holds
    oracle.py decode FOLDER FILE...   writes the pixels that the files hold
    oracle.py describe FILE...        prints each file's profile, gamma and resolution

Pixels go to FOLDER/NAME.expected as big-endian doubles: height, width, colour channels,
planes (with alpha), bits per sample, and then the planes.
"""

import hashlib
import io
import struct
import sys
from pathlib import Path

import numpy as np
import tifffile
from PIL import Image, ImageCms, ImageOps, PngImagePlugin

RANDOM = np.random.default_rng(1)
HEIGHT, WIDTH = 37, 43


def expect(folder, name, stored):
    stored = np.atleast_3d(np.atleast_2d(stored))
    height, width, planes = stored.shape
    white = float(np.iinfo(stored.dtype).max) if stored.dtype.kind in "iu" else 1.0
    header = [height, width, 1 if planes < 3 else 3, planes, 8 * stored.dtype.itemsize]
    pixels = stored.astype(float).transpose(2, 0, 1).ravel() / white
    np.concatenate([header, pixels]).astype(">f8").tofile(folder / (name + ".expected"))


def with_pillow(path):
    image = ImageOps.exif_transpose(Image.open(path))
    if image.mode == "P":
        table = np.reshape(image.getpalette(), (-1, 3))
        mode = "L" if (table == table[:, :1]).all() else "RGB"
        return np.array(
            image.convert("RGBA").convert(mode + "A" * ("transparency" in image.info))
        )
    stored = np.array(
        image.convert({"1": "L", "CMYK": "RGB"}.get(image.mode, image.mode))
    )
    stored = stored.astype(np.uint16) if image.mode == "I" else stored
    if "transparency" in image.info:
        # Pillow scales samples of under 8 bits, but not the transparent one.
        bits = min(8, path.read_bytes()[24])
        key = np.array(image.info["transparency"]) * (255 // (2**bits - 1))
        opaque = (np.atleast_3d(stored) != key).any(axis=2)
        stored = np.dstack(
            [stored, opaque.astype(stored.dtype) * np.iinfo(stored.dtype).max]
        )
    return stored


def decode(path):
    if path.suffix == ".npy":
        return np.load(path)
    if path.suffix.startswith(".tif"):
        with tifffile.TiffFile(path) as tiff:
            page = tiff.pages[0]
            if page.compression in (1, 8, 32946) and page.photometric in (1, 2):
                return page.asarray()
    return with_pillow(path)


def noise(dtype, *planes):
    dtype, shape = np.dtype(dtype), (HEIGHT, WIDTH, *planes)
    if dtype.kind == "f":
        return (300 * RANDOM.standard_normal(shape)).astype(dtype)
    if dtype.kind == "b":
        return RANDOM.random(shape) < 0.5
    limits = np.iinfo(dtype)
    values = RANDOM.integers(
        limits.min, limits.max, shape, dtype.newbyteorder("="), True
    )
    values.flat[:2] = limits.min, limits.max
    return values.astype(dtype)


def smooth(planes):
    y, x, c = np.mgrid[:HEIGHT, :WIDTH, :planes]
    return (127 + 120 * np.sin(x / (7 + c) + y / (11 - c) + c)).astype(np.uint8)


def generate_npy(folder):
    def save(name, stored, version=None):
        with open(folder / name, "wb") as out:
            np.lib.format.write_array(out, stored, version)
        expect(folder, name, stored)

    for code in "b1 u1 i1 u2 i2 u4 i4 u8 i8 f2 f4 f8".split():
        save(f"{code}-little.npy", noise("<" + code))
        save(f"{code}-big-fortran.npy", np.asfortranarray(noise(">" + code, 3)))
    save("version-2.npy", noise("u1", 3), (2, 0))
    save("version-3.npy", noise("f4", 1), (3, 0))
    save("fortran-grey.npy", np.asfortranarray(noise("f8")))
    halves = np.arange(65536, dtype="u2").view("f2")
    save("every-half-in-a-row.npy", halves[np.isfinite(halves)])


def generate_tiff(folder):
    def save(name, stored, shown=None, **options):
        planes = np.atleast_3d(stored).shape[2]
        options.setdefault("photometric", "minisblack" if planes < 3 else "rgb")
        if planes in (2, 4) and options["photometric"] != "separated":
            options.setdefault("extrasamples", ["unassalpha"])
        separate = options.get("planarconfig") == "separate"
        tifffile.imwrite(
            folder / name, stored.transpose(2, 0, 1) if separate else stored, **options
        )
        expect(folder, name, stored if shown is None else shown)

    for code in "u1 i1 u2 i2 u4 i4 f2 f4 f8".split():
        packed = {"compression": "zlib", "predictor": code[0] != "f"}
        save(f"{code}-grey.tif", noise(code), rowsperstrip=5)
        save(
            f"{code}-rgb-tiled.tif",
            noise(code, 3),
            tile=(16, 32),
            byteorder=">",
            **packed,
        )
        save(
            f"{code}-rgb-planar.tif",
            noise(code, 3),
            planarconfig="separate",
            rowsperstrip=8,
        )
        if code == "f8":  # TwelveMonkeys cannot read it with alpha.
            continue
        save(f"{code}-grey-alpha.tif", noise(code, 2), byteorder=">", **packed)
        save(f"{code}-rgba-big.tif", noise(code, 4), bigtiff=True)
        save(
            f"{code}-rgba-planar-tiled.tif",
            noise(code, 4),
            planarconfig="separate",
            tile=(16, 16),
        )
    for code in "b1 u1 u2".split():
        stored = noise(code)
        save(f"{code}-white-is-zero.tif", stored, ~stored, photometric="miniswhite")
    save("bilevel-tiled.tif", noise("b1"), tile=(16, 16))
    save("blank.tif", np.zeros((900, 900), "u1"), compression="zlib", rowsperstrip=900)
    stored = noise("u1", 5)
    save(
        "spare-channels.tif",
        stored,
        stored[..., :3],
        extrasamples=[0, 0],
        planarconfig="contig",
    )
    with tifffile.TiffWriter(folder / "thumbnails.tif") as tiff:
        tiff.write(stored[::4, ::4, 0], subfiletype=1)
        tiff.write(stored[..., 0])
        tiff.write(stored[::2, ::2, 0], subfiletype=1)
    expect(folder, "thumbnails.tif", stored[..., 0])


def ink_profile():
    """A CMYK profile whose table has only the 16 corners, none where the plain formula has it."""
    corners = b"".join(
        bytes(
            [
                250 - 40 * c - 50 * m - 10 * y - 130 * k,
                128 - 20 * c + 30 * m,
                128 + 30 * y,
            ]
        )
        for c, m, y, k in np.ndindex(2, 2, 2, 2)
    )
    ramp, identity = bytes(range(256)), (np.eye(3) * 65536).astype(">i4").tobytes()
    table = (
        b"mft1"
        + bytes([0, 0, 0, 0, 4, 3, 2, 0])
        + identity
        + 4 * ramp
        + corners
        + 3 * ramp
    )
    header = struct.pack(
        ">I4xI12s12x4s28x", 144 + len(table), 0x02100000, b"scnrCMYKLab ", b"acsp"
    )
    header += struct.pack(">3I", 0xF6D6, 0x10000, 0xD32D)
    return (
        header.ljust(128, b"\0")
        + struct.pack(">I4sII", 1, b"A2B0", 144, len(table))
        + table
    )


def generate_with_pillow(folder):
    def save(name, image, shown=None, **options):
        image.save(folder / name, **options)
        expect(
            folder,
            name,
            with_pillow(folder / name) if shown is None else np.array(shown),
        )

    colour = Image.fromarray(smooth(3))
    inks = Image.fromarray(smooth(4), "CMYK")
    for tag in range(1, 9):
        exif = Image.Exif()
        exif[274] = tag
        save(f"orientation-{tag}.png", colour, exif=exif)
        save(f"orientation-{tag}.jpg", colour, exif=exif, subsampling=0)
        shown = with_pillow(folder / f"orientation-{tag}.png")
        save(f"orientation-{tag}.tif", colour, shown, tiffinfo={274: tag})
    for compression in "tiff_lzw", "packbits", "jpeg":
        save(f"{compression}-rgb.tif", colour, compression=compression)
        save(f"{compression}-grey.tif", colour.convert("L"), compression=compression)
    save(
        "jpeg-ycbcr.tif",
        colour.convert("YCbCr"),
        compression="jpeg",
        shown=colour,
        quality=100,
    )
    save("fax.tif", colour.convert("1"), compression="group4")
    save("palette.tif", colour.quantize(16))
    save("grey-palette.png", colour.convert("L").convert("P"))
    save("progressive.jpg", colour, progressive=True, subsampling=0)
    save("inks.tif", inks)
    save("inks.jpg", inks)
    srgb = ImageCms.createProfile("sRGB")
    # The perceptual intent would add black point compensation, as Pillow's sRGB is version 4.
    exact = {
        "outputMode": "RGB",
        "renderingIntent": 1,
        "flags": ImageCms.FLAGS["NOTPRECALC"],
    }
    shown = ImageCms.profileToProfile(inks, io.BytesIO(ink_profile()), srgb, **exact)
    save("inks-profile.tif", inks, shown, icc_profile=ink_profile())
    save("inks-profile.jpg", inks, shown, icc_profile=ink_profile(), quality=100)

    # Red and blue change places, so applying this profile would show. It needs two JPEG segments.
    profile = ImageCms.ImageCmsProfile(srgb).tobytes()
    profile = (
        profile.replace(b"rXYZ", b"?XYZ")
        .replace(b"bXYZ", b"rXYZ")
        .replace(b"?XYZ", b"bXYZ")
    )
    profile = struct.pack(">I", 70000) + profile[4:].ljust(70000 - 4, b"\0")
    gamma = PngImagePlugin.PngInfo()
    gamma.add(b"gAMA", struct.pack(">I", 35000))
    for kind in "png", "jpg", "tif":
        options = {
            "icc_profile": profile,
            "dpi": (300, 150),
            "pnginfo": gamma,
            "subsampling": 0,
        }
        save(f"profile.{kind}", colour, **options)


def describe(path):
    info = Image.open(path).info
    profile = (
        hashlib.sha1(info["icc_profile"]).hexdigest() if "icc_profile" in info else None
    )
    print(
        profile, [round(float(dots)) for dots in info.get("dpi", ())], info.get("gamma")
    )


def main(command, *arguments):
    paths = [Path(argument) for argument in arguments]
    if command == "generate":
        generate_npy(paths[0])
        generate_tiff(paths[0])
        generate_with_pillow(paths[0])
    elif command == "decode":
        for path in paths[1:]:
            expect(paths[0], path.name, decode(path))
    else:
        for path in paths:
            describe(path)


if __name__ == "__main__":
    main(*sys.argv[1:])

"""NumPy, Pillow and tifffile as independent writers and decoders for the image tests.

    oracle.py generate FOLDER         writes images, each beside the pixels it holds
    oracle.py decode FOLDER FILE...   writes the pixels that the files hold
    oracle.py complex FOLDER          writes complex arrays, and prints those already there
    oracle.py stacking FILE...        prints each TIFF's axes, shape and ImageJ spacing
    oracle.py describe FILE...        prints each file's profile, gamma and resolution

Pixels go to FOLDER/NAME.expected as big-endian doubles: height, width, colour channels,
planes (with alpha), bits per sample, slices, and then the planes.
"""

import hashlib
import io
import struct
import sys
import zlib
from pathlib import Path

import numpy as np
import tifffile
from PIL import Image, ImageCms, ImageOps, PngImagePlugin

from pictures import HEIGHT, WIDTH, expect, noise, smooth
from stacks import exchange_complex, generate_stacks, stacking


def deep_png(path):
    """Pillow keeps one byte of each 16-bit colour or alpha sample, but can be told which."""

    def unpack(raw_mode):
        image = Image.open(path)
        image.tile = [(*image.tile[0][:3], raw_mode)]
        return np.array(image).astype(np.uint16)

    mode = {2: "RGB", 4: "LA", 6: "RGBA"}[path.read_bytes()[25]]
    if mode == "LA":
        pairs = unpack("RGBA")
        return pairs[..., ::2] << 8 | pairs[..., 1::2]
    return unpack(mode + ";16B") << 8 | unpack(mode + ";16L")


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
        stored = np.load(path)
        grey_stack = stored.ndim == 3 and stored.shape[2] not in (1, 3)
        return stored[..., None] if grey_stack else stored
    if path.suffix == ".png" and path.read_bytes()[24:26] in (
        b"\20\2",
        b"\20\4",
        b"\20\6",
    ):
        return deep_png(path)
    if path.suffix.startswith(".tif"):
        with tifffile.TiffFile(path) as tiff:
            page = tiff.pages[0]
            if page.compression in (1, 8, 32946) and page.photometric in (1, 2):
                return np.stack([np.atleast_3d(each.asarray()) for each in tiff.pages])
    return with_pillow(path)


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


def generate_packed(folder):
    """tifffile writes the container; without imagecodecs it leaves the packing to NumPy."""
    for bits in 10, 12, 14:
        for planes in 1, 3:
            name = f"packed-{bits}-{planes}.tif"
            stored = noise("u2", planes) >> (16 - bits)
            digits = stored[..., None] >> np.arange(bits)[::-1] & 1
            rows = np.packbits(digits.reshape(HEIGHT, -1), axis=1)
            tifffile.imwrite(
                folder / name, rows, metadata=None, photometric="minisblack"
            )
            fields = {"ImageWidth": WIDTH, "BitsPerSample": (bits,) * planes}
            if planes == 3:
                fields.update(SamplesPerPixel=3, PhotometricInterpretation=2)
            with tifffile.TiffFile(folder / name, mode="r+b") as tiff:
                for field, value in fields.items():
                    tiff.pages[0].tags[field].overwrite(value)
            expect(folder, name, stored / (2**bits - 1))


def generate_subsampled(folder):
    """YCbCr with one colour for each 2 x 2 block, which libtiff decodes for Pillow."""
    path = folder / "ycbcr-subsampled.tif"
    full = np.array(Image.fromarray(smooth(3)[:36, :42]).convert("YCbCr"))
    luma = full[..., 0].reshape(18, 2, 21, 2).swapaxes(1, 2).reshape(18, 21, 4)
    strip = zlib.compress(np.dstack([luma, full[::2, ::2, 1:]]).tobytes())
    tifffile.imwrite(
        path,
        iter([strip]),
        shape=full.shape,
        dtype="u1",
        photometric="ycbcr",
        compression="zlib",
    )
    with tifffile.TiffFile(path, mode="r+b") as tiff:
        tiff.pages[0].tags["YCbCrSubSampling"].overwrite((2, 2))
    expect(folder, path.name, with_pillow(path))


def generate_lab(folder):
    """LittleCMS says what the colours are."""
    colour, srgb = Image.fromarray(smooth(3)), ImageCms.createProfile("sRGB")
    lab = ImageCms.profileToProfile(
        colour, srgb, ImageCms.createProfile("LAB"), outputMode="LAB"
    )
    back = ImageCms.profileToProfile(
        lab,
        ImageCms.createProfile("LAB"),
        srgb,
        outputMode="RGB",
        flags=ImageCms.FLAGS["NOTPRECALC"],
    )
    lab.save(folder / "lab.tif")
    expect(folder, "lab.tif", np.array(back))
    signed = tifffile.imread(folder / "lab.tif")
    offset = signed ^ np.array([0, 128, 128], "u1")
    for name, stored, photometric in (
        ("lab-icc.tif", offset, "icclab"),
        ("lab-icc-16.tif", offset * np.array([256, 256, 256], "u2"), "icclab"),
        ("lab-16.tif", signed * np.array([257, 256, 256], "u2"), "cielab"),
    ):
        tifffile.imwrite(folder / name, stored, photometric=photometric)
        expect(folder, name, np.array(back))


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
        tiled = f"orientation-{tag}-tiled.tif"
        options = {"compression": "zlib", "extratags": [(274, "H", 1, tag)]}
        tifffile.imwrite(folder / tiled, smooth(3), tile=(16, 16), **options)
        expect(folder, tiled, shown)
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
    for name, image, compression, fields in (
        ("jpeg", colour, "jpeg", {}),
        ("fax", colour.convert("1"), "group4", {}),
        ("lzw-differences", colour, "tiff_lzw", {317: 2}),
        ("packbits", colour.convert("1"), "packbits", {}),
        (
            "float-differences",
            Image.fromarray(noise("f4")),
            "tiff_adobe_deflate",
            {317: 3},
        ),
    ):
        options = {"compression": compression, "tiffinfo": {278: 8, **fields}}
        save(f"strips-{name}.tif", image, **options)
    # Long enough for every length of code, and for the table to fill several times.
    long = np.random.default_rng(1).integers(0, 9, (200, 300), "u1")
    save("long-lzw.tif", Image.fromarray(long), compression="tiff_lzw")
    save("palette.tif", colour.quantize(16))
    save("grey-palette.png", colour.convert("L").convert("P"))
    save("progressive.jpg", colour, progressive=True, subsampling=0)
    save("inks.tif", inks)
    save("inks.jpg", inks)
    luma = colour.convert("YCbCr")
    for compression in "raw", "tiff_lzw":
        save(
            f"ycbcr-{compression}.tif",
            luma,
            luma.convert("RGB"),
            compression=compression,
        )
    even = luma.crop((0, 0, 32, HEIGHT))
    options = {"photometric": "ycbcr", "subsampling": (1, 1), "tile": (16, 16)}
    tifffile.imwrite(folder / "ycbcr-tiled.tif", np.array(even), **options)
    expect(folder, "ycbcr-tiled.tif", np.array(even.convert("RGB")))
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
        generate_stacks(paths[0])
        generate_packed(paths[0])
        generate_lab(paths[0])
        generate_subsampled(paths[0])
        generate_with_pillow(paths[0])
    elif command == "complex":
        exchange_complex(paths[0])
    elif command == "stacking":
        for path in paths:
            stacking(path)
    elif command == "decode":
        for path in paths[1:]:
            expect(paths[0], path.name, decode(path))
    else:
        for path in paths:
            describe(path)


if __name__ == "__main__":
    main(*sys.argv[1:])

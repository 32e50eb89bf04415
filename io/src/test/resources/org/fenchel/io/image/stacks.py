"""The stacks and complex arrays of oracle.py."""

import numpy as np
import tifffile
from PIL import Image

from pictures import HEIGHT, WIDTH, expect, noise


def generate_stacks(folder):
    def stack(code, planes, depth=5):
        return np.stack([noise(code, planes) for _ in range(depth)])

    def save(name, stored, axes=None, **options):
        planes = stored.shape[3]
        options["photometric"] = "minisblack" if planes < 3 else "rgb"
        if planes in (2, 4):
            options["extrasamples"] = ["unassalpha"]
        written = stored[..., 0] if planes == 1 else stored
        if options.get("planarconfig") == "separate":
            written = stored.transpose(0, 3, 1, 2)
        if axes:
            written = written.reshape(*axes, HEIGHT, WIDTH)
        tifffile.imwrite(folder / name, written, **options)
        expect(folder, name, stored)

    for code in "u1 i2 u2 f4 f8".split():
        save(f"{code}-stack.tif", stack(code, 1), rowsperstrip=5)
        save(f"{code}-stack-rgb.tif", stack(code, 3), tile=(16, 16), compression="zlib")
    save("u2-stack-alpha.tif", stack("u2", 2), bigtiff=True, byteorder=">")
    save("f4-stack-rgba.tif", stack("f4", 4))
    save("truncated.tif", stack("u2", 1), truncate=True, rowsperstrip=5)
    save("truncated-planar.tif", stack("u1", 3), truncate=True, planarconfig="separate")
    distances = [(33629, 5, 5, (1, 1) * 5, True)]
    save(
        "metamorph.tif",
        stack("u2", 1),
        truncate=True,
        metadata=None,
        extratags=distances,
    )
    scale = {"imagej": True, "resolution": (4, 4), "byteorder": ">"}
    microns = {"axes": "ZYX", "unit": "um", "spacing": 0.75}
    save("imagej.tif", stack("u2", 1), metadata=microns, **scale)
    save(
        "imagej-one-directory.tif",
        stack("f4", 1),
        metadata=microns,
        truncate=True,
        **scale,
    )
    nanometres = {**microns, "zunit": "nm", "spacing": -750}
    save("imagej-two-units.tif", stack("u1", 1), metadata=nanometres, **scale)
    for kind in "imagej", "ome", "shaped":
        options = {kind: True, "metadata": {"axes": "TZCYX"}}
        save(f"hyper-{kind}.tif", stack("u1", 1, 24), (4, 3, 2), **options)

    stored = stack("u1", 1)
    with tifffile.TiffWriter(folder / "previewed-stack.tif") as tiff:
        for page in stored[..., 0]:
            tiff.write(page[::4, ::4], subfiletype=1)
            tiff.write(page)
    expect(folder, "previewed-stack.tif", stored)
    first, *rest = [Image.fromarray(page) for page in stored[..., 0]]
    first.save(
        folder / "lzw-stack.tif",
        save_all=True,
        append_images=rest,
        compression="tiff_lzw",
    )
    expect(folder, "lzw-stack.tif", stored)

    for order in "CF":
        for name, planes, axis in ("grey", 1, 0), ("one", 1, ...), ("rgb", 3, ...):
            stored = stack(">i2", planes)
            written = stored[:, :, :, axis]
            np.save(folder / f"stack-{name}-{order}.npy", written.copy(order))
            expect(folder, f"stack-{name}-{order}.npy", stored)


def exchange_complex(folder):
    """Element k, in row-major order, is k + (k + 0.5)i."""
    for path in sorted(folder.glob("*.npy")):
        stored = np.load(path)
        print(stored.dtype, stored.shape, stored.ravel().tolist())
    for shape in (5, 3), (2, 4, 3), (1, 2, 3):
        counts = np.arange(np.prod(shape)).reshape(shape)
        for code in "<c8", ">c8", "<c16", ">c16":
            for order in "CF":
                name = (
                    "x".join(map(str, shape)) + f"-{code[1:]}-{ord(code[0])}{order}.npy"
                )
                np.save(
                    folder / name, (counts + 1j * (counts + 0.5)).astype(code, order)
                )


def stacking(path):
    with tifffile.TiffFile(path) as tiff:
        series, settings = tiff.series[0], tiff.imagej_metadata
        contiguous = series.dataoffset is not None
        scale = (
            settings.get("spacing"),
            settings.get("unit"),
            tiff.pages[0].resolution[0],
        )
        print(series.axes, series.shape, len(tiff.pages), contiguous, *scale)

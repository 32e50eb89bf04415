"""Test pictures for oracle.py, and the record of the pixels that a file holds."""

import numpy as np

RANDOM = np.random.default_rng(1)
HEIGHT, WIDTH = 37, 43


def expect(folder, name, stored):
    """Takes a picture, or a stack with all four of slices, rows, columns and planes."""
    if stored.ndim < 4:
        stored = np.atleast_3d(np.atleast_2d(stored))[None]
    depth, height, width, planes = stored.shape
    white = float(np.iinfo(stored.dtype).max) if stored.dtype.kind in "iu" else 1.0
    bits = 8 * stored.dtype.itemsize
    header = [height, width, 1 if planes < 3 else 3, planes, bits, depth]
    pixels = stored.astype(float).transpose(3, 0, 1, 2).ravel() / white
    np.concatenate([header, pixels]).astype(">f8").tofile(folder / (name + ".expected"))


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

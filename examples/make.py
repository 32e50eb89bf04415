#!/usr/bin/python3
"""Makes the examples from Debian's python3-skimage and python3-sklearn."""

from pathlib import Path

import numpy as np
from skimage import data, io
from sklearn.datasets import load_digits

HERE = Path(__file__).parent
NOISE = 0.1
TRAINING_DIGITS = 1200


def photograph() -> None:
    clean = data.camera()
    noisy = clean / 255 + np.random.default_rng(1).normal(0, NOISE, clean.shape)
    io.imsave(HERE / "camera.png", clean)
    io.imsave(HERE / "camera-noisy.png", np.uint8(np.rint(255 * noisy.clip(0, 1))))


def digits() -> None:
    images, labels = load_digits(return_X_y=True)
    lines = [
        f"{label} "
        + " ".join(f"{j + 1}:{count / 16:g}" for j, count in enumerate(image) if count)
        + "\n"
        for image, label in zip(images, labels)
    ]
    (HERE / "digits.train").write_text("".join(lines[:TRAINING_DIGITS]))
    (HERE / "digits.test").write_text("".join(lines[TRAINING_DIGITS:]))


if __name__ == "__main__":
    photograph()
    digits()

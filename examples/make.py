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


def ratings() -> None:
    """A matrix of rank 3 around 3.4, with noise, of which 40% is known."""
    tastes = np.random.default_rng(1)
    stars = 3.4 + 0.6 * tastes.normal(size=(150, 3)) @ tastes.normal(size=(3, 60))
    stars = np.clip(np.rint(stars + 0.3 * tastes.normal(size=stars.shape)), 1, 5)
    with open(HERE / "ratings.csv", "w") as out:
        out.write("user,film,stars\n")
        for i, j in np.argwhere(tastes.random(stars.shape) < 0.4):
            out.write(f"u{i + 1},f{j + 1},{stars[i, j]:.0f}\n")


if __name__ == "__main__":
    photograph()
    digits()
    ratings()

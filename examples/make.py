#!/usr/bin/python3
"""Makes the examples from Debian's python3-skimage and python3-sklearn."""

from pathlib import Path

import numpy as np
from skimage import data, io
from sklearn.datasets import load_digits, load_iris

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


def iris() -> None:
    flowers = load_iris()
    with open(HERE / "iris.csv", "w") as out:
        out.write("sepal length,sepal width,petal length,petal width,species\n")
        for sizes, kind in zip(flowers.data, flowers.target):
            out.write(",".join([*map(str, sizes), flowers.target_names[kind]]) + "\n")


def houses() -> None:
    """Prices in thousands. The last two features have nothing to do with them."""
    town = np.random.default_rng(4)
    with open(HERE / "houses.csv", "w") as out:
        out.write("area,rooms,age,distance,garden,floor,number,price\n")
        for _ in range(200):
            area = round(town.lognormal(4.6, 0.35))
            rooms = max(1, round(area / 28 + town.normal(0, 0.7)))
            age, distance, garden, floor, number = town.integers([90, 25, 2, 5, 120])
            price = 90 + 2.6 * area + 7 * rooms - 0.7 * age - 4 * distance + 25 * garden
            row = [area, rooms, age, distance, garden, floor, number + 1]
            row.append(round(price + town.normal(0, 22)))
            out.write(",".join(map(str, row)) + "\n")


def ratings() -> None:
    """A matrix of rank 3 around 3.4, with noise, of which 40% is known."""
    tastes = np.random.default_rng(1)
    stars = 3.4 + 0.6 * tastes.normal(size=(150, 3)) @ tastes.normal(size=(3, 60))
    stars = np.clip(np.rint(stars + 0.3 * tastes.normal(size=stars.shape)), 1, 5)
    with open(HERE / "ratings.csv", "w") as out:
        out.write("user,film,stars\n")
        for i, j in np.argwhere(tastes.random(stars.shape) < 0.4):
            out.write(f"u{i + 1},f{j + 1},{stars[i, j]:.0f}\n")


def transport() -> None:
    """Three mills supply five towns, at a cost that is the distance between them."""
    world = np.random.default_rng(3)
    mills = {"north": 350, "river": 500, "coast": 300}
    towns = {town: 25 * world.integers(5, 12) for town in "ABCDE"}
    places = {name: 100 * world.random(2) for name in [*mills, *towns]}
    lines = ["NAME transport", "ROWS", " N cost"]
    lines += [f" L supply_{mill}" for mill in mills]
    lines += [f" G demand_{town}" for town in towns]
    lines.append("COLUMNS")
    for mill in mills:
        for town in towns:
            distance = np.linalg.norm(places[mill] - places[town])
            lines.append(f" {mill}_to_{town} cost {distance:.0f}")
            lines.append(f" {mill}_to_{town} supply_{mill} 1 demand_{town} 1")
    lines.append("RHS")
    lines += [f" rhs supply_{mill} {tons}" for mill, tons in mills.items()]
    lines += [f" rhs demand_{town} {tons}" for town, tons in towns.items()]
    (HERE / "transport.mps").write_text("\n".join([*lines, "ENDATA", ""]))


def dispatch() -> None:
    """Three generators with quadratic costs meet a load, hour by hour, within ramp limits."""
    units = {"coal": (18, 0.02, 400), "gas": (30, 0.05, 300), "peaker": (55, 0.2, 150)}
    hours = range(24)
    lines = ["NAME dispatch", "ROWS", " N cost"]
    lines += [f" E load_{hour}" for hour in hours]
    lines += [f" L ramp_{hour}" for hour in hours[1:]]
    lines.append("COLUMNS")
    for unit, (price, _, _) in units.items():
        for hour in hours:
            lines.append(f" {unit}_{hour} cost {price} load_{hour} 1")
            for step, sign in [(hour, 1), (hour + 1, -1)]:
                if unit == "coal" and step in hours[1:]:
                    lines.append(f" {unit}_{hour} ramp_{step} {sign}")
    lines.append("RHS")
    lines += [f" rhs load_{h} {500 - 270 * np.cos((h - 3) / 3.82):.0f}" for h in hours]
    lines += [f" rhs ramp_{hour} 30" for hour in hours[1:]]
    lines += ["RANGES", *(f" range ramp_{hour} 60" for hour in hours[1:]), "BOUNDS"]
    lines += [f" UP bound {u}_{h} {units[u][2]}" for u in units for h in hours]
    lines.append("QUADOBJ")
    lines += [f" {u}_{h} {u}_{h} {units[u][1]}" for u in units for h in hours]
    (HERE / "dispatch.qps").write_text("\n".join([*lines, "ENDATA", ""]))


def prices() -> None:
    """Three years of weekdays: a market, three sectors, and each asset's own noise."""
    # Name, sector, the market's and the sector's loading, own volatility, drift a year.
    assets = [
        ("Chips", 0, 1.5, 1.0, 0.018, 0.24),
        ("Software", 0, 1.2, 0.9, 0.012, 0.20),
        ("Games", 0, 1.1, 0.6, 0.020, 0.14),
        ("Oil", 1, 0.9, 1.3, 0.010, 0.09),
        ("Mining", 1, 1.1, 1.0, 0.015, 0.11),
        ("Gold", 1, -0.1, 0.4, 0.013, 0.05),
        ("Food", 2, 0.6, 0.5, 0.008, 0.08),
        ("Pharma", 2, 0.7, 0.3, 0.011, 0.11),
        ("Water", 2, 0.5, 0.7, 0.007, 0.06),
        ("Banks", 1, 1.3, 0.2, 0.010, 0.12),
    ]
    days = np.arange("2021-01-04", "2023-12-30", dtype="datetime64[D]")
    days = days[np.is_busday(days)]
    luck = np.random.default_rng(2)
    market = 0.009 * luck.normal(size=len(days))
    sectors = 0.007 * luck.normal(size=(3, len(days)))
    columns = []
    for _, sector, beta, loading, own, drift in assets:
        noise = beta * market + loading * sectors[sector]
        noise += own * luck.normal(size=len(days))
        growth = np.cumprod(1 + drift / 252 + noise - 0.7 * noise.mean())
        columns.append(luck.uniform(20, 200) * growth)
    with open(HERE / "prices.csv", "w") as out:
        out.write("date," + ",".join(asset[0] for asset in assets) + "\n")
        for day, row in zip(days, np.transpose(columns)):
            out.write(f"{day}," + ",".join(f"{price:.2f}" for price in row) + "\n")


if __name__ == "__main__":
    photograph()
    digits()
    iris()
    houses()
    ratings()
    transport()
    dispatch()
    prices()

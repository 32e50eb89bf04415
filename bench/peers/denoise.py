"""Total-variation denoising by scikit-image, in float32, for the comparison.

denoise.py match IN LAMBDA OPTIMUM OBJECTIVE   find the iterations that reach OBJECTIVE
denoise.py time IN LAMBDA ITERATIONS           time so many
denoise.py run IN LAMBDA ITERATIONS OUT        what a user's script would do

The first two print the iterations, the seconds and the objective, as JSON.
"""

import json
import math
import sys
import time

import numpy as np
import skimage
from skimage import io
from skimage.restoration import denoise_tv_chambolle

# A match ends up to this much further from the optimum than Fenchel, and never nearer.
SLACK = 1.1


def denoise(image: np.ndarray, weight: float, iterations: int) -> np.ndarray:
    # Its own stop rule ends several percent above the optimum, so only the count stops it.
    pixels = skimage.img_as_float32(image)
    result = denoise_tv_chambolle(pixels, weight=weight, eps=0, max_num_iter=iterations)
    return np.asarray(result)


def objective(result: np.ndarray, image: np.ndarray, weight: float) -> float:
    u = result.astype(float)
    down = np.diff(u, axis=0, append=u[-1:])
    across = np.diff(u, axis=1, append=u[:, -1:])
    error = ((u - image / 255) ** 2).sum() / 2
    return float(error + weight * np.hypot(down, across).sum())


def timed(image: np.ndarray, weight: float, count: int) -> dict[str, float]:
    start = time.perf_counter()
    result = denoise(image, weight, count)
    seconds = time.perf_counter() - start
    reached = objective(result, image, weight)
    return {"iterations": count, "seconds": seconds, "objective": reached}


def match(image: np.ndarray, weight: float, optimum: float, goal: float) -> None:
    """The excess falls like a power of the count, so a secant in logarithms homes in."""
    wanted = goal / optimum - 1
    tried: list[tuple[int, float]] = []
    count = 150
    for _ in range(8):
        run = timed(image, weight, count)
        excess = run["objective"] / optimum - 1
        if wanted <= excess <= SLACK * wanted:
            print(json.dumps(run))
            return
        power = 1.3
        if tried:
            power = math.log(tried[-1][1] / excess) / math.log(count / tried[-1][0])
        tried.append((count, excess))
        count = round(count * (excess / (math.sqrt(SLACK) * wanted)) ** (1 / power))
    sys.exit(f"No count of iterations matches the objective: {tried}")


def main(mode: str, source: str, weight: str, first: str, second: str = "") -> None:
    image = io.imread(source)
    if mode == "match":
        match(image, float(weight), float(first), float(second))
    elif mode == "time":
        print(json.dumps(timed(image, float(weight), int(first))))
    else:
        result = denoise(image, float(weight), int(first))
        io.imsave(second, skimage.img_as_ubyte(result.clip(0, 1)))


if __name__ == "__main__":
    main(*sys.argv[1:])

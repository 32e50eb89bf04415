"""Total-variation denoising of a volume by scikit-image, in float32, for the comparison.

volume.py IN.npy LAMBDA ITERATIONS   print the seconds and the objective, as JSON
"""

import json
import sys
import time

import numpy as np
from skimage.restoration import denoise_tv_chambolle


def objective(result: np.ndarray, volume: np.ndarray, weight: float) -> float:
    u = result.astype(float)
    squares = np.zeros_like(u)
    for axis in range(u.ndim):
        squares += np.diff(u, axis=axis, append=u.take([-1], axis=axis)) ** 2
    return float(((u - volume) ** 2).sum() / 2 + weight * np.sqrt(squares).sum())


def main(source: str, weight: float, iterations: int) -> None:
    volume = np.load(source)
    start = time.perf_counter()
    result = denoise_tv_chambolle(volume, weight=weight, eps=0, max_num_iter=iterations)
    seconds = time.perf_counter() - start
    print(
        json.dumps({"seconds": seconds, "objective": objective(result, volume, weight)})
    )


if __name__ == "__main__":
    main(sys.argv[1], float(sys.argv[2]), int(sys.argv[3]))

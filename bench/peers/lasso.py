"""Times scikit-learn's lasso path, and prints its seconds, worst relative gap and last objective.

Usage: lasso.py LIBSVM_FILE | lasso.py DOUBLES_FILE ROWS, where the last of each row is the target.
There is no intercept, as in `lasso_path`. One would slow scikit-learn greatly on sparse data.
"""

import json
import sys
import time
from collections.abc import Iterable

import numpy as np
from sklearn.datasets import load_svmlight_file
from sklearn.linear_model import lasso_path

GAP = 1e-6

if len(sys.argv) == 2:
    x, y = load_svmlight_file(sys.argv[1])
    x = x.tocsc()
    x.indices, x.indptr = x.indices.astype(np.int32), x.indptr.astype(np.int32)
else:
    table = np.fromfile(sys.argv[1], ">f8").astype(float).reshape(int(sys.argv[2]), -1)
    x, y = np.asfortranarray(table[:, :-1]), table[:, -1].copy()
n = len(y)
alphas = np.abs(x.T @ y).max() / n * np.geomspace(1, 0.01, 100)


def solve(tolerances: Iterable[float]) -> tuple[float, list[np.ndarray]]:
    """Its tolerance is a share of ‖y‖², so each alpha gets the one that makes the same gap."""
    w, seconds, path = None, 0.0, []
    for alpha, tolerance in zip(alphas, tolerances):
        start = time.perf_counter()
        w = lasso_path(
            x,
            y,
            alphas=[alpha],
            tol=tolerance,
            coef_init=w,
            max_iter=100_000,
            precompute=False,
            copy_X=False,
            check_input=False,
        )[1][:, 0].copy()
        seconds += time.perf_counter() - start
        path.append(w.copy())
    return seconds, path


def measure(alpha: float, w: np.ndarray) -> tuple[float, float]:
    r = y - x @ w
    primal = r @ r / (2 * n) + alpha * np.abs(w).sum()
    theta = r * min(1, n * alpha / np.abs(x.T @ r).max())
    return primal, 1 - (theta @ y - theta @ theta / 2) / n / primal


rough = np.array(
    [measure(alpha, w)[0] for alpha, w in zip(alphas, solve([1e-3] * 100)[1])]
)
seconds, path = solve(GAP * rough * n / (y @ y))
objectives, gaps = zip(*map(measure, alphas, path))
print(json.dumps({"seconds": seconds, "gap": max(gaps), "objective": objectives[-1]}))

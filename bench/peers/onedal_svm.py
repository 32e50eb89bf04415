"""Times oneDAL's RBF classifier on dense float32 arrays, and prints JSON.

Usage: onedal_svm.py DATA C GAMMA MEGABYTES THREADS [TEST]
"""

import json
import statistics
import sys
import time
from importlib.metadata import version
from typing import Any, Callable

import daal4py
import numpy as np
from sklearn.datasets import load_svmlight_file
from sklearnex.svm import SVC

RUNS = 5
ENOUGH_SECONDS = 12
STRIP = 1024


def median_seconds(work: Callable[[], Any]) -> float:
    """Returns the median of a few runs, or the time of one that is long."""
    times: list[float] = []
    while len(times) < RUNS and sum(times) < ENOUGH_SECONDS:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def pair_objective(points: Any, beta: Any, gamma: float) -> float:
    """Returns the dual objective, sum |beta| - beta'K beta / 2, in float64."""
    points, beta = points[beta != 0], beta[beta != 0]
    norms = (points * points).sum(axis=1)
    quadratic = 0.0
    for top in range(0, len(beta), STRIP):
        rows = slice(top, top + STRIP)
        distances = norms[rows, None] + norms - 2 * points[rows] @ points.T
        quadratic += beta[rows] @ np.exp(-gamma * distances) @ beta
    return float(np.abs(beta).sum() - quadratic / 2)


def dual_objective(model: Any, labels: Any, gamma: float) -> float:
    """Sums the objectives of the pairs of classes."""
    points = np.asarray(model.support_vectors_, dtype=np.float64)
    beta = np.asarray(model.dual_coef_, dtype=np.float64)
    owners = np.searchsorted(model.classes_, labels[model.support_])
    total = 0.0
    for i in range(len(model.classes_)):
        for j in range(i + 1, len(model.classes_)):
            pair = np.where(owners == i, beta[j - 1], 0)
            pair += np.where(owners == j, beta[i], 0)
            total += pair_objective(points, pair, gamma)
    return total


def read(path: str, features: int | None = None) -> tuple[Any, Any]:
    points, labels = load_svmlight_file(path, n_features=features, dtype=np.float32)
    return points.toarray(), labels


def main() -> None:
    points, labels = read(sys.argv[1])
    cost, gamma, megabytes = map(float, sys.argv[2:5])
    daal4py.daalinit(int(sys.argv[5]))
    model = SVC(C=cost, gamma=gamma, cache_size=megabytes)
    # A small fit loads the library and starts its threads.
    model.fit(points[::20], labels[::20])
    report: dict[str, Any] = {"version": version("scikit-learn-intelex")}
    if len(sys.argv) > 6:
        tests, _ = read(sys.argv[6], points.shape[1])
        model.fit(points, labels)
        report["predictions"] = model.predict(tests).tolist()
        report["seconds"] = median_seconds(lambda: model.predict(tests))
    else:
        report["seconds"] = median_seconds(lambda: model.fit(points, labels))
        report["objective"] = dual_objective(model, labels, gamma)
    if not hasattr(model, "_onedal_estimator"):
        sys.exit("scikit-learn did the work, not oneDAL.")
    print(json.dumps(report))


if __name__ == "__main__":
    main()

"""What LAPACK and scikit-learn make of the public regression data, as JSON.

Usage: regression.py nist FOLDER OUT | objectives DIABETES REUTERS
"""

import json
import re
import sys
from pathlib import Path

import numpy as np


def nist(folder, out):
    """Writes each set as a table, and gives its certified values and those of LAPACK's QR."""
    from scipy.linalg import qr, solve_triangular

    sets = {}
    for file in sorted(Path(folder).glob("*.dat")):
        lines = file.read_text().splitlines()
        certified = dict(
            re.findall(r"^\s+B(\d+)\s+(\S+)", "\n".join(lines[30:60]), re.M)
        )
        data = np.loadtxt(lines[60:])
        y, x = data[:, 0], data[:, 1:]
        if x.shape[1] == 1:
            x = x ** np.array([int(power) for power in certified if power != "0"])
        header = ",".join([f"x{j}" for j in range(x.shape[1])] + ["y"])
        np.savetxt(
            Path(out, file.stem + ".csv"),
            np.c_[x, y],
            "%.17g",
            ",",
            header=header,
            comments="",
        )
        q, r = qr(np.c_[np.ones(len(y)), x] if "0" in certified else x, mode="economic")
        sets[file.stem] = {
            "intercept": "0" in certified,
            "certified": [float(value) for value in certified.values()],
            "lapack": solve_triangular(r, q.T @ y).tolist(),
        }
    return sets


def objectives(diabetes, reuters):
    """Gives the objective of scikit-learn's fit for some flags of `regress train`."""
    from sklearn.datasets import load_svmlight_file
    from sklearn.linear_model import ElasticNet, LogisticRegression, Ridge

    table = np.loadtxt(diabetes, skiprows=1)
    x, y = load_svmlight_file(reuters)
    x.indices, x.indptr = x.indices.astype(np.int32), x.indptr.astype(np.int32)
    cases = []
    for file, x, y, alpha in [
        (diabetes, table[:, :-1], table[:, -1], 0.5),
        (reuters, x, y, 2e-4),
    ]:
        for penalty, ratio in [
            ("lasso", 1),
            ("elastic-net --l1-ratio 0.3", 0.3),
            ("ridge", 0),
        ]:
            if ratio:
                model = ElasticNet(
                    alpha=alpha, l1_ratio=ratio, tol=1e-10, max_iter=100_000
                )
            else:
                model = Ridge(alpha=len(y) * alpha, tol=1e-10)
            w = model.fit(x, y).coef_
            value = np.mean((y - model.predict(x)) ** 2) / 2
            value += alpha * (ratio * np.abs(w).sum() + (1 - ratio) * (w @ w) / 2)
            cases.append(
                {
                    "file": file,
                    "flags": f"--penalty {penalty} --alpha {alpha}",
                    "objective": value,
                }
            )
    model = LogisticRegression(C=1 / (len(y) * alpha), tol=1e-10, max_iter=10_000).fit(
        x, y
    )
    value = (
        np.logaddexp(0, -y * model.decision_function(x)).mean()
        + alpha * (model.coef_**2).sum() / 2
    )
    return cases + [
        {
            "file": reuters,
            "flags": f"--loss logistic --penalty ridge --alpha {alpha}",
            "objective": value,
        }
    ]


print(json.dumps({"nist": nist, "objectives": objectives}[sys.argv[1]](*sys.argv[2:])))

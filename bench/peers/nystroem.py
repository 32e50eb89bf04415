"""Trains scikit-learn's Nystroem and LinearSVC, and prints the test accuracy as JSON.

Usage: nystroem.py DATA TEST GAMMA LANDMARKS
"""

import json
import sys
import time

from sklearn.datasets import load_svmlight_file
from sklearn.kernel_approximation import Nystroem
from sklearn.pipeline import make_pipeline
from sklearn.svm import LinearSVC

points, labels = load_svmlight_file(sys.argv[1])
features = Nystroem(
    gamma=float(sys.argv[3]), n_components=int(sys.argv[4]), random_state=0
)
model = make_pipeline(features, LinearSVC(dual=True)).fit(points.toarray(), labels)

start = time.perf_counter()
tests, truth = load_svmlight_file(sys.argv[2])
accuracy = model.score(tests.toarray(), truth)
print(
    json.dumps({"accuracy": accuracy, "testing_seconds": time.perf_counter() - start})
)

"""Times SciPy's nnls on a problem that it reads as JSON."""

import json
import sys
import timeit

import numpy as np
from scipy.optimize import nnls

RUNS = 7

if __name__ == "__main__":
    given = json.load(sys.stdin)
    a, b = np.array(given["A"]), np.array(given["b"])
    x, _ = nnls(a, b)
    seconds = np.median(timeit.repeat(lambda: nnls(a, b), number=1, repeat=RUNS))
    print(json.dumps({"milliseconds": 1000 * seconds, "residualNorm": np.linalg.norm(a @ x - b)}))

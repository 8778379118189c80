"""Times L-BFGS-B on the quadratic x'Ax/2 + b'x within bounds, which it reads as JSON.

Prints, for each run, the milliseconds and the value at every evaluation. One sparse product gives both the value and
the gradient, which is the quickest form for SciPy.
"""

import json
import sys
import time

import numpy as np
from scipy.optimize import Bounds, minimize
from scipy.sparse import csr_array

# Only the rules for stopping differ from SciPy's defaults, so that no run ends before the accuracy is reached.
OPTIONS = {"gtol": 0, "ftol": 0}


def trace(matrix: csr_array, linear: np.ndarray, start: np.ndarray, bounds: Bounds) -> list[tuple[float, float]]:
    evaluations = []

    def objective(x: np.ndarray) -> tuple[float, np.ndarray]:
        gradient = matrix @ x + linear
        value = 0.5 * (x @ gradient + x @ linear)
        evaluations.append((1000 * (time.perf_counter() - begin), value))
        return value, gradient

    begin = time.perf_counter()
    minimize(objective, start, jac=True, method="L-BFGS-B", bounds=bounds, options=OPTIONS)
    return evaluations


if __name__ == "__main__":
    given = {name: np.array(value) for name, value in json.load(sys.stdin).items()}
    hessian = csr_array((given["values"], given["columnIndices"].astype("i4"), given["rowPointers"].astype("i4")))
    box = Bounds(given["lower"], given["upper"])
    print(json.dumps([trace(hessian, given["linear"], given["start"], box) for _ in range(int(sys.argv[1]))]))

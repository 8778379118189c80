"""Times least_squares with jac_sparsity on a problem of test/problems/sparse-residuals.ts, vectorized.

Arguments: the problem, n, the norm to reach, the share of the first norm to add to that, and the most seconds.
Prints the median run as JSON.
"""

import json
import signal
import sys
import time

import numpy as np
from scipy.optimize import least_squares
from scipy.sparse import diags_array, eye_array, vstack

RUNS = 3
# Only the rules for stopping differ from SciPy's defaults, so that no run ends before the accuracy is reached.
OPTIONS = {"ftol": None, "gtol": None, "xtol": 1e-15}


class Finished(Exception):
    """The accuracy or the time limit is reached."""


def chain(n: int):
    return diags_array([1.0, 1.0, 1.0], offsets=[-1, 0, 1], shape=(n, n), format="csr")


def tridiagonal_system(n: int):
    def residuals(x):
        r = (3 - 2 * x) * x + 1
        r[1:] -= x[:-1]
        r[:-1] -= 2 * x[1:]
        return r

    return residuals, np.full(n, -1.0), chain(n)


def boundary_value_system(n: int):
    h = 1 / (n + 1)
    t = h * np.arange(1, n + 1)

    def residuals(x):
        base = x + t + 1
        r = 2 * x
        r[1:] -= x[:-1]
        r[:-1] -= x[1:]
        return r + h * h / 2 * base * base * base

    return residuals, t * (t - 1), chain(n)


def smoothing_fit(n: int):
    i = np.arange(n, dtype=float)
    observed = 2 + np.sin(i / 50) + 0.1 * np.sin(i * i)
    pattern = vstack([eye_array(n), diags_array([1.0, 1.0], offsets=[0, 1], shape=(n - 1, n))], format="csr")
    return lambda x: np.concatenate([x + x * x * x - observed, 10 * np.diff(x)]), np.full(n, 0.5), pattern


PROBLEMS = {
    "tridiagonalSystem": tridiagonal_system,
    "boundaryValueSystem": boundary_value_system,
    "smoothingFit": smoothing_fit,
}


def finish(*_):
    raise Finished


def run(residuals, start, pattern, goal: float, seconds: int) -> dict:
    least = np.inf

    def watched(x):
        nonlocal least
        r = residuals(x)
        least = min(least, np.sqrt(r @ r))
        return finish() if least <= goal else r

    signal.signal(signal.SIGALRM, finish)
    signal.alarm(seconds)
    begin = time.perf_counter()
    try:
        least_squares(watched, start, jac_sparsity=pattern, **OPTIONS)
    except Finished:
        pass
    signal.alarm(0)
    return {"norm": least, "milliseconds": 1000 * (time.perf_counter() - begin), "hasArrived": bool(least <= goal)}


if __name__ == "__main__":
    name, size, norm, share, limit = sys.argv[1:]
    function, x0, sparsity = PROBLEMS[name](int(size))
    wanted = float(norm) + float(share) * np.linalg.norm(function(x0))
    runs = [run(function, x0, sparsity, wanted, int(limit))]
    while len(runs) < RUNS and runs[0]["hasArrived"]:
        runs.append(run(function, x0, sparsity, wanted, int(limit)))
    print(json.dumps(sorted(runs, key=lambda one: one["milliseconds"])[len(runs) // 2]))

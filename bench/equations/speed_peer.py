"""Times hybr, to a given residual norm, on a dense system that it reads as JSON. speed.ts describes the forms."""

import json
import sys
import time

import numpy as np
from scipy.optimize import root


class Accurate(Exception):
    """The residual norm has been reached."""


def functions_of(form: str, matrix: np.ndarray, offset: np.ndarray) -> tuple:
    if form == "reciprocal":
        return (lambda x: x - 1 / (matrix @ x + offset)), (lambda x: matrix / ((matrix @ x + offset) ** 2)[:, None])
    return (lambda x: x + matrix @ x**3 + offset), (lambda x: matrix * (3 * x**2))


def run(values, couplings, start: np.ndarray, accuracy: float) -> dict:
    report = {"jacobians": 0, "isAccurate": False}

    def residuals(x: np.ndarray) -> np.ndarray:
        result = values(x)
        if result @ result <= accuracy**2:
            raise Accurate
        return result

    def jacobian(x: np.ndarray) -> np.ndarray:
        report["jacobians"] += 1
        result = couplings(x)
        result.flat[:: x.size + 1] += 1
        return result

    begin = time.perf_counter()
    try:
        root(residuals, start, jac=jacobian, method="hybr", options={"xtol": 0})
    except Accurate:
        report["isAccurate"] = True
    return {**report, "milliseconds": 1000 * (time.perf_counter() - begin)}


if __name__ == "__main__":
    given = json.load(sys.stdin)
    x0, b, a = (np.array(given[name], dtype=float) for name in ("start", "offset", "matrix"))
    functions = functions_of(given["form"], a.reshape(x0.size, -1), b)
    print(json.dumps([run(*functions, x0, given["accuracy"]) for _ in range(given["runs"])]))

"""SciPy's and NumPy's side of the speed benchmarks. ../external.ts describes the messages.

A task takes the problem and returns the work to be timed, which gives an array or a tuple of arrays.
"""

import json
import sys
import time

import numpy as np
from scipy import linalg, optimize, sparse


class Accurate(Exception):
    """Carries the first point that is as accurate as Dogleg's answer."""


def until_accurate(solve):
    try:
        return solve().x
    except Accurate as end:
        return end.args[0]


def kernel(operation, operands):
    a, *rest = operands
    return {
        "product": lambda: a @ rest[0],
        "Cholesky": lambda: linalg.cholesky(a, lower=True),
        "LU": lambda: linalg.lu(a, p_indices=True),
        "QR": lambda: linalg.qr(a),
        "SVD": lambda: linalg.svd(a),
        "symmetric eigen": lambda: linalg.eigh(a, driver="evd"),
    }[operation]


def rosenbrock(start, method, options):
    def of_two(x):
        a, b = x.tolist()
        gap = b - a * a
        return 100 * gap * gap + (1 - a) ** 2, np.array([-400 * a * gap - 2 * (1 - a), 200 * gap])

    def of_many(x):
        a, gradient = x[::2], np.empty_like(x)
        gap, rest = x[1::2] - a * a, 1 - a
        gradient[::2], gradient[1::2] = -400 * a * gap - 2 * rest, 200 * gap
        return 100 * (gap @ gap) + rest @ rest, gradient

    f = of_two if start.size == 2 else of_many
    return lambda: optimize.minimize(f, start, jac=True, method=method, options=options).x


def fit(x, y, start, exact):
    def model(x, a, b, c, d, w):
        return a * np.exp(-b * x) + c * np.exp(-(((x - d) / w) ** 2))

    def jacobian(x, a, b, c, d, w):
        u = (x - d) / w
        decay, peak = np.exp(-b * x), np.exp(-u * u)
        by_centre = (2 * c / w) * peak * u
        return np.array([decay, -a * x * decay, peak, by_centre, by_centre * u])

    options = {"jac": jacobian, "col_deriv": True} if exact else {}
    return lambda: optimize.curve_fit(model, x, y, start, **options)[0]


def dense_system(form, matrix, offset, start, accuracy):
    a = matrix.reshape(start.size, -1)
    values, couplings = {
        "reciprocal": (lambda x: x - 1 / (a @ x + offset), lambda x: a / ((a @ x + offset) ** 2)[:, None]),
        "cubic": (lambda x: x + a @ x**3 + offset, lambda x: a * (3 * x**2)),
    }[form]

    def residuals(x):
        result = values(x)
        if result @ result <= accuracy**2:
            raise Accurate(x.copy())
        return result

    def jacobian(x):
        result = couplings(x)
        result.flat[:: x.size + 1] += 1
        return result

    return lambda: until_accurate(lambda: optimize.root(residuals, start, jac=jacobian, options={"xtol": 0}))


def nnls(a, b):
    return lambda: optimize.nnls(a, b)[0]


def bounded_quadratic(values, column_indices, row_pointers, linear, start, lower, upper, goal):
    matrix = sparse.csr_array((values, column_indices.astype("i4"), row_pointers.astype("i4")))

    def objective(x):
        gradient = matrix @ x + linear
        value = 0.5 * (x @ gradient + x @ linear)
        if value <= goal:
            raise Accurate(x.copy())
        return value, gradient

    options = {"method": "L-BFGS-B", "bounds": optimize.Bounds(lower, upper), "options": {"gtol": 0, "ftol": 0}}
    return lambda: until_accurate(lambda: optimize.minimize(objective, start, jac=True, **options))


def serve(task):
    given = json.loads(sys.stdin.readline())
    work = task(**{name: np.array(value, float) if isinstance(value, list) else value for name, value in given.items()})
    for line in sys.stdin:
        duration, count, begin = float(line), 0, time.perf_counter()
        while count == 0 or elapsed < duration:
            answer = work()
            count, elapsed = count + 1, 1000 * (time.perf_counter() - begin)
        parts = answer if isinstance(answer, tuple) else (answer,)
        numbers = np.concatenate([part.ravel() for part in parts]).tolist() if duration == 0 else []
        print(json.dumps([elapsed / count, numbers]), flush=True)


if __name__ == "__main__":
    serve(globals()[sys.argv[1]])

"""Runs scipy.optimize.minimize on functions that live in the parent process.

Usage: scipy_peer.py METHOD DERIVATIVES [DIFFERENCES]
       scipy_peer.py SLSQP default|tight

A message is an array of doubles that begins with the count of those that follow. The parent sends a start and the two
bounds, which may be empty. For SLSQP there follow a matrix by rows, its two limits, and those of the other constraints.
This side sends requests, each a code and its arguments, and the parent answers them. An empty answer ends the run.
"""

import sys
import warnings

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint, minimize

VALUE, GRADIENT, HESSIAN, PRODUCT, CONSTRAINTS, CONVERGED, STOPPED, FAILED = range(8)

# Only the rules for stopping differ from SciPy's defaults, so that no run ends before the accuracy is reached.
UNLIMITED = 10**9
OPTIONS = {"gtol": 1e-12, "maxiter": UNLIMITED}
MORE_OPTIONS = {"L-BFGS-B": {"ftol": 0, "maxfun": UNLIMITED}}

SLSQP_OPTIONS = {"default": {}, "tight": {"ftol": 1e-10, "maxiter": 1000}}


class Cutoff(Exception):
    """The budget is spent."""


def receive() -> np.ndarray:
    header = sys.stdin.buffer.read(8)
    if not header:
        sys.exit()
    count = int(np.frombuffer(header)[0])
    return np.frombuffer(sys.stdin.buffer.read(8 * count)).copy()


def send(code: int, *vectors: np.ndarray) -> None:
    sys.stdout.buffer.write(np.concatenate([[1.0 + sum(map(len, vectors)), code], *vectors]).tobytes())
    sys.stdout.buffer.flush()


def ask(code: int, *vectors: np.ndarray) -> np.ndarray:
    send(code, *vectors)
    answer = receive()
    if answer.size == 0:
        raise Cutoff
    return answer


def receive_constraints(n: int) -> list:
    matrix, row_lower, row_upper, lower, upper = (receive() for _ in range(5))
    linear = [LinearConstraint(matrix.reshape(-1, n), row_lower, row_upper)] if matrix.size else []
    return linear + ([NonlinearConstraint(lambda x: ask(CONSTRAINTS, x), lower, upper)] if lower.size else [])


def arguments_of(method: str, given: str, differences: str | None = None) -> dict:
    if method == "SLSQP":
        return {"options": SLSQP_OPTIONS[given]}
    gradient = {"jac": lambda x: ask(GRADIENT, x)}
    derivatives = {
        "none": {"jac": differences},
        "gradient": gradient,
        "products": {**gradient, "hessp": lambda x, v: ask(PRODUCT, x, v)},
        "hessian": {**gradient, "hess": lambda x: ask(HESSIAN, x).reshape(x.size, x.size)},
    }[given]
    return {"options": {**OPTIONS, **MORE_OPTIONS.get(method, {})}, **derivatives}


def serve(method: str, *settings: str) -> None:
    arguments = arguments_of(method, *settings)
    while True:
        start, lower, upper = receive(), receive(), receive()
        limits = {
            "bounds": Bounds(lower, upper) if lower.size else None,
            "constraints": receive_constraints(start.size) if method == "SLSQP" else (),
        }
        try:
            result = minimize(lambda x: ask(VALUE, x)[0], start, method=method, **limits, **arguments)
            send(CONVERGED if result.success else STOPPED, result.x)
        except (Cutoff, ValueError, ArithmeticError, UnboundLocalError):
            # SciPy raises the last three on values that overflow. The run keeps what it had reached by then.
            send(FAILED)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    serve(*sys.argv[1:])

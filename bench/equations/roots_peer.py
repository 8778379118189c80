"""Runs SciPy's equation solvers on systems that live in the parent process, with the messages of scipy_peer.py.

Usage: roots_peer.py hybr|lm|trf default|tight
"""

import sys
import warnings
from pathlib import Path

import numpy as np
from scipy.optimize import OptimizeResult, least_squares, root

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).parent.parent / "methods"))
from scipy_peer import CONVERGED, FAILED, STOPPED, UNLIMITED, VALUE, Cutoff, ask, receive, send  # noqa: E402

# Only the rules for stopping differ from SciPy's defaults, so that no run ends before the accuracy is reached.
TIGHT = {
    "hybr": {"xtol": 1e-15, "maxfev": UNLIMITED},
    "lm": {"xtol": 1e-15, "ftol": 1e-15, "maxiter": UNLIMITED},
    "trf": {"xtol": 1e-15, "ftol": 1e-15, "gtol": None, "max_nfev": UNLIMITED},
}


def residuals(x: np.ndarray) -> np.ndarray:
    return ask(VALUE, x)


def solve(method: str, options: dict, start: np.ndarray, lower: np.ndarray, upper: np.ndarray) -> OptimizeResult:
    if method != "trf":
        return root(residuals, start, method=method, options=options)
    return least_squares(residuals, start, bounds=(lower, upper) if lower.size else (-np.inf, np.inf), **options)


def serve(method: str, settings: str) -> None:
    while True:
        statement = receive(), receive(), receive()
        try:
            result = solve(method, TIGHT[method] if settings == "tight" else {}, *statement)
            send(CONVERGED if result.success else STOPPED, result.x)
        except (Cutoff, ValueError, ArithmeticError):
            # SciPy raises the last two on values that overflow. The run keeps what it had reached by then.
            send(FAILED)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    serve(*sys.argv[1:])

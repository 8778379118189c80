"""Runs scipy.optimize.least_squares on residuals that live in the parent process.

Usage: least_squares_peer.py METHOD jacobian|none

The messages are those of ../methods/scipy_peer.py. The parent states a problem by its start alone.
"""

import sys
import warnings
from pathlib import Path

from scipy.optimize import least_squares

sys.dont_write_bytecode = True
sys.path.append(str(Path(__file__).parent.parent / "methods"))
from scipy_peer import CONVERGED, FAILED, GRADIENT, STOPPED, VALUE, ask, receive, send

# At its default tolerances SciPy stops short of the accuracy that is asked for. The limit on steps is Dogleg's.
TOLERANCES = {"ftol": 1e-15, "xtol": 1e-15, "gtol": 1e-15}

warnings.simplefilter("ignore")
method, given = sys.argv[1:]
jacobian = (lambda x: ask(GRADIENT, x).reshape(-1, x.size)) if given == "jacobian" else "2-point"
while True:
    start = receive()
    try:
        limit = 2000 + 200 * start.size
        result = least_squares(lambda x: ask(VALUE, x), start, jacobian, method=method, max_nfev=limit, **TOLERANCES)
        send(CONVERGED if result.success else STOPPED, result.x)
    except (ValueError, ArithmeticError):
        send(FAILED)

"""Times SciPy's curve_fit at its defaults. The arguments are the start; the input is x and then y, as raw doubles."""

import json
import sys
import timeit

import numpy as np
from scipy.optimize import curve_fit

SAMPLES = 7


def model(x, a, b, c, d, w):
    return a * np.exp(-b * x) + c * np.exp(-(((x - d) / w) ** 2))


if __name__ == "__main__":
    start = [float(argument) for argument in sys.argv[1:]]
    x, y = np.frombuffer(sys.stdin.buffer.read()).reshape(2, -1)
    timer = timeit.Timer(lambda: curve_fit(model, x, y, start))
    count, _ = timer.autorange()
    seconds = np.median(timer.repeat(SAMPLES, count)) / count
    parameters, _ = curve_fit(model, x, y, start)
    print(json.dumps({"milliseconds": 1000 * seconds, "parameters": list(parameters)}))

"""Runs models/logistic.lotka by Milstein's method in logarithms, where the noise is additive.

logistic.py tune ERROR gives the fewest steps at which a path's error is no greater, and that error.
logistic.py STEPS REPLICATES CORES gives the final N of each replicate.
"""

import json
import math
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import numba
import numpy as np

R, K, SIGMA, START, END = 1.0, 100.0, 0.5, 10.0, 100.0


@numba.njit(fastmath=True)
def advance(y: float, h: float, dw: float) -> float:
    """Take one step of log N."""
    return y + (R - SIGMA**2 / 2 - R / K * math.exp(y)) * h + SIGMA * dw


@numba.njit(nogil=True, fastmath=True)
def finals(generator: np.random.Generator, steps: int, replicates: int) -> np.ndarray:
    """Run the replicates side by side, so that no exp waits for the one before."""
    h, y = END / steps, np.full(replicates, math.log(START))
    for _ in range(steps):
        for k in range(replicates):
            y[k] = advance(y[k], h, math.sqrt(h) * generator.standard_normal())
    return np.exp(y)


@numba.njit(fastmath=True)
def path_error(generator: np.random.Generator, steps: int, paths: int = 2000) -> float:
    """Give the root mean square change in the last log N when the step is divided by 16."""
    h, total = END / steps, 0.0
    for _ in range(paths):
        coarse = fine = math.log(START)
        for _ in range(steps):
            whole = 0.0
            for _ in range(16):
                dw = math.sqrt(h / 16) * generator.standard_normal()
                fine, whole = advance(fine, h / 16, dw), whole + dw
            coarse = advance(coarse, h, whole)
        total += (coarse - fine) ** 2
    return math.sqrt(total / paths)


def stream(seed: int) -> np.random.Generator:
    """Make NumPy's quickest generator."""
    return np.random.Generator(np.random.SFC64(seed))


def tune(allowed: float) -> None:
    """Scale the number of steps by the error, which is of first order."""
    steps = 1000
    for _ in range(2):
        steps = round(steps * path_error(stream(0), steps) / allowed)
    print(json.dumps({"setting": str(steps), "values": [path_error(stream(0), steps)]}))


def run(steps: int, replicates: int, cores: int) -> None:
    """Time the replicates, once the loop is compiled."""
    finals(stream(0), 1, 1)
    with ThreadPoolExecutor(cores) as pool:
        start = time.perf_counter()
        shares = list(pool.map(lambda core: finals(stream(core), steps, (replicates + core) // cores), range(cores)))
        seconds = time.perf_counter() - start
    print(json.dumps({"seconds": seconds, "values": np.concatenate(shares).tolist()}))


if sys.argv[1] == "tune":
    tune(float(sys.argv[2]))
else:
    run(*map(int, sys.argv[1:4]))

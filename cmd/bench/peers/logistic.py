"""Runs models/logistic.lotka by Milstein's method in logarithms, where the noise is additive.

logistic.py spread|path ERROR gives the number of steps that has such an error, and the error that it is found to have.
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
def refined(generator: np.random.Generator, steps: int, paths: int) -> tuple[np.ndarray, np.ndarray]:
    """Give the last log N of some paths, and of the same paths at a sixteenth of the step."""
    h, coarse, fine = END / steps, np.full(paths, math.log(START)), np.full(paths, math.log(START))
    for _ in range(steps):
        whole = np.zeros(paths)
        for _ in range(16):
            for k in range(paths):
                dw = math.sqrt(h / 16) * generator.standard_normal()
                fine[k], whole[k] = advance(fine[k], h / 16, dw), whole[k] + dw
        for k in range(paths):
            coarse[k] = advance(coarse[k], h, whole[k])
    return coarse, fine


def stream(seed: int) -> np.random.Generator:
    """Make NumPy's quickest generator."""
    return np.random.Generator(np.random.SFC64(seed))


def error(kind: str, steps: int) -> float:
    """Measure the error as noise.go does."""
    coarse, fine = refined(stream(0), steps, 4000)
    if kind == "spread":
        return abs(np.std(np.exp(coarse)) / np.std(np.exp(fine)) - 1)
    return math.sqrt(np.mean((coarse - fine) ** 2))


def tune(kind: str, allowed: float) -> None:
    """Scale the number of steps by the error, which is of first order."""
    steps = round(2000 * error(kind, 2000) / allowed)
    print(json.dumps({"setting": str(steps), "values": [error(kind, steps)]}))


def run(steps: int, replicates: int, cores: int) -> None:
    """Time the replicates, once the loop is compiled."""
    finals(stream(0), 1, 1)
    with ThreadPoolExecutor(cores) as pool:
        start = time.perf_counter()
        shares = list(pool.map(lambda core: finals(stream(core), steps, (replicates + core) // cores), range(cores)))
        seconds = time.perf_counter() - start
    print(json.dumps({"seconds": seconds, "values": np.concatenate(shares).tolist()}))


if sys.argv[1] in {"spread", "path"}:
    tune(sys.argv[1], float(sys.argv[2]))
else:
    run(*map(int, sys.argv[1:4]))

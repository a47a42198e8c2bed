"""Usage: epidemics.py PEOPLE REPLICATES CORES. Gives the final R of each replicate of models/sir.lotka."""

import json
import multiprocessing
import sys
import time

import rebop

PEOPLE, REPLICATES, CORES = map(int, sys.argv[1:4])


def final_sizes(seeds: range) -> list[int]:
    """Run the compiled solver itself: its wrapper takes longer to make a data set than a small epidemic does."""
    sir = rebop.Gillespie()
    sir.add_reaction(2 / PEOPLE, ["S", "I"], ["I", "I"])
    sir.add_reaction(1, ["I"], ["R"])
    solver = sir.gillespie
    solver.set_init({"S": PEOPLE - 10, "I": 10})
    return [solver.run(100, 1, params={}, seed=seed, sparse=False, var_names=["R"])[1]["R"][-1] for seed in seeds]


def main() -> None:
    """Time the replicates, once there is a process for each core."""
    with multiprocessing.Pool(CORES) as pool:
        pool.map(final_sizes, [range(1)] * CORES)
        start = time.perf_counter()
        shares = pool.map(final_sizes, [range(core, REPLICATES, CORES) for core in range(CORES)])
        seconds = time.perf_counter() - start
    print(json.dumps({"seconds": seconds, "values": [int(size) for share in shares for size in share]}))


if __name__ == "__main__":
    main()

"""Measures resident memory over one long search, and over many solvers that are made and dropped."""

import argparse
import gc
import io
import random
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from itertools import islice
from pathlib import Path

import psutil

import cutwise
from benchmarks.instances import market_split
from benchmarks.markdown import print_table

SAMPLE_SECONDS = 30
WARM_UP_SOLVERS = 200  # imports, caches and the allocator's pools fill up during these
PARTS = ("lp_solves", "cuts", "cores", "local_search_work", "neighbourhood_work")


def resident_megabytes() -> float:
    return psutil.Process().memory_info().rss / 1e6


def long_search(model: cutwise.Model, minutes: float) -> Iterator[list[str]]:
    solver, start = cutwise.Solver(model), time.monotonic()
    with ThreadPoolExecutor(1) as pool:
        search = pool.submit(solver.solve, time_limit=60 * minutes)
        try:
            while not search.done():
                wait([search], SAMPLE_SECONDS)
                yield [f"{time.monotonic() - start:.0f}", f"{resident_megabytes():.1f}"]
        finally:
            solver.interrupt()
    result = search.result()
    print(f"\n{result.status.name} after {result.statistics['conflicts']:,} conflicts.")


def use_a_solver(number: int, proof: Path) -> list[str]:
    """Takes one solver through every kind of call, and returns the parts that acted."""
    rng = random.Random(number)
    model = cutwise.read(io.BytesIO("".join(market_split(2, 30, number % 50)).encode()))
    x = model.variables
    threads = 2 if number % 10 == 9 else 1
    solver = cutwise.Solver(model, warm_up=0, turn_work=3000, threads=threads)
    results = [solver.solve(conflict_limit=80, time_limit=10) for _ in range(2)]
    solver.minimize(sum(rng.randint(1, 9) * each for each in x))
    results.append(solver.solve(conflict_limit=150, time_limit=10))
    solver.add(sum(rng.randint(1, 2**70) * each for each in x[:8]) >= 2**70)
    solver.solve(assumptions=[~each for each in x[:9]], minimal_core=True, conflict_limit=50, time_limit=10)
    list(islice(solver.solutions(conflict_limit=50, time_limit=10), 3))
    if number % 10 == 0:
        solver.solve(proof=proof, conflict_limit=50, time_limit=10)
    return [part for part in PARTS if any(result.statistics[part] for result in results)]


def many_solvers(count: int) -> Iterator[list[str]]:
    acted: Counter[str] = Counter()
    marks = {WARM_UP_SOLVERS + count * fifth // 5 for fifth in range(6)}
    sizes = []
    with tempfile.TemporaryDirectory() as folder:
        for made in range(1, WARM_UP_SOLVERS + count + 1):
            acted.update(use_a_solver(made, Path(folder, "proof")))
            if made in marks:
                gc.collect()
                sizes.append(resident_megabytes())
                cells = [f"{sizes[-1]:.1f}", f"{sizes[-1] - sizes[0]:+.1f}", f"{sys.getallocatedblocks():,}"]
                yield [str(made - WARM_UP_SOLVERS), *cells]
    print("\nSolvers, warm-up included, with", ", ".join(f"{part}: {acted[part]}" for part in PARTS))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--solvers", type=int, default=1000, help="0 leaves them out")
    parser.add_argument("--minutes", type=float, default=10, help="of the long search; 0 leaves it out")
    parser.add_argument("--instance", type=Path, help="for the long search, in place of a market split")
    arguments = parser.parse_args()
    if arguments.solvers:
        header = ["solvers dropped", "resident (MB)", "growth (MB)", "Python's blocks"]
        print_table("Solvers made and dropped, after a warm-up", header, many_solvers(arguments.solvers))
    if arguments.minutes:
        model = cutwise.read(arguments.instance or io.BytesIO("".join(market_split(8, 70, 0)).encode()))
        print_table("One long search", ["seconds", "resident (MB)"], long_search(model, arguments.minutes))


if __name__ == "__main__":
    main()

"""Measures building a model of a million terms in Python and loading it, in Cutwise and in OR-Tools' CP-SAT.

Both get the same rows, written the same way. Each figure is the median processor time of fresh processes,
imports left out. CP-SAT stops as soon as it has checked and copied the model, before any presolve.
"""

import argparse
import random
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from typing import Any

from benchmarks.markdown import print_table

TERMS = 1_000_000
Rows = list[tuple[list[int], list[int]]]
Times = tuple[float, float]


def random_rows(length: int) -> tuple[int, Rows]:
    chance, count = random.Random(1), max(length, 100_000)
    rows = [
        (chance.choices(range(1, 100), k=length), chance.sample(range(count), length))
        for _ in range(TERMS // length)
    ]
    return count, rows


def add_rows(model: Any, x: list[Any], rows: Rows) -> None:
    for weights, places in rows:
        model.add(sum(w * x[place] for w, place in zip(weights, places, strict=True)) >= sum(weights) // 3)


def time_cutwise(count: int, rows: Rows) -> Times:
    from cutwise import Model, Status

    start = time.process_time()
    model = Model()
    add_rows(model, model.bools("x", count), rows)
    built = time.process_time()
    result = model.solve(conflict_limit=0)  # loads everything, and stops before the first decision
    assert result.status is Status.UNKNOWN
    return built - start, time.process_time() - built


def time_cp_sat(count: int, rows: Rows, weighted_sum: bool = False) -> Times:
    from ortools.sat.python import cp_model

    start = time.process_time()
    model = cp_model.CpModel()
    x = [model.new_bool_var(f"x_{index}") for index in range(count)]
    if weighted_sum:
        for weights, places in rows:
            model.add(cp_model.LinearExpr.weighted_sum([x[i] for i in places], weights) >= sum(weights) // 3)
    else:
        add_rows(model, x, rows)
    built = time.process_time()
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.cp_model_presolve = False
    solver.parameters.stop_after_presolve = True
    assert solver.solve(model) == cp_model.UNKNOWN
    return built - start, time.process_time() - built


CONTESTANTS: dict[str, Callable[[int, Rows], Times]] = {
    "Cutwise": time_cutwise,
    "CP-SAT": time_cp_sat,
    "CP-SAT, weighted_sum": lambda count, rows: time_cp_sat(count, rows, weighted_sum=True),
}


def measure(python: str, name: str, length: int, repeats: int) -> list[str]:
    command = [python, "-m", "benchmarks.modelling", "--once", name, str(length)]
    runs = [[*map(float, subprocess.check_output(command, text=True).split())] for _ in range(repeats)]
    columns = [*zip(*runs, strict=True), [sum(run) for run in runs]]
    return [f"{statistics.median(column):.2f}" for column in columns]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peers", default=sys.executable, help="a Python that has OR-Tools")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--once", nargs=2, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.once:
        name, length = arguments.once
        print(*CONTESTANTS[name](*random_rows(int(length))))
        return
    rows = (
        [
            f"{TERMS // length:,} of {length:,}",
            name,
            *measure(
                sys.executable if name == "Cutwise" else arguments.peers, name, length, arguments.repeats
            ),
        ]
        for length in (10, 1000, 100_000)
        for name in CONTESTANTS
    )
    print_table(
        "A million terms from Python, in seconds", ["rows and terms", "", "build", "load", "both"], rows
    )


if __name__ == "__main__":
    main()

"""Races Cutwise against OR-Tools' CP-SAT, with one worker, on the problems in benchmarks/models.

Each run is a fresh process, timed from the first variable to the answer; imports are left out.
CP-SAT runs at linearization levels 1 and 2, and on each model the better level counts.
"""

import argparse
import importlib
import json
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from random import Random
from statistics import geometric_mean
from typing import Any, NamedTuple

from benchmarks.markdown import print_table

MODELS = [
    "nurses",
    "job_shop",
    "colouring",
    "ranked",
    "tour",
    "facility",
    "open_shop",
    "queens",
    "channels",
    "product",
]
CONTESTANTS = ("cutwise", "cp-sat-1", "cp-sat-2")


class Finish(NamedTuple):
    seconds: float
    is_proved: bool
    costs: list[float]  # by rank; empty without a solution


def run_cutwise(module: Any, seed: int, limit: float) -> Finish:

    from cutwise import Model, Status

    start, model = time.perf_counter(), Model()
    model.minimize(module.for_cutwise(model, Random(seed)))
    result = model.solve(time_limit=limit)
    costs = [float(cost) for cost in result.objective or ()]
    return Finish(time.perf_counter() - start, result.status is Status.OPTIMAL, costs)


def run_cp_sat(module: Any, seed: int, limit: float, level: int) -> Finish:
    """Rank by rank, each with the last one's solution as a hint."""
    from ortools.sat.python import cp_model

    start, model, solver = time.perf_counter(), cp_model.CpModel(), cp_model.CpSolver()
    ranks, costs = module.for_cp_sat(model, Random(seed)), []
    solver.parameters.num_workers, solver.parameters.linearization_level = 1, level
    end = time.perf_counter() + limit
    for number, rank in enumerate(ranks, 1):
        solver.parameters.max_time_in_seconds = max(0, end - time.perf_counter())
        model.minimize(rank)
        if (status := solver.solve(model)) in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            costs = [solver.value(each) for each in ranks] if len(ranks) > 1 else [solver.objective_value]
        if status != cp_model.OPTIMAL or number == len(ranks):
            break
        model.add(rank <= solver.value(rank))
        model.clear_hints()
        for variable in map(model.get_int_var_from_proto_index, range(len(model.proto.variables))):
            model.add_hint(variable, solver.value(variable))
    return Finish(time.perf_counter() - start, status == cp_model.OPTIMAL, costs)


def run_once(name: str, contestant: str, seed: int, limit: float) -> Finish:
    module = importlib.import_module(f"benchmarks.models.{name}")
    if contestant == "cutwise":
        return run_cutwise(module, seed, limit)
    return run_cp_sat(module, seed, limit, int(contestant[-1]))


def excess(ours: Finish, theirs: Finish) -> float:
    """Our cost over theirs, as a part of theirs, in the first rank where they differ."""
    if not (ours.costs and theirs.costs):
        return float(bool(theirs.costs) - bool(ours.costs))
    parts = [
        (a - b) / (abs(b) or 1) for a, b in zip(ours.costs, theirs.costs, strict=True) if abs(a - b) > 1e-6
    ]
    if parts and ((ours.is_proved and parts[0] > 0) or (theirs.is_proved and parts[0] < 0)):
        raise SystemExit(f"a proved optimum was beaten: {ours} against {theirs}")
    return parts[0] if parts else 0.0


def summary(name: str, ours: list[Finish], levels: list[list[Finish]]) -> list[str]:
    def merit(runs: list[Finish]) -> tuple[float, ...]:
        proved = sum(run.is_proved for run in runs)
        return -proved, -sum(map(excess, ours, runs)), geometric_mean(run.seconds for run in runs)

    theirs = min(levels, key=merit)
    seconds = [geometric_mean(run.seconds for run in runs) for runs in (ours, theirs)]
    return [
        name.replace("_", " "),
        *[str(sum(run.is_proved for run in runs)) for runs in (ours, theirs)],
        *[f"{each:.2f}" for each in (*seconds, seconds[0] / seconds[1])],
        f"{sum(map(excess, ours, theirs)) / len(ours):+.1%}",
        str(1 + levels.index(theirs)),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", default=MODELS)
    parser.add_argument("--peers", default=sys.executable, help="a Python that has OR-Tools")
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--limit", type=float, default=10)
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--once", nargs=3, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.once:
        name, contestant, seed = arguments.once
        print(json.dumps(run_once(name, contestant, int(seed), arguments.limit)))
        return

    def run(job: tuple[str, int, str]) -> Finish:
        name, seed, contestant = job
        python = sys.executable if contestant == "cutwise" else arguments.peers
        words = ["--limit", str(arguments.limit), "--once", name, contestant, str(seed)]
        finish = Finish(*json.loads(subprocess.check_output([python, "-m", "benchmarks.model_race", *words])))
        print(*job, *finish, file=sys.stderr)
        return finish

    seeds = range(1, arguments.seeds + 1)
    jobs = list(product(arguments.models, seeds, CONTESTANTS))
    with ThreadPoolExecutor(arguments.jobs) as pool:
        finishes = dict(zip(jobs, pool.map(run, jobs), strict=True))
    rows = []
    for name in arguments.models:
        ours, *levels = [[finishes[name, seed, each] for seed in seeds] for each in CONTESTANTS]
        rows.append(summary(name, ours, levels))
    heads = ["model", "proved", "by CP-SAT", "seconds", "CP-SAT's", "ratio", "cost against CP-SAT's", "level"]
    print_table(f"Models on {arguments.seeds} seeds, within {arguments.limit:g} s", heads, rows)


if __name__ == "__main__":
    main()

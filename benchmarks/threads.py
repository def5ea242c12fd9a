"""Times two threads against one, and measures the memory of eight.

python -m benchmarks.threads speed --cutwise .venv-release/bin/cutwise FILE...
"""

from __future__ import annotations

import argparse
import json
import os
import statistics
import subprocess
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path
from typing import NamedTuple

from benchmarks.counted import is_settled
from benchmarks.files import add_instance_flags, chosen_instances
from cutwise import Status

LEAST_SECONDS = 2  # for one thread, in the geometric mean over the seeds


class Measure(NamedTuple):
    seconds: float  # the limit, if it is not solved
    is_solved: bool
    megabytes: float


def measure(arguments: argparse.Namespace, path: Path, threads: int, seed: int) -> Measure:
    flags = f"--json --time-limit {arguments.limit} --threads {threads} --seed {seed}"
    with subprocess.Popen(
        [arguments.cutwise, "solve", path, *flags.split()], stdout=subprocess.PIPE
    ) as process:
        assert process.stdout
        answer = json.load(process.stdout)
        usage = os.wait4(process.pid, 0)[2]
    is_solved = is_settled(Status(answer["status"]), answer["objective"], answer["bound"])
    return Measure(answer["statistics"]["seconds"], is_solved, usage.ru_maxrss / 1024)


def speed(arguments: argparse.Namespace) -> None:
    """The runs with one thread go two at a time, so that both kinds have a busy machine."""
    ratios, solved, cases = [], [0, 0], list(product(arguments.files, arguments.seeds))
    with ThreadPoolExecutor(2) as pool:
        alone = dict(
            zip(cases, pool.map(lambda case: measure(arguments, case[0], 1, case[1]), cases), strict=True)
        )
    for path in arguments.files:
        ones = [alone[path, seed] for seed in arguments.seeds]
        if statistics.geometric_mean([run.seconds for run in ones]) >= LEAST_SECONDS:
            twos = [measure(arguments, path, 2, seed) for seed in arguments.seeds]
            ratios += [one.seconds / two.seconds for one, two in zip(ones, twos, strict=True)]
            solved = [
                count + sum(run.is_solved for run in runs)
                for count, runs in zip(solved, (ones, twos), strict=True)
            ]
            print(path.name, *[f"{run.seconds:.1f}" for run in (*ones, *twos)], flush=True)
    if not ratios:
        raise SystemExit(f"No instance takes one thread {LEAST_SECONDS} s.")
    print(f"{statistics.geometric_mean(ratios):.2f} times as fast on {len(ratios)} runs; solved {solved}")


def memory(arguments: argparse.Namespace) -> None:
    for path in arguments.files:
        one, eight = (measure(arguments, path, threads, 0).megabytes for threads in (1, 8))
        print(
            f"{path.name} {one:.0f} MB, with eight threads {eight:.0f} MB: {eight / one:.1f} times",
            flush=True,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=["speed", "memory"])
    add_instance_flags(parser)
    parser.add_argument("--cutwise", required=True)
    parser.add_argument("--seeds", nargs="+", type=int, default=[1, 2, 3])
    parser.add_argument("--limit", type=float, default=60, help="seconds for one run")
    arguments = parser.parse_intermixed_args()
    arguments.files = chosen_instances(arguments)
    (speed if arguments.what == "speed" else memory)(arguments)


if __name__ == "__main__":
    main()

"""Simulates threads, held in step by counted work, and reports how the busiest one's work falls."""

from __future__ import annotations

import argparse
import statistics
from pathlib import Path

import cutwise
from benchmarks.counted import is_settled
from benchmarks.files import add_instance_flags, chosen_instances
from cutwise._lab.lockstep import in_lockstep


def busiest_work(path: Path, threads: int, seed: int, limit: int, seconds: float) -> tuple[int, bool, str]:
    """With the warm-up, which one thread does alone. Also whether it solved it, and by which parts."""
    with in_lockstep(limit) as clock:
        result = cutwise.read(path).solve(threads=threads, seed=seed, time_limit=seconds)
    counts = result.statistics
    work = int(counts["work"] - clock.shared_work + clock.now)
    parts = [
        f"{name[:5]} {count / counts['work']:.0%}"
        for name, count in counts.items()
        if name.endswith("_work") and 20 * count > counts["work"]
    ]
    return work, is_settled(result.status, result.objective, result.bound), ", ".join(parts)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_instance_flags(parser)
    parser.add_argument("--threads", nargs="+", type=int, default=[2, 8, 16])
    parser.add_argument("--seeds", nargs="+", type=int, default=[0])
    parser.add_argument("--limit", type=float, default=60, help="seconds for one thread")
    arguments = parser.parse_args()
    ratios: dict[int, list[float]] = {threads: [] for threads in arguments.threads}
    for path in chosen_instances(arguments):
        for seed in arguments.seeds:
            alone, is_solved, _ = busiest_work(path, 1, seed, 0, arguments.limit)
            cells = [f"{path.name[:30]:30} {alone / 1e6:6.0f}M{'' if is_solved else ' unsolved'}"]
            for threads in arguments.threads if is_solved else ():
                work, has_ended, parts = busiest_work(path, threads, seed, alone, threads * arguments.limit)
                ratios[threads].append(alone / work)
                cells.append(f"{threads}: {alone / work:5.2f}{'' if has_ended else ' unsolved'} ({parts})")
            print(*cells, sep=" | ", flush=True)
    for threads, each in ratios.items():
        print(f"{threads} threads: {statistics.geometric_mean(each):.2f} on {len(each)} runs")


if __name__ == "__main__":
    main()

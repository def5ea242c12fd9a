"""Checks the proof of every instance that Cutwise solves in time, and measures what logging costs.

python -m benchmarks.proofs --cutwise .venv-release/bin/cutwise FOLDER
"""

from __future__ import annotations

import argparse
import json
import math
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.counted import is_settled
from benchmarks.files import add_instance_flags, chosen_instances, unpacked
from cutwise import Status

TIMED_FROM = 0.2  # seconds; shorter runs measure only noise


class Check(NamedTuple):
    instance: str
    verdict: str  # accepted, rejected, unchecked in time, or unsolved
    overhead: float | None = None
    same_search: bool = True
    slowness: float | None = None  # of checking, against solving with a proof
    seconds: float | None = None


def solve(arguments: argparse.Namespace, path: Path, limit: float, *flags: str | Path) -> Any:
    command = [
        arguments.cutwise,
        "solve",
        path,
        "--json",
        "--time-limit",
        str(limit),
        *arguments.flags,
        *flags,
    ]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)


def expected(answer: Any) -> tuple[str, ...]:
    if answer["status"] == "optimal":
        return (f"BOUNDS {answer['objective']} <= obj <= {answer['objective']}",)
    return (
        ("SATISFIABLE",)
        if answer["status"] == "satisfiable"
        else ("UNSATISFIABLE", "BOUNDS INF <= obj <= INF")
    )


def check(arguments: argparse.Namespace, archive: Path) -> Check:
    with tempfile.TemporaryDirectory() as folder:
        path, proof = unpacked(archive, Path(folder)), Path(folder, "proof.pbp")
        logged = solve(arguments, path, arguments.limit, "--proof", proof)
        if not is_settled(Status(logged["status"]), logged["objective"], logged["bound"]):
            return Check(path.name, "unsolved")
        plain = (
            logged["statistics"]
            if arguments.only_check
            else solve(arguments, path, 2 * arguments.limit)["statistics"]
        )
        same = all(plain[name] == logged["statistics"][name] for name in ("conflicts", "work"))
        seconds = logged["statistics"]["seconds"]
        is_timed = not arguments.only_check and plain["seconds"] > TIMED_FROM
        overhead = seconds / plain["seconds"] - 1 if is_timed else None
        try:
            written = Path(f"{proof}.opb")
            command, start = (
                [arguments.veripb, written if written.exists() else path, proof],
                time.monotonic(),
            )
            said = subprocess.run(
                command, capture_output=True, text=True, timeout=arguments.patience, check=False
            )
        except subprocess.TimeoutExpired:
            return Check(path.name, "unchecked in time", overhead, same, math.inf, seconds)
    slowness = (time.monotonic() - start) / seconds if seconds > TIMED_FROM else None
    accepted = any(f"s VERIFIED {verdict}\n" in said.stdout for verdict in expected(logged))
    return Check(path.name, "accepted" if accepted else "rejected", overhead, same, slowness, seconds)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add_instance_flags(parser)
    parser.add_argument("--cutwise", required=True)
    parser.add_argument("--flags", type=str.split, default=[], help="for both runs, as one string")
    parser.add_argument("--veripb", default=shutil.which("veripb") or Path.home() / ".cargo/bin/veripb")
    parser.add_argument("--limit", type=float, default=10, help="seconds for the solver")
    parser.add_argument("--patience", type=float, default=1200, help="seconds for the checker")
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--only-check", action="store_true", help="make no run without a proof")
    arguments = parser.parse_args()
    paths = chosen_instances(arguments)
    checks = []
    with ThreadPoolExecutor(arguments.jobs) as pool:
        for done in pool.map(lambda path: check(arguments, path), paths):
            checks.append(done)
            print(*done, flush=True)
    for verdict in sorted({done.verdict for done in checks}):
        print(f"{verdict}: {sum(done.verdict == verdict for done in checks)}")
    if overheads := [done.overhead for done in checks if done.overhead is not None]:
        print(f"logging: {statistics.median(overheads):+.1%} at the median of {len(overheads)} runs")
    if ratios := [done.slowness for done in checks if done.slowness is not None]:
        slow = sum(ratio > 10 for ratio in ratios)
        print(
            f"checking: {statistics.median(ratios):.1f} times as long, over ten for {slow} of {len(ratios)}"
        )
    print(f"searches changed by logging: {sum(not done.same_search for done in checks)}")
    return int(any(done.verdict == "rejected" for done in checks))


if __name__ == "__main__":
    sys.exit(main())

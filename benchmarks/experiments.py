"""Redoes the papers' experiments, with many shuffles and seeds of each instance, by counted work."""

from __future__ import annotations

import argparse
import hashlib
import io
import json
import math
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import fmean

from benchmarks.counted import is_solved, solve_within
from benchmarks.files import generated_text, instances_among, plain_name, text_of
from benchmarks.markdown import print_table
from benchmarks.shuffle import shuffled
from benchmarks.studies import STUDIES, Options, Study
from cutwise._base.options.resolving import resolve
from cutwise._formats.reading.reading import read
from cutwise._lab.compare.intervals import NO_DIFFERENCE, Interval, interval_of

Counts = dict[str, int]  # `effort`, `solved`, and the counters below
Runs = dict[str, dict[str, list[Counts]]]  # by configuration, instance and seed
SHARES = ("improved_backjumps", "backjump_lowerings", "extended_analyses", "inverse_arc_backjumps")


def instance_text(name: str, folders: Sequence[Path]) -> str | None:
    if " " not in name:
        return next((text_of(file) for file in instances_among(folders) if plain_name(file) == name), None)
    return generated_text(name).rstrip()


def runs_of(text: str, seed: int, configurations: list[Options], limit: int, store: Path) -> list[Counts]:
    """Runs that the store holds are not made again."""
    problem, found = None, []
    for options in configurations:
        facts = json.dumps([text, seed, sorted(options.items()), limit])
        file = store / hashlib.sha256(facts.encode()).hexdigest()[:32]
        if not file.exists():
            if problem is None:
                problem = read(io.BytesIO(shuffled(text, seed))).problem
            outcome, work = solve_within(limit, problem, resolve(**{**options, "seed": seed}))
            solved = is_solved(outcome) and work <= limit
            counts = {name: outcome.statistics[name] for name in ("conflicts", *SHARES)}
            file.write_text(json.dumps({"solved": solved, "effort": work if solved else 2 * limit, **counts}))
        found.append(json.loads(file.read_text()))
    return found


def perform(study: Study, arguments: argparse.Namespace) -> Runs:
    runs: Runs = {name: {} for name in study.configurations}
    with ProcessPoolExecutor(arguments.jobs) as pool:
        for instance in study.instances:
            if (text := instance_text(instance, arguments.folders)) is None:
                print(f"{instance} is in none of the folders, and is left out.")
                continue
            rest = (list(study.configurations.values()), study.limit, arguments.out)
            tasks = [pool.submit(runs_of, text, seed, *rest) for seed in range(1, arguments.seeds + 1)]
            for place, name in enumerate(runs):
                runs[name][instance] = [task.result()[place] for task in tasks]
    return runs


def ratio(runs: Runs, name: str, instances: Sequence[str]) -> Interval:
    """Of the work to the baseline's, in the geometric mean. Each seed is one sample."""
    base = next(iter(runs.values()))
    logs = [
        [
            math.log(own["effort"] / other["effort"])
            for own, other in zip(runs[name][each], base[each], strict=True)
        ]
        for each in instances
    ]
    return Interval(*map(math.exp, interval_of([fmean(column) for column in zip(*logs, strict=True)])))


def spelled(interval: Interval) -> str:
    return f"{interval.mean:.2f} ({interval.low:.2f} to {interval.high:.2f})"


def ranking(runs: Runs) -> Iterator[list[str]]:
    for name, own in runs.items():
        found = ratio(runs, name, list(own))
        solved = str(sum(run["solved"] for each in own.values() for run in each))
        verdict = "better" if found.high < 1 else "worse" if found.low > 1 else NO_DIFFERENCE
        is_base = name == next(iter(runs))
        yield [f"`{name}`", solved, "1" if is_base else spelled(found), "baseline" if is_base else verdict]


def by_instance(runs: Runs) -> Iterator[list[str]]:
    base, *others = runs
    for instance, own in runs[base].items():
        effort = math.exp(fmean(math.log(run["effort"]) for run in own)) / 1e6
        yield [f"`{instance}`", f"{effort:.1f}", *(spelled(ratio(runs, name, [instance])) for name in others)]


def shares(runs: Runs) -> Iterator[list[str]]:
    for name, own in runs.items():
        for instance, each in own.items():
            parts = [fmean(run[count] / max(run["conflicts"], 1) for run in each) for count in SHARES]
            if any(parts):
                yield [f"`{name}`", f"`{instance}`", *(f"{part:.1%}" for part in parts)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("studies", nargs="*", help=f"Of {', '.join(STUDIES)}; all by default")
    parser.add_argument("--folders", nargs="*", type=Path, default=[], help="with published instances")
    parser.add_argument(
        "--out", type=Path, default=Path("build/experiments"), help="empty it for a new build"
    )
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--scale", type=int, default=1, help="a factor on the limit of work")
    parser.add_argument("--jobs", type=int, default=1)
    arguments = parser.parse_args()
    if unknown := set(arguments.studies) - set(STUDIES):
        parser.error(f"no such study: {', '.join(unknown)}")
    arguments.out.mkdir(parents=True, exist_ok=True)
    for title in arguments.studies or STUDIES:
        runs = perform(STUDIES[title]._replace(limit=STUDIES[title].limit * arguments.scale), arguments)
        base, *others = runs
        if count := len(runs[base]) * arguments.seeds:
            print_table(title, ["configuration", f"solved of {count}", "work", "verdict"], ranking(runs))
            print_table(
                f"{title}, by instance", ["instance", "baseline (millions)", *others], by_instance(runs)
            )
        if rows := list(shares(runs)):
            print_table(f"{title}, for each conflict", ["configuration", "instance", *SHARES], rows)


if __name__ == "__main__":
    main()

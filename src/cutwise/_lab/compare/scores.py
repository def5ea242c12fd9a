"""Holding runs against each other: disagreements, PAR-2, and the virtual best solver."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from math import inf
from statistics import fmean

from cutwise._base.outcome import Status
from cutwise._lab.compare.intervals import Interval, interval_of
from cutwise._lab.compare.records import Instance, Job, Results, Run, Verdict

Times = Sequence[float]  # one for each instance; infinite if it is not solved
START_UP_NOISE, RELATIVE_NOISE = 0.1, 0.05  # seconds, and a part of the time


def cross_checked(results: Results) -> Results:
    """A checked solution refutes a claim that there is none, or none as good."""
    solutions: dict[Instance, Results] = defaultdict(list)
    for job, run in results:
        if run.has_solution:
            solutions[job.instance].append((job, run))
    best = {instance: min(found, key=_cost) for instance, found in solutions.items()}
    return [(job, _against(job, run, best.get(job.instance))) for job, run in results]


def _cost(result: tuple[Job, Run]) -> Decimal:
    job, run = result
    objective = Decimal(run.objective or 0)
    return objective.copy_negate() if job.instance.maximize else objective  # a minus sign would round


def _against(job: Job, run: Run, best: tuple[Job, Run] | None) -> Run:
    if best is None or run.verdict is Verdict.WRONG:
        return run
    finder, objective = best[0].contender.name, best[1].objective
    if run.status is Status.UNSATISFIABLE:
        note = f"claims unsatisfiable, but {finder} found a solution"
    elif run.status is Status.OPTIMAL and run.has_solution and _cost(best) < _cost((job, run)):
        note = f"claims that {run.objective} is optimal, but {finder} found {objective}"
    else:
        return run
    return run._replace(verdict=Verdict.WRONG, note=note)


def faults(results: Results) -> Results:
    return [(job, run) for job, run in results if run.verdict in (Verdict.WRONG, Verdict.ERROR)]


def time_of(run: Run) -> float:
    return run.seconds if run.verdict is Verdict.SOLVED else inf


def solved(times: Times) -> int:
    return sum(time < inf for time in times)


def par2(times: Times, limit: float) -> float:
    return fmean(time if time < inf else 2 * limit for time in times)


def is_clearly_below(time: float, other: float) -> bool:
    """By more than starting a process, and a busy machine, can account for."""
    return time * (1 + RELATIVE_NOISE) + START_UP_NOISE < other


class Standings:
    """The times on the instances that every contender has been run on. The best contender is first.

    An instance stands here once for each seed, in a row.
    """

    def __init__(self, results: Results, names: Sequence[str], limit: float, seeds: int = 1) -> None:
        found: dict[Instance, dict[str, list[Run]]] = defaultdict(lambda: defaultdict(list))
        for job, run in results:
            found[job.instance][job.contender.name].append(run)
        whole = {
            each: row for each, row in found.items() if sum(map(len, row.values())) == seeds * len(names)
        }
        self.limit, self.seeds = limit, seeds
        self.instances = [instance for instance in whole for _ in range(seeds)]
        self.runs = {name: [run for row in whole.values() for run in row[name]] for name in names}
        times = {name: [time_of(run) for run in self.runs[name]] for name in names}
        ranked = sorted(names, key=lambda name: (-solved(times[name]), par2(times[name] or [0], limit)))
        self.times = {name: times[name] for name in ranked}
        self.virtual_best = [min(column) for column in zip(*times.values(), strict=True)]

    def with_virtual_best(self) -> list[Times]:
        return [*self.times.values(), self.virtual_best]

    def interval(self, times: Times) -> Interval | None:
        """Of PAR-2, as the seed varies."""
        if self.seeds == 1:
            return None
        return interval_of([par2(times[seed :: self.seeds], self.limit) for seed in range(self.seeds)])

    def is_level_with_best(self, name: str) -> bool:
        """Whether its interval overlaps that of the first contender, which it is not."""
        best = next(iter(self.times))
        own, other = self.interval(self.times[name]), self.interval(self.times[best])
        return name != best and own is not None and other is not None and own.overlaps(other)

    def share(self, name: str) -> float:
        """Of the instances that any contender solved, where this one was fastest. Near ties are split."""
        wins = 0.0
        for own, column in self._columns(name):
            quickest = [time for time in column if not is_clearly_below(min(column), time)]
            wins += (own in quickest) / len(quickest)
        return wins / max(solved(self.virtual_best), 1)

    def solved_alone(self, name: str) -> int:
        return sum(solved(column) == 1 for _, column in self._columns(name))

    def _columns(self, name: str) -> list[tuple[float, tuple[float, ...]]]:
        columns = zip(*self.times.values(), strict=True)
        return [(own, column) for own, column in zip(self.times[name], columns, strict=True) if own < inf]


def interval_text(interval: Interval | None) -> str:
    return "" if interval is None else f"{max(interval.low, 0):.2f} to {interval.high:.2f}"


def origins(results: Results) -> list[str]:
    return list(
        dict.fromkeys(run.origin or "an earlier release, on an unknown machine" for _, run in results)
    )

"""One call's hold on an engine: slices of search within the limits, and the best solution so far."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cutwise._base.problem import FlatRow, Problem, Values
from cutwise._base.verdict import Verdict
from cutwise._drivers.control import Control, Progress
from cutwise._engine.checking import first_violated, left_side
from cutwise._engine.engine import Engine

if TYPE_CHECKING:
    from cutwise._drivers.certificate import Certificate

SLICE = 1_000_000  # work between looks at the clock: some milliseconds
LOADING_SLICE = 100_000  # terms


class Run:
    def __init__(
        self, problem: Problem, engine: Engine, control: Control, certificate: Certificate | None
    ) -> None:
        self.certificate = certificate
        self.problem = problem
        self.engine = engine
        self.control = control
        self.values: Values | None = None
        self.cost: int | None = None
        self.bound: int | None = None
        self._before = engine.statistics.as_dict()
        self._slice = SLICE if control.observer is None else control.observer.slice
        if control.observer is not None:
            control.observer.attach(engine)
        self._last_conflict = None
        if control.conflict_limit is not None:
            self._last_conflict = engine.statistics.conflicts + control.conflict_limit
        if objective := problem.objective:
            self.bound = objective.offset + sum(min(coefficient, 0) for coefficient, _ in objective.terms)
            self._savings = FlatRow([(-coefficient, literal) for coefficient, literal in objective.terms], 0)

    def load(self) -> bool:
        """False if a limit came first."""
        while not self.control.should_stop():
            if self.engine.load(self.problem, LOADING_SLICE):
                return True
        return False

    def should_stop(self) -> bool:
        conflicts = self.engine.statistics.conflicts
        if self.control.on_progress:
            self.control.on_progress(Progress(conflicts - self._before["conflicts"], self.cost, self.bound))
        return self.control.should_stop() or (
            self._last_conflict is not None and conflicts >= self._last_conflict
        )

    def search(self, work: int = 1 << 62) -> Verdict:
        """PAUSED only if a limit is reached, or that much work is done."""
        end = self.engine.statistics.work + work
        while True:
            verdict = self.engine.search(min(self._slice, work), self._last_conflict)
            if verdict is not Verdict.PAUSED or self.should_stop() or self.engine.statistics.work >= end:
                return verdict

    def accept(self, values: Values) -> None:
        """Check a solution in exact integers, and report it."""
        values = values[: self.problem.variable_count]
        if (row := first_violated(self.problem, values)) is not None:
            raise AssertionError(f"a defect in Cutwise: its solution violates row {row + 1}")
        if objective := self.problem.objective:
            cost = objective.offset - left_side(self._savings, values)
            if self.cost is not None and cost >= self.cost:
                raise AssertionError("a defect in Cutwise: its new solution is no better than the last")
            self.cost = cost
        self.values = values
        if self.control.on_solution:
            self.control.on_solution(values, self.cost)

    def demand_better(self) -> None:
        """Rule out the best solution and all that are no cheaper, and search near it."""
        assert self.problem.objective and self.cost is not None and self.values is not None
        self._savings.degree = self.problem.objective.offset - self.cost + 1
        self.engine.tighten_bound(
            self._savings, self.certificate.improve_on(self.cost) if self.certificate else 0
        )
        self.engine.prefer(self.values)

    def statistics(self) -> dict[str, int | float]:
        counts = {
            name: count - self._before[name] for name, count in self.engine.statistics.as_dict().items()
        }
        return {"seconds": self.control.seconds(), **counts}

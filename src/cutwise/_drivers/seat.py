"""An engine that is kept up with the run: its limit on the price, and the main engine's units."""

from __future__ import annotations

from cutwise._base.verdict import Verdict
from cutwise._drivers.run import Run
from cutwise._engine.copying import copy_units
from cutwise._engine.engine import Engine


class Seat:
    def __init__(self, run: Run, engine: Engine, follows_best: bool = True) -> None:
        self.run = run
        self.engine = engine
        self.follows_best = follows_best
        self.limit = run.goal.total
        self._taken = self._given = 0

    def catch_up(self) -> None:
        """This may return the engine to level 0."""
        run = self.run
        self.take_units()
        if self.limit != run.goal.limit:
            self.limit = run.goal.limit
            self.engine.tighten_bound(run.goal.savings, run.limit_id())
            run.counts.work += 10 * len(run.goal.terms)
            if self.follows_best and run.values is not None:
                self.engine.prefer(run.values)

    def take_units(self) -> None:
        self._taken = copy_units(self.run.engine, self.engine, self._taken, self.run.problem.variable_count)

    def share_units(self) -> None:
        self._given = copy_units(self.engine, self.run.engine, self._given, self.run.problem.variable_count)

    def search(self, work: int) -> Verdict:
        verdict = self.run.search(work, self.engine)
        if verdict is Verdict.SATISFIED:
            self.run.accept(self.engine.solution())
            self.run.counts.work += len(self.run.problem.literals) // 2
        return verdict

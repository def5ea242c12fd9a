"""An engine that is kept up with the run: its limit on the price, and the other parts' units."""

from __future__ import annotations

from cutwise._base.verdict import Verdict
from cutwise._drivers.run.run import Run
from cutwise._engine.bridge.steering import Steering
from cutwise._engine.core.search.engine import Engine


class SyncedEngine:
    def __init__(self, run: Run, engine: Engine, follows_best: bool = True) -> None:
        self.run = run
        self.engine = engine
        self.follows_best = follows_best
        self.limit = run.goal.total
        self.link = run.link(engine)

    def catch_up(self) -> None:
        """This may return the engine to level 0."""
        run = self.run
        self.link.take()
        if self.limit != run.goal.limit:
            self.limit = run.goal.limit
            self.engine.tighten_bound(run.goal.savings, run.limit_id())
            run.counts.work += 10 * len(run.goal.terms)
            if self.follows_best and run.values is not None:
                self.engine.prefer(run.values)

    def search(self, work: int) -> Verdict:
        return self.take(self.link.search(lambda: self.run.search(work, self.engine)))

    def most_active(self) -> list[int]:
        return Steering(self.engine).most_active(self.run.variable_count)

    def take(self, verdict: Verdict) -> Verdict:
        """Pass on to the run what the engine has found."""
        self.run.exhausted |= verdict is Verdict.REFUTED
        if verdict is Verdict.SATISFIED:
            self.run.accept_and_count(self.engine.solution())
        return verdict

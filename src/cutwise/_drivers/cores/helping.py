"""Help with a core that is hard to find: another engine searches under the same assumptions.

It tells the leader only what it learns, and a solution if there is one. So the leader alone takes cores.
"""

from __future__ import annotations

from typing import NamedTuple

from cutwise._base.problem import Values
from cutwise._base.verdict import Verdict
from cutwise._drivers.cores.journal import Change, Journal
from cutwise._drivers.run.run import Run
from cutwise._drivers.run.synced_engine import SyncedEngine
from cutwise._drivers.run.worker import Standing, Worker
from cutwise._engine.bridge.steering import Steering
from cutwise._engine.core.search.engine import Engine


class HardCore(NamedTuple):
    journal: Journal
    change_count: int
    bound: Change | None
    assumptions: list[int]


class CoreCrew:
    """What the seats of core-guided search share."""

    def __init__(self) -> None:
        self.sought: HardCore | None = None
        self.solution: Values | None = None  # under its assumptions
        self.learns_clauses = False
        self.floor = 0


class CoreHelper(Worker):
    def __init__(self, run: Run, crew: CoreCrew) -> None:
        super().__init__(run)
        self.crew = crew
        self.synced: SyncedEngine | None = None
        self.sought: HardCore | None = None
        self.posed: HardCore | None = None  # to the engine
        self.settled: HardCore | None = None
        self.solution: Values | None = None

    def is_ready(self) -> bool:
        return self.crew.sought is not None and self.crew.sought is not self.settled

    def meet(self) -> None:
        if self.solution is not None and self.settled is self.crew.sought:
            self.crew.solution = self.solution
        self.sought, self.solution = self.crew.sought, None
        self.question = self.sought and self.sought.assumptions

    def standing(self) -> Standing:
        return Standing(self.crew.floor)

    def step(self, end: int) -> None:
        run = self.run
        assert self.sought
        if self.synced is None:
            self.synced = SyncedEngine(run, run.spawn(restart="lbd-f"), follows_best=False)
        synced = self.synced
        if self.posed is not self.sought:
            self._pose(self.sought, synced.engine)
        synced.engine.learn_clauses(self.crew.learns_clauses)
        synced.link.take()
        while run.goes_on(end) and self.settled is not self.sought:
            verdict = synced.search(end - run.counts.work)
            if verdict is Verdict.SATISFIED:
                self.solution = synced.engine.solution()
            elif verdict is Verdict.ASSUMPTION_FAILED:
                Steering(synced.engine).learn_failure()
            self.settled = None if verdict is Verdict.PAUSED else self.sought

    def _pose(self, core: HardCore, engine: Engine) -> None:
        engine.assume(())
        for change in core.journal.changes[self.posed.change_count if self.posed else 0 : core.change_count]:
            change(engine)
            self.run.counts.work += 500
        if core.bound and not (self.posed and self.posed.bound is core.bound):
            core.bound(engine)
        engine.assume(core.assumptions)
        self.posed = core

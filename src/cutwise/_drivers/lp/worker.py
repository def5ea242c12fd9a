"""The LP's place in the schedule. NumPy and HiGHS are slow to import, so they wait for its first turn."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cutwise._drivers.run import Run
from cutwise._drivers.worker import Worker
from cutwise._engine.inspection import Inspector

if TYPE_CHECKING:
    from cutwise._drivers.lp.tree import Tree

MOST_TERMS = 1_500_000  # beyond this, HiGHS would take over a second to set up


class LpWorker(Worker):
    counter = "lp_work"

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self.tree: Tree | None = None

    def step(self, end: int) -> None:
        run = self.run
        if self.tree is None:
            if not Inspector(run.engine).settle():
                run.exhausted = True
                return
            if len(run.problem.literals) > MOST_TERMS or not (
                run.goal.terms or Inspector(run.engine).has_counting_rows()
            ):
                self.share = 0
                return
            from cutwise._drivers.lp.tree import Tree

            self.tree = Tree(run)
        self.tree.step(end)
        self.share = self.tree.worth()

"""The LP's place in the schedule. NumPy and HiGHS are slow to import, so they wait for its first turn."""

from __future__ import annotations

from math import ceil
from typing import TYPE_CHECKING

from cutwise._drivers.run import Run
from cutwise._drivers.worker import Worker
from cutwise._engine.inspection import Inspector

if TYPE_CHECKING:
    from cutwise._drivers.lp.tree import Tree

MOST_TERMS = 1_500_000  # beyond this, HiGHS would take over a second to set up


class LpWorker(Worker):
    counter = "lp_work"
    delay = 4.0  # about as long as the imports take

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        if not run.goal.terms:
            self.delay *= 2
        self.tree: Tree | None = None
        self.patience = 1.0  # falls while it moves no bound, and faster while it closes no nodes

    def step(self, end: int) -> None:
        if self.tree is None or self.tree.is_stale():
            self.tree = self._plant()
        if self.tree is None:
            self.share = 0
            return
        goal = self.run.goal
        gap, pruned = goal.limit - goal.floor, self.tree.nodes.pruned
        self.tree.step(end)
        self.patience *= 0.99 if self.tree.nodes.pruned > pruned + 1 else 0.93
        if goal.limit - goal.floor < gap:
            self.patience = 1.0
        self.share = self._worth(self.tree)
        is_of_use = self.share > 1 and self.tree.root_value is not None
        self.run.findings.reluctance = self.tree.root_reluctance
        self.run.findings.point = self.tree.root_point if is_of_use else None

    def _plant(self) -> Tree | None:
        run = self.run
        inspector = Inspector(run.engine)
        run.exhausted |= not inspector.settle()
        counts_something = run.goal.terms or inspector.has_counting_rows()
        if run.exhausted or len(run.problem.literals) > MOST_TERMS or not counts_something:
            return None
        from cutwise._drivers.lp.tree import Tree

        tree = Tree(run)
        if self.tree:
            tree.pseudocosts = self.tree.pseudocosts
        return tree

    def _worth(self, tree: Tree) -> float:
        """Its share of the work: much where the LP bounds well, and nearly none where it does not."""
        goal = self.run.goal
        if not tree.nodes.has_objective:
            return 0.05 + 3 * (tree.nodes.pruned + 1) / (20 + self.run.counts.lp_solves)
        if tree.root_value is None:
            return 3.0 if tree.spent < (50_000_000 if goal.floor < tree.lp.value else 20_000_000) else 0.5
        floor = ceil(tree.root_value - 1e-6)
        gap = goal.limit + 1 - floor
        if goal.floor - floor > 0.2 * gap or floor <= 0:
            return 0.5 if tree.spent < 30_000_000 else 0.1
        if floor <= self.run.findings.core_floor:
            return max(0.2, 3 * self.patience**2)
        return max(1.0, self.patience * (10.0 if goal.is_near(floor) else 3.0))

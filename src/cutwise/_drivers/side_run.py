"""A run beside the real one, on a changed problem. It passes on solutions and nothing else."""

from __future__ import annotations

from copy import copy

from cutwise._base.problem import Values
from cutwise._drivers.run import Run
from cutwise._engine.engine import Engine


class SideRun(Run):
    def __init__(self, whole: Run, engine: Engine, limit: int) -> None:
        self.__dict__.update(whole.__dict__)
        self.whole = whole
        self.engine, self.options = engine, engine.options
        self.certificate = None
        self.values = None
        self.goal = copy(whole.goal)
        self.goal.savings = copy(whole.goal.savings)
        self.goal.set_limit(limit)

    def should_stop(self) -> bool:
        self.control = self.whole.control
        self.last_conflict = self.whole.last_conflict  # a resumed run has a new limit
        return self.whole.is_settled or self.whole.should_stop()

    def accept(self, values: Values) -> bool:
        self.values = values[: self.problem.variable_count]
        self.goal.set_limit(min(self.goal.limit, self.goal.price(values) - 1))
        return self.whole.accept(values)

"""What one call of the solver found, in terms of the flat problem."""

from __future__ import annotations

from enum import Enum
from typing import NamedTuple

from cutwise._base.problem import Values


class Status(Enum):
    """How far a call got. SATISFIABLE with an objective means a solution not proved optimal."""

    SATISFIABLE = "satisfiable"
    UNSATISFIABLE = "unsatisfiable"
    OPTIMAL = "optimal"
    UNKNOWN = "unknown"


class Outcome(NamedTuple):
    status: Status
    values: Values | None  # the best solution, already checked against the problem
    cost: int | None  # None without an objective or a solution
    bound: int | None  # no solution costs less; None without an objective, or if unsatisfiable
    core: tuple[int, ...] | None  # if unsatisfiable: the assumed literals that cannot all hold
    statistics: dict[str, int | float]

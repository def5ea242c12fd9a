"""Cutwise as a solver for PuLP: `problem.solve(cutwise.pulp.CUTWISE())`."""

from __future__ import annotations

import math
from copy import copy
from fractions import Fraction
from typing import Any

from cutwise._api import Expression, Model, Result, Solver, Status, Variable
from cutwise._api.errors import MissingExtraError, UsageError

try:
    import pulp
except ImportError as error:
    raise MissingExtraError("pulp", "PuLP") from error
if not hasattr(pulp.LpProblem, "assignStatus"):
    raise MissingExtraError("pulp", "PuLP 2.8 to 3, not PuLP 4")

__all__ = ["CUTWISE"]

_STATUSES = {  # PuLP calls any solution optimal in its first status
    Status.OPTIMAL: (pulp.LpStatusOptimal, pulp.LpSolutionOptimal),
    Status.SATISFIABLE: (pulp.LpStatusOptimal, pulp.LpSolutionIntegerFeasible),
    Status.UNSATISFIABLE: (pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible),
    Status.UNKNOWN: (pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound),
}


class CUTWISE(pulp.LpSolver):  # type: ignore[misc]
    """Solves problems whose variables are binary or bounded integers.

    `msg` prints each better objective and the verdict. `warmStart` starts from the variables' present
    values. Other keywords are those of `cutwise.Solver`.
    """

    name = "CUTWISE"

    def __init__(
        self, *, msg: bool = True, timeLimit: float | None = None, warmStart: bool = False, **options: Any
    ) -> None:
        for keyword, own in (("time_limit", "timeLimit"), ("start", "warmStart")):
            if keyword in options:
                raise UsageError(f"unknown keyword {keyword!r}; PuLP calls it {own}")
        Solver(Model(), **options)  # so that a bad option is reported where it was written
        super().__init__(msg=msg, timeLimit=timeLimit, warmStart=warmStart)
        self._options = options

    def available(self) -> bool:
        return True

    def copy(self) -> CUTWISE:
        return copy(self)

    def actualSolve(self, lp: Any) -> int:
        model, variables, scale = _translated(lp)

        def announce(found: Result) -> None:
            print(f"Cutwise: objective {found.objective / scale if scale > 1 else found.objective}")  # type: ignore[operator]

        result = Solver(model, **self._options).solve(
            time_limit=self.timeLimit,
            start=_present_values(lp, variables) if self.optionsDict["warmStart"] else None,
            on_solution=announce if self.msg else None,
        )
        if self.msg:
            print(f"Cutwise: {result.status.value} after {result.statistics['seconds']:.2f} s")
        for variable in lp.variables():
            variable.varValue = None if result.objective is None else result[variables[variable.name]]
        for row in _rows(lp):
            row.slack = None if result.objective is None else -row.value()
        lp.assignStatus(*_STATUSES[result.status])
        return int(lp.status)


def _rows(lp: Any) -> list[Any]:
    return list(lp.constraints() if callable(lp.constraints) else lp.constraints.values())


def _translated(lp: Any) -> tuple[Model, dict[str, Variable], int]:
    """The model, its variables by PuLP's names, and by how much its objective is multiplied."""
    if lp.sos1 or lp.sos2:
        raise UsageError("Cutwise takes no special ordered sets: state them as rows over binary variables")
    model, variables = Model(), {}
    for variable in lp.variables():
        low, high = _range(variable)
        variables[variable.name] = model.integer(variable.name, low, max(low, high))
        if low > high:
            model.add(False)
    for number, row in enumerate(_rows(lp), 1):
        excess, _ = _scaled(row, variables, f"row {row.name or number}")
        if row.sense == pulp.LpConstraintEQ:
            model.add(excess == 0)
        else:
            model.add(excess >= 0 if row.sense == pulp.LpConstraintGE else excess <= 0)
    objective, scale = (0, 1) if lp.objective is None else _scaled(lp.objective, variables, "the objective")
    (model.maximize if lp.sense == pulp.LpMaximize else model.minimize)(objective)
    return model, variables, scale


def _range(variable: Any) -> tuple[int, int]:
    bounds, name = (variable.lowBound, variable.upBound), variable.name
    if variable.cat == pulp.LpContinuous and (None in bounds or bounds[0] != bounds[1] or bounds[0] % 1):
        raise UsageError(
            f"the variable {name} is continuous; Cutwise takes only binary and integer variables"
        )
    for bound, keyword in zip(bounds, ("lowBound", "upBound"), strict=True):
        if bound is None or abs(bound) == math.inf:
            raise UsageError(f"the variable {name} is unbounded: set its {keyword}")
    low, high = (_intended(bound, f"the bounds of {name}") for bound in bounds)
    return math.ceil(low), math.floor(high)


def _scaled(affine: Any, variables: dict[str, Variable], place: str) -> tuple[Expression | int, int]:
    """The least multiple with whole numbers, and its factor."""
    terms = [(_intended(number, place), variables[variable.name]) for variable, number in affine.items()]
    constant = _intended(affine.constant, place)
    scale = math.lcm(constant.denominator, *(number.denominator for number, _ in terms))
    return sum(int(number * scale) * variable for number, variable in terms) + int(constant * scale), scale


def _intended(number: Any, place: str) -> int | Fraction:
    """PuLP computes in floats, so 0.1 + 0.2 and 1 / 3 arrive a last digit away from what was meant."""
    if number != number or abs(number) == math.inf:
        raise UsageError(f"{place}: {number} is not a finite number")
    if number == int(number):
        return int(number)
    printed = Fraction(str(number))
    if isinstance(number, float):
        for simple in (Fraction(f"{number:.12g}"), printed.limit_denominator(1000)):
            if abs(float(simple) - number) <= 4 * math.ulp(number):
                return simple
    return printed


def _present_values(lp: Any, variables: dict[str, Variable]) -> dict[Variable, int]:
    values = {}
    for variable in lp.variables():
        low, high = _range(variable)
        if variable.varValue is not None and low <= round(variable.varValue) <= high:
            values[variables[variable.name]] = round(variable.varValue)
    return values

"""Cutwise as a solver for CPMpy. Importing this module registers it: `model.solve(solver="cutwise")`."""

from __future__ import annotations

import math
import operator
from collections.abc import Iterable
from fractions import Fraction
from importlib.metadata import version
from itertools import islice
from time import monotonic
from typing import Any, Self

from cutwise._adapters.linear import as_float, usable_name, whole_multiple
from cutwise._adapters.numbers import NumberReader
from cutwise._api import Expression, Model, Result, Solver, Status, Variable
from cutwise._api.language.errors import MissingExtraError, UsageError
from cutwise._api.language.numbers import exact, whole

try:
    from cpmpy import SolverLookup
    from cpmpy.expressions.core import BoolVal
    from cpmpy.expressions.globalfunctions import FloatSum
    from cpmpy.expressions.utils import flatlist, is_num
    from cpmpy.expressions.variables import NegBoolView, _NumVarImpl
    from cpmpy.solvers.solver_interface import ExitStatus, SolverInterface, SolverStatus
    from cpmpy.transformations import comparison, flatten_model, linearize, negation, reification, safening
    from cpmpy.transformations.get_variables import get_variables
    from cpmpy.transformations.normalize import toplevel_list
except ImportError as error:
    raise MissingExtraError("cpmpy", "CPMpy 1.1") from error

__all__ = ["CPM_cutwise"]

_SUMS = frozenset({"sum", "wsum"})
_TESTS = {"==": operator.eq, ">=": operator.ge, "<=": operator.le}
_STATUSES = {
    Status.OPTIMAL: ExitStatus.OPTIMAL,
    Status.SATISFIABLE: ExitStatus.FEASIBLE,
    Status.UNSATISFIABLE: ExitStatus.UNSATISFIABLE,
    Status.UNKNOWN: ExitStatus.UNKNOWN,
}


class CPM_cutwise(SolverInterface):  # type: ignore[misc]
    """CPMpy's incremental solver interface.

    Args:
        cpm_model: A CPMpy model, with the constraints and the objective to begin with.
        subsolver: Refused, unless None. Choose a `preset` instead.
        **options: The keywords of `cutwise.Solver`. `solve` and `solveAll` take them too, for one call.
    """

    supported_global_constraints = frozenset({"mul"})
    supported_reified_global_constraints: frozenset[str] = frozenset()

    @staticmethod
    def supported() -> bool:
        return True

    @classmethod
    def version(cls) -> str:
        return version("cutwise")

    def __init__(self, cpm_model: Any = None, subsolver: str | None = None, **options: Any) -> None:
        if subsolver is not None:
            raise UsageError(f"Cutwise has no subsolver {subsolver!r}: choose a preset with preset=")
        self._model = Model()
        self._options = self._latest_options = options
        self._solver = Solver(self._model, **options)
        self._goal: Expression | int | None = None
        self._scale = 1  # by which the goal exceeds the user's objective
        self._cost: int | Fraction | None = None  # the goal's value in the solution last shown
        self._hint: dict[Variable, int] = {}
        self._core: list[Any] | None = None
        super().__init__(name="cutwise", cpm_model=cpm_model)

    @property
    def native_model(self) -> Model:
        """The `cutwise.Model` that the constraints were translated to."""
        return self._model

    def solver_var(self, cpm_var: Any) -> Any:
        if is_num(cpm_var):
            return cpm_var
        if isinstance(cpm_var, NegBoolView):
            return ~self.solver_var(cpm_var._bv)
        if cpm_var.name not in self._varmap:
            name = usable_name(cpm_var.name)
            self._varmap[cpm_var.name] = self._model.integer(name, cpm_var.lb, cpm_var.ub)
        return self._varmap[cpm_var.name]

    def transform(self, cpm_expr: Any) -> Any:
        """To linear rows, products of two variables, and linear rows under one condition."""
        shared = {"csemap": self._csemap}
        rows = negation.push_down_negation(safening.no_partial_functions(toplevel_list(cpm_expr)))
        rows = linearize.decompose_linear(rows, self.supported_global_constraints, frozenset(), **shared)
        rows = flatten_model.flatten_constraint(rows, **shared)
        rows = reification.reify_rewrite(rows, supported=_SUMS, **shared)
        rows = comparison.only_numexpr_equality(rows, supported=_SUMS, **shared)
        rows = linearize.linearize_reified_variables(rows, min_values=2, **shared)
        rows = reification.only_implies(reification.only_bv_reifies(rows, **shared), **shared)
        return linearize.linearize_constraint(rows, supported=_SUMS | {"->", "mul"}, **shared)

    def add(self, cpm_expr: Any) -> Self:
        """Add a CPMpy constraint, or a list of them, and return this solver. Also written `+=`."""
        stated = get_variables(cpm_expr)
        self._post(cpm_expr)
        self.user_vars.update(stated)
        return self

    __add__ = add

    def objective(self, expr: Any, minimize: bool) -> None:
        """Replace the objective, which may be a `FloatSum`. CPMpy's `minimize` and `maximize` call this."""
        is_float = isinstance(expr, FloatSum)
        goal, self._scale = self._float_goal(expr) if is_float else (self._integer_goal(expr), 1)
        (self._model.minimize if minimize else self._model.maximize)(goal)
        self._goal = goal
        self.user_vars.update(get_variables(list(expr.vars.flat) if is_float else expr))

    def has_objective(self) -> bool:
        return self._goal is not None

    def solution_hint(self, cpm_vars: Any, vals: Any) -> None:
        """Have later calls of `solve` try these values of these variables first."""
        self._hint = dict(zip(self.solver_vars(flatlist([cpm_vars])), flatlist([vals]), strict=True))

    def solve(
        self,
        time_limit: float | None = None,
        assumptions: Iterable[Any] | None = None,
        display: Any = None,
        *,
        gap_limit: float | None = None,
        objective_limit: Any = None,
        verbose: bool = False,
        **options: Any,
    ) -> bool:
        """Solve, set the values of the variables, and return whether a solution was found.

        `assumptions` are CPMpy's Boolean variables or their negations. `display` is printed or called for
        each better solution. The limits and `verbose` are as for `cutwise.Solver.solve`.
        """
        limit = None if objective_limit is None else exact(objective_limit, "objective_limit") * self._scale
        assumed = {self.solver_var(each): each for each in (() if assumptions is None else assumptions)}
        result = self._prepared(options).solve(
            assumptions=list(assumed),
            time_limit=time_limit,
            gap_limit=gap_limit,
            objective_limit=limit,
            verbose=verbose,
            start=self._hint,
            on_solution=None if display is None else lambda found: self._show(found, display),
        )
        self._core = None if result.core is None else [assumed[literal] for literal in result.core]
        is_solved = result.status in (Status.OPTIMAL, Status.SATISFIABLE)
        self._show(result if is_solved else None, None)
        self._conclude(_STATUSES[result.status], result.statistics["seconds"])
        return is_solved

    def solveAll(
        self,
        display: Any = None,
        time_limit: float | None = None,
        solution_limit: int | None = None,
        call_from_model: bool = False,
        **options: Any,
    ) -> int:
        """Count the solutions, or the optimal ones if there is an objective. The solver stays usable.

        `display` is printed or called for each. It stops after `time_limit` seconds or `solution_limit`
        solutions.
        """
        started, assumed, count = monotonic(), [], 0
        solver = self._prepared(options)
        if self._goal is not None:
            if not self.solve(time_limit, **options) or self.cpm_status.exitstatus != ExitStatus.OPTIMAL:
                return 0
            assumed = [self._model.bool(f"optimal {len(self._model.variables)}")]
            self._model.add(self._goal == self._cost, only_if=assumed)
        left = None if time_limit is None else max(time_limit - (monotonic() - started), 0)
        solutions = solver.solutions(self.solver_vars(self.user_vars), assumptions=assumed, time_limit=left)
        self._show(None, None)
        for found in islice(solutions, solution_limit):
            count += 1
            self._show(found, display)
        if solutions.complete:
            self._conclude(ExitStatus.OPTIMAL if count else ExitStatus.UNSATISFIABLE, monotonic() - started)
        else:
            self._conclude(ExitStatus.FEASIBLE if count else ExitStatus.UNKNOWN, monotonic() - started)
        return count

    def get_core(self) -> list[Any]:
        """Assumptions of the latest `solve` that cannot all hold.

        Raises:
            Error: If that call was not unsatisfiable.
        """
        if self._core is None:
            raise UsageError("there is no core: the latest call of solve() was not unsatisfiable")
        return list(self._core)

    def _prepared(self, options: dict[str, Any]) -> Solver:
        self.solver_vars(self.user_vars)  # a transformation may have dropped some
        if (wanted := self._options | options) != self._latest_options:
            self._solver, self._latest_options = Solver(self._model, **wanted), wanted
        return self._solver

    def _integer_goal(self, expr: Any) -> Any:
        shared = {"csemap": self._csemap}
        goal, guards = safening.safen_objective(expr)
        goal, parts = linearize.decompose_linear_objective(
            negation.push_down_negation_objective(goal),
            self.supported_global_constraints,
            frozenset(),
            **shared,
        )
        goal, definitions = flatten_model.flatten_objective(goal, **shared)
        self._post([guards, parts, definitions])
        return self._expression(goal)

    def _float_goal(self, expr: Any) -> tuple[Expression | int, int]:
        weights, terms, constant = expr.components(allow_negbool=True)  # or CPMpy would add floats up
        numbers = NumberReader()
        weights, constant = numbers.row("the objective", weights.tolist(), constant, None)
        numbers.warn(stacklevel=4)
        return whole_multiple(list(zip(weights, map(self._integer_goal, terms), strict=True)), constant)

    def _post(self, cpm_expr: Any) -> None:
        for row in self.transform(cpm_expr):
            condition, row = row.args if row.name == "->" else (None, row)
            if isinstance(row, BoolVal):
                stated = bool(row.value())
            elif row.name in _TESTS:
                stated = _TESTS[row.name](*map(self._expression, row.args))
            else:
                raise UsageError(f"Cutwise cannot take the constraint {row}")
            self._model.add(stated, only_if=() if condition is None else self.solver_var(condition))

    def _expression(self, expr: Any) -> Any:
        if is_num(expr) or isinstance(expr, _NumVarImpl):
            return self.solver_var(expr) if isinstance(expr, _NumVarImpl) else whole(expr, "a constant")
        if expr.name == "wsum":
            return sum(self._expression(term) * weight for weight, term in zip(*expr.args, strict=True))
        if expr.name not in ("sum", "mul"):
            raise UsageError(f"Cutwise cannot take the expression {expr}")
        return (sum if expr.name == "sum" else math.prod)(map(self._expression, expr.args))

    def _show(self, result: Result | None, display: Any) -> None:
        for variable in self.user_vars:
            value = None if result is None else result[self.solver_var(variable)]
            variable._value = bool(value) if value is not None and variable.is_bool() else value
        self._cost = None if result is None else result.objective
        self.objective_value_ = None if self._cost is None else as_float(Fraction(self._cost, self._scale))
        self.print_display(display)

    def _conclude(self, status: Any, seconds: float) -> None:
        self.cpm_status = SolverStatus(self.name)
        self.cpm_status.exitstatus = status
        self.cpm_status.runtime = self.cpm_status.solve_time = seconds


def _register() -> None:
    """CPMpy has no hook for solvers from outside, but every look-up by name goes through this list."""
    others = SolverLookup.base_solvers
    SolverLookup.base_solvers = classmethod(lambda _: [*others(), ("cutwise", CPM_cutwise)])


_register()

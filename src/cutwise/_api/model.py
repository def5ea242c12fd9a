"""A problem as users hold it."""

from __future__ import annotations

import io
import os
from collections.abc import Callable, Iterable
from typing import IO, Any

from cutwise._api.errors import UsageError
from cutwise._api.result import Result
from cutwise._api.variables import Literal, Variables
from cutwise._base.problem import Problem
from cutwise._drivers.watching.records import Analysis
from cutwise._formats import reading


class Model:
    """Variables, rows and perhaps an objective. `cutwise.read` gives one; `model["x7"]` is a variable."""

    def __init__(self) -> None:
        self._problem = Problem()
        self._variables = Variables([])

    @property
    def variables(self) -> tuple[Literal, ...]:
        """Every variable, in the order of the solver's output."""
        return tuple(self._variables.literal(2 * number) for number in range(self._problem.variable_count))

    def __getitem__(self, name: str) -> Literal:
        return self._variables.named(name)

    def __contains__(self, name: str) -> bool:
        return name in self._variables.numbers

    def solve(
        self,
        *,
        assumptions: Iterable[Literal] = (),
        time_limit: float | None = None,
        conflict_limit: int | None = None,
        proof: str | os.PathLike[str] | None = None,
        on_analysis: Callable[[Analysis], object] | None = None,
        preset: str | None = None,
        options: str | os.PathLike[str] | None = None,
        **overrides: Any,
    ) -> Result:
        """Solve from scratch. The arguments are those of `Solver` and `Solver.solve`."""
        from cutwise._api.solver import Solver  # which imports this module

        solver = Solver(self, preset=preset, options=options, **overrides)
        return solver.solve(
            assumptions=assumptions,
            time_limit=time_limit,
            conflict_limit=conflict_limit,
            proof=proof,
            on_analysis=on_analysis,
        )

    def __repr__(self) -> str:
        problem = self._problem
        objective = "no objective" if problem.objective is None else "an objective"
        return f"<Model: {problem.variable_count} variables, {problem.row_count} rows, {objective}>"


def read(source: str | os.PathLike[str] | IO[bytes]) -> Model:
    """Read OPB or DIMACS CNF, plain or compressed, from a path or from a file opened in binary mode."""
    is_binary_file = hasattr(source, "read") and not isinstance(source, io.TextIOBase)
    if not (is_binary_file or isinstance(source, str | os.PathLike)):
        raise UsageError(f"expected a path or a file opened in binary mode, not {type(source).__name__}")
    document = reading.read(source)
    model = Model()
    model._problem = document.problem
    model._variables = Variables(document.names)
    return model

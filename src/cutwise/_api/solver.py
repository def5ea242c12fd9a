"""The incremental solver as users hold it."""

from __future__ import annotations

import os
from contextlib import AbstractContextManager
from typing import Any, SupportsFloat

from cutwise._api.calls import Calls
from cutwise._api.language.errors import UsageError
from cutwise._api.model import Goal, Model, Rows


class Solver(Calls):
    """Solves one model any number of times, follows its changes, and keeps what it learned.

    It runs one call at a time. Several solvers may share a model, and search in parallel on their threads.

    Args:
        model: The model to solve. It is not copied.
        preset: The name of a set of options, such as `"roundingsat2"`.
        options: The path of a TOML file of options, which override the preset.
        **overrides: Options such as `seed=3` or `threads=2`, which override the file. They are the command
            line's, with underscores for hyphens. `reduction` may also be a function
            `(reason, conflict, pivot, assignment)` that returns the reduced reason, or both rows.

    Raises:
        Error: If the preset or an option is unknown, a value is out of range, or the file cannot be read.

    Examples:
        >>> model = cutwise.Model()
        >>> x = model.integer("x", 0, 9)
        >>> solver = cutwise.Solver(model, seed=3)
        >>> solver.maximize(x)
        >>> solver.solve(assumptions=[x <= 4]).objective
        4
        >>> solver.add(x != 9)
        >>> solver.solve().objective
        8
    """

    __slots__ = ("_model",)

    def __init__(
        self,
        model: Model,
        *,
        preset: str | None = None,
        options: str | os.PathLike[str] | None = None,
        **overrides: Any,
    ) -> None:
        if not isinstance(model, Model):
            raise UsageError(f"expected a Model, as cutwise.read gives, not {type(model).__name__}")
        super().__init__(model._draft, preset=preset, options=options, **overrides)
        self._model = model

    @property
    def model(self) -> Model:
        """The model that this solver solves. Make new variables there."""
        return self._model

    def add(
        self, row: Rows, *, only_if: Rows = (), weight: SupportsFloat | None = None, name: str | None = None
    ) -> None:
        """Add a row to the model, as `Model.add` does. The model's other solvers see it too."""
        self._model.add(row, only_if=only_if, weight=weight, name=name)

    def minimize(self, objective: Goal) -> None:
        """Replace the model's objective, as `Model.minimize` does."""
        self._model.minimize(objective)

    def maximize(self, objective: Goal) -> None:
        """Replace the model's objective, as `Model.maximize` does."""
        self._model.maximize(objective)

    def temporarily(self) -> AbstractContextManager[None]:
        """For a `with` block whose changes to the model end with it, as `Model.temporarily` is."""
        return self._model.temporarily()

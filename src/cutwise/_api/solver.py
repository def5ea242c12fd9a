"""The incremental solver as users hold it."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from contextlib import nullcontext
from threading import Lock
from typing import Any

from cutwise._api.errors import UsageError
from cutwise._api.model import Model
from cutwise._api.result import Result
from cutwise._api.variables import Literal
from cutwise._base.option_kinds import check_named
from cutwise._base.options import CONFLICT_LIMIT, TIME_LIMIT
from cutwise._base.resolving import resolve
from cutwise._drivers.control import Control
from cutwise._drivers.session import Session
from cutwise._drivers.watching.observer import Observer
from cutwise._drivers.watching.records import Analysis
from cutwise._formats import option_files


class Solver:
    """Solves one model any number of times, and keeps what it learned.

    The options are the command line's, with underscores for hyphens. Each overrides the TOML file
    that `options` names, which overrides the preset. `reduction` may also be a function
    `(reason, conflict, pivot, assignment)` that returns the reduced reason, or both rows.
    """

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
        if misplaced := overrides.keys() & {
            "assumptions",
            "time_limit",
            "conflict_limit",
            "proof",
            "on_analysis",
        }:
            raise UsageError(f"{min(misplaced)} belongs to one call: pass it to solve()")
        self._model = model
        self._reduction = overrides.pop("reduction") if callable(overrides.get("reduction")) else None
        if options is None:
            self._options = resolve("default" if preset is None else preset, **overrides)
        else:
            self._options = option_files.resolve_file(_checked_path("options", options), preset, overrides)
        if self._reduction is not None and self._options["analysis"] == "resolution":
            raise UsageError(
                "a reduction function needs analysis='cutting-planes': resolution reduces no row"
            )
        self._session = Session(model._problem, self._options)
        self._control = Control()  # that of the latest call
        self._busy = Lock()  # the engine runs without the GIL, so two calls at once would damage it

    @property
    def model(self) -> Model:
        """The model that this solver solves."""
        return self._model

    def solve(
        self,
        *,
        assumptions: Iterable[Literal] = (),
        time_limit: float | None = None,
        conflict_limit: int | None = None,
        proof: str | os.PathLike[str] | None = None,
        on_analysis: Callable[[Analysis], object] | None = None,
    ) -> Result:
        """Find a solution in which the assumptions hold, and the best one if there is an objective.

        The assumptions and the limits (seconds of wall clock, and conflicts) last for this call.
        `proof` is a path to write a VeriPB proof to. `on_analysis` is called with each conflict's Analysis.
        Ctrl-C raises KeyboardInterrupt and leaves the solver usable.
        """
        control = Control(
            None if time_limit is None else check_named("time_limit", TIME_LIMIT, time_limit),
            None if conflict_limit is None else check_named("conflict_limit", CONFLICT_LIMIT, conflict_limit),
        )
        if isinstance(assumptions, str) or not isinstance(assumptions, Iterable):
            raise UsageError(f"assumptions: expected a list of variables, not {assumptions!r}")
        variables = self._model._variables
        assumed = [variables.code(literal) for literal in assumptions]
        proof = None if proof is None else _checked_path("proof", proof)
        if proof is not None and assumed:
            raise UsageError("a proof is about the whole problem, so it cannot be combined with assumptions")
        if not (on_analysis is None or callable(on_analysis)):
            raise UsageError(f"on_analysis: expected a function, not {type(on_analysis).__name__}")
        if on_analysis is not None or self._reduction is not None:
            control.observer = Observer(
                variables.names, on_analysis, lambda _: not control.should_stop(), self._reduction
            )
        if self._busy.locked():
            raise UsageError("this solver is already solving: give each thread a Solver of its own")
        with self._busy, control.observer or nullcontext():
            self._control = control
            if proof is not None:
                return Result(self._session.certify(control, proof, variables.names), variables)
            return Result(self._session.solve(control, assumed), variables)

    def interrupt(self) -> None:
        """Make the running call return what it has, as a limit would. Later calls are not affected.

        Safe to call from another thread or a signal handler.
        """
        self._control.interrupt()

    def save_options(self, path: str | os.PathLike[str]) -> None:
        """Write every option of this solver as a TOML file, for `options=` or `--options` to read."""
        if self._reduction is not None:
            raise UsageError("a reduction function cannot be saved in an option file")
        option_files.save(self._options, _checked_path("path", path))


def _checked_path(name: str, path: object) -> str | os.PathLike[str]:
    if not isinstance(path, str | os.PathLike):
        raise UsageError(f"{name}: expected a path, not {type(path).__name__}")
    return path

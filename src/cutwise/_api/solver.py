"""The incremental solver as users hold it."""

from __future__ import annotations

import os
from collections.abc import Iterable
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
from cutwise._formats import option_files


class Solver:
    """Solves one model any number of times, and keeps what it learned.

    The options are the command line's, with underscores for hyphens. Each overrides the TOML file
    that `options` names, which overrides the preset.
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
        if misplaced := overrides.keys() & {"assumptions", "time_limit", "conflict_limit", "proof"}:
            raise UsageError(f"{min(misplaced)} belongs to one call: pass it to solve()")
        self._model = model
        if options is None:
            self._options = resolve("default" if preset is None else preset, **overrides)
        else:
            self._options = option_files.resolve_file(_checked_path("options", options), preset, overrides)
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
    ) -> Result:
        """Find a solution in which the assumptions hold, and the best one if there is an objective.

        The assumptions and the limits (seconds of wall clock, and conflicts) last for this call.
        `proof` is a path to write a VeriPB proof to.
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
        if self._busy.locked():
            raise UsageError("this solver is already solving: give each thread a Solver of its own")
        with self._busy:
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
        option_files.save(self._options, _checked_path("path", path))


def _checked_path(name: str, path: object) -> str | os.PathLike[str]:
    if not isinstance(path, str | os.PathLike):
        raise UsageError(f"{name}: expected a path, not {type(path).__name__}")
    return path

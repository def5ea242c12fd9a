"""What is run, on what, and what came of it."""

from __future__ import annotations

from collections.abc import Mapping
from enum import StrEnum
from pathlib import Path
from typing import Any, NamedTuple

from cutwise._base.outcome import Status


class Instance(NamedTuple):
    name: str  # the path as the user gave it, made printable
    family: str
    path: Path  # absolute, so that no solver takes it for a flag
    digest: str
    maximize: bool


class Contender(NamedTuple):
    """Cutwise with a value for every option, or another solver's command line."""

    name: str
    options: Mapping[str, Any] | None = None
    command: tuple[str, ...] = ()


class Limits(NamedTuple):
    seconds: float
    megabytes: int | None = None
    conflicts: int | None = None


class Job(NamedTuple):
    instance: Instance
    contender: Contender
    limits: Limits


class Verdict(StrEnum):
    SOLVED = "solved"
    UNSOLVED = "unsolved"
    MEMORY = "memory"
    ERROR = "error"
    WRONG = "wrong"


class Run(NamedTuple):
    verdict: Verdict
    status: Status  # as the solver claimed
    seconds: float
    has_solution: bool = False  # one that passed the check
    objective: str | None = None  # of that solution, in the file's units
    statistics: Mapping[str, int] = {}
    note: str = ""
    origin: str = ""  # the version of Cutwise, and the machine


Results = list[tuple[Job, Run]]

"""The competitions' protocol: writing `v` lines, and reading any solver's `s`, `o` and `v` lines."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from cutwise._base.errors import InputError
from cutwise._base.outcome import Status
from cutwise._base.problem import Problem, Values
from cutwise._formats.document import Document, Format
from cutwise._formats.source import Source, name_of, pieces
from cutwise._formats.words import Malformed, parse_integer, quoted, text_of

WORDS_PER_LINE = 12
STATUSES = {
    b"SATISFIABLE": Status.SATISFIABLE,
    b"UNSATISFIABLE": Status.UNSATISFIABLE,
    b"OPTIMUM FOUND": Status.OPTIMAL,
    b"UNKNOWN": Status.UNKNOWN,
    b"UNSUPPORTED": Status.UNKNOWN,
    b"INDETERMINATE": Status.UNKNOWN,
    b"TIMELIMIT": Status.UNKNOWN,
}
UNSET = 2


class Answer(NamedTuple):
    """What a solver claims. Nothing here has been checked against the rows."""

    status: Status | None  # None without an `s` line
    cost: int | None  # of the last `o` line
    values: Values | None  # None without a `v` line; 0 for a variable that was left out
    missing: Sequence[int]  # the variables left out although a row or the objective has them


def value_lines(document: Document, values: Values) -> Iterator[str]:
    """The `v` lines, without line ends. There is at least one, even with no variables."""
    pairs = zip(document.names, values, strict=True)
    words: Iterator[str]
    if document.format is Format.CNF:
        words = chain((name[1:] if value else "-" + name[1:] for name, value in pairs), ["0"])
    else:
        words = (name if value else "-" + name for name, value in pairs)
    yield " ".join(["v", *islice(words, WORDS_PER_LINE)])
    while line := " ".join(islice(words, WORDS_PER_LINE)):
        yield "v " + line


def read_answer(document: Document, source: Source) -> Answer:
    """Read a solver's output. Other lines, and variables that the problem lacks, are passed over."""
    status = cost = assignment = None
    for number, line in enumerate(b"".join(pieces(source)).splitlines(), 1):
        kind, *words = line.split() or [b""]
        try:
            if kind == b"s":
                status = _status(b" ".join(words), status)
            elif kind == b"o":
                cost = parse_integer(words[0] if words else b"")
            elif kind == b"v":
                assignment = assignment or _Assignment(document)
                assignment.extend(words)
        except Malformed as error:
            raise InputError(f"{name_of(source)}:{number}: {error}") from None
    if assignment is None:
        return Answer(status, cost, None, ())
    values = bytes(assignment.values)
    return Answer(status, cost, values.replace(bytes([UNSET]), b"\0"), _missing(document.problem, values))


def _status(text: bytes, earlier: Status | None) -> Status:
    status = STATUSES.get(text.upper())
    if status is None:
        raise Malformed(f"unknown status {quoted(text)}")
    if earlier not in (None, status):
        raise Malformed("this 's' line contradicts an earlier one")
    return status


class _Assignment:
    def __init__(self, document: Document) -> None:
        self.variables = {name: variable for variable, name in enumerate(document.names)}
        self.values = bytearray([UNSET]) * len(document.names)

    def extend(self, words: list[bytes]) -> None:
        for word in words:
            value = not word.startswith((b"-", b"~"))
            name = word.removeprefix(b"+") if value else word[1:]
            if name == b"0":  # ends the values in CNF
                continue
            text = "x" + name.decode() if name.isdigit() else text_of(name)
            variable = self.variables.get(text)
            if variable is None:
                continue
            if self.values[variable] == (not value):
                raise Malformed(f"{quoted(name)} is given as both true and false")
            self.values[variable] = value


def _missing(problem: Problem, values: bytes) -> list[int]:
    if UNSET not in values:
        return []
    used = set(problem.literals)
    for row in problem.wide_rows.values():
        used.update(literal for _, literal in row.terms)
    if problem.objective is not None:
        used.update(literal for _, literal in problem.objective.terms)
    return sorted({literal >> 1 for literal in used if values[literal >> 1] == UNSET})

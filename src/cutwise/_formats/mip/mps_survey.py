"""Surveys an MPS file, fixed or free, and restates it in the one spelling that HiGHS cannot mistake.

Left alone, HiGHS takes a column called NAME for a section, and passes over a missing number, an
OBJNAME, or a MAXIMIZE on the line of its OBJSENSE.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from fractions import Fraction

from cutwise._formats.mip.numbers import require_exact
from cutwise._formats.mip.survey import OBJECTIVE, Survey
from cutwise._formats.words import Malformed, quoted

MARK = "\ue000"  # begins every name
WITH_VALUE = {"NAME", "OBJSENSE", "OBJNAME"}
SECTIONS = WITH_VALUE | {"ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA"}
UNSUPPORTED = {"QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION", "SOS", "SETS", "INDICATORS"}
UNSUPPORTED |= {"LAZYCONS", "USERCUTS", "GENCONS", "PWLOBJ"}
SENSES = {stem + ending: stem for stem in ("MIN", "MAX") for ending in ("", "IMIZE", "IMISE")}
VALUED_BOUNDS, BARE_BOUNDS = {"UP", "LO", "FX", "LI", "UI", "SC", "SI"}, {"FR", "MI", "PL", "BV"}
ORDER = ("ROWS", "COLUMNS", "RHS", "BOUNDS")
INFINITY = re.compile(r"[+-]?inf(inity)?", re.IGNORECASE | re.ASCII)


def survey_mps(text: str) -> Survey:
    surveyor = _Surveyor()
    for number, line in enumerate(text.split("\n"), 1):
        if not line.startswith("*") and (words := line.split()):
            surveyor.line = number
            if not surveyor.take(words, line[0].isspace()):
                return surveyor.finish()
    raise surveyor.fault("the file ends before ENDATA; is it cut off?")


def _shown(word: str) -> str:
    return quoted(word.encode())


class _Surveyor:
    def __init__(self) -> None:
        self.survey = Survey()
        self.line = 1
        self.section = ""
        self.sense = "MIN"
        self.objective: str | None = None
        self.rows: dict[str, int | None] = {}  # None for a free row, which constrains nothing
        self.columns: dict[str, None] = {}
        self.entries: set[str] = set()  # the rows of the last column
        self.vectors: dict[str, str] = {}  # the name of each section's one vector
        self.bounded_below: set[str] = set()
        self.negative: dict[str, int] = {}  # the line of each negative upper bound
        self.parts: dict[str, list[str]] = {section: [] for section in ORDER}

    def fault(self, cause: str) -> Malformed:
        return Malformed(cause, self.line)

    def take(self, words: list[str], is_indented: bool) -> bool:
        """False at the end of the data."""
        first = words[0].upper()
        in_preamble = self.section in ("", *WITH_VALUE)
        if first in UNSUPPORTED and len(words) <= 2 and not (is_indented and len(words) == 2):
            raise self.fault(f"the section {first} is not supported")
        if first in SECTIONS and (len(words) == 1 or (first in WITH_VALUE and in_preamble)):
            self.section, words = first, words[1:]
        if words and self.section != "NAME":
            self._data(words)
        elif words and first != "NAME":
            raise self.fault(f"expected a section such as ROWS, found {_shown(words[0])}")
        return self.section != "ENDATA"

    def finish(self) -> Survey:
        for column, line in self.negative.items():
            if column not in self.bounded_below:
                cause = "has a negative upper bound and no lower one, which solvers read differently"
                raise Malformed(f"{_shown(column)} {cause}; give it a lower bound", line)
        if self.objective is not None and self.rows.get(self.objective) != OBJECTIVE:
            raise Malformed(f"OBJNAME gives {_shown(self.objective)}, which is no row of type N", 0)
        self.parts["ROWS"].insert(0, " N cost")
        self.survey.lines = ["NAME", "OBJSENSE", f" {self.sense}"]
        for section, lines in self.parts.items():
            self.survey.lines += [section, *lines]
        self.survey.lines.append("ENDATA")
        self.survey.disguises = {ord(MARK): None}
        return self.survey

    def _data(self, words: list[str]) -> None:
        match self.section, words:
            case "OBJSENSE", [sense] if sense.upper() in SENSES:
                self.sense = SENSES[sense.upper()]
            case "OBJNAME", [name] if not self.rows:
                self.objective = name
            case "ROWS", [kind, name] if kind.upper() in ("N", "G", "L", "E"):
                self._row(kind.upper(), name)
            case "COLUMNS", [_, marker, kind] if marker.upper() == "'MARKER'":
                self.parts["COLUMNS"].append(f" marker 'MARKER' {kind.upper()}")
            case "COLUMNS", [column, *pairs] if len(pairs) in (2, 4):
                self._column(column, pairs)
            case "RHS" | "RANGES", _ if 2 <= len(words) <= 5:
                self._sides(self._after_vector(words, len(words) % 2 == 1))
            case "BOUNDS", [kind, *rest] if kind.upper() in VALUED_BOUNDS and len(rest) in (2, 3):
                self._bound(kind.upper(), *self._after_vector(rest, len(rest) == 3))
            case "BOUNDS", [kind, *rest] if kind.upper() in BARE_BOUNDS and len(rest) in (1, 2, 3):
                self._bound(kind.upper(), self._after_vector(rest, len(rest) > 1)[0])
            case _:
                wanted = f"an entry of {self.section}" if self.section else "NAME or ROWS"
                hint = "; names may not have spaces" * (self.section == "ROWS" and len(words) > 2)
                raise self.fault(f"expected {wanted}, found {_shown(' '.join(words))}{hint}")

    def _row(self, kind: str, name: str) -> None:
        if name in self.rows:
            raise self.fault(f"a second row called {_shown(name)}")
        if kind == "N":
            self.objective = self.objective or name
            self.rows[name] = OBJECTIVE if name == self.objective else None
        else:
            self.rows[name] = len(self.survey.row_lines)
            self.survey.row_lines.append(self.line)
            self.parts["ROWS"].append(f" {kind} {MARK}{name}")

    def _column(self, column: str, pairs: list[str]) -> None:
        if column not in self.columns:
            self.columns[column] = None
            self.entries = set()
            self.parts["COLUMNS"].append(f" {MARK}{column} cost 0")  # in case it is only in free rows
        elif column != next(reversed(self.columns)):
            raise self.fault(f"the entries of {_shown(column)} are not together")
        for row, _, value in self._pairs(pairs):
            if row in self.entries:
                raise self.fault(f"a second entry of {_shown(column)} in one row")
            self.entries.add(row)
            self.parts["COLUMNS"].append(f" {MARK}{column} {row} {value}")

    def _sides(self, pairs: list[str]) -> None:
        for row, index, value in self._pairs(pairs):
            if self.section == "RHS":
                self.parts["RHS"].append(f" side {row} {value}")
            elif index == OBJECTIVE or index in self.survey.ranges:
                raise self.fault("a range on the objective, or a second range on a row")
            else:
                self.survey.ranges[index] = Fraction(value)

    def _bound(self, kind: str, column: str, value: str = "") -> None:
        if column not in self.columns:
            raise self.fault(f"COLUMNS has no {_shown(column)}")
        if value and not INFINITY.fullmatch(value):
            value = self._number(value)
        if kind in ("LO", "LI", "MI"):
            self.bounded_below.add(column)
        elif kind in ("UP", "UI") and float(value) < 0:
            self.negative[column] = self.line
        self.parts["BOUNDS"].append(f" {kind} bound {MARK}{column} {value}")

    def _pairs(self, words: list[str]) -> Iterator[tuple[str, int, str]]:
        for name, value in zip(words[::2], map(self._number, words[1::2]), strict=True):
            if name not in self.rows:
                raise self.fault(f"ROWS has no {_shown(name)}")
            index = self.rows[name]
            self.survey.has_objective |= index == OBJECTIVE
            if index is not None:
                yield "cost" if index == OBJECTIVE else MARK + name, index, value

    def _after_vector(self, words: list[str], is_named: bool) -> list[str]:
        if is_named and self.vectors.setdefault(self.section, words[0]) != words[0]:
            raise self.fault(f"a second vector in {self.section}, {_shown(words[0])}; keep only one")
        return words[is_named:]

    def _number(self, word: str) -> str:
        if word[-1].isdigit():
            word = word.replace("D", "E").replace("d", "e")  # Fortran's exponent
        require_exact(word, self.line)
        return word

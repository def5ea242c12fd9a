"""A linear 0-1 problem as flat arrays, with its rows as the user stated them.

Variable v has the literals 2v (true when v is) and 2v + 1 (its negation). Nothing is normalised
here: coefficients may be negative or zero, and a row may repeat a variable. Rows are only ever
appended, so a solver catches up by loading those past the last one it saw.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Sequence
from enum import IntEnum
from typing import NamedTuple

FLAT_LIMIT = 1 << 62  # a row with a number this large in magnitude is kept in Python integers

Term = tuple[int, int]  # coefficient, literal
Values = bytes  # one byte, 0 or 1, for each variable


class Relation(IntEnum):
    AT_LEAST = 0
    AT_MOST = 1
    EQUAL = 2


class Row(NamedTuple):
    terms: Sequence[Term]
    relation: Relation
    bound: int


class Objective(NamedTuple):
    """The cost to minimise: the offset plus the coefficient of each true literal."""

    terms: Sequence[Term]
    offset: int = 0

    def cost(self, values: Values) -> int:
        return self.offset + evaluate(self.terms, values)


def evaluate(terms: Iterable[Term], values: Values) -> int:
    return sum(coefficient for coefficient, literal in terms if values[literal >> 1] != literal & 1)


class Problem:
    def __init__(self) -> None:
        self.variable_count = 0
        self.starts = array("q", [0])  # row i has the terms from starts[i] up to starts[i + 1]
        self.literals = array("i")
        self.coefficients = array("q")
        self.relations = array("b")
        self.bounds = array("q")
        self.lines = array("i")  # where each row starts in its file, or 0
        self.wide_rows: dict[int, Row] = {}  # the arrays hold these with no terms and a bound of 0
        self.objective: Objective | None = None

    @property
    def row_count(self) -> int:
        return len(self.bounds)

    def add_row(self, terms: Sequence[Term], relation: Relation, bound: int, line: int = 0) -> None:
        if abs(bound) >= FLAT_LIMIT or any(abs(coefficient) >= FLAT_LIMIT for coefficient, _ in terms):
            self.wide_rows[self.row_count] = Row(tuple(terms), relation, bound)
            terms, bound = (), 0
        self.coefficients.extend([coefficient for coefficient, _ in terms])
        self.literals.extend([literal for _, literal in terms])
        self.starts.append(len(self.literals))
        self.relations.append(relation)
        self.lines.append(line)
        self.bounds.append(bound)

    def row(self, index: int) -> Row:
        if index in self.wide_rows:
            return self.wide_rows[index]
        span = slice(self.starts[index], self.starts[index + 1])
        terms = list(zip(self.coefficients[span], self.literals[span], strict=True))
        return Row(terms, Relation(self.relations[index]), self.bounds[index])

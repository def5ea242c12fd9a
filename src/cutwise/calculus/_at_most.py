"""A row as integer programming writes it."""

from __future__ import annotations

from collections.abc import Mapping
from types import MappingProxyType
from typing import final

from cutwise.calculus._arguments import negate
from cutwise.calculus._constraint import Constraint, _checked_row
from cutwise.calculus._text import write_row


@final
class AtMost:
    """A Constraint seen as `sum(coefficient * literal) <= bound`. `Constraint.at_most` gives one."""

    __slots__ = ("_row",)

    def __init__(self, row: Constraint) -> None:
        self._row = _checked_row(row)

    @property
    def terms(self) -> Mapping[str, int]:
        """Each literal's coefficient, largest first."""
        return MappingProxyType({negate(literal): coef for literal, coef in self._row.terms.items()})

    @property
    def bound(self) -> int:
        """The right-hand side."""
        return self._row.slack()

    def tighten(self) -> AtMost:
        """Coefficient tightening, which is what saturation does to this form.

        A coefficient above the excess (the sum of all, less the bound) drops to it, and the bound as far.

        >>> print(Constraint.parse("5a + 2b + c <= 6").at_most().tighten())
        2a + 2b + c <= 3
        """
        return AtMost(self._row.saturate())

    def at_least(self) -> Constraint:
        """The row in normal form, to which the other rules apply."""
        return self._row

    def __eq__(self, other: object) -> bool:
        return self._row == other._row if isinstance(other, AtMost) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._row)

    def __str__(self) -> str:
        return write_row(self.terms, "<=", self.bound)

    def __repr__(self) -> str:
        return f"Constraint.parse({str(self)!r}).at_most()"

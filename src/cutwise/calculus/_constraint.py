"""A row in normal form, and the rules that derive other rows from it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from math import lcm
from types import MappingProxyType
from typing import NamedTuple, final

from cutwise.calculus._arguments import (
    Assignment,
    CalculusError,
    checked_integer,
    checked_literal,
    negate,
    true_literals,
)
from cutwise.calculus._text import read_rows, reading_order, write_row


class Derivation(NamedTuple):
    """`getattr(parents[0], rule)(*parents[1:], *arguments)` gives the row again."""

    rule: str  # add, multiply, weaken, saturate, divide or round_mixed
    parents: tuple[Constraint, ...]
    arguments: tuple[str | int, ...]  # for weaken: the literal as the parent holds it, and the amount


@final
class Constraint:
    """A row `sum(coefficient * literal) >= degree`, with positive coefficients and each variable once.

    It is immutable and hashable, and each rule returns a new one. Two rows are equal if their normal
    forms are.

    Args:
        terms: Each literal's coefficient. These may have any sign: the row is normalised.
        degree: The right-hand side.

    Raises:
        Error: If a number is not an integer, or a key is not a literal.

    Examples:
        >>> Constraint({"a": 3, "b": -2}, 1)
        Constraint.parse('3a + 2~b >= 3')
    """

    __slots__ = ("_degree", "_derivation", "_terms")

    def __init__(self, terms: Mapping[str, int], degree: int) -> None:
        if not isinstance(terms, Mapping):
            raise CalculusError(f"expected a dict of literals and coefficients, not {terms!r}")
        checked = [
            (checked_literal(literal), checked_integer(f"the coefficient of {literal!r}", coef))
            for literal, coef in terms.items()
        ]
        self._terms, self._degree = _normalise(checked, checked_integer("the degree", degree))
        self._derivation: Derivation | None = None  # lets the engine replay a user's steps

    @classmethod
    def parse(cls, text: str) -> Constraint:
        """Read an inequality with `<`, `<=`, `>=` or `>`, and terms and numbers on either side.

        Any name can stand in double quotes, as in JSON. One that starts with `~` or `"` keeps them in a
        literal too.

        Raises:
            Error: If the text is not an inequality.

        Examples:
            >>> print(Constraint.parse('2x + "day off" < 3 - y'))
            2~x + ~"day off" + ~y >= 2
        """
        rows = cls.parse_all(text)
        if len(rows) > 1:
            raise CalculusError("an equation is two rows: Constraint.parse_all gives both")
        return rows[0]

    @classmethod
    def parse_all(cls, text: str) -> tuple[Constraint, ...]:
        """As `parse`, but `=` is allowed too, and gives two rows.

        Examples:
            >>> Constraint.parse_all("a + b + c = 1")
            (Constraint.parse('a + b + c >= 1'), Constraint.parse('~a + ~b + ~c >= 2'))
        """
        return tuple(cls(*_normalise(terms, degree)) for terms, degree in read_rows(text))

    @property
    def terms(self) -> Mapping[str, int]:
        """Each literal's coefficient, largest first."""
        return MappingProxyType(self._terms)

    @property
    def degree(self) -> int:
        """The right-hand side. At 0 or less, the row always holds."""
        return self._degree

    def add(self, other: Constraint) -> Constraint:
        """The sum, in which `x + ~x` is 1. Also written `self + other`.

        Examples:
            >>> print(Constraint.parse("3a + b >= 3") + Constraint.parse("~a + c >= 1"))
            2a + b + c >= 3
        """
        terms = [*self._terms.items(), *_checked_row(other)._terms.items()]
        return _derived(terms, self._degree + other._degree, Derivation("add", (self, other), ()))

    def multiply(self, factor: int) -> Constraint:
        """A positive multiple. Also written `factor * self`.

        Raises:
            Error: If the factor is not a positive integer.

        Examples:
            >>> print(3 * Constraint.parse("2a + b >= 2"))
            6a + 3b >= 6
        """
        factor = checked_integer("the factor", factor, 1)
        terms = [(literal, coef * factor) for literal, coef in self._terms.items()]
        return _derived(terms, self._degree * factor, Derivation("multiply", (self,), (factor,)))

    __add__ = add
    __mul__ = __rmul__ = multiply

    def cancel(self, other: Constraint, variable: str) -> Constraint:
        """The sum of the smallest multiples of the two rows in which the variable cancels.

        Raises:
            Error: Unless one row holds the variable and the other its negation.

        Examples:
            >>> print(Constraint.parse("4a + b >= 4").cancel(Constraint.parse("6~a + c >= 6"), "a"))
            3b + 2c >= 12
        """
        literal = self._literal(variable)
        if _checked_row(other)._literal(variable) == literal:
            raise CalculusError(f"both rows hold {literal}: to cancel it, one must hold {negate(literal)}")
        mine, theirs = self._terms[literal], other._terms[negate(literal)]
        common = lcm(mine, theirs)
        return self.multiply(common // mine).add(other.multiply(common // theirs))

    def weaken(self, variable: str, amount: int | None = None) -> Constraint:
        """Take the amount, or all there is, off the variable's coefficient and off the degree.

        Raises:
            Error: If the row lacks the variable, or the amount is negative or above its coefficient.

        Examples:
            >>> row = Constraint.parse("3a + 3~b + c >= 5")
            >>> print(row.weaken("c"), row.weaken("b", 2), sep="; ")
            3a + 3~b >= 4; 3a + ~b + c >= 3
        """
        literal = self._literal(variable)
        coef = self._terms[literal]
        amount = coef if amount is None else checked_integer("the amount", amount, 0)
        if amount > coef:
            raise CalculusError(f"cannot weaken {literal} by {amount}: its coefficient is {coef}")
        terms = self._terms | {literal: coef - amount}
        return _derived(
            terms.items(), self._degree - amount, Derivation("weaken", (self,), (literal, amount))
        )

    def saturate(self) -> Constraint:
        """Lower each coefficient that exceeds the degree to it.

        Examples:
            >>> print(Constraint.parse("5a + 2b + c >= 3").saturate())
            3a + 2b + c >= 3
        """
        terms = [(literal, min(coef, max(self._degree, 0))) for literal, coef in self._terms.items()]
        return _derived(terms, self._degree, Derivation("saturate", (self,), ()))

    def divide(self, divisor: int) -> Constraint:
        """Divide the coefficients and the degree, rounding up.

        Raises:
            Error: If the divisor is not a positive integer.

        Examples:
            >>> print(Constraint.parse("7a + 7b + 7c + d + e >= 9").divide(7))
            a + b + c + d + e >= 2
        """
        divisor = checked_integer("the divisor", divisor, 1)
        terms = [(literal, -(-coef // divisor)) for literal, coef in self._terms.items()]
        return _derived(terms, -(-self._degree // divisor), Derivation("divide", (self,), (divisor,)))

    def round_mixed(self, divisor: int) -> Constraint:
        """Mixed-integer rounding. Where the divisor divides the degree, the row stays as it is.

        Raises:
            Error: If the divisor is not a positive integer.

        Examples:
            >>> print(Constraint.parse("7a + 7b + 7c + d + e >= 9").round_mixed(7))
            2a + 2b + 2c + d + e >= 4
        """
        divisor = checked_integer("the divisor", divisor, 1)
        rest = self._degree % divisor or divisor
        terms = [
            (lit, coef // divisor * rest + min(coef % divisor, rest)) for lit, coef in self._terms.items()
        ]
        degree = -(-self._degree // divisor) * rest
        return _derived(terms, degree, Derivation("round_mixed", (self,), (divisor,)))

    def at_most(self) -> AtMost:
        """The same row as an upper bound on the negated literals.

        Examples:
            >>> print(Constraint.parse("~a + ~b + ~c >= 2").at_most())
            a + b + c <= 1
        """
        return AtMost(self)

    def slack(self, assignment: Assignment = ()) -> int:
        """The sum of the coefficients of the literals that are not false, less the degree.

        Below 0 the row conflicts: it cannot hold, whatever the other variables are.
        An assignment is a collection of true literals, or a dict of variables and their values.

        Raises:
            Error: If the assignment makes a variable both true and false.

        Examples:
            >>> row = Constraint.parse("8a + 2b + c + d >= 10")
            >>> row.slack(), row.slack(["~d"]), row.slack({"a": 0})
            (2, 1, -6)
        """
        true = true_literals(assignment)
        return (
            sum(coef for literal, coef in self._terms.items() if negate(literal) not in true) - self._degree
        )

    def propagated(self, assignment: Assignment = ()) -> tuple[str, ...]:
        """The unassigned literals whose coefficients exceed the slack; none if the row conflicts.

        Examples:
            >>> row = Constraint.parse("8a + 2b + c + d >= 10")
            >>> row.propagated(), row.propagated(["a", "~d"])
            (('a',), ('b',))
        """
        true = true_literals(assignment)
        slack = self.slack(true)
        forced = (literal for literal, coef in self._terms.items() if coef > slack >= 0)
        return tuple(literal for literal in forced if true.isdisjoint((literal, negate(literal))))

    def _literal(self, variable: str) -> str:
        """The variable as this row holds it, whichever sign the caller gave."""
        given = checked_literal(variable)
        for literal in (given, negate(given)):
            if literal in self._terms:
                return literal
        raise CalculusError(f"{variable!r} does not occur in {self}")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Constraint):
            return NotImplemented
        return self._degree == other._degree and self._terms == other._terms

    def __hash__(self) -> int:
        return hash((self._degree, *self._terms.items()))

    def __reduce__(self) -> tuple[type[Constraint], tuple[dict[str, int], int]]:
        return Constraint, (self._terms, self._degree)  # a derivation can be too deep to pickle

    def __str__(self) -> str:
        return write_row(self._terms, ">=", self._degree)

    def __repr__(self) -> str:
        return f"Constraint.parse({str(self)!r})"


def _checked_row(row: Constraint) -> Constraint:
    if not isinstance(row, Constraint):
        raise CalculusError(f"expected a Constraint, not {row!r}")
    return row


def _derived(terms: Iterable[tuple[str, int]], degree: int, derivation: Derivation) -> Constraint:
    row = Constraint.__new__(Constraint)
    row._terms, row._degree = _normalise(terms, degree)
    row._derivation = derivation
    return row


def _normalise(terms: Iterable[tuple[str, int]], degree: int) -> tuple[dict[str, int], int]:
    signed: dict[str, int] = {}
    for literal, coef in terms:
        if literal.startswith("~"):
            literal, coef, degree = negate(literal), -coef, degree - coef
        signed[literal] = signed.get(literal, 0) + coef
    degree -= sum(coef for coef in signed.values() if coef < 0)
    positive = [(name if coef > 0 else negate(name), abs(coef)) for name, coef in signed.items() if coef]
    return dict(sorted(positive, key=reading_order)), degree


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

        Examples:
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

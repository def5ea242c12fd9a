"""Decimals that survive a trip through a double. Any other is refused, never rounded."""

from __future__ import annotations

import re
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from cutwise._formats.words import Malformed, quoted

Number = int | Fraction

UNSIGNED = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
DECIMAL = re.compile(rf"[+-]?{UNSIGNED}")
SMALLEST = 1e-12  # HiGHS drops coefficients up to this size
INFINITE = 1e20  # by convention, a variable's bound of this size is none
LONGEST = 400  # characters; a double has no use for more


@lru_cache(maxsize=1 << 12)
def recovered(double: float) -> Number:
    """The decimal that was read as this double, given that it survives."""
    value = Fraction(repr(double))
    return value.numerator if value.denominator == 1 else value


@lru_cache(maxsize=1 << 12)
def survives(text: str) -> bool:
    """Whether the decimal is the shortest one that gives its double, and is not taken for zero."""
    if len(text) > LONGEST or len(text.lower().partition("e")[2]) > 5:
        return False
    double = float(text)
    return Decimal(text) == Decimal(repr(double)) and not 0 < abs(double) <= SMALLEST


def require_exact(text: str, line: int) -> None:
    if not DECIMAL.fullmatch(text):
        raise Malformed(f"expected a number, found {quoted(text.encode())}", line)
    if not survives(text):
        raise Malformed(
            f"the number {quoted(text.encode())} cannot be read exactly: LP and MPS keep 15 digits, "
            f"and sizes above {SMALLEST}; OPB keeps any number",
            line,
        )

"""The numbers that users pass. Each becomes a Python integer exactly, or is refused."""

from __future__ import annotations

import sys
from numbers import Number
from reprlib import repr as brief
from typing import Any

from cutwise._api.errors import UsageError

EXACT_FLOATS = 1 << 53


def is_numpy(value: object, kind: str) -> bool:
    """Whoever holds a NumPy object has imported NumPy, so we never need to."""
    numpy = sys.modules.get("numpy")
    return numpy is not None and isinstance(value, getattr(numpy, kind))


def is_number(value: object) -> bool:
    return isinstance(value, Number) or is_numpy(value, "bool_")


def whole(value: Any, role: str) -> int:
    if hasattr(value, "__index__") and not is_numpy(value, "ndarray"):
        return int(value)
    if not is_number(value):
        raise UsageError(f"{role}: expected an integer, not {brief(value)}")
    try:
        number = int(value)
    except (TypeError, ValueError, OverflowError):
        raise UsageError(f"{role}: expected an integer, not {value}") from None
    if number != value:
        raise UsageError(
            f"{role}: {value} is not a whole number; use a smaller unit, such as cents, so that all are whole"
        )
    if abs(number) > EXACT_FLOATS and isinstance(value, float):
        from fractions import Fraction

        if Fraction(str(value)) != number:
            raise UsageError(f"{role}: the float {value} has lost digits; write it as an int")
    return number

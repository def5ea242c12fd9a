"""Literals, whole numbers and assignments as users pass them.

A name that starts with `~` or `"`, or is empty, stands in a literal as a JSON string. So any string
can be a name, and each literal has one spelling.
"""

from __future__ import annotations

import json
import operator
from collections.abc import Iterable, Mapping
from typing import Any

from cutwise._base.errors import Error

Assignment = Iterable[str] | Mapping[str, int]


class CalculusError(Error, ValueError):
    """Text that is no row, or a rule that does not apply."""


def literal_of(name: str, negated: bool = False) -> str:
    spelling = json.dumps(name, ensure_ascii=False) if name[:1] in ("", "~", '"') else name
    return f"~{spelling}" if negated else spelling


def name_of(literal: str) -> str:
    spelling = literal.removeprefix("~")
    return str(json.loads(spelling)) if spelling.startswith('"') else spelling


def negate(literal: str) -> str:
    return literal[1:] if literal.startswith("~") else f"~{literal}"


def checked_literal(literal: object) -> str:
    if isinstance(literal, str) and literal.removeprefix("~")[:1] not in ("", "~"):
        try:
            return literal_of(name_of(literal), literal.startswith("~"))
        except ValueError:
            pass
    raise CalculusError(f"expected a literal such as 'x' or '~x', not {literal!r}")


def checked_integer(role: str, value: Any, least: int | None = None) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise CalculusError(f"{role} must be an integer, not {value!r}") from None
    if least is not None and number < least:
        raise CalculusError(f"{role} must be at least {least}, not {number}")
    return number


def true_literals(assignment: Assignment) -> set[str]:
    if isinstance(assignment, str) or not isinstance(assignment, Iterable):
        raise CalculusError(f"expected true literals such as ['a', '~b'], or a dict, not {assignment!r}")
    values = assignment.items() if isinstance(assignment, Mapping) else ((key, 1) for key in assignment)
    literals: set[str] = set()
    for key, value in values:
        if value not in (0, 1):
            raise CalculusError(f"the value of {key!r} must be 0 or 1, not {value!r}")
        literal = checked_literal(key) if value else negate(checked_literal(key))
        if negate(literal) in literals:
            raise CalculusError(f"the assignment makes {name_of(literal)!r} both true and false")
        literals.add(literal)
    return literals

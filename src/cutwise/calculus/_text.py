"""Rows as text. Numbers pass through Decimal, since `int` and `str` refuse very long ones."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from decimal import Decimal
from typing import NoReturn

from cutwise.calculus._arguments import CalculusError, literal_of, name_of

Terms = list[tuple[str, int]]

_NAME = re.compile(r"[^\W\d](?:\w|\[[\w,-]*\])*")
_QUOTED = r'"(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*"'
_LITERAL = rf"(?P<negated>~\s*)?(?:(?P<name>{_NAME.pattern})|(?P<quoted>{_QUOTED}))"
_TERM = re.compile(rf'(?P<number>[0-9]+)?\s*(?:(?(number)(?:\*\s*(?=[~"\w]))?){_LITERAL})?')
_SIGNS = re.compile(r"[-+\s]*")
_RELATION = re.compile(r"<=|>=|==|[<>=≤≥]")
_END = re.compile(r";?\s*\Z")
# Each relation as rows `sign * (left - right) >= gap`.
_SIDES = {">=": [(1, 0)], ">": [(1, 1)], "<=": [(-1, 0)], "<": [(-1, 1)], "=": [(1, 0), (-1, 0)]}
_SIDES |= {"≥": _SIDES[">="], "≤": _SIDES["<="], "==": _SIDES["="]}


def read_rows(text: str) -> list[tuple[Terms, int]]:
    """The rows `sum(terms) >= degree` that the text states: two for an equation, and otherwise one."""
    if not isinstance(text, str):
        raise CalculusError(f"expected text such as '2a + ~b >= 2', not {text!r}")
    left, left_constant, place = _read_sum(text, 0)
    relation = _RELATION.match(text, place) or _fail(text, place, "+, - or a relation such as >=")
    right, right_constant, place = _read_sum(text, relation.end())
    if not _END.match(text, place):
        _fail(text, place, "+, - or the end")
    terms = left + [(literal, -coef) for literal, coef in right]
    return [
        ([(literal, sign * coef) for literal, coef in terms], sign * (right_constant - left_constant) + gap)
        for sign, gap in _SIDES[relation[0]]
    ]


def _read_sum(text: str, start: int) -> tuple[Terms, int, int]:
    """The terms, the constant, and where the sum ends."""
    terms: Terms = []
    constant, place = 0, start
    while (signs := _SIGNS.match(text, place)) and (place == start or signs[0].strip()):
        term = _TERM.match(text, signs.end())
        if not term or not term[0]:
            _fail(text, signs.end(), "a number or a literal")
        coef = (-1) ** signs[0].count("-") * int(Decimal(term["number"] or 1))
        if term["name"] or term["quoted"]:
            terms.append(
                (literal_of(term["name"] or json.loads(term["quoted"]), bool(term["negated"])), coef)
            )
        else:
            constant += coef
        place = term.end()
    return terms, constant, signs.end() if signs else place


def _fail(text: str, place: int, expected: str) -> NoReturn:
    found = repr(text[place : place + 20]) if text[place:] else "the end"
    hint = "; numbers must be whole" if re.match(r"[./][0-9]", text[place:]) else ""
    raise CalculusError(f"column {place + 1}: expected {expected}, found {found}{hint}")


def write_row(terms: Mapping[str, int], relation: str, constant: int) -> str:
    words = [f"{Decimal(coef) if coef != 1 else ''}{write_literal(lit)}" for lit, coef in terms.items()]
    return f"{' + '.join(words) or 0} {relation} {Decimal(constant)}"


def write_literal(literal: str) -> str:
    name = name_of(literal)
    spelling = name if _NAME.fullmatch(name) else json.dumps(name, ensure_ascii=False)
    return f"~{spelling}" if literal.startswith("~") else spelling


def reading_order(term: tuple[str, int]) -> tuple[int, str, str]:
    """Largest coefficient first, then by name, with x2 before x10."""
    name = term[0].removeprefix("~")
    return -term[1], re.sub(r"[0-9]+", lambda digits: digits[0].zfill(20), name), name

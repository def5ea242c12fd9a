"""What a model holds beside its variables, as it was stated."""

from __future__ import annotations

from typing import Any, NamedTuple

from cutwise._api.language.numbers import Exact
from cutwise._base.units import number_text


class Statement(NamedTuple):
    row: Any  # a row, a Boolean variable or a truth value
    conditions: tuple[Any, ...]  # the same, each of which must be true for it to apply
    weight: Exact | None  # if it is soft
    name: str | None

    def __repr__(self) -> str:
        conditions = f", only if {' and '.join(map(str, self.conditions))}" if self.conditions else ""
        weight = "" if self.weight is None else f", weight {number_text(self.weight)}"
        name = "" if self.name is None else f"{self.name}: "
        return f"{name}{self.row}{conditions}{weight}"


class Aim(NamedTuple):
    """The objective, before it is translated to costs."""

    ranks: tuple[Any, ...]  # expressions and numbers, the most important first
    maximize: bool
    is_ranked: bool  # results then give a tuple, even of one

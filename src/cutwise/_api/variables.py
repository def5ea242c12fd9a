"""A model's variables as users hold them.

There is one object for each literal, made when it is first asked for: a large file costs no
objects, and literals compare by identity, which leaves `==` free to state a row.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from cutwise._api.errors import UnknownNameError, UsageError


class Literal:
    """A 0-1 variable, or its negation: `~x` is 1 - x."""

    __slots__ = ("_code", "_owner")

    def __init__(self, owner: Variables, code: int) -> None:
        self._owner = owner
        self._code = code

    @property
    def name(self) -> str:
        """The variable's name, after a `~` for its negation."""
        return "~" * (self._code & 1) + self._owner.names[self._code >> 1]

    def __invert__(self) -> Literal:
        return self._owner.literal(self._code ^ 1)

    def __bool__(self) -> bool:
        raise UsageError(f"{self} has no truth value: negate it with ~, or look it up in a result")

    def __repr__(self) -> str:
        return self.name


class Variables:
    """Translates between names, Literal objects and the literals of the flat problem."""

    def __init__(self, names: Sequence[str]) -> None:
        self.names = names
        self._literals: dict[int, Literal] = {}

    @cached_property
    def numbers(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self.names)}

    def literal(self, code: int) -> Literal:
        return self._literals.setdefault(code, Literal(self, code))

    def named(self, name: str) -> Literal:
        if name not in self.numbers:
            example = f"; its first is {self.names[0]!r}" if self.names else ""
            raise UnknownNameError(f"the model has no variable {name!r}{example}")
        return self.literal(2 * self.numbers[name])

    def code(self, literal: object) -> int:
        if not isinstance(literal, Literal):
            raise UsageError(f"expected a variable, such as model['x1'], or its negation, not {literal!r}")
        if literal._owner is not self:
            raise UsageError(f"{literal} belongs to another model")
        return literal._code

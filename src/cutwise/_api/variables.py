"""A model's variables as users hold them.

There is one object for each, made when it is first asked for: a large file costs no objects, and
variables compare by identity, which leaves `==` free to state a row.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import count
from reprlib import repr as brief
from typing import Any

from cutwise._api.errors import UnknownNameError, UsageError
from cutwise._api.expressions import Expression
from cutwise._api.numbers import is_numpy
from cutwise._base.encoding import Integer


class Variable(Expression):
    """A bounded integer, a Boolean, or a Boolean's negation: `~x` is 1 - x."""

    __slots__ = ("_encoding", "_name")

    def __init__(self, owner: Variables, name: str, encoding: int | Integer) -> None:
        if isinstance(encoding, int):
            Expression.__init__(self, owner, ((1, encoding),), 1, 0)
        else:
            Expression.__init__(self, owner, tuple(encoding.terms), len(encoding.bits), encoding.low)
        self._name = name
        self._encoding = encoding  # a literal, or the bits

    def __reduce__(self) -> tuple[Any, ...]:
        return Variable, (self._owner, self._name, self._encoding)

    @property
    def name(self) -> str:
        """The variable's name, after a `~` for its negation."""
        return self._name

    def __invert__(self) -> Variable:
        return self._owner.literal(self._owner.code(self) ^ 1)

    def __bool__(self) -> bool:
        raise UsageError(f"{self} has no truth value: negate it with ~, or look it up in a result")

    def __repr__(self) -> str:
        return self._name


class Variables:
    """Translates between names, Variable objects and the literals of the flat problem."""

    def __init__(self, names: Sequence[str], encodings: Sequence[int | Integer] | None) -> None:
        self.names = names
        self.encodings = encodings  # as in a Document
        self._literals: dict[int, Variable] = {}
        self._integers: dict[int, Variable] = {}
        self._products: dict[frozenset[int], int] = {}
        self._factors: dict[int, frozenset[int]] = {}
        self._keys = count(-1, -1)

    @cached_property
    def places(self) -> dict[str, int]:
        return {name: place for place, name in enumerate(self.names)}

    @property
    def has_products(self) -> bool:
        return bool(self._factors)

    def require_unused(self, names: Iterable[str]) -> None:
        places = self.places
        for name in names:
            if name in places:
                raise UsageError(f"the model already has a variable {name!r}")

    def extend(self, names: Sequence[str], encodings: Sequence[int | Integer]) -> list[Variable]:
        first = len(self.names)
        if not isinstance(self.names, list) or not isinstance(self.encodings, list):
            self.encodings = list(range(first) if self.encodings is None else self.encodings)
            self.names = list(self.names)
        self.places.update(zip(names, count(first)))
        self.encodings.extend(encodings)
        self.names.extend(names)
        return [self.at(place) for place in range(first, len(self.names))]

    def at(self, place: int) -> Variable:
        encoding = place if self.encodings is None else self.encodings[place]
        if isinstance(encoding, int):
            return self._literals.setdefault(2 * encoding, Variable(self, self.names[place], 2 * encoding))
        return self._integers.setdefault(place, Variable(self, self.names[place], encoding))

    def named(self, name: str) -> Variable:
        if name not in self.places:
            example = f"; its first is {self.names[0]!r}" if self.names else ""
            raise UnknownNameError(f"the model has no variable {name!r}{example}")
        return self.at(self.places[name])

    def literal(self, code: int) -> Variable:
        """Of a Boolean that the user has already been given."""
        if code not in self._literals:
            self._literals.setdefault(code, Variable(self, f"~{self._literals[code ^ 1]}", code))
        return self._literals[code]

    def own(self, expression: Expression) -> None:
        if expression._owner is not self:
            raise UsageError(f"{expression} belongs to another model")

    def encoding(self, variable: object) -> int | Integer:
        if not isinstance(variable, Variable):
            raise UsageError(
                f"expected a variable, such as model['x1'], or its negation, not {brief(variable)}"
            )
        self.own(variable)
        return variable._encoding

    def code(self, literal: object) -> int:
        encoding = self.encoding(literal)
        if not isinstance(encoding, int):
            raise UsageError(f"{literal} is an integer, and only a Boolean variable can be true or negated")
        return encoding

    def product(self, left: int, right: int) -> int | None:
        """What stands for a product in terms: a negative key, or a lone factor. None if it is always 0."""
        factors = frozenset([*self.factors(left), *self.factors(right)])
        if len(factors) == 1:
            return left
        if any(factor ^ 1 in factors for factor in factors):
            return None
        key = self._products.setdefault(factors, next(self._keys))
        self._factors[key] = factors
        return key

    def factors(self, literal: int) -> Sequence[int]:
        return (literal,) if literal >= 0 else sorted(self._factors[literal])

    def spell(self, literal: int) -> str:
        return "*".join(map(self._spell_factor, self.factors(literal)))

    def _spell_factor(self, literal: int) -> str:
        if literal in self._literals:
            return self._literals[literal].name
        for integer in list(self._integers.values()):
            assert isinstance(integer._encoding, Integer)
            if literal >> 1 in integer._encoding.bits:
                return f"{integer}.bit{integer._encoding.bits.index(literal >> 1)}"
        raise AssertionError("a defect in Cutwise: an expression holds an unknown variable")


def flattened(items: Any) -> list[Any]:
    """The leaves of nested lists, arrays and other iterables, or the lone item."""
    if type(items) is tuple and not items:
        return []
    if not hasattr(items, "__iter__") or isinstance(items, str | bytes):
        return [items]
    if isinstance(items, Mapping):
        raise UsageError("expected a list, not a dict: pass its .values()")
    if is_numpy(items, "ndarray"):
        return list(items.flat)
    return [leaf for item in items for leaf in flattened(item)]

"""The option table. Flags, keyword arguments and help all come from it.

A new option also needs its value in `presets.PUBLISHED`.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from cutwise._base.option_kinds import FloatRange, IntRange, Kind


class Option(NamedTuple):
    name: str  # the keyword argument; the flag has hyphens for its underscores
    kind: Kind
    default: Any
    help: str
    group: str  # the heading that it stands under in the help


class Refusal(NamedTuple):
    """A combination of values that are each valid but cannot work together."""

    applies: Callable[[Mapping[str, Any]], bool]
    reason: str


TABLE: tuple[Option, ...] = (
    Option("seed", IntRange(0, 2**32 - 1), 0, "Seed of every random choice", "search"),
)

REFUSALS: tuple[Refusal, ...] = ()

# Limits are not options: they belong to one call, and no preset sets them.
TIME_LIMIT = FloatRange(0)
CONFLICT_LIMIT = IntRange(0)

"""What a working row notes of its derivation: a postfix program, which the proof log can write out."""

from enum import IntEnum
from typing import TypeAlias

from cutwise._native.library import Pointer
from cutwise._native.markers import struct
from cutwise._native.types import Choice, Coef, Lit


class Operation(IntEnum):
    PUSH_ROW, ADD, MULTIPLY, DIVIDE, ROUND_MIXED, SATURATE, WEAKEN, WEAKEN_PARTLY, CANCEL_UNIT, DROP = range(
        10
    )


class Event(IntEnum):
    """The moments of an analysis that a tracer hears of, beside the operations."""

    BEGUN, LOADED, RESOLVED, RESTATED, CONTINUED, SKIPPED, FINISHED = range(100, 107)
    TAKEN_BACK, PASSED_OVER, ROUNDED_UP, LOWERED, WIDENED, CHOSEN, REPLACED = range(107, 114)


@struct
class Step:
    amount: Coef
    lit: Lit
    operation: Choice


Steps: TypeAlias = Pointer[Step]

"""The values of each option that is a choice. A member is the value's name, in capitals."""

from enum import IntEnum
from typing import TypeAlias

from cutwise._native.library import Pointer, vector
from cutwise._native.types import Choice


class Reduction(IntEnum):
    SATURATE, INEFFECTIVE, ROUND, PARTIAL_ROUND, MIR, COMBINED = range(6)


class ChooseReduction(IntEnum):
    NEVER, EACH_STEP, BY_PROGRESS = range(3)


class WeakenUp(IntEnum):
    OFF, CANCELLED, AFFORDABLE = range(3)


class Divisor(IntEnum):
    PIVOT, SLACK, FIT = range(3)


class Stop(IntEnum):
    ALL_DECISIONS, LAST_DECISION, UNIQUE_LITERAL, ASSERTING_CURRENT, ASSERTING_ANY = range(5)


class Backjump(IntEnum):
    EARLIEST, LATEST, ROOT, CHRONOLOGICAL = range(4)


class Tidying(IntEnum):
    """A step of `simplify_reason`, `simplify_conflict` or `simplify_learned`."""

    UNITS, SATURATE, NON_IMPLYING, NON_IMPLIED, GCD, CARDINALITY, SELF_SUBSUME, GENERAL_SATURATE = range(8)


class Continuation(IntEnum):
    OFF, NEVER_WEAKEN, WEAKEN_ANY, WEAKEN_ORDERED, ADAPTIVE = range(5)


class ContinueUntil(IntEnum):
    BJLEVEL, TOPLEVEL, HIGHLEVEL = range(3)


class ArcUse(IntEnum):
    OFF, BACKJUMP, MINIMIZE, REASONS = range(4)


class BumpWeight(IntEnum):
    ONE, DEGREE, COEFFICIENT, DEGREE_RATIO, COEFFICIENT_RATIO, CARDINALITY_DEGREE = range(6)


class BumpScope(IntEnum):
    ALL, ASSIGNED, FALSIFIED, FALSIFIED_PROPAGATED, EFFECTIVE, EFFECTIVE_PROPAGATED = range(6)


class Policy(IntEnum):
    """For deletion and restarts. The measures of a row's quality come first."""

    SIZE, DEGREE, DEGREE_SIZE, SLACK, LBD_A, LBD_S, LBD_D, LBD_F, LBD_E = range(9)
    ACTIVITY, NEVER, LUBY, PICOSAT = range(9, 13)


Choices: TypeAlias = Pointer[vector[Choice]]

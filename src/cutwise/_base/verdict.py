"""Why the engine handed control back."""

from enum import Enum, auto


class Verdict(Enum):
    PAUSED = auto()
    SATISFIED = auto()
    REFUTED = auto()
    ASSUMPTION_FAILED = auto()

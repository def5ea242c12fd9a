"""The rules of cutting planes, on exact and immutable rows.

A literal is a string: a variable's name, or `~` and the name for its negation, 1 - x.

Examples:
    >>> reason = Constraint.parse("6~b + 6c + 4e + f + g + h >= 7")
    >>> conflict = Constraint.parse("5a + 4b + c + d >= 6")
    >>> learned = conflict.cancel(reason.weaken("f").weaken("g").saturate(), "b")
    >>> print(learned)
    25a + 25c + 16e + 5d + 4h >= 30
    >>> learned.slack(["a", "~c", "~d", "~e"])
    -1
"""

from cutwise.calculus._constraint import AtMost, Constraint

__all__ = ["AtMost", "Constraint"]

"""What a pass over the text finds that HiGHS does not tell, or would work out in floating point."""

from __future__ import annotations

from fractions import Fraction

OBJECTIVE = -1  # in place of a row's index


class Survey:
    def __init__(self) -> None:
        self.lines: list[str] = []  # for HiGHS to read
        self.disguises: dict[int, str | None] = {}  # undoes the changes to names in those lines
        self.row_lines: list[int] = []
        self.has_objective = False  # a term counts even if its coefficient is 0
        self.binaries: set[str] = set()  # whatever other bounds they have
        self.constants: dict[int, Fraction] = {}  # among the terms of a row
        self.sums: dict[int, dict[str, Fraction]] = {}  # the terms of a row that repeats a variable
        self.ranges: dict[int, Fraction] = {}

"""A problem together with what its file calls things."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple

from cutwise._base.problem import Problem


class Format(Enum):
    OPB = "opb"
    CNF = "cnf"


class Document(NamedTuple):
    problem: Problem  # the rows in file order, exactly as stated
    names: Sequence[str]  # of each variable; CNF variable i is named x<i>
    format: Format
    source: str  # what messages call the file

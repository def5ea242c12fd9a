"""Problems and their true answers, for tests. Nothing here imports the solver."""

from support.families import pigeonhole, planted_problem
from support.oracle import Answer, brute_force, solutions
from support.problem import Problem, Row
from support.small import WIDTHS, random_assumptions, random_problem

__all__ = [
    "WIDTHS",
    "Answer",
    "Problem",
    "Row",
    "brute_force",
    "pigeonhole",
    "planted_problem",
    "random_assumptions",
    "random_problem",
    "solutions",
]

"""Problems and their true answers, for tests. Nothing here imports the solver."""

from support.families import pigeonhole, planted_problem
from support.oracle import Answer, brute_force, solutions
from support.problem import Problem, Row
from support.small import BATCHES, WIDTHS, draw_width, random_assumptions, random_problem, seeds
from support.unstructured import covering, knapsacks, short_clauses, with_budget

__all__ = [
    "BATCHES",
    "WIDTHS",
    "Answer",
    "Problem",
    "Row",
    "brute_force",
    "covering",
    "draw_width",
    "knapsacks",
    "pigeonhole",
    "planted_problem",
    "random_assumptions",
    "random_problem",
    "seeds",
    "short_clauses",
    "solutions",
    "with_budget",
]

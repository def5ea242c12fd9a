"""Inverse arcs: the example of Audemard and others, and random clauses against brute force."""

import random
from itertools import permutations, product

import pytest
from engine.whole_runs import count, dimacs, engine_for, lessons

from support import Problem, Row, solutions
from support.problem import total

CLAUSES = [
    *([6, -11, -12], [-11, 13, 16], [12, -16, -2], [-4, 2, -10], [-8, 10, 1], [10, 3], [10, -5]),
    *([17, -1, -3, 5, 18], [-3, -19, -18], [6, -17], [-8, -13], [-4, 19]),
]
ARCS = [[-19, 8], [19, 10], [-17, 10]]
DECISIONS = [-6, 8, 4, 20, 11]


def clause(literals):
    return Row(sorted((1, literal) for literal in literals), ">=", 1)


@pytest.mark.parametrize("analysis", ["resolution", "cutting-planes"])
@pytest.mark.parametrize(
    ("use", "literals", "level"),
    [("off", [17, -19, -8, 10], 3), ("backjump", [17, -8, 10], 2), ("minimize", [10], 0)],
)
def test_the_published_example(analysis, use, literals, level):
    engine = engine_for(dimacs([*CLAUSES, *ARCS, [20, 21]]), analysis=analysis, inverse_arcs=use)
    (lesson,) = lessons(engine, 1, DECISIONS)
    assert (lesson.row, lesson.level) == (clause(literals), level)
    assert count(engine, "inverse_arc_backjumps") == (use != "off")


def random_clauses(rng, variable_count, lengths):
    variables = range(1, variable_count + 1)
    return [[v * rng.choice([-1, 1]) for v in rng.sample(variables, length)] for length in lengths]


@pytest.mark.parametrize("use", ["backjump", "minimize"])
def test_clauses_are_implied_and_the_first_backjump_is_no_worse(use):
    improved = 0
    for seed in range(300):
        rng = random.Random(seed)
        clauses = random_clauses(rng, 12, [2] * 6 + [3] * 30)
        (decisions,) = random_clauses(rng, 12, [12])
        text = dimacs([*clauses, range(1, 13)])
        engine = engine_for(text, inverse_arcs=use)
        found, plain = lessons(engine, 20, decisions), lessons(engine_for(text), 1, decisions)
        assert not plain or found[0].level <= plain[0].level
        problem = Problem(12, [clause(literals) for literals in [*clauses, range(1, 13)]])
        for lesson, values in product(found, solutions(problem) if found else ()):
            assert lesson.row.admits(total(lesson.row.terms, values))
        improved += count(engine, "inverse_arc_backjumps")
    assert improved


@pytest.mark.parametrize("arc", list(permutations([-5, -6, 9])))
def test_an_arc_is_found_wherever_its_literal_stands(arc):
    text = dimacs([[-2, 9], [-4, 5], [-4, 6], [-1, -9, -5, -6, 7], [-5, -6, -7], arc])
    (lesson,) = lessons(engine_for(text, analysis="resolution", inverse_arcs="backjump"), 1, [1, 2, 4])
    assert lesson.level == 1

"""From OPB text to a result, the solver agrees with trying every assignment."""

import io
import random
from contextlib import contextmanager

import pytest
from judging import check_against_brute_force, check_solution, solve

import cutwise
from cutwise import Status
from support import WIDTHS, pigeonhole, planted_problem, random_assumptions, random_problem, seeds


@contextmanager
def solver_for(problem, seed):
    """A failure inside, or an error from the solver, shows the problem that caused it."""
    text = problem.opb()
    try:
        yield cutwise.Solver(cutwise.read(io.BytesIO(text.encode())), seed=seed)
    except Exception as error:
        error.add_note(f"With seed {seed}, on this problem:\n{text}")
        raise


@pytest.mark.parametrize("bits", WIDTHS)
def test_answers(bits):
    for seed in seeds(30):
        problem = random_problem(seed, bits)
        with solver_for(problem, seed) as solver:
            check_against_brute_force(problem, solver)


def test_answers_at_every_width():
    for bits in range(1, 201):
        problem = random_problem(1000, bits)
        with solver_for(problem, bits) as solver:
            check_against_brute_force(problem, solver)


@pytest.mark.parametrize("bits", WIDTHS)
def test_assumptions_give_true_cores_and_last_for_one_call(bits):
    for seed in seeds(10, 2000):
        problem, rng = random_problem(seed, bits, satisfiable=seed % 10 > 0), random.Random(seed + bits)
        with solver_for(problem, seed) as solver:
            for _ in range(4):
                check_against_brute_force(problem, solver, random_assumptions(rng, problem))
            check_against_brute_force(problem, solver)


@pytest.mark.parametrize("bits", WIDTHS)
def test_planted_solutions_are_matched_or_beaten(bits):
    for seed in range(4):
        optimise = seed % 2 == 1
        problem, planted = planted_problem(seed, bits, 25 if optimise else None, optimise)
        with solver_for(problem, seed) as solver:
            result = solve(solver)
            check_solution(problem, solver, result)
            assert not optimise or result.objective <= problem.cost(planted)


@pytest.mark.parametrize("holes", [1, 2, 7, 30])
def test_pigeons_fit_only_as_many_holes(holes):
    with solver_for(pigeonhole(holes + 1, holes), 0) as solver:
        assert solve(solver).status is Status.UNSATISFIABLE
    problem = pigeonhole(holes, holes)
    with solver_for(problem, 0) as solver:
        check_solution(problem, solver, solve(solver))

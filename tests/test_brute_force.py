"""From OPB text to a result, the solver agrees with trying every assignment."""

import io
import random
from contextlib import contextmanager

import pytest

import cutwise
from cutwise import Status
from support import WIDTHS, brute_force, pigeonhole, planted_problem, random_assumptions, random_problem

CONFLICT_LIMIT = 200_000  # far more than any of these needs: a search that loops fails and does not hang


@contextmanager
def solver_for(problem, seed):
    """A failure inside, or an error from the solver, shows the problem that caused it."""
    text = problem.opb()
    try:
        yield cutwise.Solver(cutwise.read(io.BytesIO(text.encode())), seed=seed)
    except Exception as error:
        error.add_note(f"With seed {seed}, on this problem:\n{text}")
        raise


def literal_of(solver, literal):
    variable = solver.model[f"x{abs(literal)}"]
    return variable if literal > 0 else ~variable


def solve(solver, assumptions=()):
    assumed = [literal_of(solver, literal) for literal in assumptions]
    return solver.solve(assumptions=assumed, conflict_limit=CONFLICT_LIMIT)


def check_solution(problem, solver, result, assumptions=()):
    assert result.status is (Status.SATISFIABLE if problem.objective is None else Status.OPTIMAL)
    assignment = {variable: result[literal_of(solver, variable)] for variable in problem.variables}
    assert not problem.violated_rows(assignment)
    assert all(assignment[abs(literal)] == (literal > 0) for literal in assumptions)
    assert result.objective == result.bound == problem.cost(assignment)


def check_against_brute_force(problem, solver, assumptions=()):
    result, truth = solve(solver, assumptions), brute_force(problem, assumptions)
    if truth.satisfiable:
        check_solution(problem, solver, result, assumptions)
        assert result.objective == truth.optimum
        return
    assert result.status is Status.UNSATISFIABLE
    assumed = {literal_of(solver, literal).name: literal for literal in assumptions}
    core = {literal.name for literal in result.core}
    assert core <= assumed.keys()
    assert not brute_force(problem, [assumed[name] for name in core]).satisfiable


@pytest.mark.parametrize("bits", WIDTHS)
def test_answers(bits):
    for seed in range(120):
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
    for seed in range(2000, 2020):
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

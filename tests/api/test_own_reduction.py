"""A reduction supplied as a function."""

import io
import random

import pytest
from option_drawing import draw_options
from proving import solve_and_verify

import cutwise
from cutwise.calculus import Constraint
from support import brute_force, random_assumptions, random_problem, seeds

# With a true and c, d, e false, the first row propagates b and the second conflicts.
LOSABLE = b"+5 a +4 b +1 c +1 d >= 6 ;\n+6 ~b +6 c +4 e +1 f +1 g +1 h >= 7 ;\n"


def negate(literal):
    return literal[1:] if literal.startswith("~") else f"~{literal}"


def rounded(row, pivot, true, rule="divide"):
    divisor = row.terms[pivot]
    for literal, coef in row.terms.items():
        if negate(literal) not in true:
            row = row.weaken(literal, coef % divisor)
    return getattr(row, rule)(divisor)


def round_reason(reason, conflict, pivot, true):
    return rounded(reason, pivot, true)


def round_both(reason, conflict, pivot, true):
    factor = 2 if max(reason.terms.values()) < 1000 else 1
    return factor * rounded(reason, pivot, true), rounded(conflict, negate(pivot), true).saturate()


def mix(reason, conflict, pivot, true):
    return rounded(reason, pivot, true, "round_mixed")


def resolve_generally(reason, conflict, pivot, true):
    spare = [literal for literal in reason.terms if literal != pivot and negate(literal) not in true]
    while conflict.cancel(reason, pivot).slack(true) >= 0:
        reason = (reason.weaken(spare.pop()) if spare else reason).saturate()
    return reason


REDUCTIONS = [round_reason, round_both, mix, resolve_generally]


def cases(count):
    for seed in seeds(count):
        rng = random.Random(seed)
        options = draw_options(rng) | {"analysis": "cutting-planes"}
        yield rng, random_problem(seed, rng.choice([2, 3, 8, 31, 70]), 12), options


@pytest.mark.parametrize("reduction", REDUCTIONS)
def test_answers_agree_with_brute_force(reduction):
    returned = []

    def remember(*arguments):
        result = reduction(*arguments)
        returned.append(result if isinstance(result, tuple) else (result, arguments[1]))
        return result

    def check_that_the_rows_were_used(analysis):
        if options.get("continue_analysis", "off") == "off":
            totals = {
                conflict.cancel(reason, step.literal)
                for step in analysis.steps
                for reason, conflict in returned
                if step.rule == "cancel" and step.other == reason and negate(step.literal) in conflict.terms
            }
            assert {step.row for step in analysis.steps if step.rule == "cancel"} <= totals

    for rng, problem, options in cases(25):
        model, assumed = cutwise.read(io.BytesIO(problem.opb().encode())), random_assumptions(rng, problem)
        solver = cutwise.Solver(model, **options | {"reduction": remember})
        for numbers in (assumed, ()):
            literals = [model[f"x{i}"] if i > 0 else ~model[f"x{-i}"] for i in numbers]
            result = solver.solve(
                assumptions=literals, time_limit=60, on_analysis=check_that_the_rows_were_used
            )
            truth = brute_force(problem, numbers)
            assert (result.status is not cutwise.Status.UNSATISFIABLE) == truth.satisfiable
            assert result.objective == truth.optimum
    assert len(returned) > 25


@pytest.mark.parametrize("reduction", REDUCTIONS)
def test_proofs_are_accepted(veripb, tmp_path, reduction):
    for _, problem, options in cases(15):
        solve_and_verify(problem, tmp_path, **options | {"reduction": reduction})


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda reason, *_: reason, r"lost the conflict: its rows cancel to 15a .* with slack 1\."),
        (lambda reason, _, pivot, __: reason.weaken(pivot), "dropped the pivot from the reason"),
        (lambda r, conflict, pivot, _: (r, conflict.weaken(pivot)), "dropped the pivot from the conflict"),
        (lambda r, c, pivot, _: Constraint({pivot: 1}, 1).saturate(), "not derived from the reason"),
        (lambda reason, conflict, *_: (conflict, reason), "not derived from the reason"),
        (lambda reason, *_: reason + reason, "not derived from the reason"),
        (lambda reason, *_: reason.weaken("a").weaken("c"), "which always holds"),
        (lambda *given: round_reason(*given) * 2**31, "cannot multiply the reason: .* 31 bits"),
        (lambda *given: round_reason(*given) * 2**200, "cannot multiply the reason: .* 31 bits"),
        (lambda *_: None, "must return the reason, .* not None"),
    ],
)
def test_a_mistake_is_named_and_leaves_the_solver_usable(mistake, message):
    model, reductions = cutwise.read(io.BytesIO(LOSABLE)), [mistake]
    solver = cutwise.Solver(model, reduction=lambda *given: reductions[-1](*given))
    assumptions = [~model["e"], ~model["d"], ~model["c"]]
    with pytest.raises(cutwise.Error, match=message):
        solver.solve(assumptions=assumptions)
    reductions.append(round_reason)
    assert solver.solve(assumptions=assumptions).status is cutwise.Status.UNSATISFIABLE
    assert solver.solve().status is cutwise.Status.SATISFIABLE


def test_a_function_is_refused_where_it_would_be_ignored(tmp_path):
    model = cutwise.read(io.BytesIO(LOSABLE))
    with pytest.raises(cutwise.Error, match="resolution reduces no row"):
        cutwise.Solver(model, preset="sat4j-resolution", reduction=round_reason)
    with pytest.raises(cutwise.Error, match="cannot be saved"):
        cutwise.Solver(model, reduction=round_reason).save_options(tmp_path / "options.toml")

"""Analyses as they arrive in Python: each step is redone in the calculus."""

import io
import pickle
import random
from collections import Counter
from dataclasses import FrozenInstanceError
from itertools import product
from pathlib import Path

import pytest
from option_drawing import draw_options

import cutwise
from cutwise.calculus import Constraint
from support import planted_problem, random_problem, seeds
from support.families import pigeonhole

PIGEONS = Path(__file__).parents[2] / "examples" / "pigeons.opb"
# The example of Audemard and others, "A Generalized Framework for Conflict Analysis".
ARCS = """6 -11 -12, -11 13 16, 12 -16 -2, -4 2 -10, -8 10 1, 10 3, 10 -5, 17 -1 -3 5 18, -3 -19 -18, 6 -17,
-8 -13, -4 19, -19 8, 19 10, -17 10"""


def read(text):
    return cutwise.read(io.BytesIO(text.encode()))


def watch(model, **arguments):
    analyses = []
    return model.solve(on_analysis=analyses.append, time_limit=60, **arguments), analyses


def negate(literal):
    return literal[1:] if literal.startswith("~") else f"~{literal}"


def propagation_refutes(rows, true):
    while all(row.slack(true) >= 0 for row in rows):
        forced = next((found for row in rows if (found := row.propagated(true))), None)
        if forced is None:
            return False
        true = {*true, *forced}
    return True


def implies(first, second):
    """By brute force, where that is quick."""
    names = {literal.lstrip("~") for literal in [*first.terms, *second.terms]}
    points = (dict(zip(names, values, strict=True)) for values in product((0, 1), repeat=len(names)))
    return len(names) > 7 or all(second.slack(point) >= 0 for point in points if first.slack(point) >= 0)


def check_trail(analysis):
    true = set()
    for number, level in enumerate(analysis.trail):
        for place, entry in enumerate(level):
            assert (entry.reason is None) == (number == 0 or place == 0)
            assert entry.reason is None or entry.reason.slack(true) < entry.reason.terms[entry.literal]
            true.add(entry.literal)
    assert analysis.conflict.slack(true) < 0
    return true


def check_step(step, rows, reasons, fixed):
    before, literal, amount = rows.get(step.side), step.literal, step.amount
    match step.rule:
        case "reason":
            assert step.row == reasons[literal]
        case "other-reason":
            assert step.row != reasons[literal] and step.row.degree == 1
            assert literal in step.row.terms and step.slack == 0
        case "cancel-partly":
            assert step.row == before + amount * step.other and negate(literal) in step.row.terms
        case "general-saturate":
            assert step.row == Constraint({**before.terms, literal: amount}, before.degree)
            assert implies(before, step.row)
        case "widen":
            assert before.terms.keys() < step.row.terms.keys() and step.row.degree == len(step.row.terms) - 1
        case "take-back":
            assert step.row in rows["earlier"]
        case "weaken":
            assert step.row == before.weaken(literal, amount)
        case "saturate":
            assert step.row == before.saturate()
        case "multiply" | "divide" | "round-mixed":
            assert step.row == getattr(before, step.rule.replace("-", "_"))(amount)
        case "cancel":
            assert step.other == rows["reason"]
            assert step.row == before.cancel(step.other, literal) == before + amount * step.other
        case "self-subsume":
            assert step.row == before + amount * step.other
            assert propagation_refutes([reasons[literal]], {*fixed, *map(negate, step.other.terms)})
        case "drop-unit":
            assert negate(literal) in fixed
            assert step.row == before + Constraint({negate(literal): amount}, amount)
        case "drop-irrelevant":
            assert step.row == Constraint({**before.terms, literal: 0}, before.degree)
            assert implies(before, step.row)
        case "narrow":
            assert implies(before, step.row)
        case "resolve" | "inverse-arc":
            assert negate(literal) not in step.row.terms
            assert propagation_refutes([before, step.other], {*fixed, *map(negate, step.row.terms)})
        case "minimize":
            assert step.row.degree == 1 and step.row.terms.keys() <= before.terms.keys()
        case "switch":
            assert step.row == rows["reason"] and step.slack < 0
        case _:
            assert step.rule.startswith(("continue", "skip", "pass-over", "weaken-up", "choose-"))
            assert step.row == before


def check(analysis):
    true = check_trail(analysis)
    reasons = {entry.literal: entry.reason for level in analysis.trail for entry in level}
    fixed = {entry.literal for entry in analysis.trail[0]}
    rows = {"conflict": analysis.conflict, "earlier": [analysis.conflict]}
    for step in analysis.steps[1:]:
        check_step(step, rows, reasons, fixed)
        assert step.assignment <= true and step.slack == step.row.slack(step.assignment)
        rows[step.side] = step.row
        rows["earlier"].append(step.row)
    assert analysis.learned == rows["conflict"]
    assert analysis.backjump < len(analysis.trail) - 1


def test_every_step_follows_under_random_options():
    rules = Counter()
    for seed in seeds(60):
        rng = random.Random(seed)
        bits = rng.choice([1, 2, 3, 5, 30, 70])
        problem = random_problem(seed, bits) if seed % 3 else planted_problem(seed, bits, 20, True)[0]
        options = draw_options(rng) | {"conflict_limit": 8, "detect_cardinality": "off"}
        result, analyses = watch(read(problem.opb()), **options)
        assert len(analyses) >= result.statistics["conflicts"] - 1
        assert [analysis.number for analysis in analyses] == list(range(1, len(analyses) + 1))
        for analysis in analyses:
            check(analysis)
            rules.update(step.rule for step in analysis.steps)
    assert len(rules) >= 20, rules


def test_the_four_pigeons_of_the_paper():
    result, analyses = watch(cutwise.read(PIGEONS), preset="sat4j-gr")
    first = analyses[0]
    assert [level[0].literal for level in first.trail[1:]] == ["~p11", "~p12", "~p21"]
    assert first.conflict == Constraint.parse("p11 + p21 + p31 + p41 <= 1")
    assert first.learned == Constraint.parse("~p11 + ~p12 + ~p21 + ~p22 + p33 + p43 >= 4")
    assert (first.backjump, result.status) == (2, cutwise.Status.UNSATISFIABLE)
    with pytest.raises(FrozenInstanceError):
        first.backjump = 0


def test_going_on_refutes_the_four_pigeons_in_one_analysis():
    _, (only,) = watch(cutwise.read(PIGEONS), preset="sat4j-gr", continue_analysis="weaken-any")
    check(only)
    assert [step.amount for step in only.steps if step.rule == "continue"] == [2]
    assert only.learned.slack() < 0


def test_an_inverse_arc_is_a_step():
    model = read("p cnf 20 15\n" + ARCS.replace(",", " 0\n") + " 0\n")
    decisions = [~model["x6"], *(model[f"x{number}"] for number in (8, 4, 20, 11))]
    _, (first, *_) = watch(
        model,
        assumptions=decisions,
        preset="sat4j-resolution",
        inverse_arcs="backjump",
        minimize_clauses=False,
    )
    check(first)
    place, arc = next((place, step) for place, step in enumerate(first.steps) if step.rule == "inverse-arc")
    assert first.steps[place - 1].row == Constraint.parse("x17 + ~x19 + ~x8 + x10 >= 1")
    assert (arc.literal, arc.row) == ("x19", Constraint.parse("x17 + ~x8 + x10 >= 1"))


def test_watching_leaves_the_search_as_it_is():
    model = read(pigeonhole(9, 8).opb())
    watched, unwatched = watch(model)[0].statistics, model.solve(time_limit=60).statistics
    assert all(watched[name] == unwatched[name] for name in ("conflicts", "decisions", "cancellations"))


def test_a_callback_can_interrupt_and_lasts_for_one_call():
    solver, numbers = cutwise.Solver(read(pigeonhole(8, 7).opb()), analysis="resolution"), []

    def stop(analysis):
        numbers.append(analysis.number)
        solver.interrupt()

    assert solver.solve(on_analysis=stop).status is cutwise.Status.UNKNOWN
    assert solver.solve(on_analysis=stop).status is cutwise.Status.UNKNOWN
    assert solver.solve(time_limit=60).status is cutwise.Status.UNSATISFIABLE
    assert numbers == [1, 1]


def test_a_failing_callback_leaves_the_solver_usable():
    solver = cutwise.Solver(cutwise.read(PIGEONS))
    with pytest.raises(ZeroDivisionError):
        solver.solve(on_analysis=lambda _: 1 / 0)
    with pytest.raises(cutwise.Error, match="on_analysis: expected a function"):
        solver.solve(on_analysis=[])
    assert solver.solve().status is cutwise.Status.UNSATISFIABLE


def test_an_analysis_survives_pickling():
    analyses = []
    model = cutwise.read(io.BytesIO(planted_problem(1, 4, 30, optimise=True)[0].opb().encode()))
    model.solve(conflict_limit=5, on_analysis=analyses.append)
    copies = pickle.loads(pickle.dumps(analyses))
    assert analyses and [[step.row for step in copy.steps] for copy in copies] == [
        [step.row for step in analysis.steps] for analysis in analyses
    ]

"""What the papers propose and leave open: each does what it says, and the checker accepts what it derives."""

import random
from itertools import combinations, product

import pytest
from engine.bench import Bench, draw_conflict, draw_reason, draw_trail, generators, implies, true_in
from engine.whole_runs import count, dimacs, engine_for, generated, lessons, model_of
from hypothesis import given
from proving import solve_and_verify

from cutwise import Status
from cutwise.calculus import Constraint
from support import Problem, Row, planted_problem

parse = Constraint.parse
PROPOSALS = {  # with the rule by which `explain` shows each
    "take-back": {"continue_analysis": "adaptive"},
    "continue": {"continue_analysis": "weaken-any", "continue_until": "size"},
    "weaken-up": {"weaken_up": "affordable"},
    "cancel-partly": {"cancellation": "partial", "reduction": "saturate"},
    "pass-over": {"cancellation": "partial"},
    "general-saturate": {"simplify_learned": ["saturate", "general-saturate"]},
    "choose-saturate": {"reduction": "each-step"},
    "choose-mir": {"reduction": "by-progress", "conflict_limit": 300},
    "other-reason": {"inverse_arcs": "reasons", "analysis": "resolution"},
    "widen": {"detect_cardinality": "search"},
}


def problems():
    for seed in range(12):
        yield planted_problem(seed, 4, 40, optimise=True)[0]
        rng = random.Random(seed)
        seats = [range(first, first + 5) for first in range(1, 31, 5)]
        apart = [[-a, -b] for hole in zip(*seats, strict=True) for a, b in combinations(hole, 2)]
        clauses = rng.sample([*seats, *apart], len(seats) + len(apart))
        yield Problem(30, [Row([(1, literal) for literal in clause], ">=", 1) for clause in clauses])


@pytest.mark.parametrize("rule", PROPOSALS)
def test_each_is_shown_and_certified(rule, veripb, tmp_path):
    options = {"preset": "roundingsat2", "conflict_limit": 60} | PROPOSALS[rule]
    for problem in problems():
        analyses = []
        model_of(problem.opb()).solve(on_analysis=analyses.append, **options)
        if any(step.rule == rule for analysis in analyses for step in analysis.steps):
            solve_and_verify(problem, tmp_path, **options)
            return
    pytest.fail(f"no analysis has a step {rule}")


@pytest.mark.parametrize("seed", [1, 7, 11, 33])
def test_partial_cancellation_takes_at_most_two_steps_on_a_pivot(seed):
    """Weakening the sum brings the pivot back, and each further partial step would remove little of it."""
    problem = planted_problem(seed, 12, 30, optimise=True)[0]
    options = {"cancellation": "partial", "simplify_conflict": ["non-implying"], "reduction": "mir"}
    counts = model_of(problem.opb()).solve(preset="sat4j-gr", conflict_limit=50, **options).statistics
    assert 0 < counts["cancellations"] <= 2 * problem.variable_count * counts["conflicts"]


@pytest.mark.parametrize("reduction", ["round", "partial-round"])
@given(rng=generators)
def test_weakening_up_is_sound_and_keeps_the_conflict(reduction, rng):
    trail = f"{draw_trail(rng)} p@3"
    true = true_in(trail)
    reason, conflict = draw_reason(rng, true), draw_conflict(rng, true)
    for way, divisor in product(["cancelled", "affordable"], ["pivot", "slack", "fit"]):
        bench = Bench(trail, reduction=reduction, weaken_up=way, divisor=divisor, saturate_reduced=True)
        *_, result = bench.step(reason, conflict, "p")
        assert implies([reason, conflict], result) and result.slack(true) < 0


@pytest.mark.parametrize(
    ("way", "conflict", "expected"),
    [
        ("off", "~p + ~u + b >= 2", "p + a >= 1"),
        ("cancelled", "~p + ~u + b >= 2", "p + a + u >= 2"),
        ("cancelled", "~p + b >= 1", "p + a >= 1"),
        ("affordable", "~p + b >= 1", "p + a + u >= 2"),
    ],
)
def test_a_literal_is_rounded_up_where_that_is_paid_for(way, conflict, expected):
    bench = Bench("~a@1 ~b@1 p@1", reduction="partial-round", divisor="pivot", weaken_up=way)
    assert bench.step("3p + 3a + 2u >= 4", conflict, "p")[0] == parse(expected)


def test_general_saturation_counts_on_a_second_literal():
    bench = Bench("~a@1", simplify_learned=["general-saturate"])
    assert bench.simplify(parse("5a + 2b + 2c + 2d >= 6")) == parse("4a + 2b + 2c + 2d >= 6")


@pytest.mark.parametrize(("longest", "level"), [(3, 4), (4, 1)])
def test_only_a_long_backjump_becomes_chronological(longest, level):
    text = dimacs([[-1, -5, 6], [-1, -5, -6], [2, 3, 4, 7]])
    engine = engine_for(text, backjump="chronological", longest_backjump=longest)
    assert lessons(engine, 1, [1, 2, 3, 4, 5])[0].level == level


def test_a_better_reason_lowers_the_backjump():
    """Both the third and the fourth clause imply 6, and the one that propagates needs level 2."""
    text = dimacs([[-3, 4], [-3, 5], [-4, -2, 6], [-5, -1, 6], [-6, -5, 7], [-6, -5, -7]])
    levels = [
        lessons(engine_for(text, analysis="resolution", inverse_arcs=use), 1, [1, 2, 3])[0].level
        for use in ("off", "reasons")
    ]
    assert levels == [2, 1]


def test_rows_found_during_the_search_refute_pigeons_in_clauses():
    model = model_of(generated("pigeonhole", 20, encoding="pairwise"))
    result = model.solve(preset="roundingsat2", detect_cardinality="search", conflict_limit=2000)
    assert result.status is Status.UNSATISFIABLE and result.statistics["detected_cardinalities"]


@pytest.mark.parametrize("way", ["never-weaken", "adaptive"])
def test_deeper_steps_that_are_not_kept_leave_the_search_as_it_was(way):
    idle = 0
    for seed in range(40):
        text = generated("planted", 30, seed=seed)
        deeper = engine_for(text, continue_analysis=way)
        found = lessons(deeper, 100)
        if not count(deeper, "improved_backjumps" if way == "adaptive" else "extra_cancellations"):
            idle += 1
            assert [each[:2] for each in found] == [each[:2] for each in lessons(engine_for(text), 100)]
    assert idle >= 5


def test_a_skipped_step_bumps_nothing():
    model = model_of(generated("planted", 30, seed=1))
    plain, deeper = (model.solve(preset="sat4j-gr", continue_analysis=way) for way in ("off", "never-weaken"))
    assert deeper.statistics["extra_cancellations"] == 0
    assert deeper.statistics["conflicts"] == plain.statistics["conflicts"]


def test_the_three_counts_of_deeper_analysis():
    model = model_of(generated("subset-cardinality", 60, graph="band"))
    counts = model.solve(preset="sat4j-gr", continue_analysis="weaken-any", seed=1).statistics
    assert 0 < counts["improved_backjumps"] <= counts["extended_analyses"] <= counts["conflicts"]
    assert counts["improved_backjumps"] <= counts["backjump_lowerings"] <= counts["extra_cancellations"]

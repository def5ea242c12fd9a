"""Going on past the first asserting row: Wallon's examples, and that the backjump never gets worse."""

import random
from itertools import product

import pytest
from benches.deeper_bench import go_on
from engine.bench import Bench, code, draw_terms, draw_trail, implies, true_in, values_of
from engine.whole_runs import count, engine_for, generated, lessons, model_of

from cutwise import Status
from cutwise.calculus import Constraint
from support import planted_problem, seeds
from support.problem import total

WAYS = values_of("continue_analysis")[1:]
WEAKENING_WAYS = WAYS[1:]
ENDS = values_of("continue_until")
parse = Constraint.parse

LONG_TRAIL = "~a@10 ~c@20 ~i@20 w@25 ~x@25 b@30 ~d@30 e@30 ~l@30 h@40 ~k@40 ~y@40 ~z@40 ~j@40 ~f@40 ~g@40"
FIRST_ASSERTING = parse("8a + 8b + 6c + 6d + 4e + 3i + 3j + 2z + h >= 17")
SHORT_TRAIL = "~e@1 ~f@2 b@3 d@3 c@4 ~g@4 ~h@5 a@5"
SHORT_ROW = parse("4~a + 4~b + 4~c + 4~d + e + f + ~g + ~h >= 4")
SHORT_REASON = parse("2a + 2b + 2c + 2g + 2h >= 5")


def step(trail, row, reason, pivot, way):
    """The row after the step, its level, and the reason as it was used: None if the step is skipped."""
    bench = Bench(trail, continue_analysis=way)
    row, reason = bench.row(row), bench.row(reason)
    taken, level = go_on(bench.compiled, row, reason, code(pivot))
    return bench.read(row), level, bench.read(reason) if taken else None


def test_ordinary_analysis_stops_at_level_20():
    bench = Bench(LONG_TRAIL, reduction="saturate", reduce_when="needed")
    conflict = "4a + 4b + 3c + 3d + 2e + f + g + z >= 8"
    *_, row = bench.step("3i + 3j + 2~f + 2~g + h >= 5", conflict, "~f")
    assert row == FIRST_ASSERTING
    assert bench.compiled.scan(bench.row(row))["earliest"] == 20


@pytest.mark.parametrize("way", WAYS)
def test_one_more_step_reaches_level_10(way):
    reason = parse("6~c + 6~d + 3~j + 3k + 3l >= 15")
    expected = parse("8a + 8b + 4e + 3i + 3k + 3l + 2z + h >= 17")
    assert step(LONG_TRAIL, FIRST_ASSERTING, reason, "~j", way) == (expected, 10, reason)


@pytest.mark.parametrize("way", WAYS)
def test_a_step_that_would_reach_only_level_25_is_refused(way):
    reason = parse("10w + 10x + y + ~z >= 11")
    assert first_level(FIRST_ASSERTING.cancel(reason, "z"), LONG_TRAIL) == 25
    assert step(LONG_TRAIL, FIRST_ASSERTING, reason, "~z", way) == (FIRST_ASSERTING, 20, None)


def test_a_step_to_a_trivial_row_is_skipped_without_weakening():
    assert step(SHORT_TRAIL, SHORT_ROW, SHORT_REASON, "a", "never-weaken") == (SHORT_ROW, 4, None)


@pytest.mark.parametrize("way", WEAKENING_WAYS)
def test_weakening_saves_that_step(way):
    expected = parse("2~b + 2~c + 2~d + 2g + 2h + e + f >= 2")
    assert step(SHORT_TRAIL, SHORT_ROW, SHORT_REASON, "a", way) == (expected, 4, parse("a + g + h >= 1"))


def acts_at(row, trail, level):
    true = true_in(trail, level)
    assigned = {literal[-1] for literal in true}
    return row.slack(true) < max((c for name, c in row.terms.items() if name[-1] not in assigned), default=0)


def first_level(row, trail):
    levels = sorted({0, *(int(word.partition("@")[2]) for word in trail.split())})
    return next((level for level in levels if acts_at(row, trail, level)), None)


def situations(rng):
    """A row that propagates, without conflict, below the pivot's level; and a row with the pivot."""
    while True:
        trail = f"{draw_trail(rng)} p@4"
        row = Constraint(draw_terms(rng, 6) | {"~p": rng.randint(1, 6)}, rng.randint(1, 14)).saturate()
        reason = Constraint(draw_terms(rng, 6) | {"p": rng.randint(1, 6)}, rng.randint(1, 14)).saturate()
        level = first_level(row, trail)
        if level is not None and level < 4 and row.slack(true_in(trail, level)) >= 0:
            yield trail, row, reason, level


@pytest.mark.parametrize("way", WAYS)
def test_a_step_is_sound_keeps_the_level_and_is_taken_whenever_it_can_be(way):
    outcomes = set()
    for _, (trail, row, reason, before) in zip(seeds(200), situations(random.Random(way)), strict=False):
        result, level, used = step(trail, row, reason, "p", way)
        assert level == first_level(result, trail) <= before
        assert implies([row, reason], result)
        plain = row.cancel(reason, "p")
        assert (used == reason) == (plain.degree > 0 and acts_at(plain, trail, before))
        assert result == row if used is None else "~p" not in result.terms
        outcomes.add("skipped" if used is None else "plain" if used == reason else "weakened")
    assert outcomes == {"skipped", "plain"} | ({"weakened"} if way in WEAKENING_WAYS else set())


@pytest.mark.parametrize("reduction", values_of("reduction"))
def test_no_backjump_of_a_whole_run_gets_worse(reduction):
    improved = 0
    for seed, (way, end) in enumerate(product(WAYS, ENDS)):
        for text in (planted_problem(seed)[0].opb(), generated("subset-cardinality", 12, seed=seed)):
            engine = engine_for(text, reduction=reduction, continue_analysis=way, continue_until=end)
            continued = [lesson for lesson in lessons(engine, 20) if lesson.first_level is not None]
            assert all(lesson.level <= lesson.first_level for lesson in continued)
            assert count(engine, "improved_backjumps") <= sum(c.level < c.first_level for c in continued)
            improved += count(engine, "improved_backjumps")
    assert improved


@pytest.mark.parametrize("way", WAYS)
def test_learned_rows_hold_in_the_planted_solution(way):
    extra = 0
    for seed in range(40):
        text = generated("planted", 30, seed=seed)
        words = text.splitlines()[2].split()[2:]
        values = {variable: word[0] != "-" for variable, word in enumerate(words, 1)}
        engine = engine_for(text, continue_analysis=way)
        assert all(row.admits(total(row.terms, values)) for row, *_ in lessons(engine, 100))
        extra += count(engine, "extra_cancellations")
    assert extra


@pytest.mark.parametrize("pigeons", [4, 5, 10, 30])
def test_pigeons_take_one_conflict_that_adds_each_row_once(pigeons):
    model = model_of(generated("pigeonhole", pigeons))
    plain = model.solve(preset="sat4j-gr")
    deeper = model.solve(preset="sat4j-gr", continue_analysis="weaken-any", continue_until="bjlevel")
    assert plain.status is deeper.status is Status.UNSATISFIABLE
    assert (plain.statistics["conflicts"], deeper.statistics["conflicts"]) == (pigeons - 1, 1)
    assert deeper.statistics["cancellations"] == 2 * pigeons - 2

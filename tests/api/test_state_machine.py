"""Any sequence of changes and calls agrees with trying every assignment."""

import random
from itertools import permutations

from drawn_models.calls import STEPS, Calls
from fuzzing.modelling_calls import run_modelling_calls
from fuzzing.record import Record
from hypothesis import note, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule

import cutwise
from cutwise._api.translation.integers import Integers

# Hypothesis chooses and shrinks the steps. Its own small numbers would make most rows trivial.
GENERATORS = st.randoms(use_true_random=True)


class Incremental(RuleBasedStateMachine):
    calls = None

    @initialize(preset=st.sampled_from([None, "roundingsat2", "sat4j-gr"]), rng=GENERATORS)
    def begin(self, preset, rng):
        self.calls = Calls(cutwise.Solver(cutwise.Model(), preset=preset), note)
        self.calls.begin(rng)

    @rule(step=st.sampled_from([step for step, count in STEPS.items() for _ in range(count)]), rng=GENERATORS)
    def take(self, step, rng):
        getattr(self.calls, step)(rng)

    def teardown(self):
        if self.calls:
            self.calls.finish()


TestIncremental = Incremental.TestCase
TestIncremental.settings = settings(stateful_step_count=40)


def test_drawn_models_hold_integers_in_each_way_and_later_ask_for_the_others(monkeypatch):
    seen = set()

    def watch(method, asked):
        def watched(integers, column, *arguments):
            if held := integers.held.get(column):
                seen.add(
                    ("binary" if held.weights is None else "order" if held.weights[0] else "value", asked)
                )
            return method(integers, column, *arguments)

        monkeypatch.setattr(Integers, method.__name__, watched)

    kinds = {"binary": Integers.bits, "order": Integers.at_least, "value": Integers.equals}
    for kind, method in kinds.items():
        watch(method, kind)
    for seed in range(150):
        run_modelling_calls(random.Random(seed), Record(), {"threads": 1})
        if seen >= set(permutations(kinds, 2)):
            break
    assert seen >= set(permutations(kinds, 2))

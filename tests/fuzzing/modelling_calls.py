"""The state machine's rules (integers, products, soft and conditional rows), under drawn options.

The arguments come from the case's own generator, and not from Hypothesis, so that its seed replays them.
"""

import operator
from math import prod

from api.test_state_machine import Incremental

from fuzzing.record import RecordedSolver

TESTS = (operator.ge, operator.le, operator.eq, operator.ne, operator.gt, operator.lt)


def number(rng):
    return rng.randint(-4, 4) if rng.random() < 0.85 else rng.choice((1, -1)) * 2 ** rng.randint(29, 70) + 1


def picks(rng, fewest=0, most=4):
    return [(rng.randrange(10), rng.random() < 0.5) for _ in range(rng.randint(fewest, most))]


def formula(rng):
    return [(number(rng), picks(rng, 1, 2)) for _ in range(rng.randrange(5))], number(rng)


def draw_rule(rng):
    def maybe(value):
        return value if rng.random() < 0.4 else None

    row = (formula(rng), rng.choice(TESTS), formula(rng), picks(rng), maybe(number(rng)), rng.randrange(10))
    rules = {
        "add_variable": (rng.randint(-2, 1), rng.randrange(5)),
        "add_row": row,
        "replace_objective": (formula(rng), rng.choice((1, -1))),
        "solve": (picks(rng), rng.random() < 0.5, rng.choices(range(5), k=rng.randrange(7))),
        "stop_early": (rng.randrange(3),),
        "enumerate": (picks(rng), maybe(picks(rng)), maybe(rng.randrange(3))),
    }
    return rng.choices(list(rules.items()), weights=(2, 5, 2, 4, 1, 1))[0]


def run_modelling_calls(rng, record, options):
    machine = Incremental()
    machine.begin(preset=None)
    machine.solver = RecordedSolver(machine.model, record, options)
    for _ in range(25):
        name, arguments = draw_rule(rng)
        if name != "add_variable" or prod(map(len, machine.domains)) <= 40:
            record.say(f"{name}{arguments}")
            getattr(machine, name)(*arguments)
    machine.teardown()

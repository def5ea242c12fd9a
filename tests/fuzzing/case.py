"""One case, all of which follows from its seed."""

import random
from unittest.mock import patch

from test_option_fuzz import draw_width

from cutwise._drivers.linear_search import LinearSearch
from cutwise._drivers.lp.worker import LpWorker
from fuzzing.drawing import draw_case_options
from fuzzing.judges import BruteForce, Witnesses
from fuzzing.linear_calls import LinearCalls
from fuzzing.modelling_calls import run_modelling_calls


def run_case(seed, record):
    rng = random.Random(seed)
    kind = rng.choices(("small problems", "larger problems", "models"), weights=(6, 3, 1))[0]
    options, bits = draw_case_options(rng), rng.choice((draw_width(rng), rng.randint(1, 8)))
    # Plain search would answer most small problems before any other part had a turn.
    linear_delay, lp_delay = rng.choice(((LinearSearch.delay, LpWorker.delay), (5, 0), (100, 0)))
    record.say(f"{options}\nLinear search waits {linear_delay} turns, and the LP {lp_delay}.")
    record.reach(kind)
    with patch.object(LinearSearch, "delay", linear_delay), patch.object(LpWorker, "delay", lp_delay):
        if kind == "small problems":
            LinearCalls(rng, record, options, BruteForce(), rng.randint(9, 12), bits).run()
        elif kind == "larger problems":
            LinearCalls(rng, record, options, Witnesses(), rng.randint(30, 80), bits).run()
        else:
            run_modelling_calls(rng, record, options)

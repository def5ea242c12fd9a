"""A few of the fuzzer's cases, and that its judges notice a false answer."""

import pytest
from fuzzing.case import run_case
from fuzzing.record import Record

from cutwise._drivers.run import Run
from support import veripb


@pytest.mark.parametrize("seed", range(30))
def test_case(seed):
    run_case(seed, Record(print))


def test_a_solver_that_stops_at_its_first_solution_is_caught(monkeypatch):
    monkeypatch.setattr(veripb, "COMMAND", None)  # or the checker might object first
    monkeypatch.setattr(Run, "is_settled", property(lambda run: run.exhausted or run.values is not None))
    with pytest.raises(AssertionError, match="but a solution costs"):
        for seed in range(30):
            run_case(seed, Record())

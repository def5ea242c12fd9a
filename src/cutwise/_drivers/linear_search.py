"""Optimisation by asking for a cheaper solution until there is none."""

from __future__ import annotations

from cutwise._base.verdict import Verdict
from cutwise._drivers.run import Run


def improve(run: Run) -> None:
    """From a first solution, go on until its cost meets the bound or a limit is reached."""
    while run.cost != run.bound and not run.should_stop():
        run.demand_better()
        verdict = run.search()
        if verdict is Verdict.SATISFIED:
            run.accept(run.engine.solution())
        elif verdict is Verdict.REFUTED:
            run.bound = run.cost

"""Why an assumption fails: a row over the negations of assumed literals, by cutting planes."""

from __future__ import annotations

import cython

if not cython.compiled:
    from cutwise._engine.analysis import Analysis
    from cutwise._engine.native import NO_ROW, Index, Lit, Words, negate, variable


def derive_core(analysis: Analysis, assumptions: Words, count: Index, failed: Lit) -> None:
    """Leave in the analysis's conflict a row that the assumptions violate.

    The failed assumption's negation was propagated above level 0. Taking the assumption as true
    makes its reason conflict. The caller backjumps to level 0, which mends the trail.
    """
    analysis.trail.show(analysis.trail.assignments[variable(failed)].position + 1)
    analysis.load(analysis.conflict, analysis.trail.assignments[variable(failed)].reason, negate(failed))
    analysis.trail.values[failed] = 1
    analysis.trail.values[negate(failed)] = -1
    analysis.trail.assignments[variable(failed)].reason = NO_ROW
    for index in range(count):  # implied assumptions stay in the core, which keeps it a counting row
        if analysis.trail.values[assumptions[index]] == 1:
            analysis.trail.assignments[variable(assumptions[index])].reason = NO_ROW
    analysis.conflict.forget_tallies()
    analysis.tidy_conflict()
    analysis.resolve_to_decisions()
    analysis.conflict.drop_units()
    for place in range(analysis.conflict.size):
        if analysis.trail.values[analysis.conflict.terms[place].lit] >= 0:
            analysis.conflict.weaken(place, analysis.conflict.terms[place].coef)
    analysis.conflict.saturate()
    analysis.conflict.compact()
    analysis.order.decay()
    analysis.trail.hidden = 0

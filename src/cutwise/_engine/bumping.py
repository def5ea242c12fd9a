"""Which variables of a row that takes part in a conflict gain activity, and how much.

The choices are those of Le Berre and Wallon, "On Dedicated CDCL Strategies for PB Solvers".
"""

from __future__ import annotations

import cython

if not cython.compiled:
    from cutwise._engine.native import (
        ALL,
        ASSIGNED,
        BUMP_COEFFICIENT,
        BUMP_COEFFICIENT_RATIO,
        BUMP_DEGREE,
        BUMP_DEGREE_RATIO,
        BUMP_ONE,
        CARDINALITY,
        EFFECTIVE,
        EFFECTIVE_PROPAGATED,
        FALSIFIED_PROPAGATED,
        GIVEN,
        NO_LIT,
        Bit,
        Choice,
        Coef,
        HeaderAt,
        Huge,
        Lit,
        Real,
        Term,
        Truths,
        real,
        variable,
    )
    from cutwise._engine.order import Order
    from cutwise._engine.working_row import WorkingRow


def bump_row(order: Order, row: WorkingRow, header: HeaderAt, pivot: Lit) -> None:
    """`row` is the stored row, freshly loaded: the pivot's reason, or the conflict without a pivot."""
    scope: Choice = order.settings.bump_scope
    values: Truths = row.trail.values.data()
    with_propagated: Bit = scope in (FALSIFIED_PROPAGATED, EFFECTIVE_PROPAGATED)
    slack: Huge = row.slack()
    spare: Huge = 0
    if scope in (EFFECTIVE, EFFECTIVE_PROPAGATED):
        spare = (0 if pivot == NO_LIT else row.coefficient(pivot)) - slack - 1
    for place in range(row.size - 1, -1, -1):
        term: Term = row.terms[place]
        if values[term.lit] < 0:
            if term.coef <= spare:
                spare -= term.coef
                continue
        elif scope == ASSIGNED:
            if values[term.lit] == 0:
                continue
        elif scope != ALL and not (with_propagated and pivot != NO_LIT and term.coef > slack):
            continue
        if order.bumped_at[variable(term.lit)] != order.round:
            order.bump(variable(term.lit), _weight(order.settings.bump_weight, row, header, term.coef))


def _weight(kind: Choice, row: WorkingRow, header: HeaderAt, coef: Coef) -> Real:
    if kind == BUMP_ONE:
        return 1
    if kind == BUMP_COEFFICIENT:
        return coef
    if kind == BUMP_DEGREE_RATIO:
        return real(row.degree) / coef
    if kind == BUMP_COEFFICIENT_RATIO:
        return coef / real(row.degree)
    if kind == BUMP_DEGREE or (header.kind == CARDINALITY and header.origin == GIVEN):
        return real(row.degree)
    return 1

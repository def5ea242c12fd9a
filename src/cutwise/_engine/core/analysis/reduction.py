"""Keeping the conflict: how the two rows of a step are weakened before they are added.

The reason holds the pivot with coefficient a, and the conflict its negation with coefficient b.
Their cancellation conflicts if b * slack(reason) + a * slack(conflict) is negative. Le Berre,
Marquis and Wallon compare the ways to ensure that in "On Weakening Strategies for PB Solvers".
"""

from __future__ import annotations

from cutwise._engine.core.rules.tape import Event
from cutwise._engine.core.rules.working_row import WorkingRow
from cutwise._engine.core.state.literals import NO_LIT, Term, negate
from cutwise._engine.settings.choices import Divisor, Reduction, WeakenUp
from cutwise._engine.settings.settings import Settings
from cutwise._native.arithmetic import gcd, narrow
from cutwise._native.types import Bit, Choice, Coef, Huge, Lit

DIVISOR_TRIES = 32  # each costs two divisions, and a step must stay cheap


def is_reduced(settings: Settings, reason: WorkingRow, conflict: WorkingRow, pivot: Lit) -> Bit:
    return settings.reduce_always or (
        reason.coefficient(pivot) > 1 and conflict.coefficient(negate(pivot)) > 1
    )


def reduce_both(
    settings: Settings, kind: Choice, reason: WorkingRow, conflict: WorkingRow, pivot: Lit
) -> None:
    if is_reduced(settings, reason, conflict, pivot):
        if settings.reduce_conflict:
            reduce(settings, kind, conflict, negate(pivot), reason)
        if settings.reduce_reason:
            reduce(settings, kind, reason, pivot, conflict)


def reduce(settings: Settings, kind: Choice, row: WorkingRow, pivot: Lit, other: WorkingRow) -> None:
    """Reduce either row of a step; `pivot` is the literal as it stands in that row."""
    if kind == Reduction.SATURATE:
        weaken_and_saturate(row, pivot, other)
    elif kind == Reduction.INEFFECTIVE:
        weaken_to_clause(row, pivot)
    elif kind == Reduction.COMBINED:
        _weaken_and_halve(row, pivot, other)
    else:
        _round(settings, kind, row, pivot, other)
    if settings.saturate_reduced:
        row.saturate()


def keeps_conflict(row: WorkingRow, pivot: Lit, other: WorkingRow) -> Bit:
    return row.slack() * other.coefficient(negate(pivot)) + other.slack() * row.coefficient(pivot) < 0


def weaken_and_saturate(row: WorkingRow, pivot: Lit, other: WorkingRow) -> None:
    """Generalized resolution: weaken the smallest non-falsified literals until the conflict is kept.

    They sum to less than the degree, so saturation never touches them and can wait until the end.
    """
    if not keeps_conflict(row, pivot, other):
        row.arrange()
        coef: Coef = row.coefficient(pivot)
        other_coef: Coef = other.coefficient(negate(pivot))
        other_slack: Huge = other.slack()
        pivot_is_free: Bit = row.trail.values[pivot] >= 0
        for place in range(row.size - 1, -1, -1):
            saturated: Coef = coef if coef < row.degree else narrow(row.degree)
            slack: Huge = row.slack() - (coef - saturated if pivot_is_free else 0)
            if slack * other_coef + other_slack * saturated < 0:
                break
            if row.trail.values[row.terms[place].lit] >= 0 and row.terms[place].lit != pivot:
                row.weaken(place, row.terms[place].coef)
        row.saturate()


def weaken_to_clause(row: WorkingRow, pivot: Lit) -> None:
    """Weaken every literal that the propagation or the conflict can do without."""
    row.arrange()
    spare: Huge = -row.slack() - 1 + (row.coefficient(pivot) if row.trail.values[pivot] >= 0 else 0)
    for place in range(row.size - 1, -1, -1):
        term: Term = row.terms[place]
        if term.lit == pivot:
            continue
        if row.trail.values[term.lit] >= 0:
            row.weaken(place, term.coef)
        elif term.coef <= spare:
            spare -= term.coef
            row.weaken(place, term.coef)
    row.saturate()
    row.divide(narrow(row.degree))


def _round(settings: Settings, kind: Choice, row: WorkingRow, pivot: Lit, other: WorkingRow) -> None:
    place = row.place_of(pivot)
    coef: Coef = row.terms[place].coef
    divisor: Coef = coef
    if settings.divisor != Divisor.PIVOT and row.trail.values[pivot] >= 0:
        slack: Huge = row.slack()
        divisor = narrow(slack) + 1 if slack > 0 else 1
        if settings.divisor == Divisor.FIT:
            divisor = _fitting_divisor(coef, other.coefficient(negate(pivot)), divisor)
        row.weaken(place, coef % divisor)
    if divisor > 1:
        if settings.weaken_up != WeakenUp.OFF and kind != Reduction.MIR and row.trail.values[pivot] >= 0:
            _weaken_unless_paid(settings, kind == Reduction.ROUND, row, pivot, other, divisor)
        else:
            row.weaken_remainders(divisor, kind == Reduction.ROUND, pivot)
        if kind == Reduction.MIR:
            row.round_mixed(divisor)
        else:
            row.divide(divisor)


def _weaken_unless_paid(
    settings: Settings, whole: Bit, reason: WorkingRow, pivot: Lit, conflict: WorkingRow, divisor: Coef
) -> None:
    """Division rounds up what is not weakened, and each such literal adds at most 1 to the slack.

    The conflict pays for that if it cancels the literal. So does slack that stays below the divisor
    (Lomis and others, "Improving Reduction Techniques in Pseudo-Boolean Conflict Analysis").
    """
    b: Coef = conflict.coefficient(negate(pivot))
    spare: Huge = divisor - 1 - max(reason.slack(), 0) if settings.weaken_up == WeakenUp.AFFORDABLE else 0
    conflict.index()
    for place in range(reason.size):
        term: Term = reason.terms[place]
        remainder: Coef = term.coef % divisor
        if remainder == 0 or reason.trail.values[term.lit] < 0:
            continue
        if reason.trail.values[term.lit] != 0 or conflict.coefficient(negate(term.lit)) < b:
            if divisor - remainder > spare:
                reason.weaken(place, term.coef if whole else remainder)
                continue
            spare -= divisor - remainder
        reason.announce(Event.ROUNDED_UP, term.lit, 0)


def _fitting_divisor(a: Coef, b: Coef, least: Coef) -> Coef:
    """The smallest divisor from `least` on whose quotient of a divides b, if a short search finds it."""
    divisor: Coef = max(least, a // (b + 1) + 1)
    for _ in range(DIVISOR_TRIES):
        if b % (a // divisor) == 0:
            return divisor
        divisor = a // (a // divisor) + 1
    divisor = a // gcd(a, b)
    return divisor if divisor >= least else a


def _weaken_and_halve(row: WorkingRow, pivot: Lit, other: WorkingRow) -> None:
    """Each round halves the pivot's coefficient, and at 1 the conflict is always kept."""
    while not keeps_conflict(row, pivot, other):
        row.weaken_remainders(2, False, pivot)
        row.divide(2)
        row.saturate()


def shrink(settings: Settings, row: WorkingRow) -> Bit:
    """Bring a conflicting row's coefficients back under the limit; true if they were over it."""
    if row.largest > settings.coefficient_limit:
        row.tally(row.level)
    if row.largest <= settings.coefficient_limit:
        return False
    divisor: Coef = row.largest
    if not settings.overflow_to_cardinality:
        divisor = (row.largest - 1) // settings.coefficient_limit + 1
    row.weaken_remainders(divisor, False, NO_LIT)
    row.divide(divisor)
    return True

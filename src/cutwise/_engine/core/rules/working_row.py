"""A row in the making, with the cutting-planes rules, and that of lowering.py, as its only mutators.

Each rule notes itself on the tape, a postfix program that the proof log can write out, so whatever
is built from the rules is sound and certified. Coefficients are positive, or 0 for a term that
is gone; they may take 63 bits, which holds the sum of two products of narrow numbers.

Two tallies spare analysis a pass over the row at each step. The rules keep them or mark them
stale; whoever changes the trail under the row calls `forget_tallies`.
"""

from __future__ import annotations

from collections.abc import Callable

import cython

from cutwise._engine.core.rules.proof import ProofLog
from cutwise._engine.core.rules.tape import Operation, Step
from cutwise._engine.core.state.kinds import NO_ID
from cutwise._engine.core.state.layout import HeaderAt, coefficient_at, literals_of
from cutwise._engine.core.state.literals import (
    FIXED,
    NO_LEVEL,
    NO_LIT,
    Term,
    Terms,
    negate,
    sort_terms,
    variable,
)
from cutwise._engine.core.state.trail import Trail
from cutwise._native.arithmetic import divide_up, narrow
from cutwise._native.library import CHECKED, memcpy, vector
from cutwise._native.pointers import Truths, Words
from cutwise._native.types import NOWHERE, Bit, Choice, Coef, Huge, Index, Level, Lit, ProofId


class WorkingRow:
    trail: Trail
    terms: vector[Term]
    size: Index
    degree: Huge
    largest: Coef  # no coefficient is larger, though all may be smaller
    has_units: Bit  # false only if no literal is fixed
    places: vector[Index]  # of each variable among the terms, while `indexed`
    indexed: Bit
    free: Huge  # the sum of the coefficients that are not falsified
    free_known: Bit
    level: Level  # the level that the next two describe, or NO_LEVEL
    level_sum: Huge  # the sum of the coefficients falsified at that level
    level_peak: Coef  # at least the largest of them
    taping: Bit
    tape: vector[Step]
    traced: Bit
    listener: Callable[[int, int, int], object]

    def __init__(self, trail: Trail) -> None:
        self.trail = trail
        self.level = NO_LEVEL

    def grow(self, variable_count: Index) -> None:
        self.terms.resize(variable_count + 1)

    # Starting a row

    def begin(self, degree: Huge, row_id: ProofId) -> None:
        """Start on a row that the proof knows by this number. Its terms follow."""
        self._unindex()
        self.size = 0
        self.degree = degree
        self.largest = 0
        self.has_units = True
        self.forget_tallies()
        self.tape.clear()
        self._note(Operation.PUSH_ROW, NO_LIT, row_id)

    def push(self, lit: Lit, coef: Coef) -> None:
        """State a term whose variable is new to the row."""
        self.terms[self.size] = Term(coef, lit)
        self.size += 1
        self.largest = max(self.largest, coef)

    def merge(self, lit: Lit, coef: Coef) -> None:
        """State a term of any sign, whose variable may be in the row already."""
        if coef < 0:
            self.degree -= coef
            lit, coef = negate(lit), -coef
        self.index()
        self._merge(lit, coef)

    def load(self, header: HeaderAt) -> None:
        """Start on a stored row that is not wide."""
        self.begin(header.degree, header.id)
        literals: Words = literals_of(header)
        values: Truths = self.trail.values.data()
        terms: Terms = self.terms.data()
        free: Coef = 0
        fixed: Index = 0
        for place in range(header.size):
            lit: Lit = literals[place]
            coef: Coef = coefficient_at(header, place)
            terms[place] = Term(coef, lit)
            free += coef if values[lit] >= 0 else 0
            fixed |= (values[lit] & 3) == FIXED
        self.size = header.size
        self.largest = coefficient_at(header, 0)
        self.has_units = fixed != 0
        self.free = free
        self.free_known = True

    def copy(self, other: WorkingRow) -> None:
        self.begin(other.degree, NO_ID)
        memcpy(self.terms.data(), other.terms.data(), 16 * other.size)
        self.size = other.size
        self.largest = other.largest
        self.has_units = other.has_units
        self.tape.clear()
        self._splice(other)

    def commit(self, proof: ProofLog) -> ProofId:
        """Write the derivation so far, and go on from the row that it yields."""
        if not proof.active:
            return NO_ID
        row_id = proof.derive(self.tape.data(), self.tape.size())
        if CHECKED and 0 < self.degree == narrow(self.degree):
            proof.expect(self.terms.data(), self.size, narrow(self.degree))
        self.tape.clear()
        self._note(Operation.PUSH_ROW, NO_LIT, row_id)
        return row_id

    # The rules

    def weaken(self, place: Index, amount: Coef) -> None:
        self._weaken(place, amount)

    def _weaken(self, place: Index, amount: Coef) -> None:
        term: Terms = self.terms.data() + place
        term[0].coef -= amount
        self.degree -= amount
        if self.trail.values[term[0].lit] >= 0:
            self.free -= amount
        else:
            self.level = NO_LEVEL
        if amount:
            self._note(Operation.WEAKEN_PARTLY if term[0].coef else Operation.WEAKEN, term[0].lit, amount)

    def weaken_remainders(self, divisor: Coef, whole: Bit, spared: Lit) -> None:
        """Weaken each non-falsified literal to a multiple of the divisor, or else away."""
        values: Truths = self.trail.values.data()
        terms: Terms = self.terms.data()
        for place in range(self.size):
            coef: Coef = terms[place].coef
            if values[terms[place].lit] >= 0 and terms[place].lit != spared:
                remainder: Coef = coef if coef < divisor else coef % divisor
                if remainder:
                    self._weaken(place, coef if whole else remainder)

    def drop_units(self) -> None:
        if self.has_units:
            values: Truths = self.trail.values.data()
            terms: Terms = self.terms.data()
            for place in range(self.size):
                term: Term = terms[place]
                if values[term.lit] == FIXED:
                    self._weaken(place, term.coef)
                elif values[term.lit] == -FIXED and term.coef:
                    terms[place].coef = 0
                    self._note(Operation.CANCEL_UNIT, term.lit, term.coef)
            self.has_units = False

    def drop_irrelevant(self, place: Index) -> None:
        """Remove a term that no model depends on, keeping the degree. This has no short proof."""
        term: Term = self.terms[place]
        self.terms[place].coef = 0
        self.forget_tallies()
        self._note(Operation.DROP, term.lit, term.coef)

    def saturate(self) -> None:
        if self.largest > self.degree:
            self.largest = narrow(self.degree) if self.degree > 0 else 0
            changed: Bit = False
            for place in range(self.size):
                changed |= self._cap(place)
            if changed:
                self._note(Operation.SATURATE, NO_LIT, 0)

    def multiply(self, factor: Coef) -> None:
        if factor != 1:
            terms: Terms = self.terms.data()
            for place in range(self.size):
                terms[place].coef *= factor
            self.degree *= factor
            self.largest *= factor
            self.free = self.free * factor if self.free_known else 0  # a stale tally could overflow
            self.level_sum = self.level_sum * factor if self.level != NO_LEVEL else 0
            self.level_peak = self.level_peak * factor if self.level != NO_LEVEL else 0
            self._note(Operation.MULTIPLY, NO_LIT, factor)

    def divide(self, divisor: Coef) -> None:
        if divisor != 1:
            terms: Terms = self.terms.data()
            values: Truths = self.trail.values.data()
            largest: Coef = 0
            free: Huge = 0
            for place in range(self.size):
                coef: Coef = terms[place].coef
                coef = (coef - 1) // divisor + 1 if coef > divisor else coef != 0
                terms[place].coef = coef
                largest = max(largest, coef)
                free += coef if values[terms[place].lit] >= 0 else 0
            self.degree = divide_up(self.degree, divisor)
            self.largest = largest
            self.free = free
            self.free_known = True
            self.level = NO_LEVEL
            self._note(Operation.DIVIDE, NO_LIT, divisor)

    def round_mixed(self, divisor: Coef) -> None:
        """Mixed-integer rounding, for a positive degree."""
        remainder: Coef = narrow(self.degree % divisor)
        if remainder:  # otherwise the rule changes nothing
            terms: Terms = self.terms.data()
            self.largest = 0
            for place in range(self.size):
                coef: Coef = terms[place].coef
                terms[place].coef = coef // divisor * remainder + min(coef % divisor, remainder)
                self.largest = max(self.largest, terms[place].coef)
            self.degree = divide_up(self.degree, divisor) * remainder
            self.forget_tallies()
            self._note(Operation.ROUND_MIXED, NO_LIT, divisor)

    def add(self, other: WorkingRow, factor: Coef, saturating: Bit) -> None:
        """Add a multiple of the other row, and saturate if asked, in time linear in its length."""
        self.index()
        before: Coef = self.largest
        self.degree += other.degree * factor
        terms: Terms = other.terms.data()
        for index in range(other.size):
            if terms[index].coef:
                self._merge(terms[index].lit, terms[index].coef * factor)
        self.has_units |= other.has_units
        if self.taping:
            self._splice(other)
            if factor != 1:
                self.tape.push_back(Step(factor, NO_LIT, Operation.MULTIPLY))
            self._note(Operation.ADD, NO_LIT, factor)
        if saturating and before <= self.degree < self.largest:
            self.largest = narrow(self.degree)
            changed: Bit = False
            for index in range(other.size):
                if terms[index].coef:
                    changed |= self._cap(self.places[variable(terms[index].lit)])
            if changed:
                self._note(Operation.SATURATE, NO_LIT, 0)
        elif saturating:
            self.saturate()

    # Reading the row

    def slack(self) -> Huge:
        if not self.free_known:
            self.tally(self.level)
        return self.free - self.degree

    def coefficient(self, lit: Lit) -> Coef:
        place = self.place_of(lit)
        return 0 if place == NOWHERE else self.terms[place].coef

    def place_of(self, lit: Lit) -> Index:
        if self.indexed:
            found: Index = self.places[variable(lit)]
            return found if found != NOWHERE and self.terms[found].lit == lit else NOWHERE
        terms: Terms = self.terms.data()
        for place in range(self.size):
            if terms[place].lit == lit:
                return place
        return NOWHERE

    def tally(self, level: Level) -> None:
        """Count afresh, making `largest` and `level_peak` exact."""
        self.level = level
        self.free = 0
        self.level_sum = 0
        self.level_peak = 0
        self.largest = 0
        self.free_known = True
        terms: Terms = self.terms.data()
        for place in range(self.size):
            term: Term = terms[place]
            self.largest = max(self.largest, term.coef)
            self._count(term.lit, term.coef, term.coef)

    def release(self, lit: Lit) -> None:
        """Keep the tallies right for a false literal that is about to be hidden."""
        coef: Coef = self.coefficient(lit)
        self._count(lit, -coef, 0)
        self.free += coef

    def forget_tallies(self) -> None:
        self.free_known = False
        self.level = NO_LEVEL

    # Arranging the terms, which leaves the row the same

    def index(self) -> None:
        if not self.indexed:
            self.places.resize(self.terms.size(), NOWHERE)
            for place in range(self.size):
                self.places[variable(self.terms[place].lit)] = place
            self.indexed = True

    def compact(self) -> None:
        """Remove the terms that are gone, making `largest` exact."""
        self._unindex()
        terms: Terms = self.terms.data()
        kept: Index = 0
        largest: Coef = 0
        for place in range(self.size):
            term: Term = terms[place]
            terms[kept] = term
            kept += term.coef != 0
            largest = max(largest, term.coef)
        self.size = kept
        self.largest = largest

    def arrange(self) -> None:
        """Compact, and put the largest coefficients first."""
        self.compact()
        terms: Terms = self.terms.data()
        for place in range(1, self.size):
            if terms[place].coef > terms[place - 1].coef:
                sort_terms(terms, self.size)
                break

    def _unindex(self) -> None:
        if self.indexed:
            for place in range(self.size):
                self.places[variable(self.terms[place].lit)] = NOWHERE
            self.indexed = False

    def _merge(self, lit: Lit, coef: Coef) -> None:
        place: Index = self.places[variable(lit)]
        if place == NOWHERE:
            place = self.size
            self.places[variable(lit)] = place
            self.terms[place] = Term(0, lit)
            self.size += 1
        term: Terms = self.terms.data() + place
        if term[0].lit != lit:
            cancelled: Coef = min(term[0].coef, coef)
            self.degree -= cancelled
            term[0].coef -= cancelled
            coef -= cancelled
            self._count(term[0].lit, -cancelled, 0)
        if coef:
            term[0].lit = lit
            term[0].coef += coef
            self.largest = max(self.largest, term[0].coef)
            self._count(lit, coef, term[0].coef)

    def _cap(self, place: Index) -> Bit:
        excess: Coef = self.terms[place].coef - self.largest
        if excess > 0:
            self.terms[place].coef = self.largest
            self.level_peak = min(self.level_peak, self.largest)
            self._count(self.terms[place].lit, -excess, 0)
        return excess > 0

    def _count(self, lit: Lit, change: Coef, coef: Coef) -> None:
        if self.trail.values[lit] >= 0:
            self.free += change
        elif self.trail.assignments[variable(lit)].level == self.level:
            self.level_sum += change
            self.level_peak = max(self.level_peak, coef)

    def _note(self, operation: Choice, lit: Lit, amount: Coef) -> None:
        if self.taping:
            self.tape.push_back(Step(amount, lit, operation))
            if self.traced:
                self.announce(operation, lit, amount)

    def announce(self, event: Choice, lit: Lit, amount: Coef) -> None:
        if self.traced:
            with cython.gil:
                self.listener(event, lit, amount)

    def _splice(self, other: WorkingRow) -> None:
        for step in other.tape:
            self.tape.push_back(step)

"""Integers that are written in bits, and an LP's solution read as such.

The LP may give a whole number as fractions of several bits, since their columns are parallel. Those
need no branching: the number is written out again. This only guides, so a wrong guess costs nothing.
"""

from __future__ import annotations

import cython

from cutwise._engine.core.state.literals import Term, variable
from cutwise._engine.lp.relaxation.relaxation import WHOLE, Relaxation
from cutwise._native.arithmetic import scramble
from cutwise._native.library import sort, vector
from cutwise._native.markers import for_python, inline, struct
from cutwise._native.types import NOWHERE, Bit, Bits, Coef, Index, Real, Var

LEAST_BITS = 3
NEARLY_WHOLE = 0.01  # in units of the lowest bit


@struct
class Digit:
    signature: Bits  # of its column, but for a factor
    weight: Coef  # that factor, a power of two
    var: Var


@inline
def precedes(a: Digit, b: Digit) -> Bit:
    if a.signature != b.signature:
        return a.signature < b.signature
    return a.weight > b.weight or (a.weight == b.weight and a.var < b.var)


class Numbers:
    lp: Relaxation
    digits: vector[Digit]  # those of one number together, the highest first
    firsts: vector[Index]  # of each variable, where its number begins among them, or NOWHERE

    def __init__(self, lp: Relaxation, given: int) -> None:
        self.lp = lp
        self.firsts.assign(lp.trail.variable_count, NOWHERE)
        self._sign_columns(given)
        sort(self.digits.data(), self.digits.data() + self.digits.size(), precedes)
        first: Index = 0
        while first < self.digits.size():
            end = self._end_of(first)
            is_number: Bit = end - first >= LEAST_BITS
            for place in range(first + 1, end):
                is_number &= self.digits[place].weight < self.digits[place - 1].weight
            for place in range(first, end if is_number else first):
                self.firsts[self.digits[place].var] = first
            first = end

    def _sign_columns(self, given: Index) -> None:
        """By the rows with a coefficient above 2, which leaves out the clauses that presolve adds."""
        found: vector[Digit] = vector[Digit]()
        found.resize(self.lp.trail.variable_count)
        for index in range(given):
            if self.lp.pool.largest[index] <= 2:
                continue
            for place in range(self.lp.pool.starts[index], self.lp.pool.starts[index + 1]):
                term: Term = self.lp.pool.terms[place]
                digit: Digit = found[variable(term.lit)]
                weight: Coef = digit.weight if digit.weight else term.coef & -term.coef
                ratio: Bits = cython.cast(Bits, 1024.0 * term.coef / weight)
                signature: Bits = digit.signature + scramble(scramble(2 * index + (term.lit & 1)) + ratio)
                found[variable(term.lit)] = Digit(signature, weight, variable(term.lit))
        for each in found:
            if each.weight:
                self.digits.push_back(each)

    def _end_of(self, first: Index) -> Index:
        end: Index = first + 1
        while end < self.digits.size() and self.digits[end].signature == self.digits[first].signature:
            end += 1
        return end

    def is_digit(self, var: int) -> bool:
        return self.firsts[var] != NOWHERE

    @for_python
    def tidy(self) -> None:
        self.write_out()

    def write_out(self) -> None:
        """Change the point, and strike the bits of whole numbers off its fractional variables."""
        kept: Index = 0
        for var in self.lp.fractional:
            if self.firsts[var] != NOWHERE and WHOLE < self.lp.point[var] < 1 - WHOLE:
                self._write_number(self.firsts[var])
            self.lp.fractional[kept] = var
            kept += WHOLE < self.lp.point[var] < 1 - WHOLE
        self.lp.fractional.resize(kept)

    def _write_number(self, first: Index) -> None:
        end = self._end_of(first)
        total: Real = NEARLY_WHOLE * self.digits[end - 1].weight
        for place in range(first, end):
            if self.lp.trail.values[2 * self.digits[place].var] == 0:
                total += self.digits[place].weight * self.lp.point[self.digits[place].var]
        if self._spend(first, end, total, False) < 2 * NEARLY_WHOLE * self.digits[end - 1].weight:
            self._spend(first, end, total, True)
        self.lp.basis.steps += 10 * (end - first)

    def _spend(self, first: Index, end: Index, total: Real, is_kept: Bit) -> Real:
        """Set the open bits from the highest down. Returns what is left over."""
        for place in range(first, end):
            digit: Digit = self.digits[place]
            if self.lp.trail.values[2 * digit.var] == 0:
                if is_kept:
                    self.lp.point[digit.var] = total >= digit.weight
                total -= digit.weight if total >= digit.weight else 0
        return total

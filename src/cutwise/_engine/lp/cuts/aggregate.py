"""A sum of the LP's rows in floats, and the search for a good way to round it.

The divisors and complements that are tried follow Marchand and Wolsey, "Aggregation and Mixed Integer
Rounding to Solve MIPs".
"""

from __future__ import annotations

import cython

from cutwise._engine.lp.cuts.rounding import Addend, Rounding
from cutwise._engine.lp.relaxation.relaxation import WHOLE, LpRow, Relaxation
from cutwise._engine.lp.relaxation.row_keeper import LEAST_DEPTH, RowKeeper
from cutwise._engine.lp.simplex.sparse import SparseVector
from cutwise._native.library import fabs, floor, sort, sqrt, vector
from cutwise._native.markers import struct
from cutwise._native.sorting import Ranked, ranks_higher
from cutwise._native.types import NOWHERE, Bit, Coef, Index, Real, Var

LEAST_FRACTION = 0.01  # of the right side; nearer to a whole number, the cut is weak or ill scaled
DIVISORS, HALVINGS, TOGGLES = 6, 3, 8  # tried for one sum
CLEARLY_DEEPER = 1.001  # times the best depth so far, so that rounding error decides nothing
LARGEST_DENOMINATOR = 1 << 32  # that is looked for
FINE_DIVISOR = 1 << 40  # where the weights have no common one


@struct
class Summand:
    coef: Real
    value: Real  # at the point
    length: Real  # squared: 1 for a literal, and more for a slack


class Aggregate:
    lp: Relaxation
    keeper: RowKeeper
    rounding: Rounding
    weights: vector[Ranked]  # of the LP's rows, in their own integers
    sums: SparseVector  # by column
    right_side: Real
    summands: vector[Summand]
    columns: vector[Index]  # of the first summands; the rest are slacks
    fractional: vector[Ranked]  # summands, the most fractional first
    toggled: vector[Var]
    complemented_side: Real

    def __init__(self, keeper: RowKeeper) -> None:
        self.lp, self.keeper = keeper.lp, keeper
        self.rounding = Rounding(self.lp)
        self.sums = SparseVector()
        self.sums.grow(self.lp.variables.size())

    def begin_sum(self) -> None:
        self.weights.clear()
        self.sums.wipe()
        self.right_side = 0

    def list_row(self, place: Index, weight: Real) -> None:
        """Without summing it, which is enough for `round_by`."""
        self.weights.push_back(Ranked(weight, place))

    def add_row(self, place: Index, weight: Real) -> None:
        self.list_row(place, weight)
        size: Index = self.lp.matrix.rows[place].size()
        self.sums.add_multiple(self.lp.matrix.rows[place].data(), size, weight * self.lp.rows[place].scale)
        self.right_side += weight * self.side_of(place)
        self.lp.basis.steps += 10 + 2 * size

    def is_at_top(self, place: Index) -> Bit:
        row: LpRow = self.lp.rows[place]
        return (
            row.upper != NOWHERE
            and row.low < row.high
            and 2 * self.lp.activity_of(place) > row.low + row.high
        )

    def is_equality(self, place: Index) -> Bit:
        return self.lp.rows[place].upper != NOWHERE and self.lp.rows[place].low == self.lp.rows[place].high

    def side_of(self, place: Index) -> Coef:
        """The bound that is nearer to the point."""
        return self.lp.rows[place].high if self.is_at_top(place) else self.lp.rows[place].low

    def slack_of(self, place: Index) -> Real:
        return fabs(self.lp.activity_of(place) - self.side_of(place))

    def round_best(self) -> Bit:
        """Look for a divisor. True if a cut came of it."""
        self._list_summands()
        best: Real = LEAST_DEPTH
        divisor: Real = 0
        for rank in range(min(self.fractional.size(), DIVISORS)):
            candidate: Real = fabs(self.summands[self.fractional[rank].item].coef)
            depth = self._depth(candidate) if candidate != divisor else 0
            if depth > best:
                best, divisor = depth, candidate
        if self.weights.size() == 1 and not self.fractional.empty():
            candidate = self.lp.pool.largest[self.lp.rows[self.weights[0].item].lower] + 1
            depth = self._depth(candidate)
            if depth > best:
                best, divisor = depth, candidate
        if divisor == 0:
            return False
        candidate = divisor
        for _ in range(HALVINGS):
            candidate /= 2
            depth = self._depth(candidate)
            if depth > CLEARLY_DEEPER * best:
                best, divisor = depth, candidate
        self._try_toggles(divisor, best)
        return self.round_by(divisor)

    def round_by(self, divisor: Real) -> Bit:
        denominator = self._common_denominator(divisor)
        self.rounding.addends.clear()
        for weight in self.weights:
            part: Real = weight.score / divisor
            if not self.is_equality(weight.item) or fabs(part) > 1:
                part -= floor(part + 0.5)  # a whole multiple of a row changes no rounding
            self._hand_over(weight.item, cython.cast(Coef, floor(part * denominator + 0.5)))
        index = self.rounding.round_sum(denominator)
        for var in self.toggled:
            self.rounding.is_toggled[var] = False
        self.toggled.clear()
        if index != NOWHERE:
            self.keeper.offer_cut(index)
        return index != NOWHERE

    def _hand_over(self, place: Index, factor: Coef) -> None:
        row: LpRow = self.lp.rows[place]
        if factor and self.is_at_top(place):
            self.rounding.addends.push_back(Addend(-factor, row.upper, NOWHERE))
        elif factor:
            self.rounding.addends.push_back(
                Addend(factor, row.lower, row.upper if self.is_equality(place) else NOWHERE)
            )

    def _common_denominator(self, divisor: Real) -> Coef:
        """By continued fractions. A small one gives a cut with small numbers."""
        common: Real = 1
        for weight in self.weights:
            part: Real = weight.score / divisor * common
            tolerance: Real = 1e-9 * common / self.lp.rows[weight.item].scale
            part -= floor(part)
            rest: Real = part
            earlier: Real = 0
            denominator: Real = 1
            while fabs(part * denominator - floor(part * denominator + 0.5)) > tolerance * denominator:
                if rest < 1e-12:
                    return FINE_DIVISOR
                earlier, denominator = denominator, floor(1 / rest) * denominator + earlier
                rest = 1 / rest - floor(1 / rest)
                if common * denominator > LARGEST_DENOMINATOR:
                    return FINE_DIVISOR
            common *= denominator
        return cython.cast(Coef, common)

    def _list_summands(self) -> None:
        self.summands.clear()
        self.columns.clear()
        self.fractional.clear()
        self.complemented_side = self.right_side
        for position in range(self.sums.count):
            column: Index = self.sums.support[position]
            coef: Real = self.sums.values[column]
            value: Real = self.lp.point[self.lp.variables[column]]
            if fabs(coef) > 1e-9:
                if WHOLE < value < 1 - WHOLE:
                    self.fractional.push_back(
                        Ranked(min(value, 1 - value) * sqrt(fabs(coef)), self.columns.size())
                    )
                self.complemented_side -= coef if value > 0.5 else 0
                self.summands.push_back(
                    Summand(-coef, 1 - value, 1) if value > 0.5 else Summand(coef, value, 1)
                )
                self.columns.push_back(column)
        sort(self.fractional.data(), self.fractional.data() + self.fractional.size(), ranks_higher)
        for weight in self.weights:
            if not self.is_equality(weight.item):
                coef = weight.score if self.is_at_top(weight.item) else -weight.score
                scale: Real = self.lp.rows[weight.item].scale
                self.summands.push_back(Summand(coef, self.slack_of(weight.item), 2 * scale * scale))
        self.lp.basis.steps += 20 + 8 * self.summands.size()

    def _depth(self, divisor: Real) -> Real:
        """About how far the cut would be from the point."""
        inverse: Real = 1 / divisor
        side: Real = self.complemented_side * inverse
        fraction: Real = side - floor(side)
        if not (LEAST_FRACTION < fraction < 1 - LEAST_FRACTION / 100 and fabs(side) < 1e9):
            return 0
        missing: Real = floor(side) + 1
        square: Real = 1e-9
        steepness: Real = 1 / fraction
        for summand in self.summands:
            coef: Real = summand.coef * inverse
            whole: Real = floor(coef)
            coef = whole + min((coef - whole) * steepness, 1.0)
            missing -= coef * summand.value
            square += coef * coef * summand.length
        self.lp.basis.steps += 10 + 4 * self.summands.size()
        return missing / sqrt(square)

    def _try_toggles(self, divisor: Real, best: Real) -> None:
        for rank in range(min(self.fractional.size(), TOGGLES)):
            place: Index = self.fractional[rank].item
            self._toggle(place)
            depth = self._depth(divisor)
            if depth > CLEARLY_DEEPER * best:
                best = depth
                self.toggled.push_back(self.lp.variables[self.columns[place]])
                self.rounding.is_toggled[self.toggled.back()] = True
            else:
                self._toggle(place)

    def _toggle(self, place: Index) -> None:
        self.complemented_side -= self.summands[place].coef
        self.summands[place] = Summand(-self.summands[place].coef, 1 - self.summands[place].value, 1)

"""Sparse vectors, and the two kinds of matrix whose product is the inverse of a basis."""

from __future__ import annotations

from typing import TypeAlias

from cutwise._native.library import Pointer, fabs, leading_zeros, vector
from cutwise._native.markers import struct
from cutwise._native.pointers import Reals, Words
from cutwise._native.types import Bit, Bits, Count, Index, Real

NEGLIGIBLE = 1e-13
TRACE = 1e-200  # stands for a sum that cancelled, so that its index is not listed twice
HUGE_REAL = 1e300


@struct
class Entry:
    value: Real
    index: Index
    mirror: Index  # in a matrix that is kept both ways, its place in the other


Entries: TypeAlias = Pointer[Entry]


class SparseVector:
    """Only the first `count` indices of the support may have values other than 0."""

    values: vector[Real]
    support: vector[Index]
    count: Index
    is_dense: Bit  # as it usually turns out, so that solving had better visit every index

    def grow(self, size: Index) -> None:
        self.values.resize(size + 1)
        self.support.resize(size + 1)

    def wipe(self) -> None:
        values: Reals = self.values.data()
        support: Words = self.support.data()
        for place in range(self.count):
            values[support[place]] = 0
        self.count = 0

    def increase(self, index: Index, amount: Real) -> None:
        value: Real = self.values[index]
        self.support[self.count] = index
        self.count += value == 0
        value += amount
        self.values[index] = value if value != 0 else TRACE

    def add_multiple(self, entries: Entries, size: Index, factor: Real) -> None:
        values: Reals = self.values.data()
        support: Words = self.support.data()
        count: Index = self.count
        for place in range(size):
            index: Index = entries[place].index
            value: Real = values[index]
            support[count] = index
            count += value == 0
            value += factor * entries[place].value
            values[index] = value if value != 0 else TRACE
        self.count = count

    def relist(self) -> Count:
        """After values were changed directly."""
        values: Reals = self.values.data()
        support: Words = self.support.data()
        count: Index = 0
        for index in range(self.values.size() - 1):
            support[count] = index
            count += values[index] != 0
        self.count = count
        return self.values.size()

    def take_from(self, other: SparseVector) -> None:
        self.wipe()
        for place in range(other.count):
            self.support[place] = other.support[place]
            self.values[other.support[place]] = other.values[other.support[place]]
        self.count = other.count


def add_densely(values: Reals, entries: Entries, size: Index, factor: Real) -> None:
    for place in range(size):
        values[entries[place].index] += factor * entries[place].value


def dot_product(entries: Entries, size: Index, values: Reals) -> Real:
    """In two halves, so that the additions overlap."""
    even: Real = entries[size - 1].value * values[entries[size - 1].index] if size & 1 else 0
    odd: Real = 0
    for place in range(1, size, 2):
        even += entries[place - 1].value * values[entries[place - 1].index]
        odd += entries[place].value * values[entries[place].index]
    return even + odd


class Triangle:
    """A triangular system. Once an unknown is found, its line's multiples are taken from later ones."""

    lines: vector[vector[Entry]]
    inverses: vector[Real]  # of the diagonal
    sequence: vector[Index]  # the unknowns in the order of solving, with `size` in the gaps
    ranks: vector[Index]
    first: Index
    end: Index
    size: Index
    waiting: vector[Bits]  # a bit for each rank: a queue that costs next to nothing when empty

    def reset(self, size: Index, spare: Index) -> None:
        """There is room to move so many unknowns to either end."""
        self.size = size
        self.lines.resize(size)
        for index in range(size):
            self.lines[index].clear()
        self.inverses.assign(size, 1)
        self.ranks.resize(size)
        self.sequence.resize(size + 2 * spare)
        self.waiting.assign((size + 2 * spare) // 64 + 1, 0)
        self.first, self.end = spare, spare + size

    def place_at(self, index: Index, rank: Index) -> None:
        self.sequence[rank] = index
        self.ranks[index] = rank

    def move_to_front(self, index: Index) -> None:
        self.sequence[self.ranks[index]] = self.size
        self.first -= 1
        self.place_at(index, self.first)

    def move_to_back(self, index: Index) -> None:
        self.sequence[self.ranks[index]] = self.size
        self.place_at(index, self.end)
        self.end += 1

    def erase(self, line: Index, index: Index) -> Count:
        entries: Entries = self.lines[line].data()
        place: Index = self.lines[line].size() - 1
        last: Index = place
        while entries[place].index != index:
            place -= 1
        entries[place] = entries[last]
        self.lines[line].pop_back()
        return 3 + (last - place) // 2

    def substitute(self, target: SparseVector) -> Count:
        """Solve in place, and return the steps taken."""
        return self._visit_all(target) if target.is_dense else self._visit_reached(target)

    def _visit_all(self, target: SparseVector) -> Count:
        values: Reals = target.values.data()
        support: Words = target.support.data()
        sequence: Words = self.sequence.data()
        count: Index = 0
        steps: Count = self.end - self.first
        for rank in range(self.first, self.end):
            index: Index = sequence[rank]
            if self._solve_for(values, index):
                support[count] = index
                count += 1
                size: Index = self.lines[index].size()
                add_densely(values, self.lines[index].data(), size, -values[index])
                steps += 6 + size
        target.count = count
        return steps

    def _visit_reached(self, target: SparseVector) -> Count:
        values: Reals = target.values.data()
        support: Words = target.support.data()
        ranks: Words = self.ranks.data()
        waiting: Pointer[Bits] = self.waiting.data()
        top: Bits = 1
        top <<= 63
        for place in range(target.count):
            waiting[ranks[support[place]] >> 6] |= top >> (ranks[support[place]] & 63)
        count: Index = 0
        steps: Count = target.count + (self.end - self.first) // 64
        for word in range(self.first >> 6, (self.end >> 6) + 1):
            while waiting[word]:
                offset: Index = leading_zeros(waiting[word])
                waiting[word] ^= top >> offset
                index: Index = self.sequence[64 * word + offset]
                if self._solve_for(values, index):
                    support[count] = index
                    count += 1
                    value: Real = values[index]
                    entries: Entries = self.lines[index].data()
                    size: Index = self.lines[index].size()
                    for place in range(size):
                        other: Index = entries[place].index
                        values[other] -= value * entries[place].value
                        waiting[ranks[other] >> 6] |= top >> (ranks[other] & 63)
                    steps += 10 + 2 * size
        target.count = count
        return steps

    def _solve_for(self, values: Reals, index: Index) -> Bit:
        """Divide by the diagonal. False if the value is negligible, and so becomes 0."""
        if fabs(values[index]) > NEGLIGIBLE:
            values[index] *= self.inverses[index]
            return True
        values[index] = 0
        return False


class Etas:
    """Matrices that differ from the identity in one row, or, transposed, in one column."""

    entries: vector[Entry]
    ends: vector[Index]
    pivots: vector[Index]

    def forget(self) -> None:
        self.entries.clear()
        self.ends.assign(1, 0)
        self.pivots.clear()

    def extend_by(self, source: SparseVector, pivot: Index, factor: Real, diagonal: Real) -> None:
        """The new one has the source times the factor off its diagonal."""
        for place in range(source.count):
            index: Index = source.support[place]
            if index != pivot and fabs(source.values[index]) > NEGLIGIBLE:
                self.entries.push_back(Entry(factor * source.values[index], index, 0))
        if diagonal != 1:
            self.entries.push_back(Entry(diagonal - 1, pivot, 0))
        self.ends.push_back(self.entries.size())
        self.pivots.push_back(pivot)

    def as_rows(self, target: SparseVector, backwards: Bit) -> Count:
        count: Index = self.pivots.size()
        for step in range(count):
            eta: Index = count - 1 - step if backwards else step
            first: Index = self.ends[eta]
            total = dot_product(self.entries.data() + first, self.ends[eta + 1] - first, target.values.data())
            if total != 0:
                target.increase(self.pivots[eta], total)
        return 3 * count + self.entries.size()

    def as_columns(self, target: SparseVector, backwards: Bit) -> Count:
        count: Index = self.pivots.size()
        steps: Count = count
        for step in range(count):
            eta: Index = count - 1 - step if backwards else step
            value: Real = target.values[self.pivots[eta]]
            if fabs(value) > NEGLIGIBLE:
                first: Index = self.ends[eta]
                if target.is_dense:
                    add_densely(
                        target.values.data(), self.entries.data() + first, self.ends[eta + 1] - first, value
                    )
                else:
                    target.add_multiple(self.entries.data() + first, self.ends[eta + 1] - first, value)
                steps += (2 - target.is_dense) * (self.ends[eta + 1] - first)
        return steps + (target.relist() if target.is_dense and count else 0)

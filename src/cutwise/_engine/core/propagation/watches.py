"""Which rows to visit when a literal becomes false. Lists are indexed by that literal.

A clause watches its first two literals, and a cardinality row its first degree + 1. If a watch is
false and has been visited, every unwatched literal was false no later, or the row is satisfied.

A general row has a slot, whose margin is the sum of its watched coefficients, less the visited
false ones, its degree and its largest coefficient. While the margin is not negative the row cannot
propagate. Otherwise every non-falsified literal is watched. A literal is visited once `row_head`
has passed its negation, and backtracking restores the margins. A COUNTED or WIDE row watches all its
literals; a WATCHED row marks those it does not watch by a negative coefficient.
"""

from __future__ import annotations

from typing import TypeAlias

import cython

from cutwise._engine.core.state.kinds import NARROW_LIMIT, NO_ROW, Kind
from cutwise._engine.core.state.layout import HeaderAt, coefficients_of, header_at, literals_of
from cutwise._engine.core.state.literals import Occurrence, Occurrences, negate, variable
from cutwise._engine.core.state.store import Store
from cutwise._engine.core.state.trail import Trail
from cutwise._native.library import Pointer, vector
from cutwise._native.markers import inline, struct
from cutwise._native.pointers import Longs, Words
from cutwise._native.sorting import sort_keys
from cutwise._native.types import Bit, Coef, Count, Index, Lit, Row


@struct
class Watch:
    blocker: Lit  # for a cardinality row, the watched literal's place in it
    row: Row  # complemented for a binary clause


@inline
def watched_row(watch: Watch) -> Row:
    return ~watch.row if watch.row < 0 else watch.row


@struct
class Slot:
    epoch: Count
    row: Row
    scanned: Index


WatchArray: TypeAlias = Pointer[Watch]
WatchList: TypeAlias = Pointer[vector[Watch]]


class Watches:
    trail: Trail
    store: Store
    clauses: vector[vector[Watch]]
    cardinalities: vector[vector[Watch]]
    generals: vector[vector[Occurrence]]
    margins: vector[Coef]
    slots: vector[Slot]
    free_slots: vector[Index]
    has_rows: Bit  # other than clauses
    clause_head: Index
    row_head: Index
    epoch: Count  # changes whenever literals are unassigned
    ranking: vector[Coef]

    def __init__(self, trail: Trail, store: Store) -> None:
        self.trail = trail
        self.store = store

    def grow(self, variable_count: Index) -> None:
        self.clauses.resize(2 * variable_count)
        if self.has_rows:
            self.cardinalities.resize(2 * variable_count)
            self.generals.resize(2 * variable_count)

    def attach(self, row: Row) -> None:
        header = header_at(self.store.arena.data(), row)
        if header.kind == Kind.CLAUSE:
            self._attach_clause(header, row)
        else:
            if not self.has_rows:
                self.has_rows = True
                self.row_head = self.clause_head
                self.grow(self.trail.variable_count)
            if header.kind == Kind.CARDINALITY:
                self._attach_cardinality(header, row)
            else:
                self._attach_general(header, row)

    def _attach_clause(self, header: HeaderAt, row: Row) -> None:
        literals: Words = literals_of(header)
        if header.size > 1:
            for watch in range(2):
                best: Index = watch
                if self.trail.values[literals[watch]] < 0:
                    for place in range(watch + 1, header.size):
                        if self._lifetime(literals[place]) > self._lifetime(literals[best]):
                            best = place
                literals[watch], literals[best] = literals[best], literals[watch]
            header.cursor = 2
            tagged: Row = ~row if header.size == 2 else row
            self.clauses[literals[0]].push_back(Watch(literals[1], tagged))
            self.clauses[literals[1]].push_back(Watch(literals[0], tagged))

    def _attach_cardinality(self, header: HeaderAt, row: Row) -> None:
        literals: Words = literals_of(header)
        count: Index = min(header.degree + 1, header.size)
        free: Index = 0
        self.ranking.clear()
        for place in range(header.size):
            lit: Lit = literals[place]
            if self.trail.values[lit] >= 0:
                literals[free] = lit
                free += 1
            else:
                self.ranking.push_back(self._lifetime(lit) << 32 | lit)
        if free < count:
            sort_keys(self.ranking.data(), self.ranking.size())
        for place in range(free, header.size):
            literals[place] = self.ranking[header.size - 1 - place] & NARROW_LIMIT
        header.cursor = count
        for place in range(count):
            self.cardinalities[literals[place]].push_back(Watch(place, row))

    def _attach_general(self, header: HeaderAt, row: Row) -> None:
        if self.free_slots.empty():
            self.free_slots.push_back(self.slots.size())
            self.slots.push_back(Slot(0, NO_ROW, 0))
            self.margins.push_back(0)
        slot: Index = self.free_slots.back()
        self.free_slots.pop_back()
        header.slot = slot
        self.slots[slot] = Slot(self.epoch, row, 0)
        literals: Words = literals_of(header)
        coefs: Words = coefficients_of(header)
        missing: Coef = header.degree + coefs[0]
        self.margins[slot] = -missing
        self.ranking.clear()
        for place in range(header.size):
            if header.kind != Kind.WATCHED or (missing > 0 and self.trail.values[literals[place]] >= 0):
                missing -= coefs[place]
                self._watch_term(slot, literals[place], coefs[place], place)
            else:
                coefs[place] = -coefs[place]
                if missing > 0:
                    self.ranking.push_back(self._lifetime(literals[place]) << 32 | place)
        if missing > 0:
            sort_keys(self.ranking.data(), self.ranking.size())
        while missing > 0 and not self.ranking.empty():
            place = self.ranking.back() & NARROW_LIMIT
            self.ranking.pop_back()
            coefs[place] = -coefs[place]
            missing -= coefs[place]
            self._watch_term(slot, literals[place], coefs[place], place)

    def _watch_term(self, slot: Index, lit: Lit, coef: Coef, place: Index) -> None:
        self.generals[lit].push_back(Occurrence(slot, coef, place))
        if self._lifetime(lit) >= self.row_head:
            self.margins[slot] += coef

    def _lifetime(self, lit: Lit) -> Coef:
        """For how much of the trail the literal is not false."""
        if self.trail.values[lit] >= 0:
            return NARROW_LIMIT
        return self.trail.assignments[variable(lit)].position

    def detach(self, row: Row) -> None:
        """Stop watching one row. For many, a compaction is quicker."""
        header = header_at(self.store.arena.data(), row)
        literals: Words = literals_of(header)
        for place in range(header.size):
            lit: Lit = literals[place]
            if header.kind == Kind.CLAUSE:
                if place < 2:
                    _remove_watch(cython.address(self.clauses[lit]), ~row if header.size == 2 else row)
            elif header.kind == Kind.CARDINALITY:
                _remove_watch(cython.address(self.cardinalities[lit]), row)
            else:
                count: Index = self.generals[lit].size()
                for index in range(count - 1, -1, -1):
                    if self.generals[lit][index].slot == header.slot:
                        self.generals[lit][index] = self.generals[lit].back()
                        self.generals[lit].pop_back()
                        break

    def restore_margins(self, trail_size: Index) -> None:
        """Give back the coefficients of the literals that a backjump to this trail size unassigns."""
        if self.has_rows:
            margins: Longs = self.margins.data()
            for position in range(trail_size, self.row_head):
                falsified: Lit = negate(self.trail.literals[position])
                generals: Occurrences = self.generals[falsified].data()
                for index in range(self.generals[falsified].size()):
                    margins[generals[index].slot] += generals[index].coef
        self.row_head = min(self.row_head, trail_size)
        self.clause_head = min(self.clause_head, trail_size)
        self.epoch += 1

    def follow_moves(self) -> None:
        """During a compaction, point at the rows' new places and forget the deleted ones."""
        for slot in range(self.slots.size()):
            if self.slots[slot].row != NO_ROW:
                self.slots[slot].row = self.store.moved(self.slots[slot].row)
                if self.slots[slot].row == NO_ROW:
                    self.free_slots.push_back(slot)
        for lit in range(2 * self.trail.variable_count):
            self._follow(cython.address(self.clauses[lit]))
            if self.has_rows:
                self._follow(cython.address(self.cardinalities[lit]))
                kept: Index = 0
                for occurrence in self.generals[lit]:
                    if self.slots[occurrence.slot].row != NO_ROW:
                        self.generals[lit][kept] = occurrence
                        kept += 1
                self.generals[lit].resize(kept)
                if _is_oversized(self.generals[lit].capacity(), kept):
                    self.generals[lit].shrink_to_fit()

    def _follow(self, watch_list: WatchList) -> None:
        watches: WatchArray = watch_list[0].data()
        kept: Index = 0
        binaries: Index = 0
        for index in range(watch_list[0].size()):
            watch: Watch = watches[index]
            row: Row = self.store.moved(watched_row(watch))
            if row == NO_ROW:
                continue
            if watch.row < 0:  # binary clauses go first: they give the shortest reasons
                watches[kept] = watches[binaries]
                watches[binaries] = Watch(watch.blocker, ~row)
                binaries += 1
            else:
                watches[kept] = Watch(watch.blocker, row)
            kept += 1
        watch_list[0].resize(kept)
        if _is_oversized(watch_list[0].capacity(), kept):
            watch_list[0].shrink_to_fit()


def _is_oversized(capacity: Count, size: Count) -> Bit:
    """Unless it is shrunk, a list keeps the room of its peak for good."""
    return capacity > 16 + 6 * size


def _remove_watch(watches: WatchList, row: Row) -> None:
    count: Index = watches[0].size()
    for index in range(count - 1, -1, -1):
        if watches[0][index].row == row:
            watches[0][index] = watches[0].back()
            watches[0].pop_back()
            break

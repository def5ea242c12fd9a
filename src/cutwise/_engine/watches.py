"""Which rows to visit when a literal becomes false. Lists are indexed by that literal.

A clause watches its first two literals, and a cardinality row its first degree + 1. If a watch is
false and has been visited, every unwatched literal was false no later, or the row is satisfied.

A general row has a slot, whose margin is the sum of its watched coefficients, less those charged,
less its degree and its largest coefficient. While the margin is not negative the row cannot
propagate. Otherwise every non-falsified literal is watched. A literal is charged once `row_head`
has passed its negation, and backtracking refunds it. A COUNTED or WIDE row watches all its
literals; a WATCHED row marks those it does not watch by a negative coefficient.
"""

from __future__ import annotations

import cython

if not cython.compiled:
    from cutwise._engine.native import (
        CARDINALITY,
        CLAUSE,
        NARROW_LIMIT,
        NO_ROW,
        WATCHED,
        Bit,
        Charge,
        ChargeAt,
        Coef,
        Count,
        HeaderAt,
        Index,
        Lit,
        Longs,
        Row,
        Slot,
        Watch,
        WatchAt,
        WatchList,
        Words,
        coefficients_of,
        header_at,
        literals_of,
        negate,
        sort_keys,
        variable,
        vector,
    )
    from cutwise._engine.store import Store
    from cutwise._engine.trail import Trail


class Watches:
    if not cython.compiled:
        trail: Trail
        store: Store
        clauses: vector[vector[Watch]]
        cardinalities: vector[vector[Watch]]
        charges: vector[vector[Charge]]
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
            self.charges.resize(2 * variable_count)

    def attach(self, row: Row) -> None:
        header = header_at(self.store.arena.data(), row)
        if header.kind == CLAUSE:
            self._attach_clause(header, row)
        else:
            if not self.has_rows:
                self.has_rows = True
                self.row_head = self.clause_head
                self.grow(self.trail.variable_count)
            if header.kind == CARDINALITY:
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
            if header.kind != WATCHED or (missing > 0 and self.trail.values[literals[place]] >= 0):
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
        self.charges[lit].push_back(Charge(slot, coef, place))
        if self._lifetime(lit) >= self.row_head:
            self.margins[slot] += coef

    def _lifetime(self, lit: Lit) -> Coef:
        """For how much of the trail the literal is not false."""
        if self.trail.values[lit] >= 0:
            return NARROW_LIMIT
        return self.trail.assignments[variable(lit)].position

    def detach(self, row: Row) -> None:
        """Stop watching one row. For many, `follow_moves` after a compaction is quicker."""
        header = header_at(self.store.arena.data(), row)
        literals: Words = literals_of(header)
        for place in range(header.size):
            lit: Lit = literals[place]
            if header.kind == CLAUSE:
                if place < 2:
                    _remove_watch(cython.address(self.clauses[lit]), ~row if header.size == 2 else row)
            elif header.kind == CARDINALITY:
                _remove_watch(cython.address(self.cardinalities[lit]), row)
            else:
                count: Index = self.charges[lit].size()
                for index in range(count - 1, -1, -1):
                    if self.charges[lit][index].slot == header.slot:
                        self.charges[lit][index] = self.charges[lit].back()
                        self.charges[lit].pop_back()
                        break

    def refund(self, trail_size: Index) -> None:
        """Undo the charges of the literals that a backjump to this trail size unassigns."""
        if self.has_rows:
            margins: Longs = self.margins.data()
            for position in range(trail_size, self.row_head):
                falsified: Lit = negate(self.trail.literals[position])
                charges: ChargeAt = self.charges[falsified].data()
                for index in range(self.charges[falsified].size()):
                    margins[charges[index].slot] += charges[index].coef
        self.row_head = min(self.row_head, trail_size)
        self.clause_head = min(self.clause_head, trail_size)
        self.epoch += 1

    def follow_moves(self) -> None:
        """After a compaction, point at the rows' new places and forget the deleted ones."""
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
                for charge in self.charges[lit]:
                    if self.slots[charge.slot].row != NO_ROW:
                        self.charges[lit][kept] = charge
                        kept += 1
                self.charges[lit].resize(kept)
                if _is_oversized(self.charges[lit].capacity(), kept):
                    self.charges[lit].shrink_to_fit()

    def _follow(self, watch_list: WatchList) -> None:
        watches: WatchAt = watch_list[0].data()
        old: Longs = self.store.spare.data()
        kept: Index = 0
        binaries: Index = 0
        for index in range(watch_list[0].size()):
            watch: Watch = watches[index]
            row: Row = header_at(old, ~watch.row if watch.row < 0 else watch.row).cursor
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

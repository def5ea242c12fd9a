"""The clauses from which cardinality rows are recovered, and their removal afterwards."""

from __future__ import annotations

from collections.abc import Sequence

import cython

from cutwise._engine.core.propagation.database import Database
from cutwise._engine.core.propagation.watches import watched_row
from cutwise._engine.core.rules.working_row import WorkingRow
from cutwise._engine.core.search.engine import Engine
from cutwise._engine.core.state.kinds import NO_ID, Kind, Origin
from cutwise._engine.core.state.layout import HeaderAt, header_at, literals_of
from cutwise._engine.core.state.literals import negate
from cutwise._engine.core.state.store import Store
from cutwise._native.arithmetic import pick_below
from cutwise._native.library import vector
from cutwise._native.markers import for_python
from cutwise._native.types import NOWHERE, Bit, Byte, Count, Index, Lit, Row

BUCKETS = 24  # for each clause, so that few hashes collide


class GivenClauses:
    engine: Engine
    store: Store
    database: Database
    counts: vector[Byte]

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.database = engine.database
        self.store = engine.database.store

    def of_size(self, shortest: int, longest: int) -> list[list[int]]:
        low: Index = shortest
        high: Index = longest
        found = []
        for row in self.store.rows:
            header = header_at(self.store.arena.data(), row)
            if _is_given_clause(header) and low <= header.size <= high:
                found.append([literals_of(header)[place] for place in range(header.size)])
        return found

    def overlapping(self, size: int) -> list[list[int]]:
        """The clauses of this size that may spell out a cardinality row with others, and a few more.

        Whichever literal such a clause leaves out, a second clause has the rest. Hashes of those are counted.
        """
        rows: vector[Row] = vector[Row]()
        for row in self.store.rows:
            header = header_at(self.store.arena.data(), row)
            if _is_given_clause(header) and header.size == cython.cast(Index, size):
                rows.push_back(row)
        self.counts.assign(BUCKETS * rows.size() + 1, 0)
        for row in rows:
            header = header_at(self.store.arena.data(), row)
            for place in range(header.size):
                bucket = self._bucket(header, place)
                self.counts[bucket] = min(self.counts[bucket] + 1, 2)
        found = []
        for row in rows:
            header = header_at(self.store.arena.data(), row)
            is_shared: Bit = True
            for place in range(header.size):
                is_shared &= self.counts[self._bucket(header, place)] == 2
            if is_shared:
                found.append([literals_of(header)[place] for place in range(header.size)])
        return found

    def _bucket(self, header: HeaderAt, left_out: Index) -> Count:
        total: Count = 0
        for place in range(header.size):
            total += 0 if place == left_out else pick_below(1 << 30, literals_of(header)[place])
        return total % self.counts.size()

    def excluded_by_binaries(self, literal: int) -> set[int]:
        """The literals that a binary clause forbids together with this one."""
        lit: Lit = literal
        return {
            negate(watch.blocker) for watch in self.database.watches.clauses[negate(lit)] if watch.row < 0
        }

    def remove_within(self, literals: Sequence[int], size: int) -> None:
        """Mark the clauses of this size that hold only these literals. `collect` must follow."""
        members: WorkingRow = self.engine.scratch
        members.begin(0, NO_ID)
        for literal in literals:
            members.push(literal, 1)
        members.index()
        wanted: Index = size
        for index in range(members.size):
            for watch in self.database.watches.clauses[members.terms[index].lit]:
                if members.place_of(watch.blocker) != NOWHERE:
                    header = header_at(self.store.arena.data(), watched_row(watch))
                    inside: Bit = header.size == wanted and not header.deleted
                    for place in range(header.size if inside else 0):
                        inside &= members.place_of(literals_of(header)[place]) != NOWHERE
                    if inside:
                        self.database.remove(header)

    @for_python
    def collect(self) -> None:
        self.database.collect()


def _is_given_clause(header: HeaderAt) -> Bit:
    return header.kind == Kind.CLAUSE and header.origin == Origin.GIVEN and not header.deleted

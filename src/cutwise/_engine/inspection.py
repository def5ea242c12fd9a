"""Looking into an engine from plain Python, between its slices of search."""

from __future__ import annotations

from collections.abc import Sequence

import cython

if not cython.compiled:
    from cutwise._engine.database import Database
    from cutwise._engine.engine import Engine
    from cutwise._engine.native import (
        BOUND,
        CLAUSE,
        GIVEN,
        LIMB_BITS,
        NO_ID,
        NO_LIT,
        NO_ROW,
        NOWHERE,
        WIDE,
        Assignment,
        Bit,
        Count,
        Index,
        Lit,
        Row,
        Truth,
        coefficient_at,
        header_at,
        limbs_of,
        literals_of,
        negate,
        variable,
    )
    from cutwise._engine.store import Store
    from cutwise._engine.trail import Trail
    from cutwise._engine.working_row import WorkingRow

ExactRow = tuple[list[tuple[int, int]], int]  # terms as (coefficient, literal), and the degree


class Inspector:
    if not cython.compiled:
        engine: Engine
        trail: Trail
        store: Store
        database: Database

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.trail = engine.trail
        self.database = engine.database
        self.store = engine.database.store

    def assignments(self) -> list[tuple[int, int, int | None]]:
        """The whole trail: each literal, its level and, if propagated above level 0, its reason."""
        found: list[tuple[int, int, int | None]] = []
        for position in range(self.trail.size):
            cause: Assignment = self.trail.assignments[variable(self.trail.literals[position])]
            propagated = cause.level > 0 and cause.reason != NO_ROW
            found.append((self.trail.literals[position], cause.level, cause.reason if propagated else None))
        return found

    def value(self, literal: int) -> bool | None:
        """Under the visible trail."""
        truth: Truth = self.trail.values[literal]
        return None if truth == 0 else truth > 0

    def row(self, row: int) -> ExactRow:
        header = header_at(self.store.arena.data(), row)
        literals = [literals_of(header)[place] for place in range(header.size)]
        if header.kind != WIDE:
            return [
                (coefficient_at(header, place), literals[place]) for place in range(header.size)
            ], header.degree
        width: Index = limbs_of(header)[0]
        numbers = []
        for start in range(1, 1 + width * (header.size + 1), width):
            limbs = [limbs_of(header)[start + limb] for limb in range(width)]
            numbers.append(sum([limb << (LIMB_BITS * index) for index, limb in enumerate(limbs)]))
        return list(zip(numbers[1:], literals, strict=True)), numbers[0]

    def settle(self) -> bool:
        """Return to level 0, propagate, and strip the rows of fixed literals; false if refuted."""
        self.database.backjump(0)
        if not self.database.refuted:
            self.database.propagate()
        while not self.database.refuted and self.trail.size > self.engine.searcher.deletion.units_swept:
            self.engine.searcher.deletion.sweep()
            if not self.database.refuted:
                self.database.propagate()
        return not self.database.refuted

    def given_clauses(self, shortest: int, longest: int) -> list[list[int]]:
        low: Index = shortest
        high: Index = longest
        found = []
        for row in self.store.rows:
            header = header_at(self.store.arena.data(), row)
            if (
                header.kind == CLAUSE
                and header.origin == GIVEN
                and not header.deleted
                and low <= header.size <= high
            ):
                found.append([literals_of(header)[place] for place in range(header.size)])
        return found

    def count_given(self) -> tuple[int, int]:
        """How many given rows are binary clauses, and how many there are in all."""
        binary: Count = 0
        total: Count = 0
        for row in self.store.rows:
            header = header_at(self.store.arena.data(), row)
            if header.origin == GIVEN and not header.deleted:
                total += 1
                binary += header.kind == CLAUSE and header.size == 2
        return binary, total

    def longest_counting_row(self) -> tuple[int, int]:
        """The longest given row that is neither a clause nor wide, and its length; or -1 and 0."""
        best: Row = NO_ROW
        size: Index = 0
        for row in self.store.rows:
            header = header_at(self.store.arena.data(), row)
            if (
                header.origin == GIVEN
                and not header.deleted
                and CLAUSE < header.kind < WIDE
                and header.size >= size
            ):
                best, size = row, header.size
        return best, size

    def make_bound(self, row: int) -> int:
        """Treat a given row as an objective's bound, which copies leave out. Returns its proof number."""
        header = header_at(self.store.arena.data(), row)
        header.origin = BOUND
        self.database.bounds.push_back(row)
        return header.id

    def has_counting_rows(self) -> bool:
        """Whether any row is more than a clause."""
        return self.database.watches.has_rows

    def excluded_by_binaries(self, literal: int) -> set[int]:
        """The literals that a binary clause forbids together with this one."""
        lit: Lit = literal
        return {
            negate(watch.blocker) for watch in self.database.watches.clauses[negate(lit)] if watch.row < 0
        }

    def excluded_by_propagation(self, literals: Sequence[int]) -> set[int] | None:
        """At a fixed point of level 0: the literals that these falsify, or None if they conflict."""
        start: Index = self.trail.size
        self.trail.open_level()
        consistent = True
        for literal in literals:
            consistent &= self.trail.values[literal] >= 0
            if self.trail.values[literal] == 0:
                self.trail.assign(literal, NO_ROW, NO_LIT)
        assumed: Index = self.trail.size
        consistent = consistent and self.database.propagator.propagate() == NO_ROW
        found = {negate(self.trail.literals[position]) for position in range(assumed, self.trail.size)}
        self.engine.statistics.work += self.trail.size - start
        self.database.undo(0, False)
        return found if consistent else None

    def remove_clauses_within(self, literals: Sequence[int], size: int) -> None:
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
                    header = header_at(self.store.arena.data(), ~watch.row if watch.row < 0 else watch.row)
                    inside: Bit = header.size == wanted and not header.deleted
                    for place in range(header.size if inside else 0):
                        inside &= members.place_of(literals_of(header)[place]) != NOWHERE
                    if inside:
                        self.database.remove(header)

    def collect(self) -> None:
        self.database.collect()

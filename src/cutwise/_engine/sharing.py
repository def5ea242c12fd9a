"""What an engine learned, as plain data for the engines of other threads. No proof is logged."""

from __future__ import annotations

from collections.abc import Iterable

import cython

if not cython.compiled:
    from cutwise._engine.database import Database
    from cutwise._engine.engine import Engine
    from cutwise._engine.native import (
        LEARNED,
        NO_ID,
        NO_ROW,
        WIDE,
        Coef,
        Count,
        Index,
        coefficient_at,
        header_at,
        literals_of,
        variable,
    )
    from cutwise._engine.trail import Trail
    from cutwise._engine.working_row import WorkingRow

SharedRow = tuple[tuple[tuple[int, int], ...], int]  # terms as (coefficient, literal), and the degree


class Port:
    """Nothing leaves that names a variable past the first `variable_count`."""

    if not cython.compiled:
        database: Database
        trail: Trail
        scratch: WorkingRow
        variable_count: Index
        units_seen: Index
        learned_seen: Count

    def __init__(self, engine: Engine, variable_count: int) -> None:
        self.database = engine.database
        self.trail = engine.trail
        self.scratch = engine.scratch
        self.variable_count = variable_count
        self.units_seen = self.trail.end_of(0)
        self.learned_seen = self.database.learned_count

    def new_units(self) -> list[int]:
        start: Index = self.units_seen
        self.units_seen = self.trail.end_of(0)
        fixed = [self.trail.literals[position] for position in range(start, self.units_seen)]
        return [literal for literal in fixed if literal < 2 * self.variable_count]

    def new_rows(self, longest: int) -> list[SharedRow]:
        """The newest rows are the store's last. After a deletion some are missed, or come again."""
        size: Index = longest
        end: Count = self.database.store.rows.size()
        start: Count = max(0, end - (self.database.learned_count - self.learned_seen))
        self.learned_seen = self.database.learned_count
        found = []
        for index in range(start, end):
            header = header_at(self.database.store.arena.data(), self.database.store.rows[index])
            if header.origin == LEARNED and header.kind != WIDE and header.size <= size:
                terms = []
                for place in range(header.size):
                    if variable(literals_of(header)[place]) < self.variable_count:
                        terms.append((coefficient_at(header, place), literals_of(header)[place]))
                if len(terms) == header.size:
                    found.append((tuple(sorted(terms)), header.degree))
        return found

    def take_units(self, literals: Iterable[int]) -> None:
        for literal in literals:
            self.database.fix(literal)

    def take_rows(self, rows: Iterable[SharedRow]) -> None:
        """They count as learned here, so they can be deleted again."""
        degree: Coef
        for terms, degree in rows:
            self.database.backjump(0)
            self.scratch.begin(degree, NO_ID)
            for coef, lit in terms:
                self.scratch.push(lit, coef)
            row = self.database.add_simplified(self.scratch, LEARNED, NO_ID)
            if row != NO_ROW:
                header_at(self.database.store.arena.data(), row).quality = len(terms)

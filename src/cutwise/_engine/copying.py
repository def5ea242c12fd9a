"""Passing rows and fixed literals between engines that work on one problem and share one proof."""

from __future__ import annotations

import cython

if not cython.compiled:
    from cutwise._engine.database import Database
    from cutwise._engine.engine import Engine
    from cutwise._engine.native import (
        CLAUSE,
        FIXED,
        GIVEN,
        LEARNED,
        NO_ID,
        NO_ROW,
        WIDE,
        Bit,
        Count,
        HeaderAt,
        Index,
        Lit,
        Words,
        header_at,
        limbs_of,
        literals_of,
        memcpy,
        variable,
    )
    from cutwise._engine.working_row import WorkingRow


def copy_rows(source: Engine, target: Engine, with_learned: bool) -> None:
    """Give a new engine the other's fixed literals and given rows; with what it learned, its order too."""
    target.grow(source.trail.variable_count)
    copy_units(source, target, 0, source.trail.variable_count)
    target.database.refuted = source.database.refuted
    wanted: Bit = with_learned
    for row in source.database.store.rows:
        header = header_at(source.database.store.arena.data(), row)
        if not header.deleted and (header.origin == GIVEN or (wanted and header.origin == LEARNED)):
            _copy_row(header, target.database, target.scratch)
    target.database.order.phases = source.database.order.phases
    if wanted:
        target.database.order.adopt_scores(source.database.order)


def copy_units(source: Engine, target: Engine, start: int, variable_count: int) -> int:
    """Fix in the target what the source fixed from this position on, and return the position reached."""
    end: Index = source.trail.end_of(0)
    count: Index = variable_count
    source.proof.log_units(source.trail)
    for position in range(start, end):
        lit: Lit = source.trail.literals[position]
        if variable(lit) < count:
            target.database.fix(lit)
    return end


def _copy_row(header: HeaderAt, database: Database, scratch: WorkingRow) -> None:
    if header.kind == WIDE:
        limb_count: Count = 1 + limbs_of(header)[0] * (header.size + 1)
        row = database.store.allocate(WIDE, header.size, limb_count)
        copy = header_at(database.store.arena.data(), row)
        copy.degree = header.degree
        memcpy(literals_of(copy), literals_of(header), 8 * (header.size + limb_count))
        database.activate(row, header.origin, header.id)
    elif not _is_satisfied_clause(header, database):
        scratch.load(header)
        # Whoever learned a row may delete it from the proof, so a copy needs a line of its own.
        row = database.add_simplified(
            scratch, header.origin, NO_ID if header.origin == LEARNED else header.id
        )
        if row != NO_ROW:
            header_at(database.store.arena.data(), row).quality = header.quality


def _is_satisfied_clause(header: HeaderAt, database: Database) -> Bit:
    literals: Words = literals_of(header)
    satisfied: Bit = False
    for place in range(header.size if header.kind == CLAUSE else 0):
        satisfied |= database.trail.values[literals[place]] == FIXED
    return satisfied

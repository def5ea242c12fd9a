"""The best of the rows that one false literal makes conflicting: lowest lbd-f, then shortest."""

from __future__ import annotations

from cutwise._engine.core.heuristics.quality import Quality
from cutwise._engine.core.propagation.watches import Watches, watched_row
from cutwise._engine.core.state.kinds import Kind
from cutwise._engine.core.state.layout import coefficient_at, header_at, literals_of
from cutwise._native.types import Coef, Index, Lit, Row


def best_conflict(watches: Watches, quality: Quality, first: Row, falsified: Lit) -> Row:
    best: Row = first
    for watch in watches.clauses[falsified]:
        best = _better(quality, best, watched_row(watch))
    if watches.has_rows:
        for watch in watches.cardinalities[falsified]:
            best = _better(quality, best, watch.row)
        for occurrence in watches.generals[falsified]:
            best = _better(quality, best, watches.slots[occurrence.slot].row)
    return best


def _better(quality: Quality, best: Row, rival: Row) -> Row:
    header = header_at(quality.store.arena.data(), rival)
    if rival == best or header.kind == Kind.WIDE:
        return best
    missing: Coef = header.degree
    for place in range(header.size):
        if quality.trail.values[literals_of(header)[place]] >= 0:
            missing -= coefficient_at(header, place)
            if missing <= 0:
                return best
    incumbent = header_at(quality.store.arena.data(), best)
    difference: Index = quality.falsified_levels(header) - quality.falsified_levels(incumbent)
    return rival if difference < 0 or (difference == 0 and header.size < incumbent.size) else best

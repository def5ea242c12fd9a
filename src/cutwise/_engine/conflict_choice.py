"""The best of the rows that one false literal makes conflicting: lowest lbd-f, then shortest."""

from __future__ import annotations

import cython

if not cython.compiled:
    from cutwise._engine.native import WIDE, Coef, Index, Lit, Row, coefficient_at, header_at, literals_of
    from cutwise._engine.quality import Quality
    from cutwise._engine.watches import Watches


def best_conflict(watches: Watches, quality: Quality, first: Row, falsified: Lit) -> Row:
    best: Row = first
    for watch in watches.clauses[falsified]:
        best = _better(quality, best, ~watch.row if watch.row < 0 else watch.row)
    if watches.has_rows:
        for watch in watches.cardinalities[falsified]:
            best = _better(quality, best, watch.row)
        for charge in watches.charges[falsified]:
            best = _better(quality, best, watches.slots[charge.slot].row)
    return best


def _better(quality: Quality, best: Row, rival: Row) -> Row:
    header = header_at(quality.store.arena.data(), rival)
    if rival == best or header.kind == WIDE:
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

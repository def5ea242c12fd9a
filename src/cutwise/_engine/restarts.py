"""When to undo all decisions and start again with what has been learned."""

from __future__ import annotations

import cython

if not cython.compiled:
    from cutwise._engine.native import LUBY, NEVER, PICOSAT, Bit, Choice, Count, Real
    from cutwise._engine.settings import Settings


class Restarts:
    if not cython.compiled:
        settings: Settings
        conflicts: Count  # since the last restart
        luby_count: Count
        luby_term: Count
        inner: Real
        outer: Real
        recent: Real
        overall: Real
        samples: Count

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.luby_count = self.luby_term = 1
        self.inner = self.outer = 1

    def note_conflict(self, quality: Real) -> None:
        self.conflicts += 1
        self.samples += 1
        self.recent += (quality - self.recent) / min(self.samples, 32)
        self.overall += (quality - self.overall) / min(self.samples, 16384)

    def due(self) -> Bit:
        policy: Choice = self.settings.restart
        if policy == LUBY:
            return self.conflicts >= self.luby_term * self.settings.restart_unit
        if policy == PICOSAT:
            return self.conflicts >= self.inner * self.settings.restart_unit
        # As in Glucose: the recent rows are worse than usual, so this part of the search is poor.
        return (
            policy != NEVER
            and 10 * self.conflicts >= self.settings.restart_unit
            and self.recent > 1.1 * self.overall
        )

    def advance(self) -> None:
        self.conflicts = 0
        if self.luby_count & -self.luby_count == self.luby_term:  # Knuth's reluctant doubling
            self.luby_count += 1
            self.luby_term = 1
        else:
            self.luby_term *= 2
        if self.settings.restart == PICOSAT:  # Biere, "PicoSAT Essentials"
            self.inner *= 1.1
            if self.inner > self.outer:
                self.outer *= 1.1
                self.inner = 1

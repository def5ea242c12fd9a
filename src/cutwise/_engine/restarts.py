"""When to undo all decisions and start again with what has been learned.

With `alternate`, a stable mode on the Luby schedule takes turns with a focused one that restarts
as Glucose does. The first tends to find solutions, and the second refutations.
"""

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
        stable: Bit
        modes: Count  # begun so far
        mode_end: Count  # in conflicts

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.luby_count = self.luby_term = 1
        self.inner = self.outer = 1
        self.stable = settings.alternates
        self.modes = 1
        self.mode_end = 10 * settings.restart_unit

    def note_conflict(self, quality: Real) -> None:
        self.conflicts += 1
        self.samples += 1
        self.recent += (quality - self.recent) / min(self.samples, 32)
        self.overall += (quality - self.overall) / min(self.samples, 16384)

    def due(self) -> Bit:
        if self.settings.alternates and self.samples >= self.mode_end:
            return True
        policy: Choice = LUBY if self.stable else self.settings.restart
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
        if self.stable or not self.settings.alternates:
            self._advance_schedule()
        if self.settings.alternates and self.samples >= self.mode_end:
            self.stable = not self.stable
            self.modes += 1
            self.mode_end = self.samples + 10 * self.settings.restart_unit * self.modes

    def _advance_schedule(self) -> None:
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

"""Which reduction a step takes, where the options leave that open.

Devriendt, "PB conflict analysis", suspects that no one reduction is best. `saturate` keeps the most
literals, `partial-round` the smallest coefficients, and `mir` is the strongest division.
"""

from __future__ import annotations

from cutwise._engine.core.analysis.reduction import is_reduced, reduce
from cutwise._engine.core.rules.tape import Event
from cutwise._engine.core.rules.working_row import WorkingRow
from cutwise._engine.core.state.literals import NO_LIT
from cutwise._engine.settings.choices import ChooseReduction, Reduction
from cutwise._engine.settings.settings import Settings
from cutwise._engine.settings.statistics import Statistics
from cutwise._native.arithmetic import real
from cutwise._native.library import vector
from cutwise._native.types import Choice, Count, Huge, Index, Lit, Real

EPOCH = 50  # conflicts under one reduction
EXPLORING_PART = 4  # one epoch in so many goes to the next reduction in turn


class ReductionChoice:
    settings: Settings
    statistics: Statistics
    trial: WorkingRow
    kinds: vector[Choice]
    scores: vector[Real]  # of each: the levels in the rows that it learned lately, lower being better
    current: Index
    conflicts: Count
    epoch_levels: Real

    def __init__(self, settings: Settings, statistics: Statistics, trial: WorkingRow) -> None:
        self.settings, self.statistics, self.trial = settings, statistics, trial
        for kind in (Reduction.PARTIAL_ROUND, Reduction.SATURATE, Reduction.MIR):
            self.kinds.push_back(kind)
        self.scores.resize(self.kinds.size())

    def choose(self, reason: WorkingRow, conflict: WorkingRow, pivot: Lit) -> Choice:
        if reason.coefficient(pivot) > 1 and is_reduced(self.settings, reason, conflict, pivot):
            if self.settings.choose_reduction == ChooseReduction.EACH_STEP:
                self.current = self._strongest(reason, conflict, pivot)
            reason.announce(Event.CHOSEN, NO_LIT, self.kinds[self.current])
        elif self.settings.choose_reduction == ChooseReduction.EACH_STEP:
            self.current = 0
        return self.kinds[self.current]

    def _strongest(self, reason: WorkingRow, conflict: WorkingRow, pivot: Lit) -> Index:
        """The one that leaves the reason's degree the largest part of its coefficients."""
        best: Index = 0
        best_strength: Real = 0
        for index in range(self.kinds.size()):
            self.trial.copy(reason)
            reduce(self.settings, self.kinds[index], self.trial, pivot, conflict)
            total: Huge = 0
            for place in range(self.trial.size):
                total += self.trial.terms[place].coef
            self.statistics.work += reason.size
            if real(self.trial.degree) / real(total) > best_strength:
                best, best_strength = index, real(self.trial.degree) / real(total)
        return best

    def note_learned(self, levels: Real) -> None:
        self.conflicts += 1
        self.epoch_levels += levels
        if self.conflicts % EPOCH == 0:
            before: Real = self.scores[self.current]
            self.scores[self.current] = (before + self.epoch_levels) / 2 if before else self.epoch_levels
            self.epoch_levels = 0
            self.current = self._next(self.conflicts // EPOCH)

    def _next(self, epoch: Count) -> Index:
        count: Index = self.kinds.size()
        if epoch % EXPLORING_PART == 0:
            return epoch // EXPLORING_PART % count
        best: Index = 0
        for index in range(count):
            if self.scores[index] < self.scores[best]:
                best = index
        return best

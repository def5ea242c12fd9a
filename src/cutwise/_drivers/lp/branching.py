"""Pseudocosts: how much the LP's value has risen, per unit of change, when a literal was decided."""

from __future__ import annotations

import numpy as np

from cutwise._drivers.lp.relaxation import Floats, Indices


class Pseudocosts:
    def __init__(self, variable_count: int) -> None:
        self.sums = np.zeros(2 * variable_count)
        self.counts = np.zeros(2 * variable_count)
        self.total, self.samples = 1e-6, 1

    def record(self, literal: int, distance: float, gain: float) -> None:
        rate = max(gain, 0) / max(distance, 1e-3)
        self.sums[literal] += rate
        self.counts[literal] += 1
        self.total += rate
        self.samples += 1

    def gains(self, literals: Indices, distances: Floats) -> Floats:
        """A literal that was never tried is taken to be average."""
        counts = self.counts[literals]
        rates = np.where(counts > 0, self.sums[literals] / np.maximum(counts, 1), self.total / self.samples)
        return np.maximum(rates * distances, 1e-3 * self.total / self.samples * distances)

    def ranked(self, variables: Indices, point: Floats) -> Indices:
        """Best first, by the product of the gains on both sides."""
        values = point[variables]
        scores = self.gains(2 * variables, 1 - values) * self.gains(2 * variables + 1, values)
        return variables[np.argsort(-scores, kind="stable")]

    def is_untried(self, var: int) -> bool:
        return not (self.counts[2 * var] and self.counts[2 * var + 1])

"""Confidence intervals over seeds."""

from __future__ import annotations

from collections.abc import Sequence
from math import sqrt
from statistics import fmean, stdev
from typing import NamedTuple

NO_DIFFERENCE = "no difference seen"


class Interval(NamedTuple):
    mean: float
    low: float
    high: float

    def overlaps(self, other: Interval) -> bool:
        return self.low <= other.high and other.low <= self.high


def interval_of(samples: Sequence[float]) -> Interval:
    """Student's interval of 95% for the mean. It needs two samples."""
    mean = fmean(samples)
    margin = _quantile(len(samples) - 1) * stdev(samples) / sqrt(len(samples))
    return Interval(mean, mean - margin, mean + margin)


def _quantile(freedom: int) -> float:
    """Abramowitz and Stegun, "Handbook of Mathematical Functions", 26.7.5. It is too low for one degree."""
    terms = (1.960, 2.372, 2.823, 2.556, 1.590)
    return 12.706 if freedom == 1 else sum(term / freedom**power for power, term in enumerate(terms))

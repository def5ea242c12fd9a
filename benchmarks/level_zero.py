"""Does dropping the literals of level 0 hide the exponential proofs of vertex cover that Sat4j's authors saw?

The engine always drops them. So this is generalized resolution once more, in the calculus, with and without.
"""

from __future__ import annotations

import random
from itertools import combinations
from statistics import fmean

from benchmarks.markdown import print_table
from cutwise.calculus import Constraint
from cutwise.calculus._arguments import negate

SIZES, SEEDS = (9, 17, 25), 20


class Search:
    def __init__(self, size: int, drops: bool, rng: random.Random) -> None:
        self.names = rng.sample([f"x{node}" for node in range(size)], size)
        self.rows = [Constraint({a: 1, b: 1}, 1) for a, b in combinations(self.names, 2)]
        self.rows.append(Constraint({negate(name): 2 for name in self.names}, size))
        rng.shuffle(self.rows)
        self.drops = drops
        self.trail: dict[str, tuple[int, Constraint | None]] = {}  # a true literal's level and reason
        self.level = self.cancellations = 0

    def refute(self) -> int:
        while True:
            if (conflict := self._propagate()) is None:
                self.level += 1
                free = next(x for x in self.names if x not in self.trail and negate(x) not in self.trail)
                self.trail[negate(free)] = (self.level, None)
            elif not self._learn(conflict):
                return self.cancellations

    def _propagate(self) -> Constraint | None:
        size = -1
        while size != len(self.trail):
            size = len(self.trail)
            for row in self.rows:
                if row.slack(list(self.trail)) < 0:
                    return row
                self.trail |= dict.fromkeys(row.propagated(list(self.trail)), (self.level, row))
        return None

    def _learn(self, row: Constraint) -> bool:
        """False once the row conflicts at level 0."""
        row = self._tidied(row)
        while row.slack(self._true_until(0)) >= 0:
            for level in range(self.level):
                if row.slack(self._true_until(level)) >= 0 and row.propagated(self._true_until(level)):
                    self.trail = {each: self.trail[each] for each in self._true_until(level)}
                    self.level = level
                    self.rows.append(row)
                    return True
            pivot, (_, reason) = next(reversed(self.trail.items()))
            if reason is not None and negate(pivot) in row.terms:
                row = self._cancelled(row, self._tidied(reason), pivot)
            del self.trail[pivot]
        return False

    def _cancelled(self, row: Constraint, reason: Constraint, pivot: str) -> Constraint:
        while row.cancel(reason, pivot).slack(list(self.trail)) >= 0:
            spare = next(each for each in reason.terms if each != pivot and negate(each) not in self.trail)
            reason = reason.weaken(spare).saturate()
        self.cancellations += 1
        return row.cancel(reason, pivot).saturate()

    def _tidied(self, row: Constraint) -> Constraint:
        fixed = self._true_until(0) if self.drops else []
        terms = {
            each: coef for each, coef in row.terms.items() if each not in fixed and negate(each) not in fixed
        }
        return Constraint(terms, row.degree - sum(row.terms.get(each, 0) for each in fixed))

    def _true_until(self, level: int) -> list[str]:
        return [literal for literal, (own, _) in self.trail.items() if own <= level]


def main() -> None:
    def mean(size: int, drops: bool) -> str:
        return f"{fmean(Search(size, drops, random.Random(seed)).refute() for seed in range(SEEDS)):.1f}"

    rows = ([str(size), mean(size, True), mean(size, False)] for size in SIZES)
    print_table("Cancellations to refute vertex cover", ["nodes", "dropping level 0", "keeping it"], rows)


if __name__ == "__main__":
    main()

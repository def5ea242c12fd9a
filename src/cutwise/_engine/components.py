"""The strongly connected components of the implications that binary clauses make, by Tarjan's method."""

from __future__ import annotations

import cython

if not cython.compiled:
    from cutwise._engine.native import NO_LIT, Count, Index, Lit, Watch, negate, vector
    from cutwise._engine.watches import Watches


class Components:
    if not cython.compiled:
        watches: Watches
        least: vector[Lit]  # of each literal's component, once that is complete
        ranks: vector[Index]  # its place among the open literals, from 1
        lowest: vector[Index]  # the least rank that it reaches
        followed: vector[Index]  # how many of its watches
        path: vector[Lit]
        open: vector[Lit]

    def __init__(self, watches: Watches) -> None:
        self.watches = watches
        self.least.resize(watches.clauses.size(), NO_LIT)
        self.ranks.resize(watches.clauses.size())
        self.lowest.resize(watches.clauses.size())
        self.followed.resize(watches.clauses.size())

    def find(self) -> Count:
        """Fill in `least`, and return the work that it took."""
        work: Count = 0
        count: Index = self.least.size()
        for root in range(count):
            if self.ranks[root] == 0:
                self._enter(root)
            while not self.path.empty():
                self._step(self.path.back())
                work += 1
        return work

    def _enter(self, lit: Lit) -> None:
        self.path.push_back(lit)
        self.open.push_back(lit)
        self.ranks[lit] = self.open.size()
        self.lowest[lit] = self.ranks[lit]

    def _step(self, lit: Lit) -> None:
        count: Index = self.watches.clauses[negate(lit)].size()
        if self.followed[lit] == count:
            self._leave(lit)
        else:
            watch: Watch = self.watches.clauses[negate(lit)][self.followed[lit]]
            if watch.row < 0 and self.ranks[watch.blocker] == 0:
                self._enter(watch.blocker)  # this watch comes up again afterwards
            else:
                self.followed[lit] += 1
                if watch.row < 0 and self.least[watch.blocker] == NO_LIT:
                    self.lowest[lit] = min(self.lowest[lit], self.lowest[watch.blocker])

    def _leave(self, lit: Lit) -> None:
        self.path.pop_back()
        if self.lowest[lit] == self.ranks[lit]:
            first: Index = self.ranks[lit] - 1
            end: Index = self.open.size()
            least: Lit = lit
            for position in range(first, end):
                least = min(least, self.open[position])
            for position in range(first, end):
                self.least[self.open[position]] = least
            self.open.resize(first)

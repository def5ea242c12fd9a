"""Growing at-most-one rows and binary clauses into larger cliques of the graph of exclusions.

First each longer row is extended. Then each literal that is in no clique yet starts one, so that
the best cliques are found before the budget ends. Last, each edge that is left starts one.
"""

from __future__ import annotations

import cython

from cutwise._engine.core.state.kinds import NARROW_LIMIT
from cutwise._engine.core.state.layout import literals_of
from cutwise._engine.core.state.literals import negate
from cutwise._engine.presolve.cliques import Clique
from cutwise._engine.presolve.exclusions import Exclusions
from cutwise._engine.presolve.given import GivenRows
from cutwise._native.library import vector
from cutwise._native.pointers import Words
from cutwise._native.sorting import sort_keys
from cutwise._native.types import Bit, Byte, Coef, Count, Index, Lit


class CliqueMerging:
    given: GivenRows
    graph: Exclusions
    next: Index  # counts through the rows, and then twice through the literals
    tried: vector[Byte]  # of each edge
    covered: vector[Byte]  # of each edge, whether a longer row or a clique holds it
    placed: vector[Byte]  # of each literal, the same
    clique: Clique
    ranking: vector[Coef]
    members: vector[Lit]  # of one clique after another
    ends: vector[Index]
    recovered: Index  # how many cliques began as a binary clause

    def __init__(self, given: GivenRows, edge_limit: int) -> None:
        self.given = given
        self.graph = Exclusions(given, edge_limit)
        self.tried.resize(self.graph.neighbours.size())
        self.covered.resize(self.graph.neighbours.size())
        self.placed.resize(given.starts.size())
        self.clique = Clique(given.trail.variable_count)

    def advance(self, until: int) -> bool:
        end: Count = until
        with cython.nogil:
            is_done = self._advance(end)
        return bool(is_done)

    def _advance(self, end: Count) -> Bit:
        rows: Index = self.given.rows.size()
        literals: Index = 2 * self.given.trail.variable_count
        while self.next < rows + 2 * literals and self.given.statistics.work < end:
            if self.next < rows:
                self._extend(self.next)
            elif self.next >= rows + literals:
                self._start_from(self.next - rows - literals, end)
            elif not self.placed[self.next - rows]:
                self._start_from(self.next - rows, 0)
            self.next += 1
        return self.next == rows + 2 * literals

    def found(self) -> list[list[int]]:
        """Sets of literals of which at most one holds."""
        literals = [negate(lit) for lit in self.members]
        ends = [end for end in self.ends]  # noqa: C416
        return [literals[start:end] for start, end in zip([0, *ends], ends, strict=False)]

    def recovered_count(self) -> int:
        return self.recovered

    def _extend(self, index: Index) -> None:
        header = self.given.header(index)
        if header.size > 2 and self.graph.includes(index):
            first: Lit = literals_of(header)[0]
            self.clique.members.clear()
            self.clique.candidates.clear()
            for edge in range(self.graph.starts[first], self.graph.starts[first + 1]):
                self.clique.candidates.push_back(self.graph.neighbours[edge])
            for place in range(header.size):
                self._admit(literals_of(header)[place])
            self._complete()
            size: Index = self.clique.members.size()
            if self._visit_edges(True) > 0 and size > header.size:
                self._keep()

    def _start_from(self, seed: Lit, end: Count) -> None:
        """Grow a clique from the best untried edge, and from the others until the work count is `end`."""
        self._rank_neighbours(seed)
        for key in self.ranking:
            edge: Index = key & NARROW_LIMIT
            if not self.tried[edge]:
                self.clique.members.assign(1, seed)
                self.clique.candidates.clear()
                for other in self.ranking:
                    self.clique.candidates.push_back(self.graph.neighbours[other & NARROW_LIMIT])
                self._admit(self.graph.neighbours[edge])
                self._complete()
                size: Index = self.clique.members.size()
                self.given.statistics.work += self.ranking.size() // 2
                if size > 2 and self._visit_edges(False) >= size:
                    self._visit_edges(True)
                    self._keep()
                    self.recovered += 1
                if self.given.statistics.work >= end:
                    break

    def _rank_neighbours(self, seed: Lit) -> None:
        """Those that share the most neighbours with the seed come first; those that share none, never."""
        self.ranking.clear()
        starts: Words = self.graph.starts.data()
        untried: Index = 0
        for edge in range(starts[seed], starts[seed + 1]):
            untried += not self.tried[edge]
        self._mark_neighbours(seed)
        for edge in range(starts[seed], starts[seed + 1] if untried > 1 else 0):
            lit: Lit = self.graph.neighbours[edge]
            common: Coef = 0
            for onward in range(starts[lit], starts[lit + 1]):
                common += self.clique.marks[self.graph.neighbours[onward]] == self.clique.stamp
            self.given.statistics.work += 2 + (starts[lit + 1] - starts[lit]) // 4
            if common:
                self.ranking.push_back((NARROW_LIMIT - common) << 32 | edge)
        sort_keys(self.ranking.data(), self.ranking.size())

    def _mark_neighbours(self, lit: Lit) -> None:
        count: Index = self.graph.starts[lit + 1] - self.graph.starts[lit]
        self.clique.mark(self.graph.neighbours.data() + self.graph.starts[lit], count)
        self.given.statistics.work += 2 + count // 4

    def _admit(self, lit: Lit) -> None:
        self._mark_neighbours(lit)
        self.clique.admit(lit)

    def _complete(self) -> None:
        while not self.clique.candidates.empty():
            self._admit(self.clique.candidates[0])

    def _visit_edges(self, covering: Bit) -> Count:
        """Note the clique's edges as tried, and return how many were not covered."""
        self.clique.mark(self.clique.members.data(), self.clique.members.size())
        for lit in self.clique.members:
            self.placed[lit] |= covering
        fresh: Count = 0
        for lit in self.clique.members:
            for edge in range(self.graph.starts[lit], self.graph.starts[lit + 1]):
                if self.clique.marks[self.graph.neighbours[edge]] == self.clique.stamp:
                    fresh += not self.covered[edge]
                    self.tried[edge] = True
                    self.covered[edge] |= covering
            self.given.statistics.work += 2 + (self.graph.starts[lit + 1] - self.graph.starts[lit]) // 4
        return fresh // 2

    def _keep(self) -> None:
        for lit in self.clique.members:
            self.members.push_back(lit)
        self.ends.push_back(self.members.size())
        self.given.statistics.work += 1000 + 100 * self.clique.members.size()  # for adding it from Python

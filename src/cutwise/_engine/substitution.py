"""Writing one literal for all that binary clauses make equivalent to it.

Two clauses tie each replaced variable to its representative, so it still takes its value in the
search, and assumptions and later rows may name it.
"""

from __future__ import annotations

import cython

if not cython.compiled:
    from cutwise._engine.components import Components
    from cutwise._engine.given import GivenRows
    from cutwise._engine.native import NARROW_LIMIT, Bit, Count, Index, Lit, ProofId, Term, negate, vector
    from cutwise._engine.working_row import WorkingRow


class Substitution:
    if not cython.compiled:
        given: GivenRows
        row: WorkingRow
        next: Index
        link_ids: vector[ProofId]  # of the clause by which each literal implies its representative
        clause: vector[Lit]

    def __init__(self, given: GivenRows) -> None:
        self.given = given
        self.row = given.row
        self.link_ids.resize(given.representatives.size())
        self.clause.resize(2)
        components: Components = Components(given.database.watches)
        given.statistics.work += components.find()
        self.next = given.rows.size()
        for lit in range(2 * given.trail.variable_count):
            if components.least[lit] == negate(lit):  # each of its values propagates the other
                given.add_clause(cython.address(components.least[lit]), 1)
                return
        given.representatives.swap(components.least)
        for lit in range(2 * given.trail.variable_count):
            if given.representatives[lit] != lit:
                self._link(lit)
                self.next = 0

    def _link(self, lit: Lit) -> None:
        self.clause[0] = negate(lit)
        self.clause[1] = self.given.representatives[lit]
        self.link_ids[lit] = self.given.add_clause(self.clause.data(), 2)
        self.given.statistics.equivalent_literals += lit & 1
        self.given.statistics.work += 20

    def advance(self, until: int) -> bool:
        end: Count = until
        count: Index = self.given.rows.size()
        while self.next < count and self.given.statistics.work < end:
            self.row.load(self.given.header(self.next))
            if self._substitute() and self.row.largest <= NARROW_LIMIT:
                self.given.replace(self.next)
            self.given.statistics.work += 2 + self.row.size
            self.next += 1
        return self.next == count

    def _substitute(self) -> Bit:
        changed: Bit = False
        size: Index = self.row.size
        for place in range(size):
            term: Term = self.row.terms[place]
            if self.given.representatives[term.lit] != term.lit:
                self.given.helper.begin(1, self.link_ids[term.lit])
                self.given.helper.push(negate(term.lit), 1)
                self.given.helper.push(self.given.representatives[term.lit], 1)
                self.row.add(self.given.helper, term.coef, False)
                self.given.statistics.work += 20
                changed = True
        self.row.saturate()
        return changed

"""Lowering a row's large coefficients by what its other terms are sure to contribute.

Of a group of literals that spares at most one, all but the heaviest count in every solution. If
disjoint groups secure s of the degree d, no literal outside them needs a coefficient above d - s.
"""

from __future__ import annotations

import cython

if not cython.compiled:
    from cutwise._engine.given import GivenRows
    from cutwise._engine.native import (
        NO_ID,
        NOWHERE,
        Bit,
        Coef,
        Count,
        HeaderAt,
        Index,
        Lit,
        ProofId,
        Term,
        literals_of,
        narrow,
        vector,
    )
    from cutwise._engine.proof import ProofLog
    from cutwise._engine.working_row import WorkingRow


class BigM:
    if not cython.compiled:
        given: GivenRows
        row: WorkingRow
        proof: ProofLog
        weights: vector[Coef]  # of each literal of the row that a group may still take
        groups: vector[Index]  # the rows that they come from
        members: vector[Term]  # of one group after another
        ends: vector[Index]
        group_ids: vector[ProofId]

    def __init__(self, given: GivenRows) -> None:
        self.given = given
        self.row = given.row
        self.proof = given.proof
        self.weights.resize(given.starts.size())

    def reduce(self, row_id: ProofId) -> Bit:
        """Rewrite the working row, just loaded, if that gains. Its degree is 0 if the groups imply it."""
        for place in range(1, self.row.size):
            if self.row.terms[place].coef < self.row.degree:
                self.weights[self.row.terms[place].lit] = self.row.terms[place].coef
        cap: Coef = narrow(self.row.degree) - self._form_groups()
        for place in range(self.row.size):
            self.weights[self.row.terms[place].lit] = 0
        if cap >= self.row.largest:
            return False
        if cap <= 0:
            self.row.begin(0, NO_ID)
            return True
        for member in self.members:
            self.weights[member.lit] = member.coef
        for place in range(self.row.size):
            if self.weights[self.row.terms[place].lit] == 0:
                self.row.terms[place].coef = min(self.row.terms[place].coef, cap)
        for member in self.members:
            self.weights[member.lit] = 0
        size: Index = self.row.size
        self.row.begin(self.row.degree, self._prove(row_id) if self.proof.active else NO_ID)
        for place in range(size):
            self.row.push(self.row.terms[place].lit, self.row.terms[place].coef)
        self.row.arrange()
        return True

    def _form_groups(self) -> Coef:
        """Give each literal in turn its best group. Returns the weight that they secure."""
        self.groups.clear()
        self.members.clear()
        self.ends.clear()
        secured: Coef = 0
        end: Count = self.given.statistics.work + 50 * self.row.size
        for place in range(self.row.size):
            lit: Lit = self.row.terms[place].lit
            best: Index = NOWHERE
            best_gain: Coef = 0
            for position in range(self.given.starts[lit], self.given.starts[lit + 1]):
                if self.weights[lit] == 0 or self.given.statistics.work > end:
                    break
                index: Index = self.given.uses[position].slot
                self.given.statistics.work += 1
                gain: Coef = self._gain(self.given.header(index)) if self.given.spares_one(index) else 0
                if gain > best_gain:
                    best, best_gain = index, gain
            if best != NOWHERE:
                secured += best_gain
                self._take(best)
        return secured

    def _gain(self, header: HeaderAt) -> Coef:
        total: Coef = 0
        heaviest: Coef = 0
        for place in range(header.size):
            total += self.weights[literals_of(header)[place]]
            heaviest = max(heaviest, self.weights[literals_of(header)[place]])
        self.given.statistics.work += header.size // 2
        return total - heaviest

    def _take(self, index: Index) -> None:
        header = self.given.header(index)
        for place in range(header.size):
            lit: Lit = literals_of(header)[place]
            if self.weights[lit]:
                self.members.push_back(Term(self.weights[lit], lit))
                self.weights[lit] = 0
        self.groups.push_back(index)
        self.ends.push_back(self.members.size())

    def _prove(self, row_id: ProofId) -> ProofId:
        """Were the new row false, the groups would falsify each lowered literal, and the old row need one."""
        self.group_ids.clear()
        count: Index = self.groups.size()
        for group in range(count):
            self.group_ids.push_back(self._prove_group(group))
        self.proof.begin(b"pbc")
        for place in range(self.row.size):
            self.proof.make_room()
            self.proof.number(self.row.terms[place].coef)
            self.proof.literal(self.row.terms[place].lit)
        self.proof.begin(b" >=")
        self.proof.number(narrow(self.row.degree))
        self.proof.word(b" : subproof\npol -1")
        for group_id in self.group_ids:
            self.proof.make_room()
            self.proof.number(group_id)
            self.proof.word(b" +")
        self.proof.begin(b";\npol -2")
        self.proof.number(row_id)
        self.proof.word(b" +;\nrup >= 1;\nqed")
        self.proof.last_id += 4  # the negation, and the three steps
        return self.proof.finish()

    def _prove_group(self, group: Index) -> ProofId:
        heaviest: Coef = 0
        for position in range(self.ends[group - 1] if group else 0, self.ends[group]):
            self.weights[self.members[position].lit] = self.members[position].coef
            heaviest = max(heaviest, self.members[position].coef)
        self.given.helper.load(self.given.header(self.groups[group]))
        self.given.helper.multiply(heaviest)
        for place in range(self.given.helper.size):
            lit: Lit = self.given.helper.terms[place].lit
            self.given.helper.weaken(place, heaviest - self.weights[lit])
            self.weights[lit] = 0
        return self.given.helper.commit(self.proof)

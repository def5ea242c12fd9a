"""Proving that, of some numbers, not every one can have a successor among them that is larger.

A new variable says of each pair that the second is larger. The numbers are then taken away one by
one: by transitivity, each that is left still has a larger one, until the last has none.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from cutwise._base.problem import FlatRow, Term, normalise
from cutwise._drivers.proof.certificate import Certificate


class Successors(NamedTuple):
    arcs: dict[int, tuple[int, int]]  # to each node: the condition, and the number of the arc's row
    at_most_one: int  # the number of a row that allows only one of those conditions


class Larger(NamedTuple):
    name: str
    implies: int  # the numbers of the two rows that define it
    implied: int


class AcyclicProver:
    def __init__(
        self,
        certificate: Certificate,
        terms_of: Callable[[int], list[Term]],
        successors: Mapping[int, Successors],
    ) -> None:
        self.certificate = certificate
        self.terms_of = terms_of  # a node
        self.successors = successors
        self.pairs: dict[tuple[int, int], Larger] = {}

    def prove(self, nodes: Sequence[int], cut: FlatRow) -> int:
        larger = {(a, b): self._larger(a, b) for a in nodes for b in nodes if a != b}

        def some_is_larger(node: int, among: Sequence[int]) -> str:
            terms = [f"1 {larger[node, other].name}" for other in among if other != node]
            return f"rup {' '.join(terms)} >= 1"

        denial = self.certificate.next_id
        steps: list[str] = []
        for node in nodes:
            others = [f"{self.successors[other].at_most_one} +" for other in nodes if other != node]
            steps += [f"pol {denial} {' '.join(others)}", some_is_larger(node, nodes)]
        for count in range(len(nodes) - 1, 0, -1):
            left, last = nodes[:count], nodes[count]
            for a in left:
                for b in left:
                    shortcut = "" if a == b else f" {larger[a, b].implied} +"
                    steps.append(f"pol {larger[a, last].implies} {larger[last, b].implies} +{shortcut} s")
                steps.append(some_is_larger(a, left))
        claim = f"{self.certificate.spell_count(cut.literals)} >= {cut.degree}"
        return self.certificate.derive_by_contradiction(claim, steps)

    def _larger(self, a: int, b: int) -> Larger:
        if (a, b) not in self.pairs:
            certificate, name = self.certificate, self.certificate.unseen_name()
            terms, degree = normalise(
                [*self.terms_of(b), *[(-weight, lit) for weight, lit in self.terms_of(a)]], 1
            )
            excess = sum([weight for weight, _ in terms]) - degree + 1
            denied = certificate.spell_sum([(weight, literal ^ 1) for weight, literal in terms])
            self.pairs[a, b] = pair = Larger(
                name,
                certificate.derive(
                    f"red {degree} ~{name} {certificate.spell_sum(terms)} >= {degree} : {name} -> 0"
                ),
                certificate.derive(f"red {excess} {name} {denied} >= {excess} : {name} -> 1"),
            )
            if arc := self.successors[a].arcs.get(b):
                certificate.derive(f"pol {arc[1]} {pair.implied} + s")
        return self.pairs[a, b]

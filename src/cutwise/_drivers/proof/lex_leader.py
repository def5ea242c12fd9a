"""The proof of the clauses that break symmetries.

After Bogaerts, Gocht, McCreesh and Nordström, "Certified Dominance and Symmetry Breaking for
Combinatorial Optimisation". An assignment is read as a binary number. For each symmetry, the dominance
rule shows that one of the best solutions is no less than its image, and the clauses follow digit by digit.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from cutwise._base.units import decimal_text
from cutwise._drivers.proof.certificate import Certificate

Pair = tuple[int, int]  # a positive literal, and its image


class Symmetry(NamedTuple):
    moves: dict[int, int]  # of the positive literals
    pairs: list[Pair]  # the first few in the order, less those that an earlier pair settles


def prove_lex_leader(
    certificate: Certificate, digits: Sequence[int], generators: Sequence[Symmetry], first_variable: int
) -> list[int]:
    """The numbers of the `clauses_of` each generator. The proof holds only rows that they all keep.

    The digits are positive literals, the highest first. New variables are numbered from the given one.
    """
    weights = {literal: 1 << place for place, literal in enumerate(reversed(digits))}
    _load_order(certificate, digits)
    comparisons = [_compare(certificate, each, weights) for each in generators]
    certificate.log.append(b"load_order;\n", 0)
    row_ids = []
    for generator, row_id in zip(generators, comparisons, strict=True):
        row_ids += _derive_clauses(certificate, generator, weights, row_id, first_variable)
        first_variable += len(generator.pairs) - 1
    return row_ids


def clauses_of(pairs: Sequence[Pair], first_variable: int) -> list[list[int]]:
    """Each pair but the last has a new variable, which is true if all so far are equal."""
    clauses, unequal = [], list[int]()
    for equal, (literal, image) in zip(count(2 * first_variable, 2), pairs):
        clauses += [[*unequal, literal, image ^ 1], [*unequal, literal, equal], [*unequal, image ^ 1, equal]]
        unequal = [equal ^ 1]
    return clauses[:-2]


def _load_order(certificate: Certificate, digits: Sequence[int]) -> None:
    name, places = certificate.unseen_name(), range(len(digits))
    left, right, third = (" ".join([f"{name}{side}{place}" for place in places]) for side in "uvw")
    weights = [decimal_text(1 << place) for place in reversed(places)]
    terms = " ".join(
        [f"{weight} {name}u{place} -{weight} {name}v{place}" for place, weight in enumerate(weights)]
    )
    lines = [
        f"def_order {name}\nvars\nleft {left};\nright {right};\naux;\nend;",
        f"def\n{terms} >= 0;\nend;",
        f"transitivity\nvars\nfresh_right {third};\nend;",
        "proof\nproofgoal #1\npol 1 2 + -1 +;\nqed : -1;\nqed;\nend;\nend;",
        f"load_order {name} {' '.join(map(certificate.spell, digits))};\n",
    ]
    certificate.log.append("\n".join(lines).encode(), 0)


def _compare(certificate: Certificate, generator: Symmetry, weights: dict[int, int]) -> int:
    moves = generator.moves.items()
    terms = [
        term
        for one, image in moves
        if one in weights
        for term in ((weights[one], one), (-weights[one], image))
    ]
    claim = f"dom {certificate.spell_sum(terms)} >= 0 : {certificate.spell_witness(moves)}"
    steps = "proofgoal #2\npol -1 -2 +;\nqed : -1;"
    return certificate.log.append(f"{claim} : subproof\n{steps}\nqed;\n".encode(), 4)


def _derive_clauses(
    certificate: Certificate, generator: Symmetry, weights: dict[int, int], row_id: int, first_variable: int
) -> list[int]:
    """The comparison loses one digit after another, for the case that those so far are equal."""
    clauses, row_ids, spent = clauses_of(generator.pairs, first_variable), [], [row_id]
    earlier: list[int] = []  # the rows by which one new variable implies the one before
    for place, (literal, image) in enumerate(generator.pairs):
        hints = " ".join(map(str, [*reversed(earlier), spent[-1]]))
        claim = certificate.spell_count(clauses[3 * place])
        row_ids.append(certificate.derive(f"rup {claim} >= 1 : ~ {hints}"))
        if place == len(generator.pairs) - 1:
            break
        certificate.name_next_variable()
        equal = 2 * (first_variable + place)
        no_greater = certificate.define([(1, equal ^ 1), (1, literal ^ 1), (1, image)], 1, equal ^ 1)
        if place:
            earlier.append(certificate.define([(1, equal ^ 1), (1, equal - 2)], 1, equal ^ 1))
        for clause in clauses[3 * place + 1 : 3 * place + 3]:
            row_ids.append(certificate.define([(1, each) for each in clause], 1, equal))
        weight = weights[literal]
        if image >> 1 != literal >> 1 and generator.moves[image & ~1] ^ (image & 1) == literal:
            weight += weights.get(image & ~1, 0) * (1 if image & 1 else -1)  # the two are swapped
        spent += [no_greater, certificate.derive(f"pol {spent[-1]} {no_greater} {decimal_text(weight)} * +")]
    certificate.delete([*spent, *earlier])
    return row_ids

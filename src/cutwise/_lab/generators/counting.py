"""Formulas with a variable for each edge of a graph, which a count of the edges refutes."""

from __future__ import annotations

from itertools import chain
from random import Random

from cutwise._lab.generators.formula import Opb, at_least, at_most, count_of
from cutwise._lab.generators.graphs import incidences, random_matchings, random_quartic

BAND = (0, 1, 3, 7)  # no two pairs are equally far apart, so no two nodes share two neighbours in a wide ring


def subset_cardinality(size: int, random: Random) -> Opb:
    edges = random_matchings(size, 4, random)
    left = random.randint(1, size)
    taken = {right for node, right in edges if node == left}
    free = [right for right in range(size + 1, 2 * size + 1) if right not in taken]
    return _subset_cardinality(size, [*edges, (left, random.choice(free))])


def banded_subset_cardinality(size: int, _random: Random) -> Opb:
    """The fixed-bandwidth form, from Mikša and Nordström, "Long Proofs of (Seemingly) Simple Formulas"."""
    edges = [(left + 1, size + 1 + (left + step) % size) for left in range(size) for step in BAND]
    return _subset_cardinality(size, [*edges, (1, 2 * size)])


def _subset_cardinality(size: int, edges: list[tuple[int, int]]) -> Opb:
    """At least half of the edges at each left node, and at most half at each right node.

    Every node has four edges but for one edge more. So the left needs 2N + 1 and the right allows 2N.
    """
    edges = sorted(edges)
    incident = incidences(2 * size, edges)
    rows = chain(
        (at_least((len(node) + 1) // 2, node) for node in incident[:size]),
        (at_most(len(node) // 2, node) for node in incident[size:]),
    )
    return Opb(len(edges), 2 * size, 5 + 3, rows)  # the largest row asks for three of five edges


def even_colouring(size: int, random: Random) -> Opb:
    """Exactly half of the edges at each node, and so half of all edges.

    Every node has four edges until the last node splits one of them, which makes their number odd.
    """
    edges = random_quartic(size - 1, random)
    a, b = edges.pop(random.randrange(len(edges)))
    edges += [(a, size), (b, size)]
    rows = (f"{count_of(node)} = {len(node) // 2}" for node in incidences(size, edges))
    return Opb(len(edges), size, 4 + 2, rows, equality_count=size)

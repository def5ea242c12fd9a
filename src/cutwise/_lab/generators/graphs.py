"""Simple graphs, whose nodes count from 1."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise, product
from random import Random

Edge = tuple[int, int]


def random_quartic(size: int, random: Random) -> list[Edge]:
    """Two random tours that share no edge: connected, with four edges at each of five or more nodes."""
    nodes = list(range(1, size + 1))
    edges: set[Edge] = set()
    while len(edges) < 2 * size:
        random.shuffle(nodes)
        if edges.isdisjoint(_tour(nodes)):
            edges.update(_tour(nodes))
    return sorted(edges)


def _tour(nodes: list[int]) -> Iterator[Edge]:
    return ((a, b) if a < b else (b, a) for a, b in pairwise([*nodes, nodes[0]]))


def random_matchings(size: int, number: int, random: Random) -> list[Edge]:
    """Perfect matchings that share no edge, between nodes 1 to `size` and as many after them."""
    partners = list(range(size + 1, 2 * size + 1))
    edges: set[Edge] = set()
    while len(edges) < number * size:
        random.shuffle(partners)
        if edges.isdisjoint(enumerate(partners, 1)):
            edges.update(enumerate(partners, 1))
    return sorted(edges)


def grid(side: int) -> Iterator[Edge]:
    """A square grid that wraps round in both directions."""
    for row, column in product(range(side), repeat=2):
        yield _cell(row, column, side), _cell(row, column + 1, side)
        yield _cell(row, column, side), _cell(row + 1, column, side)


def honeycomb_neighbourhoods(side: int) -> Iterator[list[int]]:
    """Each node, then its three neighbours, in a hexagonal grid that wraps round, two nodes to a cell."""
    for row, column in product(range(side), repeat=2):
        cell = _cell(row, column, side)
        before = cell, _cell(row - 1, column, side), _cell(row, column - 1, side)
        after = cell, _cell(row + 1, column, side), _cell(row, column + 1, side)
        yield [2 * cell - 1, *(2 * other for other in before)]
        yield [2 * cell, *(2 * other - 1 for other in after)]


def _cell(row: int, column: int, side: int) -> int:
    return row % side * side + column % side + 1


def neighbourhoods(size: int, edges: list[Edge]) -> list[list[int]]:
    """Each node, then its neighbours."""
    around = [[node] for node in range(1, size + 1)]
    for a, b in edges:
        around[a - 1].append(b)
        around[b - 1].append(a)
    return around


def incidences(size: int, edges: list[Edge]) -> list[list[int]]:
    """The edges at each node, numbered from 1."""
    incident: list[list[int]] = [[] for _ in range(size)]
    for number, (a, b) in enumerate(edges, 1):
        incident[a - 1].append(number)
        incident[b - 1].append(number)
    return incident

"""Six ways to say in clauses that at most one of some variables is true.

Each takes the variables and a supply of unused ones.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, islice, pairwise
from math import isqrt

from cutwise._lab.generators.formula import Clause

Encoding = Callable[[Sequence[int], Iterator[int]], Iterator[Clause]]

GROUP_SIZE = 3
FEW = 4  # the recursive encodings end in pairs at this many variables


def by_pairs(variables: Sequence[int], _unused: Iterator[int]) -> Iterator[Clause]:
    return combinations([-variable for variable in variables], 2)


def binary(variables: Sequence[int], unused: Iterator[int]) -> Iterator[Clause]:
    """A true variable spells its own position in bits."""
    bits = list(islice(unused, (len(variables) - 1).bit_length()))
    for position, variable in enumerate(variables):
        for place, bit in enumerate(bits):
            yield -variable, bit if position >> place & 1 else -bit


def ladder(variables: Sequence[int], unused: Iterator[int]) -> Iterator[Clause]:
    """The rungs are true up to some height, and a variable is true just where they turn false."""
    rungs = islice(unused, len(variables) + 1)
    for variable, (below, above) in zip(variables, pairwise(rungs), strict=True):
        yield -above, below
        yield -variable, below
        yield -variable, -above
        yield variable, -below, above


def sequential(variables: Sequence[int], unused: Iterator[int]) -> Iterator[Clause]:
    """A flag after each variable says that it or an earlier one is true."""
    flags = list(islice(unused, len(variables) - 1))
    for variable, flag, successor in zip(variables, flags, variables[1:], strict=False):
        yield -variable, flag
        yield -flag, -successor
    for flag, later in pairwise(flags):
        yield -flag, later


def commander(variables: Sequence[int], unused: Iterator[int]) -> Iterator[Clause]:
    """Each small group has a commander that is true if a member is, and at most one commander is."""
    while len(variables) > FEW:
        groups = [variables[start : start + GROUP_SIZE] for start in range(0, len(variables), GROUP_SIZE)]
        variables = list(islice(unused, len(groups)))
        for leader, group in zip(variables, groups, strict=True):
            yield from by_pairs(group, unused)
            yield from ((-member, leader) for member in group)
            yield -leader, *group
    yield from by_pairs(variables, unused)


def product(variables: Sequence[int], unused: Iterator[int]) -> Iterator[Clause]:
    """The variables fill a table, and a true one picks its row and its column: at most one of each."""
    if len(variables) <= FEW:
        yield from by_pairs(variables, unused)
        return
    width = isqrt(len(variables) - 1) + 1
    columns = list(islice(unused, width))
    rows = list(islice(unused, (len(variables) - 1) // width + 1))
    for position, variable in enumerate(variables):
        yield -variable, rows[position // width]
        yield -variable, columns[position % width]
    yield from product(rows, unused)
    yield from product(columns, unused)


ENCODINGS: dict[str, Encoding] = {
    "pairwise": by_pairs,
    "binary": binary,
    "ladder": ladder,
    "sequential": sequential,
    "commander": commander,
    "product": product,
}

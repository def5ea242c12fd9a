"""Crafted families of problems, each written as a stream of OPB or DIMACS lines."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from random import Random
from typing import NamedTuple

from cutwise._base.errors import OptionError
from cutwise._base.options.kinds import Choice, IntRange, check_named
from cutwise._lab.generators import counting, covering, pigeonhole, weighted
from cutwise._lab.generators.at_most_one import ENCODINGS
from cutwise._lab.generators.formula import Formula


class Form(NamedTuple):
    build: Callable[[int, Random], Formula]
    sizes: IntRange


class Family(NamedTuple):
    summary: str
    forms: Mapping[str, Form]  # the first is the default
    chosen_by: str | None = None  # the flag that picks a form, where there are several


def _linear(build: Callable[[int, Random], Formula], smallest: int) -> Form:
    return Form(build, IntRange(smallest, 10**7))


def _quadratic(build: Callable[[int, Random], Formula], smallest: int) -> Form:
    return Form(build, IntRange(smallest, 10**4))


FAMILIES = {
    "pigeonhole": Family(
        "N pigeons in N - 1 holes",
        {"cardinality": _quadratic(pigeonhole.as_rows, 2)}
        | {name: _quadratic(partial(pigeonhole.as_clauses, code), 2) for name, code in ENCODINGS.items()},
        "encoding",
    ),
    "subset-cardinality": Family(
        "most ones in each of N rows, and most zeros in each of N columns",
        {
            "random": _linear(counting.subset_cardinality, 5),
            "band": _linear(counting.banded_subset_cardinality, 9),
        },
        "graph",
    ),
    "even-colouring": Family(
        "half of the edges at each of N nodes, with an odd number of edges",
        {"random": _linear(counting.even_colouring, 6)},
    ),
    "vertex-cover": Family(
        "nodes that touch every edge",
        {
            "complete": _quadratic(covering.half_cover_of_clique, 3),
            "grid": _quadratic(covering.cover_of_grid, 3),
            "random": _linear(covering.cover_of_random_graph, 5),
        },
        "graph",
    ),
    "dominating-set": Family(
        "the fewest nodes next to all others",
        {
            "hexagonal": _quadratic(covering.domination_of_honeycomb, 2),
            "random": _linear(covering.domination_of_random_graph, 5),
        },
        "graph",
    ),
    "knapsack": Family("the best load from N items", {"random": _linear(weighted.knapsack, 1)}),
    "planted": Family(
        "random rows over N variables, with a known solution", {"random": _linear(weighted.planted, 1)}
    ),
}


def generate(name: str, size: int, seed: int = 0, **choices: str) -> Iterator[str]:
    """The lines of one instance, the first of its comments being the command that writes it again."""
    family = FAMILIES[check_named("FAMILY", Choice(*FAMILIES), name)]
    command = f"cutwise generate {name} {size} --seed {seed}"
    form = next(iter(family.forms.values()))
    for flag, choice in choices.items():
        if flag != family.chosen_by:
            *others, last = (other for other in FAMILIES if FAMILIES[other].chosen_by == flag)
            takers = f"{', '.join(others)} and {last}" if others else last
            raise OptionError(f"--{flag} applies to {takers}, not to {name}")
        form = family.forms[check_named(f"--{flag}", Choice(*family.forms), choice)]
        command += f" --{flag} {choice}"
    return form.build(check_named(f"N for {name}", form.sizes, size), Random(seed)).lines(command)

"""Problems too large for brute force, whose answers are known from how they are built."""

import random

from support.problem import Problem, Row, total
from support.rows import random_assignment, random_row, random_terms
from support.small import WIDTHS


def planted_problem(seed, bits=None, variable_count=None, optimise=False):
    """A problem of 20 to 60 variables and one solution of it, which need not be the best."""
    rng = random.Random(f"{seed} {bits}")
    bits = bits or rng.choice(WIDTHS)
    count = variable_count or rng.randint(20, 60)
    planted = random_assignment(rng, range(1, count + 1))
    rows, mentioned = [], set()
    while len(rows) < 4 * count or len(mentioned) < count:
        row = random_row(rng, count, bits)
        if row.admits(total(row.terms, planted)):
            rows.append(row)
            mentioned.update(abs(literal) for _, literal in row.terms)
    return Problem(count, rows, random_terms(rng, count, count, bits) if optimise else None), planted


def pigeonhole(pigeons, holes):
    """Each pigeon in a hole, and no two in the same: satisfiable unless the pigeons outnumber them."""
    seats = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(pigeons)]
    rows = [Row([(1, seat) for seat in pigeon], ">=", 1) for pigeon in seats]
    rows += [Row([(-1, seat) for seat in hole], ">=", -1) for hole in zip(*seats, strict=True)]
    return Problem(pigeons * holes, rows)

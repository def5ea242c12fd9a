"""Seeded problems of up to twelve variables, on the edge between satisfiable and not."""

import os
import random

from support.oracle import everything, restrict
from support.problem import Problem, Row
from support.rows import random_literals, random_row, random_terms

# Bits in a coefficient: small ones, and each side of the widths at which machine arithmetic changes.
WIDTHS = (1, 2, 3, 5, 8, 16, 29, 30, 31, 32, 33, 53, 59, 61, 62, 63, 64, 65, 127, 128, 200)
BATCHES = range(*map(int, os.environ.get("FUZZ_SEEDS", "0:4").split(":")))  # of seeds


def seeds(count, first=0):
    """So many in an ordinary run of the tests, and EFFORT times as many in a longer one."""
    return range(first, first + count * int(os.environ.get("EFFORT", "1")))


def random_problem(seed, bits=None, variable_count=None, optimise=None, satisfiable=None):
    """The same problem for the same arguments. The seed decides whichever are left out."""
    rng = random.Random(f"{seed} {bits}")
    bits = bits or rng.choice(WIDTHS)
    count = variable_count or rng.choice((rng.randint(1, 12), rng.randint(9, 12), 12))
    if optimise is None:
        optimise = rng.random() < 0.5
    if satisfiable is None:
        satisfiable = rng.random() < (0.7 if optimise else 0.4)
    # An objective needs solutions to choose between; otherwise, the fewer the harder.
    solutions_left = rng.choice((1, 8, 40, 200) if optimise else (1, 1, 4, 16)) if satisfiable else 0
    rows = rows_leaving(rng, count, bits, solutions_left)
    objective = random_terms(rng, count, rng.randint((count + 1) // 2, count), bits) if optimise else None
    mentioned = {abs(literal) for row in rows for _, literal in row.terms}
    rows += [Row([(1, variable)], ">=", 0) for variable in range(1, count + 1) if variable not in mentioned]
    rng.shuffle(rows)
    return Problem(count, rows, objective)


def rows_leaving(rng, variable_count, bits, solutions_left):
    """Adds rows until at most this many solutions are left: none only if that is what was asked."""
    rows, table = [], everything(variable_count)
    while table.bit_count() > solutions_left:
        row = random_row(rng, variable_count, bits)
        rest = restrict(table, row, variable_count)
        if rest or not solutions_left:
            rows.append(row)
            table = rest
    return rows


def random_assumptions(rng, problem):
    """A few literals; now and then one comes twice, or with its negation."""
    literals = random_literals(rng, problem.variable_count, rng.randint(1, 6))
    if rng.random() < 0.1:
        literals.append(rng.choice((1, -1)) * rng.choice(literals))
    return literals


def draw_width(rng):
    return rng.choice([1, 2, 3, 4, 6, 10, 20, 30, 31, 32, 62, 70, 200, 1100, 3000])

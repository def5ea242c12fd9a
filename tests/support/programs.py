"""Problems whose LP is fractional in the ways that each kind of cut mends."""

from itertools import combinations

from support.problem import Problem, Row
from support.structured import clause


def fixed_charges(rng, size, bits):
    """Flows in binary from two sources to some sinks, each only where its link is paid for."""
    sinks = max(1, size // 8)
    links = [(source, sink) for source in range(2) for sink in range(sinks)]
    flows = {link: [(1 << bit, 4 * at + bit + 1) for bit in range(3)] for at, link in enumerate(links)}
    rows, objective = [], []
    for at, link in enumerate(links):
        rows.append(Row([*flows[link], (-rng.randint(4, 7), 4 * at + 4)], "<=", 0))
        price = rng.randint(1, 5)
        objective += [
            *((price * weight, var) for weight, var in flows[link]),
            (rng.randint(1, 9 << min(bits, 60)), 4 * at + 4),
        ]
    demands = [rng.randint(2, 7) for _ in range(sinks)]
    rows += [Row(flows[0, sink] + flows[1, sink], "=", demand) for sink, demand in enumerate(demands)]
    for source in range(2):
        rows.append(
            Row(
                [term for sink in range(sinks) for term in flows[source, sink]],
                "<=",
                2 * sum(demands) // 3 + 1,
            )
        )
    return Problem(4 * len(links), rows, objective)


def independent_set(rng, size, bits):
    pairs = list(combinations(range(1, size + 1), 2))
    edges = rng.sample(pairs, min(len(pairs), rng.choice((2, 3, 8)) * size))
    weights = [(-rng.randint(1, 1 << bits - 1), var) for var in range(1, size + 1)]
    return Problem(size, [clause(-a, -b) for a, b in edges], weights)


def partitioning(rng, size, bits):
    """Each of a few items in exactly one chosen set. The first sets hold one item each."""
    items = range(max(3, min(size // 5, 12)))
    sets = [[item] for item in items] + [
        rng.sample(items, rng.randint(2, min(5, len(items)))) for _ in range(size - len(items))
    ]
    rows = [Row([(1, var) for var, held in enumerate(sets, 1) if item in held], "=", 1) for item in items]
    prices = [((2 + len(held) << bits) + rng.getrandbits(bits + 1), var) for var, held in enumerate(sets, 1)]
    return Problem(size, rows, prices)


def soft_clauses(rng, size, bits):
    """A quarter of the variables are free, and each of the others is the fine for one short clause."""
    free = max(3, size // 4)
    rows = [
        clause(
            fine,
            *(var * rng.choice((1, -1)) for var in rng.sample(range(1, free + 1), rng.choice((1, 2, 2)))),
        )
        for fine in range(free + 1, size + 1)
    ]
    return Problem(size, rows, [(rng.randint(1, 1 << bits - 1), fine) for fine in range(free + 1, size + 1)])


def long_demands(rng, size, bits):
    """A few items meet each demand, out of many. Such rows are watched and not counted."""
    variables, largest = range(1, size + 1), 2 ** min(max(bits, 4), 12)
    rows = []
    for _ in range(3):
        items = [v for v in variables if v == 1 or rng.random() < 0.9]
        terms = [(rng.randint(largest // 8, largest) * rng.choice([4, *[1] * 15]), v) for v in items]
        rows.append(Row(terms, ">=", max(1, sum(coefficient for coefficient, _ in terms) // 20)))
    return Problem(size, rows, [(rng.randint(20, 40), v) for v in variables])

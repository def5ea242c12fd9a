"""OPB files to measure on, written a line at a time."""

import random
from collections.abc import Iterator


def pigeonhole(pigeons: int, holes: int) -> Iterator[str]:
    yield f"* #variable= {pigeons * holes} #constraint= {pigeons + holes}\n"
    for pigeon in range(pigeons):
        yield " ".join(f"+1 x{pigeon * holes + hole + 1}" for hole in range(holes)) + " >= 1 ;\n"
    for hole in range(holes):
        yield " ".join(f"-1 x{pigeon * holes + hole + 1}" for pigeon in range(pigeons)) + " >= -1 ;\n"


def random_rows(rows: int) -> Iterator[str]:
    """Clauses, cardinality rows and general rows in turn, of ten terms, too loose to propagate."""
    rng = random.Random(0)
    variables = max(10, rows // 5)
    yield f"* #variable= {variables} #constraint= {rows}\n"
    for index in range(rows):
        kind = index % 3
        weights = rng.choices(range(1, 100), k=10) if kind == 2 else [1] * 10
        degree = (1, 3, (sum(weights) - max(weights)) // 2)[kind]
        coefficients = [weight if rng.getrandbits(1) else -weight for weight in weights]
        bound = degree + sum(coefficient for coefficient in coefficients if coefficient < 0)
        terms = zip(coefficients, rng.sample(range(1, variables + 1), 10), strict=True)
        yield " ".join(f"{coefficient:+} x{variable}" for coefficient, variable in terms) + f" >= {bound} ;\n"


def market_split(rows: int, variables: int, seed: int) -> Iterator[str]:
    """Halve several sums at once, and pay for falling short. Hard with ten variables for each row."""
    rng = random.Random(seed)
    bits = (25 * variables).bit_length() + 1
    shortfalls = [
        " ".join(f"+{1 << bit} x{variables + row * bits + bit + 1}" for bit in range(bits))
        for row in range(rows)
    ]
    yield f"* #variable= {variables + rows * bits} #constraint= {rows}\n"
    yield f"min: {' '.join(shortfalls)} ;\n"
    for shortfall in shortfalls:
        weights = rng.choices(range(1, 100), k=variables)
        terms = " ".join(f"+{weight} x{variable}" for variable, weight in enumerate(weights, 1))
        yield f"{terms} {shortfall} = {sum(weights) // 2} ;\n"

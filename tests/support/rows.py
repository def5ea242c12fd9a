"""Random rows, in every spelling that a solver has to normalise."""

from support.problem import Row, total


def random_literals(rng, variable_count, length):
    variables = rng.sample(range(1, variable_count + 1), min(length, variable_count))
    return [rng.choice((variable, -variable)) for variable in variables]


def random_weights(rng, count, bits):
    """Positive numbers of at most this many bits, in a pattern that is hard on some arithmetic."""
    top = (1 << bits) - 1
    match rng.choice(("uniform", "uniform", "mixed widths", "near-equal", "near the top", "common factor")):
        case "mixed widths":
            return [
                rng.randint(1, top >> rng.choice((0, rng.randrange(bits), bits - 1))) for _ in range(count)
            ]
        case "near-equal":
            base = rng.randint(top // 2, top)
            return [max(1, base - rng.randint(0, 3)) for _ in range(count)]
        case "near the top":
            return [max(1, top - rng.randint(0, 2)) for _ in range(count)]
        case "common factor":
            factor = rng.randint(1, max(1, top // 7))
            return [min(top, factor * rng.randint(1, 7)) for _ in range(count)]
    return [rng.randint(1, top) for _ in range(count)]


def random_terms(rng, variable_count, length, bits):
    """Terms of either sign; now and then a variable comes twice, or a coefficient is zero."""
    literals = random_literals(rng, variable_count, length)
    if rng.random() < 0.15:
        literals.append(rng.choice((1, -1)) * rng.choice(literals))
    signs = rng.choices((1, -1, 0), weights=(25, 14, 1), k=len(literals))
    weights = random_weights(rng, len(literals), bits)
    return [(sign * weight, literal) for sign, weight, literal in zip(signs, weights, literals, strict=True)]


def random_assignment(rng, variables):
    return {variable: rng.getrandbits(1) for variable in variables}


def random_row(rng, variable_count, bits):
    """A row that cuts off a modest share of the assignments, so that it takes many to conflict."""
    kind = rng.choices(("clause", "cardinality", "general", "equality"), weights=(20, 20, 57, 3))[0]
    if kind == "clause":
        length = rng.choices((1, 2, 3, 4, 5), weights=(1, 15, 54, 20, 10))[0]
        return Row([(1, literal) for literal in random_literals(rng, variable_count, length)], ">=", 1)
    terms = random_terms(rng, variable_count, rng.randint(4, 9), 1 if kind == "cardinality" else bits)
    # Bounds lie at or beside a value that the terms can take, where an error of one matters.
    variables = [abs(literal) for _, literal in terms]
    totals = [total(terms, random_assignment(rng, variables)) for _ in range(5)]
    if kind == "equality":
        return Row(terms, "=", totals[0])
    shift = rng.choice((0, 0, 0, 0, 1, -1)) if kind == "general" else 0
    if rng.getrandbits(1):
        return Row(terms, ">=", min(totals) + shift)
    return Row(terms, "<=", max(totals) + shift)

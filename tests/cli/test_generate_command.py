"""`cutwise generate`, read back by a parser of its own and judged by brute force."""

from collections import Counter
from itertools import combinations, count, product

import pytest

from cutwise._lab.generators import FAMILIES
from cutwise._lab.generators.at_most_one import ENCODINGS
from support import Problem, Row, brute_force, solutions

FORMS = [
    (name, f"--{family.chosen_by} {choice}" if family.chosen_by else "", form.sizes.low)
    for name, family in FAMILIES.items()
    for choice, form in family.forms.items()
]


def terms_of(words):
    return [(int(number), int(name[1:])) for number, name in zip(words[::2], words[1::2], strict=True)]


def clause_row(literals):
    return Row([(1, int(literal)) for literal in literals], ">=", 1)


def parse(text):
    lines = [line.split() for line in text.splitlines()]
    if lines[0][0] == "c":
        variable_count, row_count = lines[1][2:]
        rows, objective = [clause_row(words[:-1]) for words in lines[2:]], None
    else:
        variable_count, row_count = lines[0][2:5:2]
        lines = [words[:-1] for words in lines if words[0] != "*"]
        objective = terms_of(lines.pop(0)[1:]) if lines[0][0] == "min:" else None
        rows = [Row(terms_of(words[:-2]), words[-2], int(words[-1])) for words in lines]
    assert len(rows) == int(row_count)
    return Problem(int(variable_count), rows, objective)


@pytest.fixture
def generated(cutwise):
    return lambda arguments: parse(cutwise(f"generate {arguments}").out)


@pytest.mark.parametrize(("family", "flag", "smallest"), FORMS)
def test_headers_are_exact_and_the_comment_writes_the_file_again(cutwise, family, flag, smallest):
    for size in (*range(smallest, smallest + 4), 16, 17):
        text = cutwise(f"generate {family} {size} {flag} --seed 3").out
        problem = parse(text)
        assert {abs(literal) for row in problem.rows for _, literal in row.terms} == set(problem.variables)
        assert all(len({abs(literal) for _, literal in row.terms}) == len(row.terms) for row in problem.rows)
        if text.startswith("*"):
            sizes = [abs(bound) + sum(abs(c) for c, _ in terms) for terms, _, bound in problem.rows]
            bits = len(f"{max(*sizes, sum(abs(c) for c, _ in problem.objective or ())):b}")
            assert text.splitlines()[0].endswith(f" #equal= {text.count(' = ')} intsize= {bits}")
        assert cutwise(text.partition(" cutwise ")[2].partition("\n")[0]).out == text


@pytest.mark.parametrize(
    "arguments",
    ["subset-cardinality 9", "even-colouring 9", "vertex-cover 9 --graph random", "knapsack 9", "planted 9"],
)
def test_the_seed_changes_a_random_family(generated, arguments):
    assert generated(f"{arguments} --seed 1") != generated(f"{arguments} --seed 2")


def test_pigeons_are_in_the_order_of_the_paper(generated):
    holes = [Row([(-1, hole + 3 * pigeon) for pigeon in range(4)], ">=", -1) for hole in (1, 2, 3)]
    pigeons = [clause_row(range(first, first + 3)) for first in (1, 4, 7, 10)]
    assert generated("pigeonhole 4") == Problem(12, holes + pigeons)


@pytest.mark.parametrize("name", ENCODINGS)
@pytest.mark.parametrize("size", [2, 3, 5, 7])
def test_an_encoding_admits_exactly_the_sets_of_at_most_one(name, size):
    variables, unused = range(1, size + 1), count(size + 1)
    rows = [clause_row(clause) for clause in ENCODINGS[name](variables, unused)]
    admitted = {
        tuple(v for v in variables if values[v]) for values in solutions(Problem(next(unused) - 1, rows))
    }
    assert admitted == {(), *combinations(variables, 1)}


def propagated(clauses, true):
    while units := {
        rest[0]
        for clause in clauses
        if len(rest := [literal for literal in clause if -literal not in true]) == 1 and rest[0] not in true
    }:
        true |= units
    return true


@pytest.mark.parametrize("name", ENCODINGS)
def test_a_true_variable_falsifies_just_the_others_through_several_layers(name):
    variables = range(1, 31)
    clauses = list(ENCODINGS[name](variables, count(31)))
    for chosen in variables:
        true = propagated(clauses, {chosen})
        assert {v for v in variables if -v not in true} == {chosen}


@pytest.mark.parametrize(
    "arguments",
    [
        *(f"pigeonhole 3 --encoding {name}" for name in FAMILIES["pigeonhole"].forms),
        *(f"even-colouring 7 --seed {seed}" for seed in range(3)),
        "vertex-cover 3",
        "vertex-cover 9",
    ],
)
def test_unsatisfiable_families(generated, arguments):
    assert not brute_force(generated(arguments)).satisfiable


@pytest.mark.parametrize(
    ("size", "graph"), [(5, "random"), (6, "random"), (40, "random"), (9, "band"), (40, "band")]
)
def test_the_rows_of_subset_cardinality_add_up_to_a_contradiction(generated, size, graph):
    problem = generated(f"subset-cardinality {size} --graph {graph}")
    assert Counter(len(row.terms) for row in problem.rows) == {4: 2 * size - 2, 5: 2}
    assert sorted(term for row in problem.rows for term in row.terms) == [
        *product((-1, 1), problem.variables)
    ]
    assert sum(row.bound for row in problem.rows) == 1


@pytest.mark.parametrize(
    ("arguments", "optimum"),
    [
        ("vertex-cover 3 --graph grid", 6),
        ("vertex-cover 4 --graph grid", 8),
        ("vertex-cover 5 --graph random", 4),  # the only such graph is complete
        ("dominating-set 2", 2),  # the cube
        ("dominating-set 5 --graph random", 1),
    ],
)
def test_known_optima(generated, arguments, optimum):
    assert brute_force(generated(arguments)).optimum == optimum


def test_the_hexagonal_grid_is_cubic_and_has_no_short_cycle(generated):
    rows = generated("dominating-set 4").rows
    around = {row.terms[0][1]: {node for _, node in row.terms[1:]} for row in rows}
    assert all(
        len(near) == 3 and all(node in around[other] for other in near) for node, near in around.items()
    )
    assert all(len(around[a] & around[b]) <= (b not in around[a]) for a, b in combinations(around, 2))


def test_a_knapsack_holds_half_of_the_weight(generated):
    problem = generated("knapsack 50")
    (row,) = problem.rows
    assert -row.bound == sum(-weight for weight, _ in row.terms) // 2
    for (profit, _), (weight, _) in zip(problem.objective, row.terms, strict=True):
        assert max(profit, weight) < 0 and abs(profit - weight) <= 100


@pytest.mark.parametrize("size", [1, 7, 300])
def test_the_planted_solution_is_one(cutwise, size):
    text = cutwise(f"generate planted {size}").out
    values = {int(word.lstrip("-x")): word[0] != "-" for word in text.splitlines()[2].split()[2:]}
    assert not parse(text).violated_rows(values)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("pigeonhol 5", "did you mean pigeonhole?"),
        ("pigeonhole", "required: N"),
        ("pigeonhole five", "argument N: invalid int value: 'five'"),
        ("pigeonhole -1", "N for pigeonhole: expected an integer from 2 to 10000, not -1"),
        (f"knapsack {10**30}", "N for knapsack: expected an integer from 1 to"),
        ("pigeonhole 5 --encoding lader", "--encoding: unknown value 'lader'; did you mean ladder"),
        (
            "knapsack 5 --graph grid",
            "--graph applies to subset-cardinality, vertex-cover and dominating-set, not to knapsack",
        ),
        ("planted 5 --seed -1", "--seed: expected an integer of at least 0"),
    ],
)
def test_bad_usage(cutwise, arguments, message):
    code, out, err = cutwise(f"generate {arguments}")
    assert (code, out) == (2, "")
    assert message in err

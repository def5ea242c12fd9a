"""Building models: expressions, NumPy, mistakes and files."""

import io
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction
from itertools import product
from threading import Barrier

import numpy as np
import pytest

import cutwise
from cutwise import Status
from cutwise._base.problem import Problem
from support import veripb as checker


@pytest.fixture
def model():
    model = cutwise.Model()
    model.bools("x", 3)
    model.integer("n", -2, 3)
    return model


def points(model):
    return sorted(tuple(each[model.variables]) for each in cutwise.Solver(model).solutions(time_limit=30))


EVERYTHING = list(product(range(2), range(2), range(2), range(-2, 4)))


def test_names_and_printing(model):
    a, b, _, n = model.variables
    grid = model.bools("g", (2, 3))
    assert [len(row) for row in grid] == [3, 3] and grid[1][2] is model["g_1_2"]
    assert model.bools("none", (2, 0)) == [[], []]
    assert ~~a is a and a in [b, a] and ~a not in (a, b, n, None)
    assert repr(3 * a - ~b + 2 * a * b - 1 <= 2 * n) == "3*x_0 - ~x_1 + 2*x_0*x_1 - 1 <= 2*n"


def test_an_expression_never_changes(model):
    a, b, c, _ = model.variables
    base = a + b
    longer, other, total = base + c, base + 5 * c, base
    total += 7 * c
    result = model.solve(assumptions=[a, b, c])
    assert result[a, base, longer, other, total, base + base, sum([])] == [1, 2, 3, 7, 9, 4, 0]
    assert result[{"key": [a * b, a * ~a]}] == {"key": [1, 0]}


@pytest.mark.parametrize("step", [lambda total, x: total + 2 * x, lambda total, x: 2 * x + total])
def test_a_growing_sum_copies_no_terms(step):
    x = cutwise.Model().bools("x", 1000)
    total = first = sum(x[:100])  # a short one is copied, so that it prints in the order it was written
    for each in x[100:]:
        total = step(total, each)
    assert total._terms is first._terms


def test_a_recurrence_does_not_double_in_size(model):
    a, b, *_ = model.variables
    pair, numbers = (a, b), (1, 1)
    for _ in range(200):
        pair, numbers = (pair[1], sum(pair)), (numbers[1], sum(numbers))
    model.maximize(pair[1])
    assert model.solve().objective == numbers[1]


def test_an_equality_after_its_variable_is_fixed(model):
    a, b, c, n = model.variables
    solver = cutwise.Solver(model)
    solver.add(a)
    assert solver.solve()[a] == 1
    solver.add([2 * a + b + b + ~c + c == 5, n == a + b, c < a])
    assert solver.solve()[a, b, c, n] == [1, 1, 0, 2]


@pytest.mark.parametrize(
    "two", [2.0, np.float32(2), np.int8(2), np.uint64(2), Fraction(2), Decimal(2), np.array(2)]
)
def test_any_whole_number_will_do(model, two):
    a, b, _, n = model.variables
    model.add([two * a + b * two >= two, two <= n, two - n == np.False_])
    assert points(model) == [p for p in EVERYTHING if p[0] + p[1] and p[3] == 2]


def test_numpy_matrices():
    matrix, bounds = np.array([[3, 0, 2, 1], [1, -2, 1, 1]]), np.array([4, 1])
    values = np.array([2**62, 2**62, 5, 2**62 + 1])
    model = cutwise.Model()
    x = model.bools("x", np.int64(4))
    model.add(matrix @ x <= bounds)
    model.add(np.ones(4) * x >= x[0] * np.array([1, 0, 0, 1]))
    model.maximize(values @ x)
    feasible = [p for p in product((0, 1), repeat=4) if (matrix @ p <= bounds).all() and p[0] <= p[3]]
    assert points(model) == feasible
    result = model.solve()
    assert result.objective == max(values.astype(object) @ p for p in feasible)
    assert (result[matrix @ x] == matrix @ result[x]).all() and result[np.array(x)].dtype == np.int64


def test_numpy_sums_along_axes():
    model = cutwise.Model()
    x = model.bools("x", (3, 3))
    model.add([np.sum(x, axis=0) == 1, np.sum(x, axis=1) == 1])
    model.minimize((np.array([[4, 1, 3], [2, 0, 5], [3, 2, 2]]) * x).sum())
    assert len(points(model)) == 6
    assert model.solve()[x] == [[0, 1, 0], [1, 0, 0], [0, 0, 1]]


def test_no_optional_library_is_imported():
    script = """if 1:
        import sys, cutwise
        assert "cutwise._api" not in sys.modules
        model = cutwise.Model()
        model.add(2.0 * sum(model.bools("x", 2)) >= 1)
        model.solve()[model.variables]
        assert not {"numpy", "pulp", "cpmpy"} & set(sys.modules)"""
    subprocess.run([sys.executable, "-c", script], check=True)


def stranger():
    return cutwise.Model().bool("stranger")


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda m, a, b, c, n: m.integer("k", 0.5, 2), "0.5 is not a whole number"),
        (lambda m, a, b, c, n: m.add(a >= float("nan")), "expected a finite number, not nan"),
        (lambda m, a, b, c, n: m.add(a <= 2.0**70), "lost digits"),
        (lambda m, a, b, c, n: m.add(a == "1"), "not '1'"),
        (lambda m, a, b, c, n: m.add(a + [b] >= 1), r"use sum\(\)"),  # noqa: RUF005
        (lambda m, a, b, c, n: m.add(1 <= a + b <= 2), "chained comparison"),
        (lambda m, a, b, c, n: m.add(a == b == c), "chained comparison"),
        (lambda m, a, b, c, n: m.add(a != b != c), "chained comparison"),
        (lambda m, a, b, c, n: m.minimize(max(a, b)), "no truth value"),
        (lambda m, a, b, c, n: m.add(a + stranger() >= 1), "another model"),
        (lambda m, a, b, c, n: m.add(a * stranger() >= 1), "another model"),
        (lambda m, a, b, c, n: m.add([a * b >= 1, stranger() >= 1]), "stranger >= 1 belongs to another"),
        (lambda m, a, b, c, n: m.add(a >= stranger()), "another model"),
        (lambda m, a, b, c, n: m.add(a, only_if=stranger()), "another model"),
        (lambda m, a, b, c, n: m.maximize(stranger()), "another model"),
        (lambda m, a, b, c, n: m.add([a, a + b]), r"expected a row, .* not x_0 \+ x_1"),
        (lambda m, a, b, c, n: m.add(a, only_if=n), "n is an integer"),
        (lambda m, a, b, c, n: m.add(a, only_if=b + 1), "expected a row"),
        (lambda m, a, b, c, n: m.add({a: 1}), "not a dict"),
        (lambda m, a, b, c, n: m.add(a * b >= 1, weight="1"), "weight: expected a finite number"),
        (lambda m, a, b, c, n: m.add(np.array([a, b]) == np.array([b, c])), "dtype=object"),
        (lambda m, a, b, c, n: m.add(np.array([a, b]) <= 1), "dtype=object"),
        (lambda m, a, b, c, n: m.minimize([a, [b]]), "objective: expected an expression"),
        (lambda m, a, b, c, n: ~n, "n is an integer"),
        (lambda m, a, b, c, n: m.bools("x", 5), "already has a variable 'x_0'"),
        (lambda m, a, b, c, n: m.bools("y", -1), "expected a count"),
        (lambda m, a, b, c, n: m.bools("y", 10**10), "too many"),
        (lambda m, a, b, c, n: m.bool(7), "name: expected a string"),
        (lambda m, a, b, c, n: m.integer("k", 2, 1), "k can take no value"),
        (lambda m, a, b, c, n: m.integer("k", 0, float("inf")), "the upper bound of k"),
        (lambda m, a, b, c, n: m.solve(start={n: 4}), "4 is not from -2 to 3"),
        (lambda m, a, b, c, n: m.solve(start=[a]), "start: expected"),
        (lambda m, a, b, c, n: m.solve(start=cutwise.Model().solve()), "another model"),
        (lambda m, a, b, c, n: m.solve(on_solution=1), "expected a function"),
        (lambda m, a, b, c, n: m.solve(on_solution=lambda _: m.add(a)), "while it is being solved"),
        (lambda m, a, b, c, n: m.solve()["n"], "expected a variable"),
        (lambda m, a, b, c, n: m.write("model.unknown"), "does not tell the format"),
    ],
)
def test_a_mistake_is_named_and_changes_nothing(model, mistake, message):
    before = repr(model)
    with pytest.raises(cutwise.Error, match=message):
        mistake(model, *model.variables)
    assert repr(model) == before and points(model) == EVERYTHING


def test_ctrl_c_in_the_middle_of_a_row_leaves_no_part_of_it(model, monkeypatch):
    a, b, c, _ = model.variables
    solver, add_row = cutwise.Solver(model), Problem.add_row
    assert solver.solve(time_limit=30)
    solver.add([a * b >= 1, c >= 1])

    def interrupted(problem, *row):
        if problem.row_count > 3:
            problem.coefficients.append(9)
            raise KeyboardInterrupt
        add_row(problem, *row)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Problem, "add_row", interrupted)
        solver.solve(time_limit=30)  # which is when rows are translated
    found = sorted(tuple(each[model.variables]) for each in solver.solutions(time_limit=30))
    assert found == points(model) == [p for p in EVERYTHING if all(p[:3])]


def test_a_result_is_older_than_a_new_variable(model):
    result = model.solve()
    with pytest.raises(cutwise.Error, match="older"):
        result[model.bool("late")]


def test_the_start_is_the_first_solution(model):
    a, b, c, n = model.variables
    model.minimize(a + b + c + n)
    solver, heard = cutwise.Solver(model), []
    solver.solve(start={a: 1, ~b: 1, c: 1, n: 2}, on_solution=heard.append)
    assert heard[0][a, b, c, n] == [1, 0, 1, 2]
    solver.solve(start=heard.pop(0), on_solution=(again := []).append)
    assert again[0][a, b, c, n] == [1, 0, 1, 2] and again[-1].objective == -2


def test_a_callback_may_interrupt_or_raise(model):
    model.maximize(sum(model.variables))
    solver, worst = cutwise.Solver(model), dict.fromkeys(model.variables, 0)
    assert solver.solve(start=worst, on_solution=lambda _: solver.interrupt()).status is Status.SATISFIABLE
    with pytest.raises(ZeroDivisionError):
        solver.solve(on_solution=lambda _: 1 / 0)
    assert solver.solve().objective == 6


def test_an_enumeration_can_be_paused_interrupted_and_outdated(model):
    solver = cutwise.Solver(model)
    solutions = solver.solutions()
    next(solutions)
    assert solver.solve().status is Status.SATISFIABLE
    next(solutions)
    solver.interrupt()
    assert list(solutions) == [] and not solutions.complete
    with pytest.raises(cutwise.Error, match="changed during the enumeration"):
        for _ in solver.solutions():
            solver.add(model["x_0"])


def test_threads_solve_one_model_at_once(model):
    model.maximize(model["n"] + 10 * model["x_0"])
    barrier = Barrier(2, timeout=60)

    def solve(literal):
        waiting = [barrier]
        return model.solve(assumptions=[literal], on_solution=lambda _: waiting and waiting.pop().wait())

    with ThreadPoolExecutor(2) as pool:
        assert [each.objective for each in pool.map(solve, [model["x_0"], ~model["x_0"]])] == [13, 3]


@pytest.fixture
def rich_model(model):
    a, b, c, n = model.variables
    model.add(n + a * b <= 2, only_if=~model.bool("an odd name; 1"))
    model.add(n != 3, weight=4)
    model.add(a + b + c == 2)
    model.minimize(20 - 3 * n - 2 * a * b - c)
    return model  # at best n = 2 with a and b: 20 - 6 - 2


@pytest.mark.parametrize("name", ["model.opb", "model.opb.xz", "model.wbo", "model.lp", "model.mps"])
def test_a_written_model_keeps_its_optimum(rich_model, tmp_path, name):
    rich_model.write(tmp_path / name)
    assert rich_model.solve().objective == cutwise.read(tmp_path / name).solve().objective == 12


@pytest.mark.parametrize(
    ("name", "warning", "optimum"), [("model.opb", "only whole numbers", 3), ("model.lp", "rounded", 1)]
)
def test_writing_warns_if_it_changes_the_objective(model, tmp_path, name, warning, optimum):
    model.maximize(model["n"] / 3)
    with pytest.warns(UserWarning, match=warning):
        model.write(tmp_path / name)
    assert cutwise.read(tmp_path / name).solve(time_limit=30).objective == pytest.approx(optimum)


def test_a_proof_is_about_the_written_model(rich_model, tmp_path, veripb):
    rich_model.write(tmp_path / "model.opb")
    rich_model.solve(proof=tmp_path / "proof")
    command = [checker.COMMAND, tmp_path / "model.opb", tmp_path / "proof"]
    assert "VERIFIED BOUNDS" in subprocess.run(command, capture_output=True, text=True, check=True).stdout


def test_a_file_can_be_extended(tmp_path):
    (tmp_path / "in.opb").write_text("min: +4 x1 +1 x2 ;\n+1 x1 +1 x2 >= 1 ;\n")
    model = cutwise.read(tmp_path / "in.opb")
    model.add(model.integer("n", 0, 2) + model["x2"] == 0, weight=2)
    result = model.solve()
    assert (result.objective, result[model["x2"]]) == (3, 1)


@pytest.mark.parametrize(
    "text", ["soft: ;\n[3] +1 x1 >= 1 ;\n[5] +1 x2 >= 1 ;\n+1 x1 +1 x2 <= 1 ;\n", "3 1 0\n5 2 0\nh -1 -2 0\n"]
)
def test_the_soft_rows_of_a_file_outlast_its_objective(text, tmp_path):
    model = cutwise.read(io.BytesIO(text.encode()))
    model.minimize(10 * model["x2"])
    model.add(~model["x1"], weight=1)
    model.write(tmp_path / "changed.opb")
    assert model.solve().objective == cutwise.read(tmp_path / "changed.opb").solve().objective == 6


def test_a_file_with_decimals_keeps_its_units(tmp_path):
    (tmp_path / "in.lp").write_text(
        "Maximize\n 1.25 n\nSubject To\n n <= 3\nBounds\n 1 <= n <= 9\nGeneral\n n\nEnd\n"
    )
    model = cutwise.read(tmp_path / "in.lp")
    n, solver = model["n"], cutwise.Solver(model)
    first = solver.solve()
    solver.add(n <= 2, weight=1)
    assert solver.solve().objective == Fraction(11, 4)
    solver.minimize(-2 * n)
    assert (first.objective, first[n], solver.solve().objective) == (Fraction(15, 4), 3, -5)


@pytest.mark.parametrize(
    "zero", ["0 * e", "e * (0 * x)", "e * x * ~x", "e * (x - x)", "(e + long) + (long - e)"]
)
def test_an_index_out_of_range_makes_its_row_false_even_where_it_cancels(zero):
    model = cutwise.Model()
    index, x = model.integer("index", 0, 3), model.bool("x")
    names = {"e": cutwise.element(index, [5, 7]), "x": x, "long": sum(model.bools("y", 300))}
    model.add(eval(zero, names) >= 0)
    assert model.solve(assumptions=[index == 1]).status is cutwise.Status.SATISFIABLE
    assert model.solve(assumptions=[index == 3]).status is cutwise.Status.UNSATISFIABLE

"""PuLP and CPMpy models, against brute force and known answers."""

import importlib
import random
import sys
from itertools import product

import cpmpy as cp
import pulp
import pytest
from cpmpy.expressions.utils import argval
from cpmpy.solvers.solver_interface import ExitStatus
from cpmpy.tools.explain import mus

import cutwise
from cutwise.cpmpy import CPM_cutwise
from cutwise.pulp import CUTWISE

pytestmark = pytest.mark.filterwarnings("ignore:.*PuLP 4.0:DeprecationWarning")


@pytest.mark.parametrize("extra", ["pulp", "cpmpy"])
def test_a_missing_library_names_the_command(extra, monkeypatch):
    monkeypatch.setitem(sys.modules, extra, None)
    monkeypatch.delitem(sys.modules, f"cutwise.{extra}")
    with pytest.raises(ImportError, match=rf"pip install '\.\[{extra}\]'"):
        importlib.import_module(f"cutwise.{extra}")


@pytest.mark.parametrize("seed", range(20))
def test_pulp_agrees_with_brute_force(seed):
    chance, sense = random.Random(seed), [pulp.LpMinimize, pulp.LpMaximize][seed % 2]
    costs, *rows = [[chance.randint(-30, 30) for _ in range(4)] for _ in range(3)]
    x = [pulp.LpVariable("a", cat="Binary"), *(pulp.LpVariable(n, -1.5, 3, "Integer") for n in "bc")]

    def total(row, point, unit=1):
        return sum(c / unit * v for c, v in zip(row, [*point, 1], strict=True))

    problem = pulp.LpProblem("random", sense)
    problem += total(costs, x, 100)
    problem += total(rows[0], x, 10) >= 0
    problem += total(rows[1], x, 3) <= 0
    points = product(range(2), range(-1, 4), range(-1, 4))
    feasible = [point for point in points if total(rows[0], point) >= 0 >= total(rows[1], point)]
    assert problem.solve(CUTWISE(msg=False)) == (
        pulp.LpStatusOptimal if feasible else pulp.LpStatusInfeasible
    )
    if feasible:
        best = sense * min(sense * total(costs, point) for point in feasible)
        assert tuple(v.value() for v in x) in feasible
        assert pulp.value(problem.objective) == pytest.approx(best / 100)


def test_pulp_names_its_own_keyword():
    with pytest.raises(cutwise.Error, match="PuLP calls it timeLimit"):
        CUTWISE(time_limit=1)


def test_pulp_solves_again_after_changes(capsys):
    problem, x = pulp.LpProblem("thirds"), [pulp.LpVariable(name, cat="Binary") for name in "abcd"]
    problem += pulp.lpSum(1 / 3 * v for v in x) == 1
    problem += (room := 0.1 * x[0] + 0.2 * x[0] <= 0.3)
    problem += x[0] == 1
    assert (problem.solve(CUTWISE(msg=False)), problem.sol_status) == (1, pulp.LpSolutionOptimal)
    assert room.slack == pytest.approx(0) and not capsys.readouterr().out
    problem += 2.5 * x[1] + x[2]
    for variable, value in zip(x, [1, 1, 1, 0], strict=True):
        variable.setInitialValue(value)
    problem.solve(CUTWISE(warmStart=True, preset="roundingsat2").copy())
    assert capsys.readouterr().out.startswith("Cutwise: objective 3.5\n")
    assert [v.value() for v in x] == [1, 0, 1, 1]
    assert problem.solve(CUTWISE(timeLimit=0)) == pulp.LpStatusNotSolved
    assert x[0].value() is None


@pytest.mark.parametrize(
    ("variable", "message"),
    [
        (("flow", 0, 1), "flow is continuous"),
        (("stock", 0, None, "Integer"), "stock is unbounded: set its upBound"),
    ],
)
def test_pulp_refuses_what_is_not_discrete(variable, message):
    problem = pulp.LpProblem("refused")
    problem += pulp.LpVariable(*variable) >= 1
    with pytest.raises(cutwise.Error, match=message):
        problem.solve(CUTWISE())


CONSTRAINTS = [
    lambda x, y, z, b: cp.AllDifferent(x, y, z),
    lambda x, y, z, b: (x * y == z) | b,
    lambda x, y, z, b: x * x * y >= z + 2,
    lambda x, y, z, b: b == (x + 2 * y > z),
    lambda x, y, z, b: (~b).implies(abs(x - y) != z),
    lambda x, y, z, b: cp.max([x, y]) - cp.min([y, z]) == 2 * ~b,
    lambda x, y, z, b: cp.cpm_array([2, 0, 1])[x] == y,
    lambda x, y, z, b: (x // z == y) ^ b,
    lambda x, y, z, b: x % 2 == -y,
    lambda x, y, z, b: cp.Table([x, y], [[0, 1], [2, -1]]),
    lambda x, y, z, b: cp.Count([x, y, z], 1) == b,
    lambda x, y, z, b: cp.Cumulative([x, y], [2, 1], [x + 2, y + 1], [1, 1], 1),
    lambda x, y, z, b: b & (x > 5),
    lambda x, y, z, b: ~b,
]


@pytest.mark.parametrize("state", CONSTRAINTS)
def test_cpmpy_agrees_with_its_own_evaluation(state):
    variables = x, y, z, b = *cp.intvar(-1, 2, shape=3), cp.boolvar()
    constraint, goal, expected, found = state(*variables), x * y - 2 * abs(z) + 3 * ~b + 1, {}, []
    for point in product(*[range(-1, 3)] * 3, [False, True]):
        for variable, value in zip(variables, point, strict=True):
            variable._value = value
        if argval(constraint):
            expected[point] = goal.value()
    model = cp.Model(constraint, x + y + z + b < 99)
    count = model.solveAll("cutwise", display=lambda: found.append(tuple(v.value() for v in variables)))
    assert count == len(expected) and sorted(found) == list(expected)
    model.maximize(goal)
    assert model.solve("cutwise", time_limit=30) == bool(expected)
    best = max(expected.values(), default=None)
    assert not expected or model.objective_value() == best
    assert model.solveAll("cutwise") == list(expected.values()).count(best)
    assert model.status().exitstatus == (ExitStatus.OPTIMAL if expected else ExitStatus.UNSATISFIABLE)


def test_cpmpy_is_incremental():
    n, (a, b, c) = cp.intvar(0, 9), cp.boolvar(shape=3)
    solver = CPM_cutwise(cp.Model(a.implies(n > 6), (~b).implies(n < 3), c.implies(n != 8)), seed=2)
    assert not solver.solve(assumptions=[a, ~b, c]) and n.value() is None
    assert {str(a), str(~b)} <= set(map(str, solver.get_core()))
    solver.solution_hint([n], [5])
    assert solver.solve(preset="roundingsat2") and n.value() == 5
    assert solver.solveAll(solution_limit=2) == 2 and solver.status().exitstatus == ExitStatus.FEASIBLE
    solver += a & c
    solver.minimize(n + b)
    assert solver.solveAll() == 1
    solver.maximize(n)
    assert solver.solve() and (solver.objective_value(), a.value()) == (9, True)


def test_cpmpy_tools_find_the_solver_by_name():
    n = cp.intvar(0, 9, name="n")
    assert sorted(map(str, mus([n > 6, n != 8, n < 3], solver="cutwise"))) == ["n < 3", "n > 6"]

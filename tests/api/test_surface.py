"""Every public name of the Python API. A release may add to these lists, and never take from them."""

import inspect
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import cutwise
from cutwise.calculus import Constraint

MODULES = {
    "cutwise": "Analysis Error Expression Model Result Solver Status Variable read",
    "cutwise.calculus": "AtMost Constraint",
    "cutwise.pulp": "CUTWISE",
    "cutwise.cpmpy": "CPM_cutwise",
}
CALL = "assumptions time_limit conflict_limit start minimal_core proof on_solution on_analysis"
MEMBERS = {  # with the parameters of each method; those after * are keywords only
    "Model": f"""add(row * only_if weight), bool(name), bools(name shape), integer(name low high),
        maximize(objective), minimize(objective), solve(* {CALL} preset options overrides), variables,
        write(path)""",
    "Solver": f"""add(row * only_if weight), interrupt(), maximize(objective), minimize(objective), model,
        save_options(path), solutions(project * assumptions time_limit conflict_limit), solve(* {CALL})""",
    "Solutions": "complete",
    "Result": "bound, core, objective, statistics, status",
    "Variable": "name",
    "Expression": "",
    "Comparison": "",
    "Analysis": "backjump, conflict, learned, number, steps, trail",
    "Step": "amount, assignment, level, literal, other, row, rule, side, slack",
    "Assigned": "literal, reason",
    "Constraint": """add(other), at_most(), cancel(other variable), degree, divide(divisor), multiply(factor),
        parse(text), parse_all(text), propagated(assignment), round_mixed(divisor), saturate(),
        slack(assignment), terms, weaken(variable amount)""",
    "AtMost": "at_least(), bound, terms, tighten()",
}


def public(thing):
    return [name for name in dir(thing) if not name.startswith("_")]


def parameters(function):
    words = []
    for name, parameter in inspect.signature(function).parameters.items():
        if parameter.kind is parameter.KEYWORD_ONLY and "*" not in words:
            words.append("*")
        words.append(name)
    return " ".join(words)


@pytest.fixture(scope="module")
def instances():
    model = cutwise.read(Path(__file__).parents[2] / "examples/pigeons.opb")
    solver, analyses = cutwise.Solver(model, preset="sat4j-gr"), []
    result = solver.solve(time_limit=30, on_analysis=analyses.append)
    x, first, row = model["p11"], analyses[0], Constraint.parse("a >= 1")
    things = [model, solver, solver.solutions(), result, x, x + 1, x >= 1, row, row.at_most()]
    return {type(thing).__name__: thing for thing in [*things, first, first.steps[0], first.trail[1][0]]}


@pytest.mark.filterwarnings("ignore:.*PuLP 4.0:DeprecationWarning")
@pytest.mark.parametrize("name", MODULES)
def test_the_exports(name):
    module = import_module(name)
    assert module.__all__ == MODULES[name].split()
    assert all(getattr(module, export).__doc__ for export in module.__all__)


def test_a_fresh_import_shows_nothing_else():
    assert public(cutwise) == cutwise.__all__ and not hasattr(cutwise, "TYPE_CHECKING")
    subprocess.run([sys.executable, "-c", "import cutwise; cutwise.calculus.Constraint"], check=True)


@pytest.mark.parametrize("name", MEMBERS)
def test_the_members(instances, name):
    members = {member: getattr(instances[name], member) for member in public(instances[name])}
    found = [f"{key}({parameters(value)})" if callable(value) else key for key, value in members.items()]
    assert ", ".join(found) == " ".join(MEMBERS[name].split())


def test_the_constructors():
    makers = cutwise.Model, cutwise.Solver, cutwise.read, Constraint
    assert list(map(parameters, makers)) == ["", "model * preset options overrides", "source", "terms degree"]


def test_the_statuses():
    names = ["SATISFIABLE", "UNSATISFIABLE", "OPTIMAL", "UNKNOWN"]
    assert {status.name: status.value for status in cutwise.Status} == {name: name.lower() for name in names}

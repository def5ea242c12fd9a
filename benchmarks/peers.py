"""Gives a file to another solver through its Python package, and prints the answer as in the competitions.

python peers.py NAME SECONDS CLOCK FILE

The file is CNF for Kissat, and else OPB as `cutwise convert` writes it. Each solver has one thread and its
default settings. The seconds that it took, without reading and stating the problem, go to the file CLOCK.
"""

from __future__ import annotations

import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

Sum = dict[str, int]  # a coefficient for each variable
Range = tuple[Sum, int | None, int | None]
Answer = tuple[bool, dict[str, int] | None]  # whether the search ended, and the best solution
Search = Callable[[], Answer]


class Program(NamedTuple):
    names: list[str]
    ranges: list[Range]
    cost: Sum | None


def _sum_of(words: list[str]) -> tuple[Sum, int]:
    """With the constant that negated variables leave."""
    terms: Sum = {}
    constant = 0
    for number, literal in zip(map(int, words[::2]), words[1::2], strict=False):
        name = literal.removeprefix("~")
        terms[name] = terms.get(name, 0) + (number if name == literal else -number)
        constant += 0 if name == literal else number
    return terms, constant


def read_opb(path: Path) -> Program:
    ranges: list[Range] = []
    cost = None
    for line in path.read_text(encoding="utf-8").splitlines():
        words = line.split()
        if words[0] in ("min:", "max:"):
            sign = 1 if words[0] == "min:" else -1
            cost = {name: sign * number for name, number in _sum_of(words[1:-1])[0].items()}
        elif words[0] != "*":
            terms, constant = _sum_of(words[:-3])
            bound = int(words[-2]) - constant
            ranges.append((terms, None if words[-3] == "<=" else bound, None if words[-3] == ">=" else bound))
    names = {name for terms in [cost or {}, *(each[0] for each in ranges)] for name in terms}
    return Program(sorted(names, key=lambda name: (len(name), name)), ranges, cost)


def exact(path: Path, limit: float) -> Search:
    from exact import Exact

    (names, ranges, cost), solver = read_opb(path), Exact([("verbosity", "0")])
    for name in names:
        solver.addVariable(name)
    for terms, low, high in ranges:
        pairs = [(number, name) for name, number in terms.items()]
        solver.addConstraint(pairs, low is not None, low or 0, high is not None, high or 0)
    if cost:
        solver.setObjective([(number, name) for name, number in cost.items()])

    def search() -> Answer:
        has_ended = solver.runFull(bool(cost), limit) != "TIMEOUT"
        values = solver.getLastSolutionFor(names) if solver.hasSolution() else None
        return has_ended, None if values is None else dict(zip(names, values, strict=True))

    return search


def cp_sat(path: Path, limit: float) -> Search:
    from ortools.sat.python import cp_model

    (names, ranges, cost), model, solver = read_opb(path), cp_model.CpModel(), cp_model.CpSolver()
    x = {name: model.new_bool_var(name) for name in names}

    def total(terms: Sum) -> Any:
        return cp_model.LinearExpr.weighted_sum([x[name] for name in terms], list(terms.values()))

    for terms, low, high in ranges:
        model.add_linear_constraint(
            total(terms), cp_model.INT_MIN if low is None else low, cp_model.INT_MAX if high is None else high
        )
    if cost:
        model.minimize(total(cost))
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = limit

    def search() -> Answer:
        status = solver.solve(model)
        is_found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
        values = {name: solver.value(x[name]) for name in names} if is_found else None
        return status in (cp_model.OPTIMAL, cp_model.INFEASIBLE), values

    return search


def scip(path: Path, limit: float) -> Search:
    from pyscipopt import Model, quicksum
    from pyscipopt.scip import ExprCons

    (names, ranges, cost), model = read_opb(path), Model()
    x = {name: model.addVar(name, vtype="B") for name in names}
    for terms, low, high in ranges:
        model.addCons(ExprCons(quicksum(number * x[name] for name, number in terms.items()), low, high))
    if cost:
        model.setObjective(quicksum(number * x[name] for name, number in cost.items()))
    model.hideOutput()
    model.setParam("limits/time", limit)

    def search() -> Answer:
        model.optimize()
        values = {name: round(model.getVal(x[name])) for name in names} if model.getNSols() else None
        return model.getStatus() in ("optimal", "infeasible"), values

    return search


def kissat(path: Path, _limit: float) -> Search:
    """It takes no limit, and is killed."""
    from pysat.formula import CNF
    from pysat.solvers import Kissat404

    solver = Kissat404(bootstrap_with=CNF(from_file=str(path)).clauses)

    def search() -> Answer:
        return True, {
            str(abs(each)): int(each > 0) for each in solver.get_model()
        } if solver.solve() else None

    return search


PEERS = {"exact": exact, "cp-sat": cp_sat, "scip": scip, "kissat": kissat}


def main(name: str, limit: str, clock: str, file: str) -> None:
    search = PEERS[name](Path(file), float(limit))
    start = time.monotonic()
    has_ended, values = search()
    Path(clock).write_text(str(time.monotonic() - start))
    if values is None:
        print("s UNSATISFIABLE" if has_ended else "s UNKNOWN")
    else:
        with Path(file).open(encoding="latin-1") as lines:
            has_cost = any(line.startswith(("min:", "max:")) for line in lines)
        print("s OPTIMUM FOUND" if has_ended and has_cost else "s SATISFIABLE")
        print("v", *["-" * (not value) + name for name, value in values.items()], *["0"] * (name == "kissat"))


if __name__ == "__main__":
    main(*sys.argv[1:])

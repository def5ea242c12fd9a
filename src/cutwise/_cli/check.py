"""`cutwise check FILE OUTPUT`."""

from __future__ import annotations

from argparse import Namespace

from cutwise._base.errors import InputError, OptionError
from cutwise._base.outcome import Status
from cutwise._base.problem import Relation, Values, evaluate
from cutwise._cli import streams
from cutwise._cli.parser import Parser
from cutwise._engine.checking import first_violated
from cutwise._formats.answers import Answer, read_answer
from cutwise._formats.document import Document, Format
from cutwise._formats.reading import read
from cutwise._formats.source import name_of

DEMANDS = {Relation.AT_LEAST: "at least", Relation.AT_MOST: "at most", Relation.EQUAL: "exactly"}


def declare(parser: Parser) -> None:
    parser.add_argument("file", metavar="FILE", help="The problem")
    parser.add_argument("output", metavar="OUTPUT", help="What a solver printed; - is standard input")


def run(arguments: Namespace) -> int:
    if arguments.file == arguments.output == "-":
        raise OptionError("only one of FILE and OUTPUT can be standard input")
    document = read(streams.source(arguments.file))
    output = streams.source(arguments.output)
    answer = read_answer(document, output)
    if answer.status is None and answer.values is None:
        raise InputError(f"{name_of(output)}: no 's' or 'v' line, so there is no answer to check")
    fault = _fault(document, answer)
    streams.write([f"wrong: {fault}" if fault else _confirmation(document, answer)])
    return 1 if fault else 0


def _fault(document: Document, answer: Answer) -> str | None:
    if answer.status is Status.UNSATISFIABLE and (answer.values is not None or answer.cost is not None):
        return "the 's' line says unsatisfiable, but there is a 'v' or 'o' line"
    if answer.values is None:
        claims_solution = answer.status in (Status.SATISFIABLE, Status.OPTIMAL)
        return "the 's' line claims a solution, but there is no 'v' line" if claims_solution else None
    if answer.missing:
        others = f" and {len(answer.missing) - 1:,} more" if len(answer.missing) > 1 else ""
        return f"no value is given for {document.names[answer.missing[0]]}{others}"
    violated = first_violated(document.problem, answer.values)
    if violated is not None:
        return _violation(document, violated, answer.values)
    objective = document.problem.objective
    cost = 0 if objective is None else objective.cost(answer.values)
    if answer.cost not in (None, cost):
        return f"the last 'o' line says {answer.cost}, but the solution costs {cost}"
    return None


def _violation(document: Document, index: int, values: Values) -> str:
    place = f"{document.source}:{document.problem.lines[index]}"
    if document.format is Format.CNF:
        return f"{place}: clause {index + 1} is violated: none of its literals is true"
    row = document.problem.row(index)
    demand = f"{DEMANDS[row.relation]} {row.bound}"
    return (
        f"{place}: row {index + 1} is violated: its sum is {evaluate(row.terms, values)} and must be {demand}"
    )


def _confirmation(document: Document, answer: Answer) -> str:
    if answer.values is None:
        return "unchecked: the output has no solution"
    objective = document.problem.objective
    cost = "" if objective is None else f" and costs {objective.cost(answer.values)}"
    caveat = "; optimality is not checked" if answer.status is Status.OPTIMAL else ""
    return f"correct: the solution satisfies every row{cost}{caveat}"

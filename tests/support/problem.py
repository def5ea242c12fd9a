"""A problem as plain tuples.

Variables count from 1, and literal -v is the negation of v. A term is (coefficient, literal).
An assignment maps each variable to 0 or 1.
"""

import operator
from typing import NamedTuple

RELATIONS = {">=": operator.ge, "<=": operator.le, "=": operator.eq}


def is_true(literal, assignment):
    return bool(assignment[abs(literal)]) == (literal > 0)


def total(terms, assignment):
    return sum(coefficient for coefficient, literal in terms if is_true(literal, assignment))


def spell(terms):
    return " ".join(f"{c:+} {'~' if literal < 0 else ''}x{abs(literal)}" for c, literal in terms)


class Row(NamedTuple):
    terms: list
    relation: str
    bound: int

    def admits(self, value):
        return RELATIONS[self.relation](value, self.bound)


class Problem(NamedTuple):
    variable_count: int
    rows: list
    objective: list | None = None  # terms to minimise

    @property
    def variables(self):
        return range(1, self.variable_count + 1)

    def opb(self):
        lines = [f"* #variable= {self.variable_count} #constraint= {len(self.rows)}"]
        if self.objective is not None:
            lines.append(f"min: {spell(self.objective)} ;")
        lines += [f"{spell(row.terms)} {row.relation} {row.bound} ;" for row in self.rows]
        return "\n".join(lines) + "\n"

    def violated_rows(self, assignment):
        return [row for row in self.rows if not row.admits(total(row.terms, assignment))]

    def cost(self, assignment):
        return None if self.objective is None else total(self.objective, assignment)

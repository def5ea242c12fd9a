"""A flat problem that follows a model as it grows. After an exception it must be thrown away."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from copy import copy
from fractions import Fraction
from typing import Any

from cutwise._api.language.expressions import boolean_terms
from cutwise._api.language.nodes import constant_of
from cutwise._api.language.numbers import Exact
from cutwise._api.language.statements import Aim, Statement
from cutwise._api.language.variables import Variable, Variables
from cutwise._api.translation.formulas import Column, IntegerColumn, all_of
from cutwise._api.translation.integers import Integers
from cutwise._api.translation.meaning import Meaning
from cutwise._api.translation.objectives import Rank, rank_of, weighted
from cutwise._api.translation.posting import Poster
from cutwise._base.encoding import Integer, add_conditional, encode_violation, new_literal
from cutwise._base.problem import Objective, Relation, Row, Term
from cutwise._base.units import Units
from cutwise._formats.documents.document import Document, Format

RELATIONS = {  # with what to add to the bound
    ">=": (Relation.AT_LEAST, 0),
    ">": (Relation.AT_LEAST, 1),
    "<=": (Relation.AT_MOST, 0),
    "<": (Relation.AT_MOST, -1),
    "==": (Relation.EQUAL, 0),
}
SLICE = 256  # statements between looks at the limits


def never() -> bool:
    return False


class Translation:
    def __init__(
        self, base: Document, only_binary: bool = False, switches: dict[str, int] | None = None
    ) -> None:
        """With `switches`, a named row holds only if its name's literal there does."""
        self.base = base
        self.switches = switches
        self.problem = copy(base.problem)
        self.encodings: list[int | Integer] = list(base.encodings or range(len(base.names)))  # by place
        self.ranks = [] if base.problem.objective is None else [Rank(base.problem.objective, base.units)]
        self.aim: Aim | None = None
        self._shares_arrays = True
        self._statement_count = 0
        self._penalties: list[tuple[Exact, int]] = []
        self._is_cost_stale = False
        self._literals: list[int | None] = []  # by atom; None for an integer
        self._poster = Poster(self.problem, Integers(self.problem, only_binary))
        self._meaning = Meaning(self._poster, [])

    def fork(self) -> Translation:
        """One that goes on from here, and leaves this as it is."""
        twin = copy(self)
        twin.problem, twin._shares_arrays = copy(self.problem), True
        self._shares_arrays = True
        twin.encodings = self.encodings[:]
        twin._literals = self._literals[:]
        twin._penalties = self._penalties[:]
        twin._poster = Poster(twin.problem, self._poster.integers.fork(twin.problem))
        twin._poster.literals = dict(self._poster.literals)
        twin._meaning = Meaning(twin._poster, self._meaning.columns[:])
        twin._meaning.known = dict(self._meaning.known)
        return twin

    def document(self, variables: Variables) -> Document:
        units = self.ranks[0].units if len(self.ranks) == 1 else Units()
        return Document(self.problem, variables.names, None, self.base.source, units, self.encodings)

    def catch_up(
        self,
        variables: Variables,
        statements: Sequence[Statement],
        count: int,
        aim: Aim | None,
        should_stop: Callable[[], bool] = never,
    ) -> bool:
        """Translate up to `count` statements. False if it was stopped: a later call goes on from there."""
        is_current = self._statement_count == count and len(self.encodings) == len(variables.names)
        if is_current and aim is self.aim:
            return True
        self._begin(variables)
        while self._statement_count < count:
            end = min(count, self._statement_count + SLICE)
            for statement in statements[self._statement_count : end]:
                self._translate(statement)
            self._statement_count = end
            if end < count and should_stop():
                return False
        if self._is_cost_stale or aim is not self.aim:
            self._set_objective(aim)
        self._finish()
        return True

    def literals(self, claims: Sequence[Any], variables: Variables) -> list[int]:
        """For each row or Boolean, one that is true exactly when it is. The translation is up to date."""
        encodings: Any = self.encodings
        if set(map(type, claims)) <= {Variable}:
            return [2 * encodings[(atom := claim._atom) >> 1] + (atom & 1) for claim in claims]
        self._begin(variables)
        literals = [self._poster.literal(self._meaning.formula(claim)) for claim in claims]
        self._finish()
        return literals

    def variables_of(self, places: Sequence[int]) -> list[int]:
        held = [self.encodings[place] for place in places]
        return [bit for each in held for bit in ([each] if isinstance(each, int) else each.bits)]

    def _begin(self, variables: Variables) -> None:
        if self._shares_arrays:
            self._shares_arrays = False
            self.problem.unshare()
        columns, integers = self._meaning.columns, self._poster.integers
        for place in range(len(columns), len(variables.names)):
            held = self.encodings[place] if place < len(self.encodings) else None
            column: Column
            if place in variables.spans:
                column = IntegerColumn(*variables.spans[place])
                if isinstance(held, Integer):
                    integers.held[column] = integers.binary[column] = held
                self._literals += [None, None]
            else:
                column = held if isinstance(held, int) else new_literal(self.problem) >> 1
                self._literals += [2 * column, 2 * column + 1]
            columns.append(column)

    def _finish(self) -> None:
        self._poster.flush()
        settle = self._poster.integers.settle
        fresh = self._meaning.columns[len(self.encodings) :]
        self.encodings += [column if isinstance(column, int) else settle(column) for column in fresh]
        self._poster.integers.define_literals()

    def _translate(self, statement: Statement) -> None:
        claim, premises, weight, name = statement
        poster, meaning = self._poster, self._meaning
        conditions = tuple([poster.literal(meaning.formula(each)) for each in premises]) if premises else ()
        if self.switches is not None and name is not None and weight is None:
            if name not in self.switches:
                self.switches[name] = new_literal(self.problem)
            conditions += (self.switches[name],)
        row = self._plain_row(claim)
        if weight is not None:
            violation = meaning.formula(claim, False) if row is None else encode_violation(self.problem, row)
            self._penalties.append((weight, poster.literal(all_of([violation, *conditions]))))
            self._is_cost_stale = True
        elif row is None:
            poster.require(meaning.formula(claim), conditions)
        elif conditions:
            add_conditional(self.problem, row, conditions)
        else:
            self.problem.add_row(*row)

    def _plain_row(self, claim: Any) -> Row | None:
        """The commonest kind goes in as it was written: whole multiples of Booleans."""
        node = getattr(claim, "_node", None)
        if node is None or node.kind not in RELATIONS:
            return None
        (left, right), (relation, shift) = node.arguments, RELATIONS[node.kind]
        terms: list[Term] = []
        bound = shift + constant_of(right) - left._constant
        if type(bound) is not int or not boolean_terms(left, 1, self._literals, terms):
            return None
        is_plain = type(right) is int or boolean_terms(right, -1, self._literals, terms)
        return Row(terms, relation, bound) if is_plain else None

    def _set_objective(self, aim: Aim | None) -> None:
        """Soft rows count towards the first rank. A file's stay when its objective is replaced."""
        self.aim, self._is_cost_stale = aim, False
        stated, units = self.base.problem.objective or Objective(()), self.base.units
        costs: list[tuple[list[Any], Exact]]
        if aim is None:
            terms = [(Fraction(weight, units.scale), literal) for weight, literal in stated.terms]
            costs = [(terms, Fraction(stated.offset, units.scale))]
        else:
            costs = self._costs([-rank if aim.maximize else rank for rank in aim.ranks])
            costs[0][0].extend(stated.terms if self.base.format in (Format.WBO, Format.WCNF) else ())
        costs[0][0].extend(self._penalties)
        self.ranks = [rank_of(*cost, units.maximize if aim is None else aim.maximize) for cost in costs]
        self.problem.objective = weighted(self.ranks)

    def _costs(self, expressions: list[Any]) -> list[tuple[list[Any], Exact]]:
        plain: list[Term] = []
        if len(expressions) == 1 and boolean_terms(expressions[0], 1, self._literals, plain):
            return [(plain, constant_of(expressions[0]))]
        sums = list(map(self._meaning.linear, expressions))
        self._meaning.provisos.clear()  # the model has refused an index that could be out of range
        self._poster.flush()
        flats = [
            self._poster.flat([(number, column) for column, number in each.terms.items()]) for each in sums
        ]
        return [
            (terms, constant + each.constant) for (terms, constant), each in zip(flats, sums, strict=True)
        ]

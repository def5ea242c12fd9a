"""What a model states, as a flat problem that grows. Each change happens whole or not at all."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from reprlib import repr as brief
from threading import RLock
from typing import NamedTuple

from cutwise._api.errors import UsageError
from cutwise._api.expressions import Comparison, Expression, terms_of
from cutwise._api.numbers import is_numpy
from cutwise._api.variables import Variable, Variables
from cutwise._base import encoding
from cutwise._base.problem import Objective, Relation, Row, Term
from cutwise._base.units import Units
from cutwise._formats.document import Document, Format

RELATIONS = {  # with what to add to the bound
    ">=": (Relation.AT_LEAST, 0),
    ">": (Relation.AT_LEAST, 1),
    "<=": (Relation.AT_MOST, 0),
    "<": (Relation.AT_MOST, -1),
    "==": (Relation.EQUAL, 0),
    "!=": (Relation.EQUAL, 0),
}
_LOCK = RLock()  # one for all models, so that a model can be copied and pickled


class Claim(NamedTuple):
    row: Row  # whose terms may hold products
    holds: bool = True  # or else must be violated


class Draft:
    def __init__(self, document: Document) -> None:
        self.problem = document.problem
        self.variables = Variables(document.names, document.encodings)
        self.version = 0  # counts changes
        self._document: Document | None = document  # None after a change
        self._source = document.source
        self._units = document.units
        self._goal = self.problem.objective
        self._penalties: list[Term] | None = None  # in the user's units; None without soft rows
        self._is_cost_stale = False
        self._products: dict[int, int] = {}  # the literal of each that the problem defines
        self._readers = 0
        if document.format in (Format.WBO, Format.WCNF) and self._goal is not None:
            self._penalties = list(self._goal.terms)  # which a new objective does not replace
            self._goal = Objective([], self._goal.offset) if self._goal.offset else None

    @contextmanager
    def reading(self) -> Iterator[Document]:
        """The problem up to date, and safe from changes."""
        with _LOCK:
            if self._is_cost_stale:
                self.problem.objective, self._is_cost_stale = self._cost(), False
            if self._document is None:
                names, encodings = self.variables.names, self.variables.encodings
                self._document = Document(self.problem, names, None, self._source, self._units, encodings)
            self._readers += 1
        try:
            yield self._document
        finally:
            with _LOCK:
                self._readers -= 1

    @property
    def has_objective(self) -> bool:
        return self._goal is not None or self._penalties is not None

    def add_variables(self, names: Sequence[str], low: int, high: int) -> list[Variable]:
        with _LOCK:
            with self._changing():
                self.variables.require_unused(names)
                if (low, high) == (0, 1):
                    first = self.problem.variable_count
                    self.problem.variable_count += len(names)
                    encodings: Sequence[int | encoding.Integer] = range(first, first + len(names))
                else:
                    encodings = [encoding.encode_integer(self.problem, low, high) for _ in names]
            return self.variables.extend(names, encodings)

    def add_rows(self, rows: Sequence[object], conditions: Sequence[int], weight: int | None) -> None:
        claims = [self._claim(row) for row in rows]
        with self._changing():
            if weight is None:
                for claim in claims:
                    self._require(claim, conditions)
                return
            violations = [[self._violation(claim), *conditions] for claim in claims]
            penalties = [(weight, encoding.encode_product(self.problem, each)) for each in violations]
            self._penalties = self._penalties or []
            self._penalties += penalties
            self._is_cost_stale = True

    def set_goal(self, goal: Expression | int, maximize: bool) -> None:
        terms: Sequence[Term] = ()
        if isinstance(goal, Expression):
            self.variables.own(goal)
            terms, goal = terms_of(goal), goal._constant
        with self._changing():
            terms = self._linear(terms)
            if maximize:
                terms, goal = [(-coefficient, literal) for coefficient, literal in terms], -goal
            self._goal, self._units, self._is_cost_stale = Objective(terms, goal), Units(maximize), True

    @contextmanager
    def _changing(self) -> Iterator[None]:
        with _LOCK:
            if self._readers:
                raise UsageError("the model cannot change while it is being solved: change it between calls")
            row_count, variable_count = self.problem.row_count, self.problem.variable_count
            try:
                yield
            except BaseException:  # Ctrl-C too
                self.problem.truncate(row_count, variable_count)
                self._products = {key: x for key, x in self._products.items() if x < 2 * variable_count}
                raise
            self.version += 1
            self._document = None

    def _claim(self, row: object) -> Claim:
        if isinstance(row, Comparison):
            if row._was_tested:
                raise row._no_truth()
            self.variables.own(row._left)
            difference, (relation, shift) = row._left - row._right, RELATIONS[row._symbol]
            return Claim(
                Row(terms_of(difference), relation, shift - difference._constant), row._symbol != "!="
            )
        if isinstance(row, Variable):
            return Claim(Row([(1, self.variables.code(row))], Relation.AT_LEAST, 1))
        if isinstance(row, bool):  # what comparing an empty sum gives
            return Claim(Row([], Relation.AT_LEAST, int(not row)))
        if is_numpy(row, "bool_"):
            raise UsageError(
                "NumPy gave a truth value in place of a row: "
                "to compare arrays that you filled yourself, use np.equal(a, b, dtype=object)"
            )
        shown = row if isinstance(row, Expression) else brief(row)
        raise UsageError(f"expected a row, such as x + y >= 1, or a Boolean variable, not {shown}")

    def _require(self, claim: Claim, conditions: Sequence[int]) -> None:
        terms, relation, bound = claim.row
        if not claim.holds:
            terms, relation, bound = [(1, self._violation(claim) ^ 1)], Relation.AT_LEAST, 1
        if conditions:
            encoding.add_conditional(self.problem, Row(self._linear(terms), relation, bound), conditions)
        else:
            self.problem.add_row(self._linear(terms), relation, bound)

    def _violation(self, claim: Claim) -> int:
        row = claim.row._replace(terms=self._linear(claim.row.terms))
        return encoding.encode_violation(self.problem, row) ^ (not claim.holds)

    def _linear(self, terms: Sequence[Term]) -> Sequence[Term]:
        if not self.variables.has_products:
            return terms
        for _, key in terms:
            if key < 0 and key not in self._products:
                self._products[key] = encoding.encode_product(self.problem, self.variables.factors(key))
        return [(coefficient, self._products.get(key, key)) for coefficient, key in terms]

    def _cost(self) -> Objective:
        terms, offset = self._goal or Objective([])
        penalties = [(self._units.scale * weight, literal) for weight, literal in self._penalties or ()]
        return Objective([*terms, *penalties], offset)

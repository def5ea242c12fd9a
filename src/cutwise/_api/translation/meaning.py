"""What the user's expressions mean, as sums of columns and as formulas."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations
from math import lcm, prod
from typing import Any

from cutwise._api.language.nodes import FUNCTIONS, TESTS, Node, constant_of, structure, terms_of
from cutwise._api.language.numbers import Exact, plain
from cutwise._api.translation.formulas import (
    FALSE,
    TRUE,
    Column,
    Formula,
    IntegerColumn,
    Linear,
    all_of,
    any_of,
    combination,
    compared,
    negated,
    of_literal,
    scaled_down,
)
from cutwise._api.translation.posting import SMALL, Poster
from cutwise._base.encoding import new_literal

MIRRORS = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}
DEEP = 4  # levels of nesting, from which an operand gets a literal of its own
VALUES_PER_ITEM = 4  # with more values than so many for each item, all_different goes pair by pair


class Meaning:
    def __init__(self, poster: Poster, columns: list[Column]) -> None:
        self.poster = poster
        self.columns = columns  # of the user's variables
        self.known: dict[object, tuple[Linear, list[Formula]]] = {}  # of nodes, each with its provisos
        self.provisos: list[Formula] = []  # that each index in the row at hand is in range

    def formula(self, claim: Any, holds: bool = True) -> Formula:
        """That a row, a Boolean variable or a truth value is true, or that it is false."""
        if isinstance(claim, bool):
            return TRUE if claim == holds else FALSE
        ((_, atom),) = terms_of(claim)
        return self._formula(atom, holds)

    def linear(self, item: Any) -> Linear:
        return combination([(number, self._atom(atom)) for number, atom in terms_of(item)], constant_of(item))

    def _formula(self, atom: int | Node, holds: bool) -> Formula:
        if isinstance(atom, int):
            column = self.columns[atom >> 1]
            assert isinstance(column, int)
            return 2 * column + (atom & 1 == holds)
        if atom.kind == "not":
            return self.formula(atom.arguments[0], not holds)
        if atom.kind in ("and", "or", "implies"):
            signs = [not holds, holds] if atom.kind == "implies" else [holds] * len(atom.arguments)
            parts = map(self._operand, atom.arguments, signs)
            return all_of(parts) if (atom.kind == "and") == holds else any_of(parts)
        outer, self.provisos = self.provisos, []
        core = self._without_extremum(atom) if atom.kind in MIRRORS else None
        if core is None:
            core = self._relation(atom, list(map(self.linear, atom.arguments)), holds)
        whole, self.provisos = all_of([*self.provisos, core]), outer
        return whole if holds else negated(whole)

    def _operand(self, claim: Any, holds: bool) -> Formula:
        """A deep one gets its own literal, since a copy wherever it is used could grow exponentially."""
        if getattr(claim, "_depth", 0) < DEEP:
            return self.formula(claim, holds)
        ((variable, number),) = self.linear(claim).terms.items()
        assert isinstance(variable, int)
        return 2 * variable + ((number < 0) == holds)

    def _without_extremum(self, node: Node) -> Formula | None:
        """`abs(x - y) >= 3` is a choice between two differences, and needs no hidden integer."""
        left, right = node.arguments
        for side, kind, other in ((left, node.kind, right), (right, MIRRORS[node.kind], left)):
            match terms_of(side):
                case [(number, Node(kind="abs" | "minimum" | "maximum") as extremum)] if number:
                    if len(extremum.arguments) > 2 and terms_of(other):  # many such rows should share one
                        continue
                    items, limit = list(map(self.linear, extremum.arguments)), self.linear(other)
                    items += [combination([(-1, items[0])])] if extremum.kind == "abs" else []
                    parts = [
                        compared(combination([(number, each)], constant_of(side)), kind, limit)
                        for each in items
                    ]
                    is_largest = (extremum.kind != "minimum") == (number > 0)
                    return any_of(parts) if is_largest == (kind in (">", ">=")) else all_of(parts)
        return None

    def _relation(self, node: Node, sides: list[Linear], is_positive: bool) -> Formula:
        """Implied rows help propagation only if `is_positive`: the formula is not about to be negated."""
        if node.kind in TESTS:
            return compared(sides[0], node.kind, sides[1])
        if node.kind == "all_different":
            return self._all_different(sides, is_positive)
        if node.kind == "table":
            return self._table(sides, node.tuples, is_positive)
        return _no_overlap(sides[: len(sides) // 2], sides[len(sides) // 2 :], is_positive)

    def _all_different(self, items: list[Linear], is_positive: bool) -> Formula:
        most = max(SMALL, VALUES_PER_ITEM * len(items))
        if any(_value_count(item) > most for item in items):
            return all_of(compared(one, "!=", other) for one, other in combinations(items, 2))
        by_value: dict[Exact, list[Linear]] = defaultdict(list)
        for item in map(self._single, items):
            for value in _values_of(item):
                by_value[value].append(self._indicator(compared(item, "==", value)))
        # With as many values as items, each is taken. An equality propagates the last item that can take it.
        kind = "==" if is_positive and len(by_value) == len(items) else "<="
        return all_of(
            compared(combination((1, each) for each in some), kind, 1) for some in by_value.values()
        )

    def _table(self, items: list[Linear], tuples: Sequence[Sequence[Exact]], is_positive: bool) -> Formula:
        items = list(map(self._single, items))
        cells = [
            {value: self._cell(item, value) for value in dict.fromkeys(row[at] for row in tuples)}
            for at, item in enumerate(items)
        ]
        sizes = sorted(map(len, cells))
        is_dense = len(items) == 2 or len(tuples) >= prod(sizes[1:])
        if is_positive and tuples and is_dense:
            return all_of(part for turn in range(len(items)) for part in _continuations(cells, tuples, turn))
        choices = [all_of([cells[at][value] for at, value in enumerate(row)]) for row in tuples]
        if not is_positive:
            return any_of(choices)
        chosen = [each if each in (TRUE, FALSE) else self.poster.literal(each) for each in choices]
        parts = [any_of(chosen)]
        for at in range(len(items)):  # a value needs a tuple that is still possible
            supports: dict[Exact, list[Formula]] = defaultdict(list)
            for row, choice in zip(tuples, chosen, strict=True):
                supports[row[at]].append(choice)
            parts += [any_of([negated(cells[at][value]), *some]) for value, some in supports.items()]
            parts.append(any_of(cells[at].values()))
        return all_of(parts)

    def _cell(self, item: Linear, value: Exact) -> Formula:
        formula = compared(item, "==", value)
        return formula if formula in (TRUE, FALSE) else self.poster.literal(formula)

    def _atom(self, atom: Any) -> Linear:
        if isinstance(atom, int):
            column = self.columns[atom >> 1]
            if not isinstance(column, int) and column.size == 1:
                return Linear({}, column.low)
            return Linear({column: -1}, 1) if atom & 1 else Linear({column: 1})
        if isinstance(atom, tuple):
            return self._product(list(map(self._atom, atom)))
        if atom not in self.known:
            is_flat = all(not getattr(each, "_depth", 0) for each in atom.arguments)
            key = structure(atom) if is_flat and atom.kind in FUNCTIONS else atom
            if key not in self.known:
                outer, self.provisos = self.provisos, []
                self.known[key], self.provisos = (self._node(atom), self.provisos), outer
            self.known[atom] = self.known[key]
        linear, provisos = self.known[atom]
        self.provisos += [each for each in provisos if each not in self.provisos]
        return linear

    def _node(self, node: Node) -> Linear:
        if node.kind not in FUNCTIONS:
            return of_literal(self.poster.literal(self._formula(node, True)))
        sides = list(map(self.linear, node.arguments))
        if node.kind == "element":
            return self._element(self._single(sides[0]), sides[1:])
        if node.kind == "abs":
            return self._maximum([sides[0], combination([(-1, sides[0])])], at_least=[0])
        if node.kind == "maximum":
            return self._maximum(sides, [])
        least = min(side.span()[0] for side in sides)
        most = min(side.span()[1] for side in sides)
        return self._bounded_by(sides, "<=", least, most)

    def _maximum(self, sides: list[Linear], at_least: list[Exact]) -> Linear:
        lows, highs = zip(*(side.span() for side in sides), strict=True)
        return self._bounded_by(sides, ">=", max([*lows, *at_least]), max(highs))

    def _bounded_by(self, sides: list[Linear], kind: str, low: Exact, high: Exact) -> Linear:
        """A hidden integer that compares so with every side, and equals one."""
        hidden = self._hidden(low, high, lcm(*(side.denominator() for side in sides)))
        self.poster.require(all_of(compared(hidden, kind, side) for side in sides))
        self.poster.require(any_of(compared(side, kind, hidden) for side in sides))
        return hidden

    def _element(self, index: Linear, items: list[Linear]) -> Linear:
        in_range = all_of([compared(index, ">=", 0), compared(index, "<", len(items))])
        self.provisos.append(in_range)
        picks = [
            (pick, item) for at, item in enumerate(items) if (pick := compared(index, "==", at)) != FALSE
        ]
        if not any(item.terms for _, item in picks):
            return combination((item.constant, self._indicator(pick)) for pick, item in picks)
        lows, highs = zip(*(item.span() for _, item in picks), strict=True)
        hidden = self._hidden(min(lows), max(highs), lcm(*(item.denominator() for _, item in picks)))
        for pick, item in [*picks, (negated(in_range), Linear({}, min(lows)))]:
            if pick != FALSE:
                self.poster.require(
                    compared(hidden, "==", item), () if pick == TRUE else (self.poster.literal(pick),)
                )
        return hidden

    def _product(self, factors: list[Linear]) -> Linear:
        """Multiply out, bit by bit."""
        sums: dict[frozenset[int], Exact] = {frozenset(): 1}
        for factor in factors:
            terms, earlier, sums = self._in_bits(factor), sums, defaultdict(int)
            for literals, number in earlier.items():
                for weight, more in terms:
                    if not any(literal ^ 1 in literals for literal in more):
                        sums[literals | more] += number * weight
        constant = sums.pop(frozenset(), 0)
        products = (
            (number, self.poster.conjunction(sorted(each))) for each, number in sums.items() if number
        )
        return combination(((number, of_literal(literal)) for number, literal in products), constant)

    def _in_bits(self, linear: Linear) -> list[tuple[Exact, frozenset[int]]]:
        terms: list[tuple[Exact, frozenset[int]]] = []
        constant = linear.constant
        for column, number in linear.terms.items():
            if not isinstance(column, int):
                constant += number * column.low
                terms += [
                    (number * c, frozenset([bit])) for c, bit in self.poster.integers.bits(column).terms
                ]
            elif constant == -number:  # a negation
                terms.append((constant, frozenset([2 * column + 1])))
                constant = 0
            else:
                terms.append((number, frozenset([2 * column])))
        return [*terms, (constant, frozenset())] if constant else terms

    def _single(self, item: Linear) -> Linear:
        """The same, on at most one column, so that it can have value literals."""
        if len(item.terms) <= 1:
            return item
        if (key := (frozenset(item.terms.items()), item.constant)) not in self.known:
            self.known[key] = (hidden := self._hidden(*item.span(), item.denominator()), [])
            self.poster.require(compared(hidden, "==", item))
        return self.known[key][0]

    def _hidden(self, low: Exact, high: Exact, scale: int) -> Linear:
        if low == high:
            return Linear({}, low)
        ends = int(low * scale), int(high * scale)
        column = new_literal(self.poster.problem) >> 1 if ends == (0, 1) else IntegerColumn(*ends)
        return scaled_down(column, scale)

    def _indicator(self, formula: Formula) -> Linear:
        if formula in (TRUE, FALSE):
            return Linear({}, int(formula == TRUE))
        return of_literal(self.poster.literal(formula))


def _continuations(
    cells: list[dict[Exact, Formula]], tuples: Sequence[Sequence[Exact]], first: int
) -> Iterator[Formula]:
    """For a dense table: clauses that each prefix of a tuple, from column `first` on, goes on as one does."""
    order = [*range(first, len(cells)), *range(first)]
    for length, place in enumerate(order):
        following: dict[tuple[Exact, ...], dict[Exact, Formula]] = defaultdict(dict)
        for row in tuples:
            following[tuple([row[at] for at in order[:length]])][row[place]] = cells[place][row[place]]
        for values, choices in following.items():
            if not values or len(choices) < len(cells[place]):
                denials = [negated(cells[at][value]) for at, value in zip(order, values, strict=False)]
                yield any_of([*denials, *choices.values()])


def _no_overlap(starts: list[Linear], lengths: list[Linear], is_positive: bool) -> Formula:
    ends = [combination([(1, start), (1, length)]) for start, length in zip(starts, lengths, strict=True)]
    parts = [
        any_of([compared(ends[i], "<=", starts[j]), compared(ends[j], "<=", starts[i])])
        for i, j in combinations(range(len(starts)), 2)
    ]
    shortest = [length.span()[0] for length in lengths]
    if is_positive and len(starts) > 2 and min(shortest) >= 0:
        # Some task ends after all have run. This is implied, but search would try every order to see it.
        earliest_end = min(start.span()[0] for start in starts) + sum(shortest)
        parts.append(any_of(compared(end, ">=", earliest_end) for end in ends))
    return all_of(parts)


def _value_count(item: Linear) -> Exact:
    """At most so many."""
    low, high = item.span()
    return (high - low) * item.denominator() + 1


def _values_of(single: Linear) -> list[Exact]:
    for column, number in single.terms.items():
        values = range(2) if isinstance(column, int) else range(column.low, column.high + 1)
        return [plain(number * value + single.constant) for value in values]
    return [single.constant]

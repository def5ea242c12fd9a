"""Drawn expressions and rows, each as a user would type it and with its meaning in plain Python."""

import operator
from collections.abc import Callable
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

TESTS = {
    ">=": operator.ge,
    ">": operator.gt,
    "<=": operator.le,
    "<": operator.lt,
    "==": operator.eq,
    "!=": operator.ne,
}
CONNECTIVES = {"({} | {})": operator.or_, "({} & {})": operator.and_, "({}).implies({})": operator.le}
BROKEN_NUMBERS = {
    "0.5": Fraction(1, 2),
    "-0.1": Fraction(-1, 10),
    "2.0": 2,
    "(0.1 + 0.2)": Fraction(3, 10),
    "(1 / 3)": Fraction(1, 3),
    "Decimal('1.25')": Fraction(5, 4),
    "Decimal('-1.5')": Fraction(-3, 2),
    "Fraction(2, 3)": Fraction(2, 3),
    "Fraction(4, 2)": 2,
}


class Drawn(NamedTuple):
    text: str
    at: Callable  # of a point, which has a value for each variable; None if an index is out of range
    may_lack_item: bool = False


def constant(value, text=None):
    return Drawn(text or repr(value), lambda _: value)


def listed(parts):
    return f"[{', '.join(part.text for part in parts)}]"


def function(text, meaning, parts, otherwise=None):
    def at(point):
        values = [part.at(point) for part in parts]
        return otherwise if any(value is None for value in values) else meaning(*values)

    return Drawn(text, at, otherwise is None and any(part.may_lack_item for part in parts))


def row(text, meaning, parts):
    return function(text, meaning, parts, otherwise=False)


def compared(left, test, right):
    return row(f"({left.text} {test} {right.text})", TESTS[test], [left, right])


def negation(claim):
    return row(f"(~{claim.text})", operator.not_, [claim])


def are_apart(*numbers):
    half = len(numbers) // 2
    tasks = [(start, start + length) for start, length in zip(numbers[:half], numbers[half:], strict=True)]
    return all(one[1] <= other[0] or other[1] <= one[0] for one, other in combinations(tasks, 2))


class Drawing:
    """Numbers are often values at one of the points, or most rows would be always true or always false."""

    def __init__(self, rng, booleans, integers, points, claims, sums):
        """The claims and the sums have names, so they bring one object into several rows."""
        self.rng, self.points = rng, points
        self.booleans, self.integers, self.claims, self.sums = booleans, integers, claims, sums

    def some(self, draw, fewest, most, *arguments):
        return [draw(*arguments) for _ in range(self.rng.randint(fewest, most))]

    def number(self):
        rng = self.rng
        kind = rng.choices(("small", "broken", "huge"), (30, 6, 1))[0]
        if kind == "broken":
            text = rng.choice(list(BROKEN_NUMBERS))
            return constant(BROKEN_NUMBERS[text], text)
        huge = rng.choice((1, -1)) * 2 ** rng.randint(29, 70) + 1
        return constant(rng.randint(-4, 4) if kind == "small" else huge)

    def value_of(self, part, point=None):
        return (part.at(point or self.rng.choice(self.points)) or 0) + 0  # a truth value becomes a number

    def variable(self):
        return self.rng.choice(self.booleans + 3 * self.integers)

    def literal(self):
        boolean = self.rng.choice(self.booleans)
        return negation(boolean) if self.rng.random() < 0.5 else boolean

    def operands(self, depth, fewest=1):
        """At least one is more than a number, so that the function gives an expression."""
        parts = [self.expression(depth)]
        for _ in range(self.rng.randint(fewest - 1, 2)):
            parts.append(self.number() if self.rng.random() < 0.2 else self.expression(depth))
        return self.rng.sample(parts, len(parts))

    def expression(self, depth):
        rng = self.rng
        if depth <= 0 or rng.random() < 0.25:
            return rng.choice(self.sums) if self.sums and rng.random() < 0.1 else self.variable()
        kinds = (self.sum, self.multiple, self.product, self.extreme, self.absolute, self.element, self.claim)
        return rng.choices(kinds, (6, 2, 2, 2, 1, 2, 2))[0](depth - 1)

    def sum(self, depth):
        total = self.multiple(depth) if self.rng.random() < 0.5 else self.expression(depth)
        for _ in range(self.rng.randint(1, 2)):
            more = self.number() if self.rng.random() < 0.3 else self.multiple(depth)
            parts = self.rng.sample([total, more], 2)
            sign, meaning = self.rng.choice((("+", operator.add), ("-", operator.sub)))
            total = function(f"({parts[0].text} {sign} {parts[1].text})", meaning, parts)
        return total

    def multiple(self, depth):
        part, number, style = self.expression(depth), self.number(), self.rng.random()
        if style < 0.1:
            return function(f"(-{part.text})", operator.neg, [part])
        if style < 0.15 and number.at(()):
            return function(f"({part.text} / {number.text})", Fraction, [part, number])
        parts = self.rng.sample([number, part], 2)
        return function(f"({parts[0].text} * {parts[1].text})", operator.mul, parts)

    def product(self, depth):
        second = self.literal() if self.rng.random() < 0.4 else self.expression(min(depth, 1))
        parts = [self.expression(min(depth, 1)), second]
        return function(f"({parts[0].text} * {parts[1].text})", operator.mul, parts)

    def extreme(self, depth):
        (name, meaning), parts = self.rng.choice((("minimum", min), ("maximum", max))), self.operands(depth)
        return function(f"{name}({listed(parts)})", lambda *values: meaning(values), parts)

    def absolute(self, depth):
        part = self.expression(depth)
        return function(f"abs({part.text})", abs, [part])

    def element(self, depth):
        rng = self.rng
        items = self.some(self.number, 1, 4) if rng.random() < 0.4 else self.operands(depth)
        index = rng.choice((self.variable, self.variable, lambda: self.claim(depth)))()
        if rng.random() < 0.3:
            other = self.variable()
            index = function(f"({index.text} + {other.text})", operator.add, [index, other])
        if rng.random() < 0.6:
            shift = constant(self.value_of(index) - rng.randrange(len(items)))
            index = function(f"({index.text} - {shift.text})", operator.sub, [index, shift])
        last, is_clamped = len(items) - 1, rng.random() < 0.4
        if is_clamped:
            text = f"minimum([maximum([{index.text}, 0]), {last}])"
            index = function(text, lambda place: min(max(place, 0), last), [index])
        drawn = function(
            f"element({index.text}, {listed(items)})",
            lambda place, *values: values[place] if 0 <= place <= last else None,
            [index, *items],
        )
        return drawn if is_clamped else drawn._replace(may_lack_item=True)

    def claim(self, depth):
        """A row or a Boolean."""
        rng = self.rng
        if self.claims and rng.random() < 0.1:
            return rng.choice(self.claims)
        if depth <= 0:
            return self.literal() if rng.random() < 0.4 else self.comparison(0)
        kinds = (self.comparison, self.connective, self.all_different, self.table, self.no_overlap)
        claim = rng.choices(kinds, (6, 4, 1, 1, 1))[0](depth)
        return negation(claim) if rng.random() < 0.25 else claim

    def comparison(self, depth):
        left = self.expression(depth)
        right = self.expression(depth - 1) if self.rng.random() < 0.4 else constant(self.value_of(left))
        left, right = self.rng.sample([left, right], 2)
        return compared(left, self.rng.choice(list(TESTS)), right)

    def connective(self, depth):
        text, parts = self.rng.choice(list(CONNECTIVES)), [self.claim(depth - 1), self.claim(depth - 1)]
        if self.rng.random() < 0.1:
            parts[1 if "implies" in text else self.rng.randrange(2)] = constant(self.rng.random() < 0.5)
        return row(text.format(*(part.text for part in parts)), CONNECTIVES[text], parts)

    def all_different(self, depth):
        parts = self.operands(depth - 1, fewest=self.rng.randint(1, 3))
        return row(f"all_different({listed(parts)})", lambda *values: len(set(values)) == len(values), parts)

    def table(self, depth):
        parts, tuples = self.operands(depth - 1), []
        for point in self.some(self.rng.choice, 0, 5, self.points):
            tuples.append(tuple(self.value_of(part, point) + (self.rng.random() < 0.1) for part in parts))
        return row(f"table({listed(parts)}, {tuples})", lambda *values: values in tuples, parts)

    def no_overlap(self, depth):
        starts = self.operands(depth - 1, fewest=2)
        fixed = [constant(length) for length in (0, 1, 1, 2, 3, Fraction(1, 2))]
        lengths = [self.rng.choice([*fixed, self.expression(depth - 1)]) for _ in starts]
        return row(f"no_overlap({listed(starts)}, {listed(lengths)})", are_apart, starts + lengths)

    def tally(self):
        """Many tests of one kind on one variable, which ask for its value or its order literals."""
        variable, tests = self.variable(), self.rng.choice((("==", "!="), (">=", "<", "<=")))
        parts = [
            compared(variable, self.rng.choice(tests), constant(self.value_of(variable)))
            for _ in range(self.rng.randint(3, 7))
        ]
        total = function(f"sum({listed(parts)})", lambda *values: sum(values), parts)
        return compared(total, self.rng.choice(list(TESTS)), constant(self.value_of(total)))

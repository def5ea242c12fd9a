"""Any sequence of changes and calls agrees with trying every assignment."""

import operator
from itertools import islice, product
from math import prod

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, precondition, rule

import cutwise
from cutwise import Status

NUMBERS = st.one_of(*[st.integers(-4, 4)] * 5, st.sampled_from([2**53 + 1, -(2**62), 2**70 + 3]))
PICKS = st.tuples(st.integers(0, 9), st.booleans())  # a variable, and whether to negate it if it can be
LITERALS = st.lists(PICKS, max_size=4)
SUMS = st.tuples(st.lists(st.tuples(NUMBERS, st.lists(PICKS, min_size=1, max_size=2)), max_size=4), NUMBERS)
TESTS = st.sampled_from([operator.ge, operator.le, operator.eq, operator.ne, operator.gt, operator.lt])


class Incremental(RuleBasedStateMachine):
    """Each formula is a function of a list, which holds either the model's variables or plain integers."""

    @initialize(preset=st.sampled_from([None, "roundingsat2", "sat4j-gr"]))
    def begin(self, preset):
        self.model = cutwise.Model()
        self.solver = cutwise.Solver(self.model, preset=preset)
        self.variables = self.model.bools("x", 3)
        self.domains = [range(2)] * 3
        self.hard, self.soft, self.goal, self.sign, self.history = [], [], None, 1, []

    def factor(self, pick):
        place = pick[0] % len(self.domains)
        if not (pick[1] and self.domains[place] == range(2)):
            return lambda point: point[place]
        return lambda point: 1 - point[place] if isinstance(point[place], int) else ~point[place]

    def literals(self, picks):
        return [self.factor(pick) for pick in picks if self.domains[pick[0] % len(self.domains)] == range(2)]

    def formula(self, drawn):
        terms = [(number, [self.factor(pick) for pick in picks]) for number, picks in drawn[0]]
        return lambda point: sum(c * prod(f(point) for f in factors) for c, factors in terms) + drawn[1]

    def feasible(self, assumed=()):
        return [point for point in product(*self.domains) if all(f(point) for f in [*self.hard, *assumed])]

    def value(self, point):
        if self.goal is None and not self.soft:
            return None
        penalty = sum(weight for weight, holds in self.soft if not holds(point))
        return (self.goal(point) if self.goal else 0) + self.sign * penalty

    def point_of(self, result, feasible):
        point = tuple(result[self.variables])
        assert point in feasible and result.objective == self.value(point)
        return point

    @precondition(lambda self: prod(map(len, self.domains)) <= 40)
    @rule(low=st.integers(-2, 1), span=st.integers(0, 4))
    def add_variable(self, low, span):
        self.variables.append(self.model.integer(f"n{len(self.domains)}", low, low + span))
        self.domains.append(range(low, low + span + 1))

    @rule(
        left=SUMS, test=TESTS, right=SUMS, picks=LITERALS, weight=st.none() | NUMBERS, force=st.integers(0, 9)
    )
    def add_row(self, left, test, right, picks, weight, force):
        left, right, conditions = self.formula(left), self.formula(right), self.literals(picks[:2])

        def holds(point):
            return test(left(point), right(point)) or not all(f(point) for f in conditions)

        if weight is None and force != 9 and not self.feasible([holds]):
            return  # an unsatisfiable model tests little from then on
        x = self.variables
        self.solver.add(test(left(x), right(x)), only_if=[f(x) for f in conditions], weight=weight)
        if weight is None:
            self.hard.append(holds)
        else:
            self.soft.append((weight, holds))

    @rule(goal=SUMS, sign=st.sampled_from([1, -1]))
    def replace_objective(self, goal, sign):
        self.goal, self.sign = self.formula(goal), sign
        (self.solver.minimize if sign > 0 else self.solver.maximize)(self.goal(self.variables))

    @rule(picks=LITERALS, minimal=st.booleans(), start=st.lists(st.integers(0, 4), max_size=6))
    def solve(self, picks, minimal, start):
        assumed = {f(self.variables): f for f in self.literals(picks)}
        feasible, heard = self.feasible(assumed.values()), []
        result = self.solver.solve(
            assumptions=list(assumed),
            minimal_core=minimal,
            start={x: d[i % len(d)] for x, d, i in zip(self.variables, self.domains, start, strict=False)},
            on_solution=heard.append,
            time_limit=30,
        )
        if not feasible:
            assert result.status is Status.UNSATISFIABLE and not heard
            core = [assumed[literal] for literal in result.core]
            assert not self.feasible(core)
            assert not minimal or all(self.feasible(core[:i] + core[i + 1 :]) for i in range(len(core)))
            return
        point = self.point_of(result, feasible)
        assert [self.point_of(each, feasible) for each in heard][-1] == point
        self.history.append((result, list(self.variables), point, result.objective))
        if self.value(point) is None:
            assert result.status is Status.SATISFIABLE
            return
        best = self.sign * min(self.sign * self.value(each) for each in feasible)
        assert (result.status, result.objective, result.bound) == (Status.OPTIMAL, best, best)
        costs = [self.sign * each.objective for each in heard]
        assert costs == sorted(set(costs), reverse=True)

    @rule(conflicts=st.integers(0, 2))
    def stop_early(self, conflicts):
        result, feasible = self.solver.solve(conflict_limit=conflicts), self.feasible()
        if result.status in (Status.OPTIMAL, Status.SATISFIABLE):
            self.point_of(result, feasible)
        assert result.status is not Status.UNSATISFIABLE or not feasible
        if result.bound is not None:
            assert all(self.sign * result.bound <= self.sign * self.value(point) for point in feasible)

    @rule(picks=LITERALS, project=st.none() | LITERALS, limit=st.none() | st.integers(0, 2))
    def enumerate(self, picks, project, limit):
        x, assumed = self.variables, self.literals(picks[:1])
        shown = [self.factor(pick) for pick in project or ()]
        feasible = self.feasible(assumed)
        solutions = self.solver.solutions(
            None if project is None else [f(x) for f in shown], assumptions=[f(x) for f in assumed]
        )

        def view(point):
            return point if project is None else tuple(f(point) for f in shown)

        found = [view(self.point_of(result, feasible)) for result in islice(solutions, limit)]
        expected = sorted(set(map(view, feasible)))
        assert len(found) == len(set(found)) == len(expected[:limit])
        assert solutions.complete == (limit is None or limit > len(expected))

    def teardown(self):
        for result, variables, point, objective in getattr(self, "history", ()):
            assert (tuple(result[variables]), result.objective) == (point, objective)


TestIncremental = Incremental.TestCase
TestIncremental.settings = settings(stateful_step_count=25)

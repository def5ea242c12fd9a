"""Looking for solutions by flipping variables. It proves nothing, and is quick where rows are loose."""

from __future__ import annotations

from cutwise._base.problem import FlatRow, Values
from cutwise._drivers.run import SLICE, Run
from cutwise._drivers.worker import Worker
from cutwise._engine.inspection import Inspector
from cutwise._engine.pool import RowPool
from cutwise._engine.steering import Steering
from cutwise._engine.walk import Walk

# Shedding cost greedily wins on most problems, but some only yield to noise.
GREEDY, NOISY = 20_000, 20


class LocalSearch(Worker):
    counter = "local_search_work"

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self.share = 0.5 if run.goal.terms else 0.06
        self.walk: Walk | None = None
        self.fixed_price = 0
        self.fixed: list[tuple[int, bool]] = []
        self.failures = 0  # turns in a row
        self.known: Values | None = None

    def step(self, end: int) -> None:
        run = self.run
        walk = self.walk = self.walk or self._set_up()
        if walk is None:
            self.share = 0
            return
        if run.values is not self.known and run.values is not None:
            self.known = run.values
            walk.start_from(self._with_fixed(run.values))
        limit = run.goal.limit
        sample_size = NOISY if self.failures % 16 >= 12 else GREEDY
        follow_ups = 3 if run.values is None or sample_size == NOISY else 0
        while run.goes_on(end) and run.goal.limit >= self.fixed_price:
            work = min(SLICE, end - run.counts.work)
            if (
                values := walk.find(run.goal.limit - self.fixed_price, work, sample_size, follow_ups)
            ) is not None:
                run.accept(values)
                run.counts.work += len(run.problem.literals) // 2
                self.known = run.values
        self.failures = 0 if run.goal.limit < limit else self.failures + 1
        self.share = max(0.03, 0.96 * self.share) if self.failures else 1.5

    def _set_up(self) -> Walk | None:
        run = self.run
        if not Inspector(run.engine).settle():
            run.exhausted = True
            return None
        pool = RowPool(run.engine)
        if not pool.is_complete() or run.goal.total >= 1 << 62:
            return None
        truths = Steering(run.engine).truths()
        self.fixed = [(var, truth == 2) for var, truth in enumerate(truths[::2]) if truth]
        self.fixed_price = sum([weight for weight, literal in run.goal.terms if truths[literal] == 2])
        savings = FlatRow(
            [(weight, literal ^ 1) for weight, literal in run.goal.terms if not truths[literal]], 0
        )
        walk = Walk(pool, run.problem.variable_count, savings, run.counts, run.options["seed"] << 32)
        cheapest = bytearray(run.problem.variable_count)
        for literal in savings.literals:
            cheapest[literal >> 1] = ~literal & 1
        walk.start_from(self._with_fixed(bytes(cheapest)))
        run.counts.work += 10 * pool.term_count()
        return walk

    def _with_fixed(self, values: Values) -> Values:
        changed = bytearray(values)
        for var, value in self.fixed:
            changed[var] = value
        return bytes(changed)

"""Large-neighbourhood search: fix most of a good solution, and solve the small problem that is left.

Each way of choosing what to fix frees more after a try that was finished, and less after one that
was not. A try passes on only solutions, so it needs no proof.
"""

from __future__ import annotations

from copy import copy

from cutwise._base.problem import Values
from cutwise._drivers.linear_search import LinearSearch
from cutwise._drivers.run import Run
from cutwise._drivers.worker import Worker
from cutwise._engine.copying import copy_rows, copy_units
from cutwise._engine.engine import Engine
from cutwise._engine.inspection import Inspector
from cutwise._engine.pool import RowPool
from cutwise._engine.surroundings import Surroundings

TRY_WORK = 1_000_000
LP_TRY_WORK = 5_000_000


class Neighbourhood(Run):
    """A run of its own, whose solutions go to the whole run too."""

    def __init__(self, whole: Run, engine: Engine, centre: Values, price: int) -> None:
        self.__dict__.update(whole.__dict__)
        self.whole = whole
        self.engine, self.options = engine, engine.options
        self.certificate = None
        self.values = centre
        self.goal = copy(whole.goal)
        self.goal.savings = copy(whole.goal.savings)
        self.goal.set_limit(price)

    def should_stop(self) -> bool:
        return self.whole.should_stop()

    def accept(self, values: Values) -> bool:
        self.values = values[: self.problem.variable_count]
        self.goal.set_limit(min(self.goal.limit, self.goal.price(values) - 1))
        return self.whole.accept(values)


class NeighbourhoodSearch(Worker):
    counter = "neighbourhood_work"

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self.surroundings: Surroundings | None = None
        self.freedoms = {"connected": 0.15, "true": 0.3, "priced": 0.3, "agreeing": 0.02}
        self.merits = dict.fromkeys(self.freedoms, 0.0)
        self.best: Values | None = None
        self.centre = b""  # as cheap as the best solution; moving among such gets off plateaus
        self.tries = 0
        self.failures = 0  # in a row

    def step(self, end: int) -> None:
        run = self.run
        while run.values is not None and run.goes_on(end):
            if run.values is not self.best:
                self.best = self.centre = run.values
            self.tries += 1
            ways = [way for way in self.freedoms if way != "agreeing" or run.relaxed_point is not None]
            way = (
                ways[self.tries // 2 % len(ways)]
                if self.tries % 2
                else max(ways, key=self.merits.__getitem__)
            )
            limit = run.goal.limit
            finished = self._try(way)
            self.freedoms[way] = (
                min(0.95, 0.01 + 1.25 * self.freedoms[way]) if finished else 0.75 * self.freedoms[way]
            )
            self.merits[way] = (
                0.7 * self.merits[way] + (limit - run.goal.limit) / (1 + limit - run.goal.floor) - 1e-6
            )
            self.failures = self.failures + 1 if limit == run.goal.limit else 0
        self.share = max(0.15, 0.95**self.failures)

    def _try(self, way: str) -> bool:
        """True if the neighbourhood was searched to the end."""
        run = self.run
        engine = Engine({**run.options, "seed": run.options["seed"] + self.tries}, None, run.counts)
        engine.grow(run.problem.variable_count)
        copy_units(run.engine, engine, 0, run.problem.variable_count)
        self._choose(way).fix_in(engine, run.problem.variable_count)
        copy_rows(run.engine, engine, False)
        run.counts.work += 20_000 + 15 * len(self.centre) + len(run.problem.literals)
        if not Inspector(engine).settle():
            return True
        sideways = self.failures > 3 and self.tries % 3 == 0
        part = Neighbourhood(run, engine, self.centre, run.goal.limit + sideways)
        linear = LinearSearch(part)
        linear.seat.follows_best = False
        engine.suggest_phases(run.goal.savings.literals)
        uses_lp = run.relaxed_point is not None
        linear.step(run.counts.work + (TRY_WORK // 4 if uses_lp else TRY_WORK) * (20 + self.failures) // 20)
        if uses_lp and part.goes_on():
            from cutwise._drivers.lp.tree import Tree

            Tree(part, cut_rounds=4).step(run.counts.work + LP_TRY_WORK * (20 + self.failures) // 20)
        self.centre = part.values or self.centre
        return part.is_settled

    def _choose(self, way: str) -> Surroundings:
        run = self.run
        if self.surroundings is None:
            pool, count = RowPool(run.engine), run.problem.variable_count
            self.surroundings = Surroundings(pool, count, run.goal.savings, run.options["seed"] << 32)
        self.surroundings.centre_on(self.centre)
        if way == "connected":
            self.surroundings.keep_all_but_connected(self.freedoms[way])
        elif way == "true":
            self.surroundings.keep_true(self.freedoms[way])
        elif way == "priced":
            self.surroundings.keep_priced(self.freedoms[way])
        else:
            self.surroundings.keep_agreeing(run.relaxed_point, self.freedoms[way])
        return self.surroundings

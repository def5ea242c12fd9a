"""Large-neighbourhood search: fix most of a good solution, and solve the small problem that is left.

Each way of choosing what to fix frees more after a try that was finished, and less after one that
was not. A try passes on only solutions, so it needs no proof.
"""

from __future__ import annotations

from cutwise._base.problem import Values
from cutwise._drivers.linear_search import LinearSearch
from cutwise._drivers.run import Run
from cutwise._drivers.side_run import SideRun
from cutwise._drivers.worker import Worker
from cutwise._engine.copying import copy_rows, copy_units
from cutwise._engine.engine import Engine
from cutwise._engine.inspection import Inspector
from cutwise._engine.pool import RowPool
from cutwise._engine.surroundings import Surroundings

TRY_WORK = 1_000_000
LP_TRY_WORK = 5_000_000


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
        while run.goes_on(end):
            self.tries += 1
            if run.values is None:
                self._try_without_solution()
                return
            if run.values is not self.best:
                self.best = self.centre = run.values
            ways = [way for way in self.freedoms if way != "agreeing" or run.relaxation.point is not None]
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

    def _try_without_solution(self) -> None:
        """Keep what the LP's solution has whole, as RENS does; or keep nothing, for a near miss."""
        point = self.run.relaxation.point
        if point is not None and self.tries % 2:
            self.centre = (point > 0.5).tobytes()
            finished = self._try("agreeing")
            self.freedoms["agreeing"] = min(0.9, self.freedoms["agreeing"] + 0.05) if finished else 0
        elif not self.run.optimises:
            self._try(None)
        self.share = max(0.1, 0.8 * self.share)

    def _try(self, way: str | None) -> bool:
        """True if the neighbourhood was searched to the end."""
        run = self.run
        engine = Engine({**run.options, "seed": run.options["seed"] + self.tries}, None, run.counts)
        engine.grow(run.problem.variable_count)
        copy_units(run.engine, engine, 0, run.problem.variable_count)
        if way:
            self._choose(way).fix_in(engine, run.problem.variable_count)
        copy_rows(run.engine, engine, False)
        run.counts.work += 20_000 + 15 * len(self.centre) + len(run.problem.literals)
        if not Inspector(engine).settle():
            return True
        sideways = run.values is not None and self.failures > 3 and self.tries % 3 == 0
        part = SideRun(run, engine, run.goal.limit + sideways)
        linear = LinearSearch(part)
        linear.seat.follows_best = False
        engine.suggest_phases(run.goal.savings.literals)
        uses_lp = run.relaxation.point is not None and (way == "agreeing" or self.tries % 4 < 2)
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
            self.surroundings.keep_agreeing(run.relaxation.point, self.freedoms[way])
        return self.surroundings

"""Large-neighbourhood search: fix most of a good solution, and solve the small problem that is left.

Each way of choosing what to fix frees more after a try that was finished, and less after one that
was not. A try passes on only solutions, so it needs no proof.
"""

from __future__ import annotations

from copy import copy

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
FREEDOMS = {"connected": 0.15, "true": 0.3, "priced": 0.3, "agreeing": 0.02, "kernel": 0.05}  # at first
LP_WAYS = ("agreeing", "kernel")


class NeighbourhoodSearch(Worker):
    counter = "neighbourhood_work"
    delay = 4.0

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self.surroundings: Surroundings | None = None
        self.freedoms = dict(FREEDOMS)
        self.merits = dict.fromkeys(FREEDOMS, 0.0)
        self.best: Values | None = None
        self.centre = b""  # as cheap as the best solution; moving among such gets off plateaus
        self.findings = run.findings
        self.tries = 0
        self.failures = 0  # in a row

    def step(self, end: int) -> None:
        run = self.run
        while run.goes_on(end) and (way := self._next_way()):
            if run.values is not self.best and run.values is not None:
                self.best = self.centre = run.values
            limit, freedom = run.goal.limit, self.freedoms[way]
            self.freedoms[way] = min(0.95, 0.01 + 1.25 * freedom) if self._try(way) else 0.75 * freedom
            gain = (limit - run.goal.limit) / (1 + limit - run.goal.floor)
            self.merits[way] = 0.7 * self.merits[way] + gain - 1e-6
            self.failures = 0 if gain else self.failures + 1
        self.share = 0.5 * max(0.15, 0.95**self.failures) if run.values else 2.0

    def _next_way(self) -> str | None:
        """Every other try goes to the way that has lately gained most, and the rest to each in turn."""
        self.tries += 1
        self.findings = copy(self.run.findings)  # another thread may change it
        has_lp = self.findings.point is not None
        if self.run.values is None:
            return LP_WAYS[self.tries % 5 > 0] if has_lp else None
        ways = [way for way in FREEDOMS if has_lp or way not in LP_WAYS]
        return ways[self.tries // 2 % len(ways)] if self.tries % 2 else max(ways, key=self.merits.__getitem__)

    def _try(self, way: str) -> bool:
        """True if the neighbourhood was searched to the end."""
        run, point = self.run, self.findings.point
        engine = self._engine_for(way)
        if not Inspector(engine).settle():
            return True
        sideways = run.values is not None and self.failures > 3 and self.tries % 3 == 0
        part = SideRun(run, engine, run.goal.limit + sideways)
        linear = LinearSearch(part)
        linear.seat.follows_best = False
        engine.suggest_phases(run.goal.savings.literals)
        if way == "kernel":
            engine.suggest(2 * var for var in (point > 0.01).nonzero()[0].tolist())
            engine.prefer((point > 0.01).tobytes())
        uses_lp = point is not None and (way == "agreeing" or (run.values is not None and self.tries % 4 < 2))
        effort = (1 if run.values else 4) + self.failures / 20
        linear.step(run.counts.work + int(effort * (TRY_WORK // 4 if uses_lp else TRY_WORK)))
        if uses_lp and part.goes_on():
            from cutwise._drivers.lp.tree import Tree

            Tree(part, cut_rounds=7).step(run.counts.work + int(effort * LP_TRY_WORK))
        self.centre = part.values or self.centre
        return part.is_settled

    def _engine_for(self, way: str) -> Engine:
        run, count = self.run, self.run.problem.variable_count
        engine = Engine({**run.options, "seed": run.options["seed"] + self.tries}, None, run.counts)
        engine.grow(count)
        copy_units(run.engine, engine, 0, count)
        self._choose(way).fix_in(engine, count)
        copy_rows(run.engine, engine, False)
        run.counts.work += 20_000 + 15 * count + len(run.problem.literals) // 2
        return engine

    def _choose(self, way: str) -> Surroundings:
        run, findings, freedom = self.run, self.findings, self.freedoms[way]
        if self.surroundings is None:
            pool, count = RowPool(run.engine), run.problem.variable_count
            self.surroundings = Surroundings(pool, count, run.goal.savings, run.options["seed"] << 32)
        around_lp = way == "kernel" or run.values is None  # as RENS does, where RINS needs a solution
        self.surroundings.centre_on((findings.point > 0.5).tobytes() if around_lp else self.centre)
        if way == "connected":
            self.surroundings.keep_all_but_connected(freedom)
        elif way == "true":
            self.surroundings.keep_true(freedom)
        elif way == "priced":
            self.surroundings.keep_priced(freedom)
        elif way == "agreeing":
            self.surroundings.keep_agreeing(findings.point, freedom)
        else:
            self.surroundings.keep_agreeing(findings.loosened(freedom), 0)
        return self.surroundings

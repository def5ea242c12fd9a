"""Large-neighbourhood search: assume most of the best solution, and look for a better one nearby.

The assumptions last for one try, so whatever the engine learns on the way holds for good.
"""

from __future__ import annotations

from random import Random

from cutwise._base.problem import Values
from cutwise._base.verdict import Verdict
from cutwise._drivers.run import Run
from cutwise._drivers.worker import Seat, Worker
from cutwise._engine.pool import RowPool

TRY_WORK = 1_500_000


class NeighbourhoodSearch(Worker):
    counter = "neighbourhood_work"

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self.share = 0.5
        self.seat: Seat | None = None
        self.random = Random(run.options["seed"])
        self.ways = [self._connected, self._scattered, self._paying_kept]
        self.freedoms = [0.2] * len(self.ways)  # the part of the variables that each way leaves free
        self.tries = 0
        self.rows: list[list[int]] = []
        self.rows_of: list[list[int]] = []

    def step(self, end: int) -> None:
        run = self.run
        if run.values is None:
            run.counts.work += 1
            return
        seat = self.seat = self.seat or self._set_up()
        limit = run.goal.limit
        while run.goes_on(end):
            way = self.tries % len(self.ways)
            self.tries += 1
            seat.catch_up()
            seat.engine.assume(self.ways[way](run.values, self.freedoms[way]))
            run.counts.work += 30 * len(run.values)
            verdict = seat.search(TRY_WORK)
            if verdict is Verdict.ASSUMPTION_FAILED:
                self.freedoms[way] = min(0.95, 1.15 * self.freedoms[way])
            elif verdict is Verdict.PAUSED:
                self.freedoms[way] = max(0.001, 0.8 * self.freedoms[way])
        seat.share_units()
        self.share = 0.5 if run.goal.limit < limit else max(0.08, 0.93 * self.share)

    def _set_up(self) -> Seat:
        engine = self.run.spawn()
        pool = RowPool(engine)
        starts, variables, *_ = pool.export(list(range(len(pool))))
        self.rows = [
            variables[a:b].tolist() for a, b in zip(starts, [*starts[1:], len(variables)], strict=False)
        ]
        self.rows_of = [[] for _ in range(engine.variable_count)]
        for index, row in enumerate(self.rows):
            for var in row:
                self.rows_of[var].append(index)
        self.run.counts.work += 40 * len(variables)
        return Seat(self.run, engine)

    def _connected(self, values: Values, freedom: float) -> list[int]:
        """Free the variables that rows link to one that is being paid for."""
        paying = [lit >> 1 for _, lit in self.run.goal.terms if values[lit >> 1] != lit & 1]
        wanted = freedom * len(values)
        free: set[int] = set()
        visited: set[int] = set()
        frontier: list[int] = []
        for _ in range(2 * len(values) + len(self.rows)):
            if len(free) >= wanted:
                break
            if not frontier:
                start = (
                    self.random.choice(paying)
                    if len(free) < wanted / 2
                    else self.random.randrange(len(values))
                )
                free.add(start)
                frontier += self.rows_of[start]
                continue
            place = self.random.randrange(len(frontier))
            frontier[place], frontier[-1] = frontier[-1], frontier[place]
            if (index := frontier.pop()) not in visited and len(self.rows[index]) <= wanted:
                visited.add(index)
                for var in self.rows[index]:
                    if var not in free:
                        free.add(var)
                        frontier += self.rows_of[var][:20]
        self.run.counts.work += 300 * len(free)
        return [2 * var + 1 - value for var, value in enumerate(values) if var not in free]

    def _scattered(self, values: Values, freedom: float) -> list[int]:
        """Keep some of the true variables. In most models they are the choices, and imply the rest."""
        draw = self.random.random
        return [2 * var for var, value in enumerate(values) if value and draw() > freedom]

    def _paying_kept(self, values: Values, freedom: float) -> list[int]:
        """Keep some of the objective's literals as they are, and nothing else."""
        draw = self.random.random
        return [(lit | 1) - values[lit >> 1] for _, lit in self.run.goal.terms if draw() > freedom]

"""Conflict-driven search on the main engine, asking for a cheaper solution until there is none."""

from __future__ import annotations

from cutwise._drivers.run import Run
from cutwise._drivers.seat import Seat
from cutwise._drivers.worker import Worker


class LinearSearch(Worker):
    counter = "linear_work"

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self.share = 0.5 if run.goal.terms else 1.0
        self.seat = Seat(run, run.engine)

    def step(self, end: int) -> None:
        while self.run.goes_on(end):
            self.seat.catch_up()
            self.seat.search(end - self.run.counts.work)

"""Sharing the work among the parts of the search. It counts work, not seconds, so runs repeat."""

from __future__ import annotations

from collections.abc import Sequence

from cutwise._drivers.run import Run
from cutwise._drivers.worker import Worker

GOOD_TURN = 0.2  # the part of the gap that it closes
REWARD = 2.0  # how many more shares a worker gets after a good turn
MEMORY = 0.7  # how much of that is left after a turn that moved no bound


class Scheduler:
    """Each turn goes to the worker that is least in debt. Work costs a worker less while it succeeds."""

    def __init__(self, run: Run, workers: Sequence[Worker]) -> None:
        self.run = run
        self.debts = {worker: worker.delay * run.options["turn_work"] for worker in workers}
        self.bonuses = dict.fromkeys(workers, 0.0)

    def finish(self) -> None:
        """Go on until the question is settled or a limit is reached."""
        run, counts, goal = self.run, self.run.counts, self.run.goal
        turn = run.options["turn_work"]
        while run.goes_on():
            worker = min(self.debts, key=self.debts.__getitem__)
            start, gap = counts.work, goal.limit - goal.floor
            worker.step(start + turn)
            spent = counts.work - start
            setattr(counts, worker.counter, getattr(counts, worker.counter) + spent)
            closed = (gap - (goal.limit - goal.floor)) / (gap + 1)
            self.bonuses[worker] = max(REWARD * min(1, closed / GOOD_TURN), MEMORY * self.bonuses[worker])
            if worker.share:
                self.debts[worker] += max(spent, turn / 10) / (worker.share * (1 + self.bonuses[worker]))
            else:
                del self.debts[worker]
            if run.control.between_turns:
                run.control.between_turns(run)

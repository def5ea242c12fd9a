"""Detecting symmetries in turns, and in the era after that, searching with them broken.

That search has an engine of its own. Breaking symmetries shortens refutations but hides solutions,
so the parts that look for those go on among all of them.
"""

from __future__ import annotations

from cutwise._drivers.run.run import Run
from cutwise._drivers.run.synced_engine import SyncedEngine
from cutwise._drivers.run.worker import Worker
from cutwise._drivers.symmetry.snapshot import symmetric_rows

FIRST_SHARE, FADING, HOPEFUL_SHARE = 0.5, 0.8, 1.5  # for detection, which most problems never repay
TERMS_PER_TURN = 20_000  # of waiting, before it sets up
HIDING = 8  # divides its share until there is a solution, since breaking symmetries hides them


class SymmetryBreaking(Worker):
    counter = "symmetry_work"
    delay = 4.0

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        if run.symmetries or run.detection:
            self.delay = 0
        else:
            self.wait_for_size(TERMS_PER_TURN)
        self.synced: SyncedEngine | None = None
        self.builds_up = run.symmetries is not None
        self.detection_share = FIRST_SHARE

    def step(self, end: int) -> None:
        run = self.run
        if run.symmetries is None:
            while self.detection_share and run.goes_on(end):
                self._detect()
            self.prior = self.detection_share = self.detection_share * FADING
            return
        if self.synced is None:
            self.synced = SyncedEngine(run, run.spawn(with_learned=True), follows_best=False)
            run.symmetries.break_in(self.synced.engine)
        while run.goes_on(end):
            self.synced.catch_up()
            self.synced.search(end - run.counts.work)
        self.prior = run.symmetries.worth / (HIDING if run.optimises and run.values is None else 1)

    def helper(self, run: Run) -> Worker | None:
        if run.symmetries is None:
            return None
        helper = SymmetryBreaking(run)
        helper.question = run.symmetries
        return helper

    def split_variables(self) -> list[int]:
        return self.synced.most_active() if self.synced else []

    def _detect(self) -> None:
        from cutwise._drivers.symmetry.detection import Detection

        run = self.run
        if run.detection is None and (rows := run.symmetric_rows or symmetric_rows(run)):
            run.detection = Detection(run, rows)
        if (detection := run.detection) is None:
            self.detection_share = 0
            return
        detection.advance()
        if detection.result:
            detection.hand_over(run)
            self.detection_share = 0
        elif detection.has_found:
            self.detection_share = HOPEFUL_SHARE

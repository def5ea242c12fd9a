"""A part of the search that the scheduler gives work to."""

from __future__ import annotations

from typing import NamedTuple

from cutwise._drivers.run.run import Run

LONG_SET_UP = 1_000_000  # terms, which take a part about half a second to set up


class Standing(NamedTuple):
    """How far a part has come towards a proof of its own. It only guides the scheduler."""

    floor: float | None = None  # on the price
    open_part: float = 1.0  # of its search


class Worker:
    """The scheduler's `Account` says how these numbers become a share of the work."""

    prior = 1.0  # its share before it has shown anything; 0 once it has retired
    patience = 1.0  # the part of that which it keeps however long it moves no bound
    delay = 0.0  # turns that the others have before it joins
    builds_up = False  # whether it keeps something that would take long to make again
    counter = ""  # the statistic that counts its work

    only_finds = False  # solutions, and proves nothing
    needs_no_presolve = False  # so that it is worth starting while another thread presolves
    question: object = None  # the seats that have the same one divide it into cubes
    holds_work = False  # a part of the search that no other seat will do

    def __init__(self, run: Run) -> None:
        self.run = run

    def wait_for_size(self, terms_per_turn: int) -> None:
        """For a part whose set-up cannot be stopped. The longer that takes, the rarer it must be in a run."""
        self.delay += self.run.term_count // terms_per_turn * max(1, self.run.term_count // LONG_SET_UP)

    def step(self, end: int) -> None:
        """Work until the run's work count is about `end`."""
        raise NotImplementedError

    def standing(self) -> Standing:
        return Standing()

    def split_variables(self) -> list[int]:
        """Those on which its search would best be divided, best first."""
        return []

    # With several threads, a part may have several *seats*: this worker, which leads, and helpers.
    # These are called under the team's lock, and `helper` while the leader may be at work.

    def helper(self, run: Run) -> Worker | None:
        """Another worker for the same part, if one would be of use now."""
        return None

    def is_ready(self) -> bool:
        return True

    def meet(self) -> None:
        """Before and after each turn: trade with the part's other seats."""

"""Which seat has the next turn.

As with one thread, each part's `Account` earns it a share of the work, and the part least in debt goes
first. A share that is worth more than one thread gains the part helpers: its seats are its *crew*.
"""

from __future__ import annotations

from collections.abc import Callable, Collection

from cutwise._drivers.run.link import Cube
from cutwise._drivers.run.worker import Worker
from cutwise._drivers.schedule.account import Account, stake_of
from cutwise._drivers.schedule.scheduler import LEAST_TURN
from cutwise._drivers.threads.cubes import Cubes
from cutwise._drivers.threads.seat import Seat
from cutwise._drivers.threads.seat_run import SeatRun

WORTH_A_SEAT = 0.4  # of a thread


class Crew:
    def __init__(self, run: SeatRun, leader: Worker) -> None:
        self.seats = [Seat(run, leader, self)]
        self.account = Account(leader, run.options["turn_work"])
        self.debt = 0.0
        self.cubes = Cubes(None)
        self._spare_run: SeatRun | None = None  # for the next helper, since a part may decline many times
        self.is_idle = False  # it had nothing to do, and nothing has happened since

    def free_seat(self, wanted: int, busy: Collection[Seat]) -> Seat | None:
        """Seats past the wanted number rest, unless they hold work. Those that do take turns."""
        for seat in self.seats[wanted:]:
            if seat not in busy:
                self.cubes.release(seat)
        free = [
            seat
            for place, seat in enumerate(self.seats)
            if seat not in busy and (place < wanted or seat.worker.holds_work) and seat.worker.is_ready()
        ]
        return min(free, key=lambda seat: seat.last_turn if seat.worker.holds_work else 0, default=None)

    def grow(self, new_run: Callable[[int], SeatRun]) -> None:
        run = self._spare_run = self._spare_run or new_run(len(self.seats))
        if helper := self.account.worker.helper(run):
            self.seats.append(Seat(run, helper, self))
            self._spare_run = None

    def cube_for(self, seat: Seat) -> Cube:
        if (question := seat.worker.question) is None:
            return ()
        if question != self.cubes.question:
            self.cubes = Cubes(question)
        return self.cubes.take(seat)


class Crews:
    def __init__(
        self, crews: list[Crew], threads: int, busy: Collection[Seat], new_run: Callable[[int], SeatRun]
    ) -> None:
        """The caller keeps `busy` up to date."""
        self.waiting = sorted(crews, key=lambda crew: crew.account.worker.delay)
        self.first = crews[0]  # which always has work
        self.active: list[Crew] = []
        self.threads = threads
        self.busy = busy
        self.new_run = new_run
        self.turns = 0.0  # of the usual length, by all threads together

    def stake(self) -> float:
        return stake_of([crew.account for crew in self.active])

    def largest_share(self) -> float:
        return max([crew.account.share for crew in self.active], default=0)

    def choose(self, work: int) -> tuple[Crew, Seat] | None:
        """None if all that could work are busy."""
        while self.waiting and self.waiting[0].account.worker.delay <= self.turns:
            self._admit()
        choice = self._choose_among_active(False)
        while not choice and self.waiting and self._may_admit_early():
            self._admit()
            choice = self._choose_among_active(False)
        if choice := choice or self._choose_among_active(True):
            chosen = choice[0]
            for crew in self.active:  # one that cannot use its share saves none of it up
                crew.debt = max(crew.debt, chosen.debt - work / crew.account.share)
            chosen.debt += work / chosen.account.share
        return choice

    def charge(self, crew: Crew, planned: int, spent: int, usual: int) -> None:
        if spent:
            for each in self.active:
                each.is_idle = False
        crew.is_idle = not spent and not crew.seats[0].worker.holds_work and crew is not self.first
        self.turns += max(min(spent, planned), LEAST_TURN * planned) / usual
        if crew in self.active and crew.account.share:
            crew.debt += (max(spent, LEAST_TURN * planned) - planned) / crew.account.share
        elif crew in self.active:
            self.active.remove(crew)

    def _may_admit_early(self) -> bool:
        """A long wait is for a set-up that cannot be stopped, and holds while anything else goes on."""
        worker = self.waiting[0].account.worker
        is_quiet = not any(map(self._busy_count, self.active))
        return is_quiet or worker.delay <= type(worker).delay

    def _busy_count(self, crew: Crew) -> int:
        return sum([seat in self.busy for seat in crew.seats])

    def _admit(self) -> None:
        crew = self.waiting.pop(0)
        crew.debt = min([each.debt for each in self.active], default=0)
        self.active.append(crew)

    def _choose_among_active(self, is_pressed: bool) -> tuple[Crew, Seat] | None:
        """When pressed, a crew may have more seats than its share is worth."""
        total = sum([crew.account.share for crew in self.active])
        if is_pressed:
            ranked = sorted(self.active, key=lambda crew: self._busy_count(crew) / crew.account.share)
        else:
            ranked = sorted(self.active, key=lambda crew: crew.debt)
        for crew in [crew for crew in ranked if not crew.is_idle]:
            wanted = max(1, int(self.threads * crew.account.share / total + 1 - WORTH_A_SEAT))
            wanted = self.threads if is_pressed else min(wanted, self.threads)
            if not (seat := crew.free_seat(wanted, self.busy)) and len(crew.seats) < wanted:
                crew.grow(self.new_run)
                seat = crew.free_seat(wanted, self.busy)
            if seat:
                return crew, seat
        return None

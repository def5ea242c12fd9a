"""One thread's search. While it runs, other threads see only its findings."""

from __future__ import annotations

from threading import Thread

from cutwise._drivers.control import Control, Progress
from cutwise._drivers.plan import Plan
from cutwise._drivers.portfolio.exchange import Exchange
from cutwise._drivers.portfolio.roles import role_of
from cutwise._drivers.run import Run
from cutwise._engine.copying import copy_rows
from cutwise._engine.engine import Engine
from cutwise._engine.sharing import Port

LONGEST_SHARED_ROW = 8


class Member:
    def __init__(self, whole: Run, index: int, exchange: Exchange) -> None:
        """On the calling thread, from a run that is prepared already."""
        role = role_of(index, whole.options, bool(whole.goal.terms))
        engine = Engine(role.linear_options)
        copy_rows(whole.engine, engine, index < 2)  # the rest keep the order that their seeds give
        run = self.run = Run(whole.problem, engine, Control(), None, whole.optimises, whole.goal.fork())
        run.options = role.options
        run.values, run.cost = whole.values, whole.cost
        run.symmetric_rows, run.findings = whole.symmetric_rows, whole.findings
        self.index = index
        self.exchange = exchange
        self.port = Port(engine, whole.problem.variable_count)
        self.known = whole.values
        self.conflicts = 0  # since `start`
        self.has_ended = False
        self.failure: BaseException | None = None
        self.thread: Thread | None = None
        self._obey(0)
        self.plan = Plan(run, lambda _: None, role.weights)

    def start(self, conflict_limit: int) -> None:
        self._obey(conflict_limit)
        self.conflicts, self.has_ended = 0, False
        self.thread = Thread(target=self._work, name=f"cutwise-{self.index}")
        self.thread.start()

    def stop(self) -> None:
        self.run.control.interrupt()

    def join(self) -> None:
        if self.thread and self.thread.is_alive():
            self.thread.join()

    def _obey(self, conflict_limit: int) -> None:
        control = Control(None, conflict_limit, self.exchange.post_solution, self._note)
        control.between_turns = self._trade
        self.run.obey(control)

    def _note(self, progress: Progress) -> None:
        self.conflicts = progress.conflicts

    def _work(self) -> None:
        try:
            self.plan.finish()
        except BaseException as failure:  # the calling thread raises it
            self.failure = failure
        finally:
            self.has_ended = True
            self.exchange.bell.set()

    def _trade(self, run: Run) -> None:
        if run.is_settled:
            return
        port = self.port
        news = self.exchange.trade(
            self.index, run.goal.floor, port.new_units(), port.new_rows(LONGEST_SHARED_ROW)
        )
        if news.best is not None and news.best is not self.known:
            self.known = news.best
            run.accept(news.best)
        run.raise_floor(news.floor, 0)
        port.take_units(news.units)
        port.take_rows(news.rows)
        run.counts.shared_rows += len(news.rows)

"""A problem and the engine that works on it, from one call to the next."""

from __future__ import annotations

from collections.abc import Sequence

from cutwise._base.outcome import Outcome, Status
from cutwise._base.problem import Problem
from cutwise._base.resolving import Options
from cutwise._base.verdict import Verdict
from cutwise._drivers.control import Control
from cutwise._drivers.linear_search import improve
from cutwise._drivers.run import Run
from cutwise._engine.engine import Engine
from cutwise._formats.output import Target, replacing

EASY_WORK = 5_000_000  # what is answered within this needs no preparation


class Session:
    """An engine is kept for the next call only while all its rows follow from the problem."""

    def __init__(self, problem: Problem, options: Options) -> None:
        self.problem = problem
        self.options = options
        self._engine: Engine | None = None
        self._recovered: tuple[Engine, int] | None = None  # with how many rows
        self._last_run: Run | None = None  # freeing a large engine is slow, so the answer goes out first

    def solve(
        self,
        control: Control,
        assumptions: Sequence[int] = (),
        start: Sequence[int] = (),
        optimise: bool = True,
    ) -> Outcome:
        """`start` holds the literals of a solution, or part of one, to try first."""
        engine, self._engine = self._engine or Engine(self.options), None
        return self._answer(Run(self.problem, engine, control, None), assumptions, start, optimise)

    def certify(self, control: Control, target: Target, names: Sequence[str]) -> Outcome:
        """Solve from scratch and write a proof, in which the variables have these names."""
        from cutwise._drivers.certificate import Certificate, require_checkable

        require_checkable(names)
        with replacing(target) as stream:
            certificate = Certificate(stream.write, self.problem, names)
            outcome = self._answer(
                Run(self.problem, Engine(self.options, certificate.log), control, certificate), (), (), True
            )
            certificate.conclude(outcome)
        return outcome

    def _first_answer(self, run: Run, assumptions: Sequence[int]) -> Verdict:
        method = self.options["detect_cardinality"]
        run.engine.assume(assumptions)
        if method != "off" and self._recovered != (run.engine, self.problem.row_count):
            verdict = run.search(EASY_WORK) if method == "auto" else Verdict.PAUSED
            if verdict is not Verdict.PAUSED or run.should_stop():
                return verdict
            from cutwise._drivers.cardinality import recover_cardinalities

            recover_cardinalities(run, method)
            self._recovered = (run.engine, self.problem.row_count)
        return run.search()

    def _keep(self, run: Run) -> None:
        if run.certificate is None:
            self._engine = run.engine

    def _answer(self, run: Run, assumptions: Sequence[int], start: Sequence[int], optimise: bool) -> Outcome:
        self._last_run, engine = run, run.engine
        verdict = Verdict.PAUSED
        if run.load():
            engine.suggest(start)
            verdict = self._first_answer(run, assumptions)
        if verdict is not Verdict.SATISFIED:
            core = engine.failed_assumptions() if verdict is Verdict.ASSUMPTION_FAILED else []
            self._keep(run)
            if verdict is Verdict.PAUSED:
                return Outcome(Status.UNKNOWN, None, None, run.bound, None, run.statistics())
            return Outcome(Status.UNSATISFIABLE, None, None, None, tuple(core), run.statistics())
        run.accept(engine.solution())
        if self.problem.objective is None or not optimise:
            self._keep(run)
            return Outcome(Status.SATISFIABLE, run.values, None, None, None, run.statistics())
        engine.assume(())
        for literal in assumptions:
            engine.add_row([(1, literal)], 1)
        improve(run)
        status = Status.OPTIMAL if run.cost == run.bound else Status.SATISFIABLE
        return Outcome(status, run.values, run.cost, run.bound, None, run.statistics())

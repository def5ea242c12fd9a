"""The engine as plain Python sees it. Literals are integers, as in the flat problem.

After an exception from any method, such as MemoryError, the engine must be thrown away.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import cython

from cutwise._base.problem import FlatRow, Problem
from cutwise._base.verdict import Verdict

if not cython.compiled:
    from cutwise._engine.analysis import Analysis
    from cutwise._engine.cores import derive_core
    from cutwise._engine.database import Database
    from cutwise._engine.deletion import Deletion
    from cutwise._engine.learning import Learner
    from cutwise._engine.loading import Loader
    from cutwise._engine.native import (
        ASSUMPTION_FAILED,
        BOUND,
        FIXED,
        GIVEN,
        NO_ROW,
        PAUSED,
        REFUTED,
        SATISFIED,
        Bytes,
        Count,
        Index,
        Lit,
        bytes_in,
        longs_in,
        negate,
        variable,
        words_in,
    )
    from cutwise._engine.order import Order
    from cutwise._engine.proof import ProofLog
    from cutwise._engine.propagation import Propagator
    from cutwise._engine.quality import Quality
    from cutwise._engine.restarts import Restarts
    from cutwise._engine.search import Search
    from cutwise._engine.settings import Settings
    from cutwise._engine.statistics import Statistics
    from cutwise._engine.store import Store
    from cutwise._engine.trail import Trail
    from cutwise._engine.watches import Watches
    from cutwise._engine.wide import WideRows
    from cutwise._engine.working_row import WorkingRow

_VERDICTS = {
    PAUSED: Verdict.PAUSED,
    SATISFIED: Verdict.SATISFIED,
    REFUTED: Verdict.REFUTED,
    ASSUMPTION_FAILED: Verdict.ASSUMPTION_FAILED,
}


class Engine:
    if not cython.compiled:
        trail: Trail
        database: Database
        analysis: Analysis
        searcher: Search
        loader: Loader
        scratch: WorkingRow
        options: Mapping[str, Any]
        settings: Settings
        statistics: Statistics
        proof: ProofLog

    def __init__(
        self, options: Mapping[str, Any], proof: ProofLog | None = None, statistics: Statistics | None = None
    ) -> None:
        self.options = options
        self.settings = Settings(options)
        self.statistics = statistics or Statistics()
        self.trail = Trail()
        self.proof = proof or ProofLog()
        self.scratch = WorkingRow(self.trail)
        store = Store()
        order = Order(self.trail, self.settings)
        wide = WideRows(self.trail, self.proof)
        self.database = Database(
            Propagator(Watches(self.trail, store), wide, self.statistics), order, self.proof
        )
        self.analysis = Analysis(Quality(self.trail, store, self.settings), order, wide, self.statistics)
        self.searcher = Search(
            Learner(self.database, self.analysis, Restarts(self.settings)),
            Deletion(self.database, self.scratch, self.settings, self.statistics),
        )
        self.loader = Loader(self.database, self.scratch)
        self.scratch.taping = self.proof.active
        self.analysis.set_taping(self.proof.active)
        self.grow(0)

    @property
    def variable_count(self) -> int:
        return self.trail.variable_count

    def grow(self, variable_count: int) -> None:
        count: Index = max(variable_count, self.trail.variable_count)
        self.trail.grow(count)
        self.database.watches.grow(count)
        self.database.order.grow(count)
        self.analysis.grow(count)
        self.searcher.learner.clauses.grow(count)
        self.scratch.grow(count)

    def load(self, problem: Problem, term_budget: int) -> bool:
        """Catch up with the problem, about so many terms at a time; true once it is all loaded."""
        self.database.backjump(0)
        self.grow(problem.variable_count)
        return self.loader.load(problem, term_budget)

    def add_row(self, terms: Iterable[tuple[int, int]], degree: int, row_id: int = 0) -> None:
        """Add `sum(terms) >= degree` for good."""
        self.database.backjump(0)
        self.loader.add_exact(terms, degree, GIVEN, row_id)

    def tighten_bound(self, row: FlatRow, row_id: int = 0) -> None:
        """Add a bound on the objective, in place of the last one."""
        self.database.backjump(0)
        if not (
            row.is_flat
            and self.loader.add_flat(
                words_in(row.literals),
                longs_in(row.coefficients),
                len(row.literals),
                row.degree,
                1,
                BOUND,
                row_id,
            )
        ):
            self.loader.add_exact(zip(row.coefficients, row.literals, strict=True), row.degree, BOUND, row_id)
        self.database.remove_bounds(1)

    def learn_clauses(self, only: bool) -> None:
        """Analyse by resolution from now on, or again as the options say."""
        self.settings.resolution = only or self.options["analysis"] == "resolution"

    def assume(self, literals: Sequence[int]) -> None:
        self.database.backjump(0)
        self.searcher.assumptions.clear()
        for lit in literals:
            self.searcher.assumptions.push_back(lit)

    def force_decisions(self, literals: Sequence[int]) -> None:
        """Whenever one of these is unassigned, decide the first such."""
        self.database.order.script.clear()
        for lit in literals:
            self.database.order.script.push_back(lit)

    def search(self, work: int, conflict_limit: int | None = None) -> Verdict:
        """Go on for about so much more work, or until the conflict count reaches the limit."""
        work_limit: Count = self.statistics.work + work
        last_conflict: Count = 1 << 62 if conflict_limit is None else min(conflict_limit, 1 << 62)
        # Most searches for a core are over at once, and getting the GIL back can take milliseconds.
        verdict = self.searcher.run(min(work_limit, self.statistics.work + 20_000), last_conflict, True)
        if verdict == PAUSED and self.statistics.work < work_limit:
            with cython.nogil:
                verdict = self.searcher.run(work_limit, last_conflict, True)
        return _VERDICTS[verdict]

    def propagate(self, work: int, conflict_limit: int) -> Verdict:
        """As `search`, but also PAUSED at the first fixed point, in place of a decision."""
        return _VERDICTS[self.searcher.run(self.statistics.work + work, conflict_limit, False)]

    def solution(self) -> bytes:
        """After SATISFIED: the value of each variable."""
        solution = bytearray(self.trail.variable_count)
        values: Bytes = bytes_in(solution)
        for var in range(self.trail.variable_count):
            values[var] = self.trail.values[2 * var] > 0
        return bytes(solution)

    def prefer(self, values: bytes) -> None:
        """Decide the first variables to these values from now on, and the rest by saved phase."""
        source: Bytes = bytes_in(values)
        count: Index = len(values)
        for var in range(self.trail.variable_count):
            self.database.order.preferred[var] = 2 * source[var] - 1 if var < count else 0

    def suggest(self, literals: Iterable[int]) -> None:
        """Make these the saved phases, and decide their variables before the others at first."""
        self.database.backjump(0)
        lit: Lit
        for lit in literals:
            self.database.order.phases[variable(lit)] = 1 - 2 * (lit & 1)
            self.database.order.bump(variable(lit), 1000)
        self.database.order.round += 1

    def suggest_phases(self, literals: Iterable[int]) -> None:
        lit: Lit
        for lit in literals:
            self.database.order.phases[variable(lit)] = 1 - 2 * (lit & 1)

    def failed_assumptions(self) -> list[int]:
        """After ASSUMPTION_FAILED: assumed literals that cannot all hold."""
        failed: Lit = self.searcher.failed
        if self.trail.values[failed] == -FIXED:
            return [failed]
        if self.trail.assignments[variable(failed)].reason == NO_ROW:
            return [negate(failed), failed]
        derive_core(self.analysis, self.database, failed)
        return [negate(lit) for lit in self.analysis.falsified]

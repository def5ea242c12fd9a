"""Letting plain Python watch conflict analysis, or supply its reduction. Neither costs anything unused."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from cutwise._engine.bridge.inspection import ExactRow
from cutwise._engine.core.analysis.clause_analysis import ClauseAnalysis
from cutwise._engine.core.analysis.inverse_arcs import InverseArcs
from cutwise._engine.core.rules.tape import Event, Operation
from cutwise._engine.core.rules.working_row import WorkingRow
from cutwise._engine.core.search.engine import Engine
from cutwise._engine.core.state.kinds import NARROW_LIMIT
from cutwise._engine.core.state.literals import NO_LEVEL, negate
from cutwise._engine.core.state.trail import Assignment
from cutwise._native.library import exact
from cutwise._native.markers import for_python
from cutwise._native.types import NOWHERE

Listener = Callable[[str, str, int, int], object]  # the row's role, the event, a literal or -1, an amount

_EVENTS: dict[int, str] = {
    Operation.ADD: "add",  # the amount is the factor of the reason, or of a self-subsuming clause
    Operation.MULTIPLY: "multiply",
    Operation.DIVIDE: "divide",
    Operation.ROUND_MIXED: "round-mixed",
    Operation.SATURATE: "saturate",
    Operation.WEAKEN: "weaken",
    Operation.WEAKEN_PARTLY: "weaken",
    Operation.CANCEL_UNIT: "drop-unit",
    Operation.DROP: "drop-irrelevant",
    Event.BEGUN: "begun",  # the amount is the conflicting stored row, or -1 if the conflict row holds it
    Event.LOADED: "loaded",  # with the pivot, for a reason
    Event.RESOLVED: "resolved",  # a step on clauses, with its pivot; see `resolvent`. With an amount: "arc"
    Event.RESTATED: "restated",  # the conflict row now holds the clause, minimised if it is final
    Event.CONTINUED: "continue",  # deeper analysis starts; the amount is the backjump level so far
    Event.SKIPPED: "skip",  # deeper analysis passes over this pivot
    Event.TAKEN_BACK: "take-back",  # the conflict row is again as it was before deeper steps that did not pay
    Event.PASSED_OVER: "pass-over",  # the conflict holds without this pivot
    Event.ROUNDED_UP: "weaken-up",  # the next division will round this literal up
    Event.LOWERED: "general-saturate",  # the amount is the literal's new coefficient
    Event.WIDENED: "widen",  # a binary clause has become a cardinality row
    Event.CHOSEN: "chosen",  # the amount is the reduction that this step takes
    Event.REPLACED: "replaced",  # the amount is the stored row that is now this literal's reason
    Event.FINISHED: "finished",  # the conflict row is the learned row; the amount is the backjump level
}


class RowView:
    """A working row: its present state, and its rules with their limits checked."""

    row: WorkingRow

    def __init__(self, row: WorkingRow) -> None:
        self.row = row

    def state(self) -> ExactRow:
        terms = [(self.row.terms[place].coef, self.row.terms[place].lit) for place in range(self.row.size)]
        return [term for term in terms if term[0]], exact(self.row.degree)

    def weaken(self, literal: int, amount: int) -> None:
        place = self.row.place_of(literal)
        if place == NOWHERE or not 0 <= amount <= self.row.terms[place].coef:
            raise ValueError("the row has no such term")
        self.row.weaken(place, amount)

    @for_python
    def saturate(self) -> None:
        self.row.saturate()

    def multiply(self, factor: int) -> None:
        self.row.tally(NO_LEVEL)
        if not 0 < factor * max(1, self.row.largest) <= NARROW_LIMIT:
            raise OverflowError("a coefficient would not fit 31 bits")
        self.row.multiply(factor)

    def divide(self, divisor: int, mixed: bool) -> None:
        self.row.tally(NO_LEVEL)
        if not 0 < divisor < 1 << 62 or self.row.degree <= 0:
            raise OverflowError("the divisor or the degree is out of range")
        if not mixed:
            self.row.divide(divisor)
        elif exact(self.row.degree) % divisor:  # otherwise the calculus leaves the row as it is
            self.row.round_mixed(divisor)


class Tracer:
    engine: Engine

    def __init__(self, engine: Engine) -> None:
        self.engine = engine

    def view(self, role: str) -> RowView:
        """Of the row in the role "conflict", "reason" or "helper": the clause of a self-subsumption."""
        if role == "helper":
            return RowView(self.engine.analysis.simplifier.helper)
        return RowView(self.engine.analysis.conflict if role == "conflict" else self.engine.analysis.reason)

    def listen(self, listener: Listener | None) -> None:
        """The listener hears of each event once it has happened. None ends that."""
        for role in ("conflict", "reason"):
            view: RowView = self.view(role)
            view.row.traced = listener is not None
            view.row.listener = partial(_relay, listener, role)
        self.engine.analysis.set_taping(listener is not None or self.engine.proof.active)

    def reduce_by(self, reducer: Callable[[int], object] | None) -> None:
        """Call this with the pivot in place of the reduction. It must raise unless it keeps the conflict."""
        self.engine.analysis.has_reducer = reducer is not None
        self.engine.analysis.reducer = reducer or int  # lets go of the last one, which holds the engine

    def visible(self) -> int:
        """How many literals of the trail the analysis has not yet undone."""
        return self.engine.trail.size - self.engine.trail.hidden

    def clause_before_arc(self) -> list[int]:
        """After an "arc" event, whose amount is the arc's row."""
        arcs: InverseArcs = self.engine.searcher.learner.arcs
        return [arcs.previous[place] for place in range(arcs.previous.size())]

    def resolvent(self) -> list[int]:
        """The clause so far, after a "resolved" or an "arc" event."""
        clauses: ClauseAnalysis = self.engine.searcher.learner.clauses
        found = [clauses.clause[place] for place in range(1, clauses.clause.size())]
        for var in clauses.marked:
            cause: Assignment = clauses.trail.assignments[var]
            if cause.level == clauses.level and cause.position < clauses.cursor:
                found.append(negate(clauses.trail.literals[cause.position]))
        return found


def _relay(listener: Listener | None, role: str, event: int, literal: int, amount: int) -> None:
    if listener is not None and event == Event.RESOLVED and amount:
        listener(role, "arc", literal, amount - 1)
    elif listener is not None and event in _EVENTS:
        listener(role, _EVENTS[event], literal, amount)

"""From the engine's events during one analysis to its steps."""

from __future__ import annotations

from dataclasses import replace

from cutwise._base.options.table import REDUCTIONS
from cutwise._drivers.tracing.records import Analysis, Assigned, Step
from cutwise._drivers.tracing.window import Window
from cutwise.calculus import Constraint
from cutwise.calculus._arguments import negate

REMOVALS = ("weaken", "drop-unit", "drop-irrelevant")
Removal = tuple[str, int, int]  # a literal, and what its coefficient and the degree lose


class Recording:
    def __init__(self, window: Window, conflict: int) -> None:
        self._window = window
        self._trail = window.inspector.assignments()
        self._reasons = {code: reason for code, _, reason in self._trail if reason is not None}
        self._replaced: set[int] = set()  # literals whose reason is another than the trail shows
        self._steps: list[Step] = []
        self._latest: dict[str, Step] = {}  # by side
        self._pivot: str | None = None  # while its reason waits to be added
        self._removals: list[Removal] = []
        self._run: tuple[str, int] | None = None  # the side and the visible trail of those removals
        self._last_arc: tuple[str, int] | None = None  # the literal it removed, and its first step
        row = window.stored_row(conflict) if conflict >= 0 else window.working_row("conflict")
        self._note("conflict", "conflict", row)

    def hear(self, side: str, event: str, code: int, amount: int) -> None:
        literal = self._window.literal(code) if code >= 0 else None
        if event in REMOVALS:
            assert literal is not None
            self._remove(event, side, literal, amount)
        elif event == "loaded":
            self._load(side, code)
        elif event == "add":
            self._add(side, amount)
        elif event == "resolved":
            self._resolve(code)
        elif event == "arc":
            self._follow_arc(code, amount)
        elif event == "chosen":
            self._note(f"choose-{REDUCTIONS[amount]}", side, self._window.working_row(side))
        elif event == "replaced":
            self._reasons[code] = amount
            self._replaced.add(code)
        elif event == "restated":
            self._restate(self._window.working_row("conflict"))
        else:
            self._note(event, side, self._window.working_row(side), literal, _amount_of(event, amount))
            if event == "skip":
                self._pivot = None

    def finish(self, number: int, backjump: int) -> Analysis:
        learned = self._window.working_row("conflict")
        self._restate(learned)
        if len(coefs := set(learned.terms.values())) == 1 and (coef := coefs.pop()) > 1:
            self._note("divide", "conflict", learned.divide(coef), amount=coef)  # as the store will
        levels: list[list[Assigned]] = [[] for _ in range(self._trail[-1][1] + 1)]
        for code, level, reason in self._trail:
            row = None if reason is None else self._window.stored_row(reason)
            levels[level].append(Assigned(self._window.literal(code), row))
        return Analysis(number, tuple(map(tuple, levels)), tuple(self._steps), backjump)

    def _note(
        self,
        rule: str,
        side: str,
        row: Constraint,
        literal: str | None = None,
        amount: int | None = None,
        other: Constraint | None = None,
    ) -> None:
        true, visible = self._window.assignment(row), self._window.tracer.visible()
        level = self._trail[visible - 1][1] if visible else 0
        self._append(
            Step(rule, side, literal, amount, other, row.slack(true), level, true, _LateRow(row, []))
        )
        self._run = None

    def _append(self, step: Step) -> None:
        self._steps.append(step)
        self._latest[step.side] = step

    def _remove(self, rule: str, side: str, literal: str, amount: int) -> None:
        """A long row can lose a thousand terms in turn, so those rows are only built when asked for."""
        run = (side, self._window.tracer.visible())
        if run != self._run:
            self._note(rule, side, self._window.working_row(side), literal, amount)
            self._run, self._removals = run, []
            return
        last, first = self._steps[-1], self._steps[-1 - len(self._removals)]
        lost = amount if rule == "weaken" else 0
        self._removals.append((literal, amount, lost))
        slack = last.slack + lost - (0 if negate(literal) in last.assignment else amount)
        row = _LateRow(first.row, self._removals)
        self._append(replace(last, rule=rule, literal=literal, amount=amount, slack=slack, _row=row))

    def _load(self, side: str, code: int) -> None:
        row = self._window.working_row(side)
        if side == "reason":
            self._pivot = self._take_reason(code)
        elif self._pivot is not None:
            self._note("switch", side, row, self._pivot)
            self._pivot = None
        if row != self._latest[side].row:
            self._note("narrow", side, row)

    def _take_reason(self, code: int) -> str:
        pivot = self._window.literal(code)
        rule = "other-reason" if code in self._replaced else "reason"
        self._note(rule, "reason", self._window.stored_row(self._reasons[code]), pivot)
        return pivot

    def _add(self, side: str, factor: int) -> None:
        row = self._window.working_row(side)
        if side == "conflict" and self._pivot is not None:
            rule = "cancel-partly" if negate(self._pivot) in row.terms else "cancel"
            self._note(rule, side, row, self._pivot, factor, self._latest["reason"].row)
            self._pivot = None
        else:
            clause, before = self._window.working_row("helper"), self._latest[side].row
            pivot = next(literal for literal in clause.terms if negate(literal) in before.terms)
            self._note("self-subsume", side, row, pivot, factor, clause)

    def _resolve(self, code: int) -> None:
        pivot = self._take_reason(code)
        row = self._window.clause(self._window.tracer.resolvent())
        self._note("resolve", "conflict", row, pivot, other=self._latest["reason"].row)

    def _follow_arc(self, code: int, arc: int) -> None:
        window = self._window
        before = window.clause(window.tracer.clause_before_arc())
        if before.terms.keys() != self._latest["conflict"].row.terms.keys():
            self._restate(before)
        self._last_arc = (window.literal(code ^ 1), len(self._steps))
        row = window.clause(window.tracer.resolvent())
        self._note("inverse-arc", "conflict", row, window.literal(code), other=window.stored_row(arc))

    def _restate(self, row: Constraint) -> None:
        if self._last_arc is not None and self._last_arc[0] in row.terms:
            del self._steps[self._last_arc[1] :]  # the arc gained nothing, so the engine went back
            self._latest = {step.side: step for step in self._steps}
        self._last_arc = None
        if row != self._latest["conflict"].row:
            self._note("minimize", "conflict", row)


def _amount_of(event: str, amount: int) -> int | None:
    return amount if event in ("multiply", "divide", "round-mixed", "continue", "general-saturate") else None


class _LateRow:
    """A row after the removals so far. It is built at the first call, and can be pickled before."""

    def __init__(self, row: Constraint, removals: list[Removal]) -> None:
        self.row, self.removals, self.count = row, removals, len(removals)

    def __call__(self) -> Constraint:
        if self.count:
            terms, degree = dict(self.row.terms), self.row.degree
            for literal, amount, lost in self.removals[: self.count]:
                terms[literal] -= amount
                degree -= lost
            self.row, self.count = Constraint(terms, degree), 0
        return self.row

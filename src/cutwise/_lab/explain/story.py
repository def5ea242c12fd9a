"""An analysis in words, cut down to what a reader can take in. The text and the page both tell this."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from cutwise._base.options.table import REDUCTIONS
from cutwise._drivers.tracing.recording import REMOVALS
from cutwise._drivers.tracing.records import Analysis, Step
from cutwise._lab.explain.trail import Trail
from cutwise.calculus import Constraint
from cutwise.calculus._arguments import negate
from cutwise.calculus._text import write_literal

WORDING = {
    "conflict": "conflict",
    "reason": "reason of {literal}",
    "narrow": "narrow to fit",
    "weaken": "weaken {literal}",
    "drop-unit": "drop fixed {literal}",
    "drop-irrelevant": "drop irrelevant {literal}",
    "saturate": "saturate",
    "multiply": "multiply by {amount}",
    "divide": "divide by {amount}",
    "round-mixed": "mixed rounding by {amount}",
    "cancel": "cancel {literal}",
    "resolve": "resolve on {literal}",
    "self-subsume": "self-subsume {literal}",
    "switch": "switch to that reason",
    "inverse-arc": "inverse arc of {literal}",
    "minimize": "minimise the clause",
    "continue": "go on past level {amount}",
    "skip": "skip {literal}",
    "take-back": "take those steps back",
    "other-reason": "other reason of {literal}",
    "cancel-partly": "cancel part of {literal}",
    "pass-over": "pass over {literal}",
    "weaken-up": "keep {literal}, to round up",
    "general-saturate": "lower {literal} to {amount}",
    "widen": "widen the clause",
} | {f"choose-{name}": f"choose {name}" for name in REDUCTIONS}
REMARKS = {
    "skip": "cancelling would spoil the backjump",
    "take-back": "they did not pay",
    "other-reason": "it brings in lower levels, or fewer literals",
    "pass-over": "the row conflicts without it",
    "weaken-up": "the conflict or the spare slack pays for that",
    "general-saturate": "it needs a second literal anyway",
    "widen": "each two of these form a clause",
}
OPENING, CANCELLING = ("reason", "other-reason"), ("cancel", "cancel-partly")
LONGEST_RUN = 4  # of removals that are told one by one


class Term(NamedTuple):
    coefficient: str  # empty for 1
    literal: str
    value: int | None
    level: int | None
    is_pivot: bool


class Row(NamedTuple):
    terms: list[Term]
    left_out: int
    degree: str


class Scene(NamedTuple):
    step: Step  # the last of those that it tells
    action: str
    row: Row
    remark: str
    pivot: str | None  # of the cancellation that it belongs to


class Story:
    """`limit` is how many terms of a row, or literals of a list, are shown; None for all, and every step."""

    def __init__(self, analysis: Analysis, limit: int | None) -> None:
        self.analysis = analysis
        self.limit = limit
        self.trail = Trail(analysis)
        self.title = f"Conflict {analysis.number}, at level {len(analysis.trail) - 1}"
        self.scenes = list(self._scenes())
        self.final_assignment = self.trail.true_at(analysis.learned, analysis.backjump)
        self._forced = analysis.learned.propagated(self.final_assignment)
        effect = self._effect(analysis.learned, analysis.backjump)
        self.ending = f"Backjump to level {analysis.backjump}, where the learned row {effect}."

    def row(self, row: Constraint, true: frozenset[str] = frozenset(), pivot: str | None = None) -> Row:
        """A long row keeps the pivot, then its largest terms and its latest falsified ones."""
        pivots = () if pivot is None else (pivot, negate(pivot))
        shown = list(row.terms)
        if self.limit is not None and len(shown) > self.limit:
            entries = (self.trail.entries[position] for position in self.trail.falsifying(row))
            latest = [negate(entry.literal) for entry in entries if entry.literal in true]
            ranked = [*(lit for lit in pivots if lit in row.terms), *shown[:2], *latest, *shown]
            kept = set(list(dict.fromkeys(ranked))[: self.limit])
            shown = [literal for literal in shown if literal in kept]
        terms = []
        for literal in shown:
            value = 1 if literal in true else 0 if negate(literal) in true else None
            position = None if value is None else self.trail.position_of(literal)
            level = None if position is None else self.trail.levels[position]
            coef = str(row.terms[literal]) if row.terms[literal] > 1 else ""
            terms.append(Term(coef, write_literal(literal), value, level, literal in pivots))
        return Row(terms, len(row.terms) - len(shown), str(row.degree))

    def learned_row(self, true: frozenset[str] = frozenset()) -> Row:
        """With the first literal that it propagates as its pivot."""
        return self.row(self.analysis.learned, true, next(iter(self._forced), None))

    def forced_positions(self) -> list[int]:
        """Where the variables that the learned row propagates stand on the trail, latest first."""
        return sorted(
            (at for at in map(self.trail.position_of, self._forced) if at is not None), reverse=True
        )

    def pivot_positions(self) -> list[int]:
        return list(dict.fromkeys(self.trail.positions[scene.pivot] for scene in self.scenes if scene.pivot))

    def key_positions(self, most: int) -> list[int]:
        """All of a short trail. Of a long one: the pivots, and what falsifies the first and last rows."""
        if self.limit is None or len(self.trail.entries) <= most:
            return list(range(len(self.trail.entries)))
        ends = [self.trail.falsifying(row) for row in (self.analysis.conflict, self.analysis.learned)]
        ranked = [
            *ends[0][:3],
            *self.forced_positions()[:3],
            *ends[1][:5],
            *self.pivot_positions(),
            *ends[1],
            *ends[0],
        ]
        return sorted(list(dict.fromkeys(ranked))[:most])

    def _scenes(self) -> Iterator[Scene]:
        pivot, deeper, level = None, False, len(self.analysis.trail) - 1
        for steps in self._runs():
            step, remarks = steps[-1], []
            if step.rule in (*OPENING, "inverse-arc"):
                pivot = step.literal
            if step.level < level:
                remarks.append(f"the trail is back at level {step.level}")
            level = step.level
            deeper |= step.rule == "continue"
            if step.rule in ("inverse-arc", "self-subsume"):
                assert step.other is not None
                remarks.append(f"with {plain(self.row(step.other, pivot=step.literal))}")
            elif step.rule in REMARKS:
                remarks.append(REMARKS[step.rule])
            elif deeper and step.rule in ("continue", "cancel") and step is not self.analysis.steps[-1]:
                first = self.trail.first_effect(step.row)
                if first is not None:
                    remarks.append(f"at level {first} it {self._effect(step.row, first)}")
            row = self.row(step.row, step.assignment, pivot)
            yield Scene(step, _action(steps), row, "; ".join(remarks), pivot)
            if step.rule in (*CANCELLING, "resolve", "inverse-arc", "switch", "skip"):
                pivot = None

    def _runs(self) -> Iterator[list[Step]]:
        for (rule, _, _), group in groupby(self.analysis.steps, lambda s: (s.rule, s.side, s.level)):
            steps = list(group)
            if rule in REMOVALS and self.limit is not None and len(steps) > LONGEST_RUN:
                yield steps
            else:
                yield from ([step] for step in steps)

    def _effect(self, row: Constraint, level: int) -> str:
        true = self.trail.true_at(row, level)
        if row.slack(true) < 0:
            return "conflicts" if level else "conflicts, so no solution is left"
        forced = [write_literal(literal) for literal in row.propagated(true)]
        shown = forced[: self.limit]
        rest = f" and {len(forced) - len(shown)} more" if shown != forced else ""
        return f"propagates {', '.join(shown) or 'nothing yet'}{rest}"


def _action(steps: Sequence[Step]) -> str:
    step = steps[-1]
    if len(steps) > 1:
        return WORDING[step.rule].format(literal=f"{len(steps)} literals")
    action = WORDING[step.rule].format(
        literal=step.literal and write_literal(step.literal), amount=step.amount
    )
    if step.rule == "weaken" and step.literal in step.row.terms:
        return f"{action} by {step.amount}"
    if step.rule in CANCELLING and step.amount != 1:
        return f"{action} (reason * {step.amount})"
    return action


def words(row: Row) -> list[str]:
    """The pieces of a row, between which a line may break."""
    terms = [
        term.coefficient + term.literal + ("" if term.value is None else f"({term.value}@{term.level})")
        for term in row.terms
    ]
    first, *rest = [*terms, f"[{row.left_out} more]"] if row.left_out else terms or ["0"]
    return [first, *(f"+ {term}" for term in rest), f">= {row.degree}"]


def plain(row: Row) -> str:
    return " ".join(words(row))

"""An analysis as lines for a terminal."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cutwise._drivers.tracing.records import Analysis
from cutwise._lab.explain.story import OPENING, Row, Story, words
from cutwise.calculus._text import write_literal

LEGEND = "x(0@3) is a literal that became false at level 3, and x(1@3) one that became true."
TERMS = 12
TRAIL_LINES = 30
WIDEST_LABEL = 32


def lines(analysis: Analysis, width: int, full: bool) -> Iterator[str]:
    story = Story(analysis, None if full else TERMS)
    yield from ("", story.title, "=" * len(story.title))
    yield from _trail(story, width)
    yield from _steps(story, width)
    yield ""
    yield from _hanging("Learned:", story.learned_row(), width)
    yield story.ending


def _trail(story: Story, width: int) -> Iterator[str]:
    trail, positions = story.trail, story.key_positions(TRAIL_LINES)
    names = [write_literal(trail.entries[position].literal) for position in positions]
    column = _column(["literal", *names])
    if len(positions) < len(trail.entries):
        yield f"Of {len(trail.entries)} literals on the trail, these {len(positions)} matter most."
    yield from ("", f"level  {'literal':{column}}  reason")
    previous = None
    for position, name in zip(positions, names, strict=True):
        entry, level = trail.entries[position], trail.levels[position]
        start = f"{level if level != previous else '':>5}  {name:{column}} "
        previous = level
        if entry.reason is None:
            yield f"{start} {'decided' if level else 'fixed'}"
        else:
            yield from _hanging(start, story.row(entry.reason, pivot=entry.literal), width)


def _steps(story: Story, width: int) -> Iterator[str]:
    """Steps on a reason are indented, so that the conflict's own steps read down the margin."""
    labels = ["  " * (scene.step.side == "reason") + scene.action for scene in story.scenes]
    column = _column(labels)
    digits = _column(["slack", *(str(scene.step.slack) for scene in story.scenes)])
    yield from ("", f"{'step':{column}}  {'slack':>{digits}}  row")
    for scene, label in zip(story.scenes, labels, strict=True):
        if scene.step.rule in (*OPENING, "continue"):
            yield ""
        yield from _hanging(f"{label:{column}}  {scene.step.slack:>{digits}} ", scene.row, width)
        if scene.remark:
            yield f"{'':{column + digits + 4}}({scene.remark})"


def _column(labels: Sequence[str]) -> int:
    return min(WIDEST_LABEL, max(map(len, labels)))


def _hanging(start: str, row: Row, width: int) -> Iterator[str]:
    first, *rest = words(row)
    line = f"{start} {first}"
    for word in rest:
        if len(line) + len(word) >= width and not word.startswith(">="):
            yield line
            line = " " * (len(start) + 2)
        line += f" {word}"
    yield line

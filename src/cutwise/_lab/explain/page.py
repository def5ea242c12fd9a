"""Analyses as one self-contained web page. Its script sets users' names only as text."""

from __future__ import annotations

import json
from collections.abc import Sequence
from importlib.resources import files
from typing import Any

from cutwise._drivers.tracing.records import Analysis
from cutwise._lab.explain.graph import CONFLICT, draw
from cutwise._lab.explain.story import OPENING, Row, Story

TERMS = 24
WHOLE_GRAPH = 30  # nodes; past this the graph shows the neighbourhood of each cancellation in turn
WIDEST_GRAPH = 11  # columns, likewise
CLOSE_UP = 7  # literals from each of the two rows


def chapter(analysis: Analysis, full: bool) -> dict[str, Any]:
    """What the page needs of one analysis: its frames, and the graphs that they refer to."""
    story = Story(analysis, None if full else TERMS)
    trail, graphs = story.trail, _Graphs(story)
    frames = []
    for scene in story.scenes:
        step = scene.step
        pivot = None if scene.pivot is None else trail.positions[scene.pivot]
        if step.side == "conflict":
            false = [at for at in trail.falsifying(step.row) if trail.entries[at].literal in step.assignment]
        if step.rule in ("conflict", *OPENING, "inverse-arc"):
            graphs.look_at(CONFLICT if pivot is None else pivot, false)
        frame = {"rule": step.rule, "side": step.side, "action": scene.action, "remark": scene.remark}
        frame |= {"slack": str(step.slack)}
        frames.append(frame | graphs.frame(scene.row, false, pivot, step.level))
    false = [at for at in trail.falsifying(analysis.learned) if trail.levels[at] <= analysis.backjump]
    graphs.look_at(None, [*story.forced_positions()[:3], *false])
    frame = {"rule": "learn", "side": "conflict", "action": "learn and backjump", "remark": story.ending}
    frame |= {"slack": str(analysis.learned.slack(story.final_assignment))}
    row = story.learned_row(story.final_assignment)
    frames.append(frame | graphs.frame(row, false, None, analysis.backjump))
    return {"title": story.title, "trailSize": len(trail.entries), "frames": frames, "graphs": graphs.drawn}


def page(source: str, chapters: Sequence[dict[str, Any]], outcome: str) -> bytes:
    data = json.dumps({"source": source, "chapters": chapters, "outcome": outcome}, separators=(",", ":"))
    style, script, markup = (
        files(__package__).joinpath(f"page.{kind}").read_text("utf-8") for kind in ("css", "js", "html")
    )
    markup = markup.replace("/* style */", style).replace("/* script */", script)
    return markup.replace('"data goes here"', data.replace("<", "\\u003c")).encode()


class _Graphs:
    """One graph for the whole analysis if it is small enough, and otherwise a series of close-ups."""

    def __init__(self, story: Story) -> None:
        self._story = story
        self.drawn: list[dict[str, Any]] = []
        self._pivots = story.pivot_positions()
        involved = set(story.key_positions(WHOLE_GRAPH + 1))
        if len(involved) < len(story.trail.entries):
            involved.update(*(story.trail.causes(at) for at in self._pivots))
        self._is_whole = story.limit is None or len(involved) <= WHOLE_GRAPH
        if self._is_whole:
            whole = draw(story, involved, True)
            self._is_whole = story.limit is None or whole["nodes"][-1]["column"] < WIDEST_GRAPH
            self.drawn += [whole] if self._is_whole else []

    def look_at(self, node: int | None, false: Sequence[int]) -> None:
        if not self._is_whole:
            shown = set(false[: 2 * CLOSE_UP if node in (None, CONFLICT) else CLOSE_UP])
            if node is not None and node != CONFLICT:
                shown.update([node], self._story.trail.causes(node)[:CLOSE_UP])
            if node is not None:
                place = 0 if node == CONFLICT else self._pivots.index(node)
                shown.update(self._pivots[max(0, place - 2) : place + 5])  # where it came from and goes next
            self.drawn.append(draw(self._story, shown, node == CONFLICT))

    def frame(self, row: Row, false: Sequence[int], pivot: int | None, level: int) -> dict[str, Any]:
        visible = {node["id"] for node in self.drawn[-1]["nodes"]}
        return {
            "row": row,
            "graph": len(self.drawn) - 1,
            "marked": [position for position in false if position in visible],
            "pivot": pivot,
            "level": level,
        }

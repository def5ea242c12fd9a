"""Laying out part of an implication graph: a band for each level, and causes to the left of effects."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from itertools import groupby
from typing import Any

from cutwise._lab.explain.story import Story, plain
from cutwise.calculus._text import write_literal

CONFLICT = -1  # the node that stands for the conflict; the others are known by their positions


def draw(story: Story, positions: Iterable[int], with_conflict: bool) -> dict[str, Any]:
    """Nodes on a grid of columns and lines, each with those of its causes that are drawn."""
    trail, columns = story.trail, dict[int, int]()
    nodes: list[dict[str, Any]] = []
    bands: list[dict[str, int]] = []
    top = 0
    order = [*sorted(positions), *([CONFLICT] if with_conflict else [])]
    for level, members in groupby(order, trail.levels.__getitem__):  # CONFLICT indexes the last level
        heights = Counter[int]()
        for position in members:
            node = _describe(story, position)
            causes = [cause for cause in node["causes"] if cause in columns]
            column = max((columns[cause] + 1 for cause in causes), default=int(node["kind"] == "propagated"))
            columns[position] = column
            node |= {"id": position, "level": level, "column": column, "line": top + heights[column]}
            nodes.append(node | {"causes": causes, "undrawn": len(node["causes"]) - len(causes)})
            heights[column] += 1
        bands.append({"level": level, "top": top, "lines": max(heights.values())})
        top += max(heights.values())
    return {"nodes": nodes, "bands": bands}


def _describe(story: Story, position: int) -> dict[str, Any]:
    trail = story.trail
    if position == CONFLICT:
        row = story.analysis.conflict
        why = plain(story.row(row))
        return {"label": "conflict", "kind": "conflict", "why": why, "causes": trail.falsifying(row)}
    entry = trail.entries[position]
    if entry.reason is None:
        kind = why = "decided" if trail.levels[position] else "fixed"
    else:
        kind, why = "propagated", plain(story.row(entry.reason, pivot=entry.literal))
    return {"label": write_literal(entry.literal), "kind": kind, "why": why, "causes": trail.causes(position)}

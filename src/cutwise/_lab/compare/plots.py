"""Cactus and scatter plots, as SVG."""

from __future__ import annotations

from collections.abc import Iterator
from math import ceil, floor, inf, log10
from typing import NamedTuple
from xml.etree.ElementTree import Element

from cutwise._lab.compare.markup import tag
from cutwise._lab.compare.scores import Standings, Times, solved

# Okabe and Ito's colours, which readers with colour blindness can tell apart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
DASHES = ("none", "7 3", "2 3", "9 3 2 3")
VIRTUAL_BEST: dict[str, object] = {"stroke": "#888", "stroke_width": 6, "stroke_opacity": 0.35}
SHORTEST = 1e-3  # seconds; a logarithmic axis has no zero


def pen(rank: int) -> dict[str, object]:
    lap, colour = divmod(rank, len(COLOURS))
    return {"stroke": COLOURS[colour], "stroke_width": 2, "stroke_dasharray": DASHES[lap % len(DASHES)]}


def swatch(style: dict[str, object]) -> Element:
    return tag("svg", tag("path", d="M0 5H26", **style), width=26, height=10, class_="swatch")


class _TimeAxis(NamedTuple):
    """Logarithmic, from the pixel `start` to the pixel `end`, where the limit is."""

    low: float
    limit: float
    start: float
    end: float

    def at(self, time: float) -> float:
        part = log10(max(time, self.low) / self.low) / log10(self.limit / self.low)
        return self.start + part * (self.end - self.start)

    def ticks(self) -> Iterator[tuple[float, str]]:
        steps = (1, 2, 5) if self.limit / self.low <= 200 else (1,)
        for power in range(floor(log10(self.low)), ceil(log10(self.limit)) + 1):
            for time in (step * 10.0**power for step in steps):
                if self.low <= time <= self.limit:
                    yield self.at(time), f"{time:g}"


def _axis(standings: Standings, start: float, end: float) -> _TimeAxis:
    limit = max(standings.limit, SHORTEST)
    fastest = max(min(standings.virtual_best), SHORTEST)
    return _TimeAxis(min(fastest * 0.8, limit / 10), limit, start, end)


def _level(y: float, left: int, right: int, label: str) -> list[Element]:
    line = tag("line", x1=left, x2=right, y1=y, y2=y, class_="grid")
    return [line, tag("text", label, x=left - 6, y=y + 4, text_anchor="end")]


def _upright(x: float, top: int, bottom: int, label: str) -> list[Element]:
    line = tag("line", x1=x, x2=x, y1=top, y2=bottom, class_="grid")
    return [line, tag("text", label, x=x, y=bottom + 16, text_anchor="middle")]


def _frame(parts: list[Element], width: int, height: int, across: str, up: str) -> Element:
    parts.append(tag("text", across, x=width / 2 + 20, y=height - 6, class_="axis"))
    parts.append(tag("text", up, transform=f"translate(13 {height / 2 - 15}) rotate(-90)", class_="axis"))
    return tag(
        "svg", *parts, viewBox=f"0 0 {width} {height}", role="img", aria_label=f"{up} against {across}"
    )


def cactus(standings: Standings) -> Element:
    left, right, top, bottom = 60, 940, 12, 330
    axis, most = _axis(standings, bottom, top), max(solved(standings.virtual_best), 1)

    def across(count: int) -> float:
        return left + (right - left) * count / most

    def curve(name: str, times: Times, style: dict[str, object]) -> Element:
        points = [(across(count), axis.at(time)) for count, time in enumerate(sorted(times), 1) if time < inf]
        line = tag("polyline", points=" ".join(f"{x:.1f},{y:.1f}" for x, y in points), fill="none", **style)
        marked = points if most <= 60 else points[-1:]
        dots = [tag("circle", cx=x, cy=y, r=3, fill=style["stroke"]) for x, y in marked]
        return tag("g", tag("title", f"{name}: {len(points)} solved"), line, *dots, class_="curve")

    parts = [part for y, label in axis.ticks() for part in _level(y, left, right, label)]
    for count in range(0, most + 1, ceil(most / 12)):
        parts += _upright(across(count), top, bottom, str(count))
    parts.append(curve("virtual best", standings.virtual_best, VIRTUAL_BEST))
    ranked = list(enumerate(standings.times.items()))
    parts += [curve(name, times, pen(rank)) for rank, (name, times) in reversed(ranked)]
    return _frame(parts, 960, 372, "instances solved", "seconds")


def scatter(standings: Standings, first: str, second: str) -> Element:
    left, right, top, bottom, margin = 56, 296, 10, 250, 18
    x_axis, y_axis = _axis(standings, left, right - margin), _axis(standings, bottom, top + margin)
    parts = [
        tag("rect", x=left, y=top, width=right - left, height=margin, class_="unsolved"),
        tag("rect", x=right - margin, y=top, width=margin, height=bottom - top, class_="unsolved"),
        *(part for y, label in y_axis.ticks() for part in _level(y, left, right, label)),
        *(part for x, label in x_axis.ticks() for part in _upright(x, top, bottom, label)),
        tag("line", x1=left, y1=bottom, x2=right, y2=top, stroke="#888"),
    ]
    for instance, x, y in zip(
        standings.instances, standings.times[first], standings.times[second], strict=True
    ):
        times = [f"{time:.2f} s" if time < inf else "unsolved" for time in (x, y)]
        title = tag("title", f"{instance.name}\n{first}: {times[0]}\n{second}: {times[1]}")
        cx = x_axis.at(x) if x < inf else right - margin / 2
        cy = y_axis.at(y) if y < inf else top + margin / 2
        parts.append(tag("circle", title, cx=cx, cy=cy, r=4, class_="point"))
    return _frame(parts, 310, 292, _clipped(first), _clipped(second))


def _clipped(name: str) -> str:
    return name if len(name) <= 38 else f"{name[:18]}…{name[-19:]}"

"""Draws the tables of a race as one cactus plot, with a panel for each table.

The picture has no background, and only colours that can be read on both light and dark pages.
"""

import argparse
import csv
from collections.abc import Iterator
from math import floor, log10
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element, tostring

from benchmarks.race import RESULTS
from cutwise._lab.compare.markup import tag

INK = "#768390"
PENS = {  # by the race's name: the name to show, and the colour
    "cutwise": ("Cutwise", "#e5580c"),
    "scip": ("SCIP", "#2f81d6"),
    "cp-sat": ("CP-SAT", "#1a9b74"),
    "exact": ("Exact", "#a371d9"),
    "kissat": ("Kissat", "#b08800"),
}
PANEL_WIDTH, HEIGHT = 440, 330
LEFT, RIGHT, TOP, BOTTOM = 40, 325, 44, 284
LABEL_HEIGHT = 16
SHORTEST = 0.05  # seconds; a logarithmic axis has no zero


class Race(NamedTuple):
    title: str
    instances: int
    times: dict[str, list[float]]  # for each solver, of the instances that it solved, rising


def read_race(path: Path) -> Race:
    with path.open(newline="") as file:
        runs = list(csv.DictReader(file))
    times: dict[str, list[float]] = {run["solver"]: [] for run in runs}
    for run in sorted(runs, key=lambda run: float(run["seconds"])):
        if run["verdict"] == "solved":
            times[run["solver"]].append(float(run["seconds"]))
    return Race(path.stem.replace("-", " ").capitalize(), len({run["instance"] for run in runs}), times)


class Axes(NamedTuple):
    limit: float
    most: int

    def x(self, seconds: float) -> float:
        part = log10(max(seconds, SHORTEST) / SHORTEST) / log10(self.limit / SHORTEST)
        return LEFT + part * (RIGHT - LEFT)

    def y(self, count: int) -> float:
        return BOTTOM - (BOTTOM - TOP) * count / self.most


def grid(axes: Axes) -> Iterator[Element]:
    step = next(step for step in (1, 2, 5, 10, 20, 50, 100, axes.most) if axes.most <= 7 * step)
    for count in range(0, axes.most + 1, step):
        y = axes.y(count)
        yield tag("path", d=f"M{LEFT} {y:.1f}H{RIGHT}", stroke=INK, opacity=0.2 if count else 0.8)
        yield tag("text", str(count), x=LEFT - 8, y=y + 4, text_anchor="end")
    for power in range(-1, floor(log10(axes.limit)) + 1):
        x = axes.x(10**power)
        yield tag("path", d=f"M{x:.1f} {BOTTOM}v5", stroke=INK)
        yield tag("text", f"{10**power:g}", x=x, y=BOTTOM + 19, text_anchor="middle")
    yield tag("text", "seconds for each instance", x=(LEFT + RIGHT) / 2, y=BOTTOM + 38, text_anchor="middle")


def curves(race: Race, axes: Axes) -> Iterator[Element]:
    """From the lowest, each named at its end. A name moves up if the one below is in its way."""
    label_y = float(HEIGHT)
    for solver, times in sorted(race.times.items(), key=lambda item: (len(item[1]), item[0] == "cutwise")):
        name, colour = PENS.get(solver, (solver, INK))
        width, weight = (3, "bold") if solver == "cutwise" else (1.7, "normal")
        steps = "".join(f"H{axes.x(time):.1f}V{axes.y(count):.1f}" for count, time in enumerate(times, 1))
        path = f"M{LEFT} {BOTTOM}{steps}H{RIGHT}"
        yield tag("path", d=path, fill="none", stroke=colour, stroke_width=width, stroke_linejoin="round")
        label_y = min(axes.y(len(times)) + 4, label_y - LABEL_HEIGHT)
        yield tag("text", f"{len(times)} {name}", x=RIGHT + 8, y=label_y, fill=colour, font_weight=weight)


def panel(race: Race, limit: float) -> Iterator[Element]:
    best = max(map(len, race.times.values()))
    axes = Axes(limit, best + best // 8 + 1)
    title = f"{race.title}: solved, of {race.instances} instances"
    yield tag("text", title, x=LEFT, y=22, font_size=14, font_weight="bold")
    yield from grid(axes)
    yield from curves(race, axes)


def picture(races: list[Race], limit: float) -> Element:
    width = PANEL_WIDTH * len(races)
    return tag(
        "svg",
        tag("title", "Instances that each solver solves within a time; higher is better"),
        *(
            tag("g", *panel(race, limit), transform=f"translate({place * PANEL_WIDTH})")
            for place, race in enumerate(races)
        ),
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {width} {HEIGHT}",
        width=width,
        height=HEIGHT,
        role="img",
        fill=INK,
        font_family="Helvetica, Arial, sans-serif",
        font_size=13,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    tables = [RESULTS / "race.csv"]
    parser.add_argument("tables", type=Path, nargs="*", default=tables)
    parser.add_argument("--limit", type=float, default=10, help="the race's seconds for one run")
    parser.add_argument("--output", type=Path, default=RESULTS / "race.svg")
    arguments = parser.parse_args()
    if missing := [str(path) for path in arguments.tables if not path.exists()]:
        parser.error(f"no table at {', '.join(missing)}: run `make bench-race` first")
    races = list(map(read_race, arguments.tables))
    if any(times and times[-1] > arguments.limit for race in races for times in race.times.values()):
        parser.error(f"the race allowed more than {arguments.limit:g} s: give its limit")
    arguments.output.write_text(tostring(picture(races, arguments.limit), encoding="unicode") + "\n")


if __name__ == "__main__":
    main()

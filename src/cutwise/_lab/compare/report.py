"""`report.html`: one page that needs no other file, and runs no script."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from importlib.resources import files
from itertools import combinations
from xml.etree.ElementTree import Element, tostring

from cutwise._lab.compare.intervals import NO_DIFFERENCE
from cutwise._lab.compare.markup import tag
from cutwise._lab.compare.plots import VIRTUAL_BEST, cactus, pen, scatter, swatch
from cutwise._lab.compare.records import Limits, Results, Run, Verdict
from cutwise._lab.compare.scores import (
    Standings,
    Times,
    faults,
    interval_text,
    is_clearly_below,
    origins,
    par2,
    solved,
)

ALL_PAIRS = 4  # contenders; with more, each is plotted against the best alone


def as_html(results: Results, standings: Standings, limits: Limits, planned: int) -> str:
    facts = [f"Instances: {len(set(standings.instances)):,}", f"Time limit: {limits.seconds:g} s"]
    facts += [f"Seeds: {standings.seeds}, each counted as an instance"] if standings.seeds > 1 else []
    facts += [f"Memory limit: {limits.megabytes:,} MiB"] if limits.megabytes else []
    facts += [f"Conflict limit: {limits.conflicts:,}"] if limits.conflicts is not None else []
    body = [tag("h1", "Cutwise comparison"), tag("p", " · ".join(facts))]
    body += [tag("p", f"Run by {each}.") for each in origins(results)]
    if len(results) < planned:
        text = f"Unfinished: {len(results):,} of {planned:,} runs. Instances that lack a run are left out."
        body.append(tag("p", text, class_="alert"))
    body += _faults(results)
    if standings.instances:
        body += [*_ranking(standings), *_plots(standings), *_families(standings), *_runs(standings)]
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("title", "Cutwise comparison"),
        tag("style", files(__package__).joinpath("report.css").read_text()),
    )
    page = tag("html", head, tag("body", *body), lang="en")
    return f"<!doctype html>\n{tostring(page, 'unicode', method='html')}\n"


def _section(title: str, caption: str, *content: Element) -> list[Element]:
    return [tag("h2", title), tag("p", caption), *content]


def _table(header: Sequence[str], rows: Iterable[Sequence[Element | str]], style: str = "") -> Element:
    head = tag("thead", tag("tr", *(tag("th", title) for title in header)))
    body = tag("tbody", *(tag("tr", *(tag("td", cell) for cell in row)) for row in rows))
    return tag("div", tag("table", head, body), class_=f"scroll {style}")


def _faults(results: Results) -> list[Element]:
    rows = [
        (
            job.instance.name,
            job.contender.name,
            tag("span", tag("b", run.verdict, class_="wrong"), " ", run.note),
        )
        for job, run in faults(results)
    ]
    table = _table(["Instance", "Configuration", "Fault"], rows, "prose alert")
    return _section("Wrong answers and errors", "These runs count as unsolved.", table) if rows else []


def _labels(standings: Standings) -> list[Element]:
    labels = [tag("span", swatch(pen(rank)), name) for rank, name in enumerate(standings.times)]
    return [*labels, tag("span", swatch(VIRTUAL_BEST), tag("i", "virtual best"))]


def _ranking(standings: Standings) -> list[Element]:
    rows: list[list[Element | str]] = [
        [label, str(solved(times)), _score(standings, times)]
        for label, times in zip(_labels(standings), standings.with_virtual_best(), strict=True)
    ]
    for row, name in zip(rows, standings.times, strict=False):
        share = standings.share(name)
        row += [
            str(standings.solved_alone(name)),
            tag("span", f"{share:.0%}", tag("meter", value=str(share))),
            NO_DIFFERENCE if standings.is_level_with_best(name) else "",
        ]
    rows[-1] += ["", "", ""]
    caption = (
        "PAR-2 is the mean time in seconds, with twice the limit for an unsolved instance. The virtual best "
        "solver takes the fastest run on each instance, and a share says how often that run is this one's. "
        "Times within the noise of starting a process count as equal. "
    ) + (
        "In brackets is the 95% confidence interval over the seeds."
        if standings.seeds > 1
        else "With one seed, a difference may be luck: --seeds gives confidence intervals."
    )
    header = [
        "Configuration",
        "Solved",
        "PAR-2",
        "Solved by no other",
        "Share of virtual best",
        "Against the first",
    ]
    width = len(header) - (standings.seeds == 1)
    return _section("Ranking", caption, _table(header[:width], [row[:width] for row in rows]))


def _score(standings: Standings, times: Times) -> Element:
    interval = interval_text(standings.interval(times))
    return tag("span", f"{par2(times, standings.limit):.2f}", tag("small", interval and f" ({interval})"))


def _leader(times: Sequence[float]) -> int | None:
    """The place of the one that is clearly below all the others."""
    first, *rest = sorted(times)
    return times.index(first) if rest and is_clearly_below(first, rest[0]) else None


def _family_leader(standings: Standings, columns: Sequence[Times]) -> int | None:
    place = _leader([par2(times, standings.limit) for times in columns])
    intervals = [interval for times in columns if (interval := standings.interval(times))]
    if place is not None and intervals and sum(map(intervals[place].overlaps, intervals)) > 1:
        return None
    return place


def _plots(standings: Standings) -> list[Element]:
    legend = tag("div", *_labels(standings), class_="legend")
    caption = "How many instances each solves within a time apiece. Lower and further right is better."
    parts = _section("Cactus plot", caption, legend, cactus(standings))
    best, *others = names = list(standings.times)
    if not others:
        return parts
    pairs = combinations(names, 2) if len(names) <= ALL_PAIRS else ((best, other) for other in others)
    plots = tag("div", *(scatter(standings, *pair) for pair in pairs), class_="scatters")
    caption = (
        "Seconds on each instance: point at one for its name. Above the diagonal, the configuration "
        "named below the plot is faster. The shaded bands hold unsolved runs."
    )
    return parts + _section("Scatter plots", caption, plots)


def _families(standings: Standings) -> list[Element]:
    places: dict[str, list[int]] = {}
    for place, instance in enumerate(standings.instances):
        places.setdefault(instance.family, []).append(place)
    rows: list[list[Element | str]] = []
    for family, members in sorted(places.items()):
        columns = [[times[place] for place in members] for times in standings.with_virtual_best()]
        scores = [(-solved(times), par2(times, standings.limit)) for times in columns]
        cells = [tag("span", str(-lack), tag("small", f" ({mean:.2f})")) for lack, mean in scores]
        if (best := _family_leader(standings, columns[:-1])) is not None:
            cells[best].tag = "b"
        rows.append([family, str(len(members)), *cells])
    header = ["Family", "Instances", *standings.times, "virtual best"]
    return _section("Families", "Solved, with PAR-2 in brackets. A clear best is bold.", _table(header, rows))


def _runs(standings: Standings) -> list[Element]:
    rows: list[list[Element | str]] = []
    for place, instance in enumerate(standings.instances):
        best = _leader([times[place] for times in standings.times.values()])
        cells = [_run(standings.runs[name][place], rank == best) for rank, name in enumerate(standings.times)]
        repeat = f", run {place % standings.seeds + 1}" if standings.seeds > 1 else ""
        rows.append([instance.name + repeat, *cells])
    caption = "Seconds, with the objective of the checked solution in brackets. A clearly fastest is bold."
    return _section("Runs", caption, _table(["Instance", *standings.times], rows))


def _run(run: Run, is_best: bool) -> Element:
    objective = tag("small", "" if run.objective is None else f" ({run.objective})")
    if run.verdict is not Verdict.SOLVED:
        return tag("span", run.verdict, objective, class_=run.verdict, title=run.note)
    return tag("b" if is_best else "span", f"{run.seconds:.2f}", objective, title=run.status.value)

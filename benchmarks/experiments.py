"""Redo the papers' experiments at a small size. Effort is counted in conflicts, which no machine changes."""

import argparse
from collections.abc import Sequence
from math import inf
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import tostring

from benchmarks.markdown import print_table
from cutwise._lab.compare.contenders import crossed, from_preset
from cutwise._lab.compare.instances import gather
from cutwise._lab.compare.journal import open_journal
from cutwise._lab.compare.markup import tag
from cutwise._lab.compare.pools import local_pool
from cutwise._lab.compare.records import Contender, Job, Limits, Results, Verdict
from cutwise._lab.compare.scores import cross_checked, par2, solved
from cutwise._lab.generators import generate

SECONDS = 60  # only a safety net
GENERATED: list[tuple[str, int, dict[str, str]]] = [
    ("pigeonhole", 30, {}),
    ("subset-cardinality", 40, {}),
    ("subset-cardinality", 80, {}),
    ("even-colouring", 30, {}),
    ("even-colouring", 50, {}),
    ("vertex-cover", 25, {}),
    ("vertex-cover", 9, {"graph": "grid"}),
    ("vertex-cover", 50, {"graph": "random"}),
    ("dominating-set", 4, {}),
    ("dominating-set", 6, {}),
    ("knapsack", 15, {}),
    ("knapsack", 25, {}),
    ("planted", 50, {}),
    ("planted", 70, {}),
]
PUBLISHED = ["chnl40_41.opb.xz", "j3025_1-sat.opb.xz", "sentoy.0.u.opb.xz"]
MEASURES = "degree,degree-size,slack,lbd-a,lbd-s,lbd-d,lbd-f,lbd-e"


def varied(preset: str, *grids: str) -> list[Contender]:
    return crossed([from_preset(preset)], grids)[0]


def sat4j(preset: str) -> Contender:
    """Runs this short would end before the usual first deletion."""
    return varied(preset, "delete_interval=200")[0]._replace(name=preset)


def one_change(*grids: str) -> list[Contender]:
    return [each for grid in grids for each in crossed([sat4j("sat4j-gr")], [grid])[0]]


EXPERIMENTS = {
    "weakening": [
        from_preset("sat4j-gr"),
        *varied(
            "sat4j-gr", "reduction=ineffective,round,partial-round", "reduction_side=reason,conflict,both"
        ),
    ],
    "heuristics": [
        sat4j("sat4j-gr"),
        *one_change(
            "bump_weight=degree,coefficient,degree-ratio,coefficient-ratio",
            "bump_scope=assigned,falsified,effective",
            f"delete_by=never,{MEASURES}",
            f"restart=luby,{MEASURES}",
        ),
    ],
    "combinations": [
        sat4j(f"sat4j-{base}{end}") for base in ("gr", "rs", "partial-rs") for end in ("", "-tuned")
    ],
    "roundingsat": [from_preset("roundingsat1"), from_preset("roundingsat2")],
    "deeper": [
        from_preset("sat4j-gr"),
        *varied(
            "sat4j-gr",
            "continue_analysis=never-weaken,weaken-any,weaken-ordered",
            "continue_until=bjlevel,toplevel,highlevel",
        ),
    ],
}


class Score(NamedTuple):
    name: str
    solved: int
    conflicts: float  # PAR-2


def write_instances(folder: Path, suite: Path) -> list[str]:
    folder.mkdir(parents=True, exist_ok=True)
    paths = []
    for family, size, form in GENERATED:
        paths.append(folder / ("-".join([family, *form.values(), str(size)]) + ".opb"))
        paths[-1].write_text("".join(f"{line}\n" for line in generate(family, size, 0, **form)))
    published = [suite / "decision" / name for name in PUBLISHED]
    return [str(path) for path in paths + published if path.exists()]


def ranking(results: Results, limit: int) -> list[Score]:
    efforts: dict[str, list[float]] = {}
    for job, run in cross_checked(results):
        if run.verdict not in (Verdict.SOLVED, Verdict.UNSOLVED) or run.seconds > SECONDS:
            raise SystemExit(f"{job.contender.name} on {job.instance.name}: {run.note or 'hit a limit'}")
        effort = run.statistics["conflicts"] if run.verdict is Verdict.SOLVED else inf
        efforts.setdefault(job.contender.name, []).append(effort)
    efforts = {"virtual best": [min(column) for column in zip(*efforts.values(), strict=True)], **efforts}
    scores = [Score(name, solved(each), par2(each, limit)) for name, each in efforts.items()]
    return sorted(scores, key=lambda score: score.conflicts)


def bars(scores: Sequence[Score], instances: int) -> str:
    left, longest, height = 30 + 6.4 * max(len(score.name) for score in scores), 240, 34 + 18 * len(scores)
    title = f"PAR-2 in conflicts, lower is better (solved of {instances})"
    parts = [tag("rect", width="100%", height="100%", fill="white"), tag("text", title, x=left, y=16)]
    for place, score in enumerate(scores):
        y, width = 26 + 18 * place, longest * score.conflicts / scores[-1].conflicts
        parts += [
            tag("text", score.name, x=left - 8, y=y + 11, text_anchor="end"),
            tag("rect", x=left, y=y, width=width, height=13, fill="#0072b2" if place else "#999"),
            tag("text", f"{score.conflicts:,.0f} ({score.solved})", x=left + width + 6, y=y + 11),
        ]
    size = {"width": left + longest + 90, "height": height, "font_family": "sans-serif", "font_size": 12}
    return tostring(tag("svg", *parts, xmlns="http://www.w3.org/2000/svg", **size), "unicode") + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("experiment", nargs="?", choices=EXPERIMENTS, help="All five by default")
    parser.add_argument("--out", type=Path, default=Path("build/experiments"))
    parser.add_argument("--suite", type=Path, default=Path("../shared/suite"))
    parser.add_argument("--conflict-limit", type=int, default=5000)
    parser.add_argument("--jobs", type=int, default=1)
    arguments = parser.parse_args()
    instances = gather(write_instances(arguments.out / "instances", arguments.suite))
    limits = Limits(SECONDS, None, arguments.conflict_limit)
    with open_journal(arguments.out) as journal, local_pool(arguments.jobs) as pool:
        for name in [arguments.experiment] if arguments.experiment else EXPERIMENTS:
            jobs = [Job(instance, each, limits) for each in EXPERIMENTS[name] for instance in instances]
            pool.run((job for job in jobs if journal.find(job) is None), journal.add)
            scores = ranking(journal.results(jobs), arguments.conflict_limit)
            rows = [(score.name, str(score.solved), f"{score.conflicts:,.0f}") for score in scores]
            print_table(name, ["Configuration", f"Solved of {len(instances)}", "PAR-2 in conflicts"], rows)
            (arguments.out / f"{name}.svg").write_text(bars(scores, len(instances)))


if __name__ == "__main__":
    main()

"""`cutwise compare FILES`."""

from __future__ import annotations

from argparse import Namespace
from collections import Counter
from pathlib import Path

from cutwise._base.errors import OptionError
from cutwise._base.options.kinds import IntRange
from cutwise._base.options.resolving import PRESET
from cutwise._base.options.table import CONFLICT_LIMIT
from cutwise._cli import streams
from cutwise._cli.lab import Meter, declare_runs, pool_from
from cutwise._cli.parser import Parser, file_name, value_of
from cutwise._formats.text.output import replacing
from cutwise._lab.compare.contenders import crossed, from_command, from_file, from_preset, reseeded
from cutwise._lab.compare.instances import gather
from cutwise._lab.compare.intervals import NO_DIFFERENCE
from cutwise._lab.compare.journal import Journal, key_of, open_journal
from cutwise._lab.compare.records import Contender, Job, Limits, Run, Verdict
from cutwise._lab.compare.report import as_html
from cutwise._lab.compare.scores import Standings, cross_checked, faults, interval_text, origins, par2, solved
from cutwise._lab.compare.table import as_csv


def declare(parser: Parser) -> None:
    parser.usage = "%(prog)s FILE... [--preset NAME]... [FLAGS]"
    declare_runs(parser, seconds=60)
    add = parser.add_argument
    add(
        "--conflict-limit", type=value_of(CONFLICT_LIMIT), metavar="N", help="Stop each run after N conflicts"
    )
    add(
        "--seeds",
        type=value_of(IntRange(1, 10_000)),
        default=1,
        metavar="N",
        help="Run each configuration with N seeds, and show confidence intervals (default: 1)",
    )
    add(
        "--out",
        type=lambda text: Path(file_name(text)),
        default=Path("comparison"),
        metavar="DIR",
        help="The folder for the results. Runs that it holds are not made again (default: %(default)s)",
    )
    add = parser.add_argument_group("what to compare; each may be repeated").add_argument
    add("--preset", action="append", type=value_of(PRESET), metavar="NAME", help=PRESET.describe())
    add("--options", action="append", type=file_name, metavar="FILE", help="An option file")
    add("--grid", action="append", metavar="OPTION=A,B", help="Try these values with each preset and file")
    add("--solver", action="append", metavar="NAME=COMMAND", help="Another solver; the word {} is the file")


def run(arguments: Namespace) -> int:
    contenders = _contenders(arguments)
    limits = Limits(arguments.time_limit, arguments.memory_limit, arguments.conflict_limit)
    jobs = [
        Job(instance, reseeded(each, step), limits)
        for instance in gather(arguments.files)
        for step in range(arguments.seeds)
        for each in contenders
    ]
    with open_journal(arguments.out) as journal:
        try:
            _run_missing(jobs, journal, arguments)
        except KeyboardInterrupt:
            streams.complain("interrupted; the same command goes on from here")
            raise
        finally:
            results = cross_checked(journal.results(jobs))
            standings = Standings(
                results, [each.name for each in contenders], limits.seconds, arguments.seeds
            )
            if results:
                page = as_html(results, standings, limits, len(jobs))
                for name, text in ("runs.csv", as_csv(results)), ("report.html", page):
                    with replacing(arguments.out / name) as stream:
                        stream.write(text.encode())
    for job, fault in faults(results):
        streams.complain(f"{fault.verdict}: {job.contender.name} on {job.instance.name}: {fault.note}")
    made_by = [f"run by {each}" for each in origins(results)]
    streams.write([*_ranking(standings), *made_by, f"report: {arguments.out / 'report.html'}"])
    return int(any(run.verdict is Verdict.WRONG for _, run in results))


def _contenders(arguments: Namespace) -> list[Contender]:
    others = [from_command(text) for text in arguments.solver or ()]
    if others and arguments.conflict_limit is not None:
        raise OptionError("--conflict-limit cannot hold another solver; drop it or --solver")
    bases = [*map(from_preset, arguments.preset or ()), *map(from_file, arguments.options or ())]
    if not bases and (arguments.grid or not others):
        bases = [from_preset("default")]
    ours, refusals = crossed(bases, arguments.grid or ())
    if refusals and not ours:
        raise OptionError(refusals[0])
    for refusal in refusals:
        streams.complain(f"left out {refusal}")
    [(name, count)] = Counter(each.name for each in ours + others).most_common(1)
    if count > 1:
        raise OptionError(f"two configurations are named {name!r}")
    return ours + others


def _run_missing(jobs: list[Job], journal: Journal, arguments: Namespace) -> None:
    missing = {key_of(job): job for job in jobs if journal.find(job) is None}
    meter, done = Meter(len(missing), quiet=arguments.quiet), 0
    if kept := len(journal.results(jobs)):
        meter.show(0, f"{kept} of {len(jobs)} runs are already done")

    def record(job: Job, run: Run) -> None:
        nonlocal done
        journal.add(job, run)
        done += 1
        what = f"{job.contender.name} on {job.instance.name}"
        meter.show(done, f"[{done}/{len(missing)}] {run.verdict:<8} {run.seconds:7.2f} s  {what}")

    if missing:
        with pool_from(arguments) as pool, meter.bar:
            pool.run(missing.values(), record)


def _ranking(standings: Standings) -> list[str]:
    title = f"{'95% interval':>20}" if standings.seeds > 1 else ""
    lines = [f"{'solved':>9} {'PAR-2':>9}{title} {'share':>6}  configuration"]
    endings = [*(_ending(standings, name) for name in standings.times), f"{'':8}virtual best"]
    for times, ending in zip(standings.with_virtual_best(), endings, strict=True):
        count, interval = f"{solved(times)}/{len(times)}", interval_text(standings.interval(times))
        lines.append(f"{count:>9} {par2(times, standings.limit):9.2f}{interval:>{len(title)}} {ending}")
    return lines


def _ending(standings: Standings, name: str) -> str:
    remark = f" ({NO_DIFFERENCE} from the first)" if standings.is_level_with_best(name) else ""
    return f"{standings.share(name):6.0%}  {name}{remark}"

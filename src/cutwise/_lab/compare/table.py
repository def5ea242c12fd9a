"""`runs.csv`: a header, and a row for each run."""

from __future__ import annotations

import csv
import io

from cutwise._lab.compare.records import Results

HEADER = ("instance", "family", "configuration", "verdict", "status", "seconds", "objective")
COUNTERS = ("conflicts", "cancellations", "work")


def as_csv(results: Results) -> str:
    text = io.StringIO()
    # Quoted throughout, since some spreadsheets also split at semicolons.
    writer = csv.writer(text, quoting=csv.QUOTE_ALL)
    writer.writerow([*HEADER, *COUNTERS, "note", "seed"])
    for (instance, contender, _), run in results:
        names = map(_inert, (instance.name, instance.family, contender.name))
        answer = (run.verdict.value, run.status.value, run.seconds, run.objective)
        seed = (contender.options or {}).get("seed")
        writer.writerow([*names, *answer, *map(run.statistics.get, COUNTERS), _inert(run.note), seed])
    return text.getvalue()


def _inert(text: str) -> str:
    """A leading apostrophe keeps a spreadsheet from taking the text for a formula."""
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@", "'")) else text

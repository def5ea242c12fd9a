"""Has HiGHS read the surveyed text, and turns its complaints into ours. It solves nothing here."""

from __future__ import annotations

import re
from math import inf
from pathlib import Path
from tempfile import TemporaryDirectory

import highspy

from cutwise._formats.document import Format
from cutwise._formats.mip.numbers import SMALLEST
from cutwise._formats.mip.survey import Survey
from cutwise._formats.words import Malformed, printable

LIMITS = {
    "infinite_cost": inf,
    "infinite_bound": inf,
    "large_matrix_value": inf,
    "small_matrix_value": SMALLEST,
}
COMPLAINT = re.compile(r"^(ERROR|WARNING): *(.*)(?:\n *--> .*:(\d+):\d+$)?", re.MULTILINE)
HARMLESS = re.compile(  # the survey has put these right, or the problem simply has no solution
    "appears more than once|constant on the left-hand side|more warnings were not shown|at/below tolerance"
    "|: not integer|ignored 0 duplicate values|inconsistent bounds"
)
LONGEST_CAUSE = 200


def load(survey: Survey, found: Format) -> highspy.HighsLp:
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    try:
        with TemporaryDirectory(prefix="cutwise-") as folder:
            path, log = Path(folder, f"problem.{found.value}"), Path(folder, "log")
            path.write_text("\n".join([*survey.lines, ""]), encoding="utf-8")
            highs.setOptionValue("log_to_console", False)
            highs.setOptionValue("log_file", str(log))
            for option, value in LIMITS.items():
                highs.setOptionValue(option, value)
            status = highs.readModel(str(path))
            highs.setOptionValue("log_file", "")
            messages = log.read_text(encoding="utf-8", errors="replace").replace(str(path), "the file")
    except OSError as error:
        if error.errno is None:
            raise  # not the system's: a signal handler may raise TimeoutError
        raise Malformed(f"cannot make a temporary copy for HiGHS to read: {error.strerror}", 0) from None
    for kind, cause, line in COMPLAINT.findall(messages):
        if kind == "ERROR" or not HARMLESS.search(cause):
            cause = cause.translate(survey.disguises).removesuffix(" by HiGHS").removesuffix(": ignored")
            raise Malformed(printable(" ".join(cause.split())[:LONGEST_CAUSE]), int(line or 0))
    if status == highspy.HighsStatus.kError:
        raise Malformed(f"this is not a valid {found.name} file", 0)
    return highs.getLp()

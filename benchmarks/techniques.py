"""Counts that repeat exactly: pigeons in one conflict, proofs of vertex cover, and recovered rows."""

from __future__ import annotations

import io
from typing import Any
from unittest import mock

import cutwise
from benchmarks.files import generated_text
from benchmarks.markdown import print_table
from cutwise._drivers.presolve import cardinality, merging
from cutwise._lab.generators.at_most_one import ENCODINGS

TIME_LIMIT = 60  # a safeguard: no run should come near it
CONFLICT_LIMIT = 30_000
PIGEONS = 31
WAYS: dict[str, dict[str, Any]] = {
    "plain": {},
    "`weaken-any`": {"continue_analysis": "weaken-any"},
    "`remove`": {"irrelevant_literals": "remove"},
}
METHODS = ("off", "syntactic", "semantic", "search", "auto")


def solve(name: str, **options: Any) -> cutwise.Result:
    model = cutwise.read(io.BytesIO(generated_text(name).encode()))
    return model.solve(conflict_limit=CONFLICT_LIMIT, time_limit=TIME_LIMIT, **options)


def effort(name: str, options: dict[str, Any]) -> str:
    counts = solve(name, preset="sat4j-gr", **options).statistics
    return f"{counts['conflicts']}, {counts['cancellations']}"


def recovery(encoding: str, method: str) -> str:
    """A hole counts as recovered if one stored row of at most one holds all of its pigeons."""
    adding = mock.Mock(wraps=cardinality.add_at_most)
    with (
        mock.patch.object(cardinality, "add_at_most", adding),
        mock.patch.object(merging, "add_at_most", adding),
    ):
        result = solve(f"pigeonhole {PIGEONS} {encoding}", detect_cardinality=method)
    rows = [set(call.args[1]) for call in adding.call_args_list if call.args[2] == 1]
    seats = range(0, 2 * PIGEONS * (PIGEONS - 1), 2)
    holes = (seats[hole :: PIGEONS - 1] for hole in range(PIGEONS - 1))
    conflicts = "-" if result.status is cutwise.Status.UNKNOWN else f"{result.statistics['conflicts']:,}"
    return f"{sum(any(row.issuperset(hole) for row in rows) for hole in holes)}, {conflicts}"


def main() -> None:
    names = ["pigeonhole 50", *(f"vertex-cover {size}" for size in (9, 33, 129))]
    efforts = ([f"`{name}`", *(effort(name, options) for options in WAYS.values())] for name in names)
    print_table("Conflicts and cancellations", ["instance", *WAYS], efforts)
    rows = ([f"`{name}`", *(recovery(name, method) for method in METHODS)] for name in ENCODINGS)
    print_table(f"{PIGEONS} pigeons: holes recovered, conflicts to solve", ["encoding", *METHODS], rows)


if __name__ == "__main__":
    main()

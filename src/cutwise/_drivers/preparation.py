"""What is done to the main engine's rows before a search that lasts."""

from __future__ import annotations

from cutwise._drivers.cardinality import recover_cardinalities
from cutwise._drivers.run import Run


def prepare(run: Run) -> None:
    if run.options["detect_cardinality"] != "off":
        recover_cardinalities(run, run.options["detect_cardinality"])

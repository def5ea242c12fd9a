"""What the scanners of all formats share. Each keeps its state between pieces, so a row may span many."""

from __future__ import annotations

from cutwise._formats.cursor import Cursor
from cutwise._formats.headers import Header
from cutwise._formats.rows import Rows
from cutwise._formats.sums import Sum
from cutwise._formats.variables import Variables


class Scanner:
    def __init__(self) -> None:
        self.cursor = Cursor()
        self.variables = Variables()
        self.hard = Rows(self.variables)
        self.soft = Rows(self.variables)
        self.definitions = Rows(self.variables)  # of auxiliary variables; see opb_terms
        self.rows = self.hard  # where the open row goes
        self.weights: list[int] | None = None  # of the soft rows, in a format that has them
        self.top: int | None = None
        self.maximize = False
        self.unlike_checker: str | None = None
        self.header: Header | None = None
        self.objective: Sum | None = None
        self.offset = 0
        self.row_line = 0

    def feed(self, piece: bytes) -> None:
        """Scan a piece that ends between two words."""
        self.cursor.load(piece)
        self.scan()
        self.hard.flush()
        self.definitions.flush()
        self.soft.flush()

    def scan(self) -> None:
        """Scan to the end of the piece, or raise Malformed with the cursor on the line at fault."""
        raise NotImplementedError

    def finish(self) -> None:
        """Raise Malformed if the text may not end here."""
        raise NotImplementedError

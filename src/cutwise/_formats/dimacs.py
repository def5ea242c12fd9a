"""Scans DIMACS CNF. A clause becomes the row `sum of its literals >= 1`."""

from __future__ import annotations

import cython

from cutwise._base.problem import Relation
from cutwise._formats.headers import WCNF_REFUSAL, dimacs_header
from cutwise._formats.scanner import Scanner
from cutwise._formats.words import Malformed

if not cython.compiled:
    from cutwise._formats.native import END, NATIVE_DIGITS, TOO_LONG, Bit, Letter, Long, is_digit, is_space


class DimacsScanner(Scanner):
    def __init__(self, needs_header: Bit) -> None:
        """Without a header, only a file's name can tell clauses from weighted clauses."""
        Scanner.__init__(self)
        self.needs_header = needs_header
        self.closed = False  # by the `%` that ends SATLIB's files
        self.at_least = Relation.AT_LEAST

    def scan(self) -> None:
        while True:
            letter: Letter = self.cursor.next_letter()
            if letter == END:
                break
            if is_digit(letter) or letter == ord("-") or letter == ord("+"):
                self._literal(letter)
            elif letter == ord("c") or letter == ord("C"):
                self.cursor.skip_line()
            elif letter == ord("p") or letter == ord("P"):
                self._header()
            elif letter == ord("%") and not self.row_line:
                self.closed = True
                self.cursor.position += 1
            elif letter == ord("h") and is_space(self.cursor.text[self.cursor.position + 1]):
                raise Malformed(WCNF_REFUSAL)
            else:
                raise self.cursor.expected("a literal or 0", self.cursor.position)

    def finish(self) -> None:
        if self.row_line:
            self.cursor.line = self.row_line
            raise Malformed("the file ends before this clause's closing 0; is it cut off?")

    def _literal(self, letter: Letter) -> None:
        start: Long = self.cursor.position
        self.cursor.position += not is_digit(letter)
        number: Long = self.cursor.digits()
        if not is_space(self.cursor.text[self.cursor.position]) or (number == 0 and not is_digit(letter)):
            raise self.cursor.expected("a literal or 0", start)
        if number == TOO_LONG:
            raise self.cursor.expected(f"a variable of at most {NATIVE_DIGITS} digits", start)
        if not self.row_line:
            if self.closed:
                if number:
                    raise self.cursor.expected("no clause after the closing '%'", start)
            elif self.needs_header and self.header is None:
                raise Malformed("no 'p cnf' line: this could be CNF or WCNF; add one, or name the file *.cnf")
            else:
                self.row_line = self.cursor.line
        if number:
            self.rows.add_term(1, 2 * number + (letter == ord("-")))
        elif not self.closed:
            self.rows.end_row(self.at_least, 1, self.row_line)
            self.row_line = 0

    def _header(self) -> None:
        start: Long = self.cursor.position
        self.cursor.skip_line()
        header = dimacs_header(self.cursor.since(start))
        self.rows.flush()
        if self.header is not None or self.row_line or self.rows.problem.row_count:
            raise Malformed("the 'p cnf' line must come once, before all clauses")
        if self.cursor.in_comment:
            raise Malformed("the 'p cnf' line is too long")
        self.header = header

"""Scans linear OPB, a word at a time. `place` is the word last passed, and decides what may follow.

statement = "min:" terms ";"  |  [label ":"] terms relation [sign] number ";"
term      = [sign] [number ["*"]] ["~"] name
"""

from __future__ import annotations

import cython

from cutwise._base.problem import Relation
from cutwise._formats.headers import WBO_REFUSAL, opb_header
from cutwise._formats.scanner import Scanner
from cutwise._formats.words import Malformed, parse_integer, quoted

if not cython.compiled:
    from cutwise._formats.native import (
        END,
        TOO_LONG,
        Bit,
        Letter,
        Long,
        Text,
        continues_name,
        is_digit,
        is_space,
        starts_name,
    )
    from cutwise._formats.opb_places import (
        AFTER_BOUND,
        AFTER_BOUND_SIGN,
        AFTER_COEFFICIENT,
        AFTER_LABEL,
        AFTER_RELATION,
        AFTER_SIGN,
        AFTER_TERM,
        AFTER_TIMES,
        BETWEEN_ROWS,
    )


class OpbScanner(Scanner):
    def __init__(self) -> None:
        Scanner.__init__(self)
        self.place = BETWEEN_ROWS
        self.in_objective = False
        self.negative = False
        self.number = 0
        self.wide_number: int | None = None  # stands for `number` if that has too many digits
        self.word_line = 0  # of the last word outside comments
        self.at_least, self.at_most, self.equal = Relation.AT_LEAST, Relation.AT_MOST, Relation.EQUAL

    def scan(self) -> None:
        while True:
            letter: Letter = self.cursor.next_letter()
            if letter == END:
                break
            if letter == ord("*"):
                self._star()
                continue
            if self.place == BETWEEN_ROWS:
                self.row_line = self.cursor.line
                self.place = AFTER_LABEL
                if starts_name(letter):
                    self._label()
                elif letter == ord("["):
                    raise Malformed(WBO_REFUSAL)
            elif letter == ord("+") or letter == ord("-"):
                self._sign(letter)
            elif is_digit(letter):
                self._number()
            elif starts_name(letter) or letter == ord("~"):
                self._literal()
            elif letter == ord(";"):
                self._semicolon()
            elif ord("<") <= letter <= ord(">"):
                self._relation(letter)
            else:
                raise self._unexpected()
            self.word_line = self.cursor.line

    def finish(self) -> None:
        if self.place != BETWEEN_ROWS:
            self.cursor.line = self.row_line
            statement = "objective" if self.in_objective else "row"
            raise Malformed(f"the file ends before this {statement}'s closing ';'; is it cut off?")

    def _sign(self, letter: Letter) -> None:
        if self.place == AFTER_COEFFICIENT:
            self._constant()
        if self.place in (AFTER_LABEL, AFTER_TERM):
            self.place = AFTER_SIGN
        elif self.place == AFTER_RELATION:
            self.place = AFTER_BOUND_SIGN
        else:
            raise self._unexpected()
        self.negative = letter == ord("-")
        self.cursor.position += 1

    def _number(self) -> None:
        if self.place in (AFTER_SIGN, AFTER_LABEL, AFTER_TERM):
            self.place = AFTER_COEFFICIENT
        elif self.place in (AFTER_RELATION, AFTER_BOUND_SIGN):
            self.place = AFTER_BOUND
        else:
            raise self._unexpected()
        start: Long = self.cursor.position
        magnitude: Long = self.cursor.digits()
        if self.cursor.text[self.cursor.position] in (ord("."), ord(",")):
            raise self.cursor.expected("a whole number", start)
        if magnitude == TOO_LONG:
            self.wide_number = parse_integer(self.cursor.since(start)) * (-1 if self.negative else 1)
        self.number = -magnitude if self.negative else magnitude
        self.negative = False

    def _literal(self) -> None:
        if self.place in (AFTER_SIGN, AFTER_LABEL):
            self.number = -1 if self.negative else 1
            self.negative = False
        elif self.place not in (AFTER_COEFFICIENT, AFTER_TIMES):
            raise self._unexpected()
        negated: Bit = self.cursor.text[self.cursor.position] == ord("~")
        self.cursor.position += negated
        if not starts_name(self.cursor.text[self.cursor.position]):
            raise self.cursor.expected("a name right after '~'", self.cursor.position - 1)
        mention: Long = 2 * self._key() + negated
        if self.wide_number is None:
            self.rows.add_term(self.number, mention)
        else:
            self.rows.add_wide_term(self.wide_number, mention)
            self.wide_number = None
        self.place = AFTER_TERM

    def _key(self) -> Long:
        """A hyphen after x<number> begins the next term. In any other name it is a letter."""
        text: Text = self.cursor.text
        start: Long = self.cursor.position
        if text[start] == ord("x") and is_digit(text[start + 1]):
            self.cursor.position += 1
            number: Long = self.cursor.digits()
            after: Letter = text[self.cursor.position]
            padded: Bit = text[start + 1] == ord("0") and self.cursor.position > start + 2
            if (after == ord("-") or not continues_name(after)) and not padded and number != TOO_LONG:
                return number
        stop: Long = start
        hyphenated: Bit = False
        while continues_name(text[stop]):
            hyphenated |= text[stop] == ord("-")
            stop += 1
        self.cursor.position = stop
        name = self.cursor.since(start)
        if hyphenated and not self._follows_spaced_coefficient(start):
            raise Malformed(f"{quoted(name)} could be one name or two terms; put spaces around coefficients")
        return self.variables.key_of(name)

    def _follows_spaced_coefficient(self, start: Long) -> Bit:
        if start > 0 and self.cursor.text[start - 1] == ord("~"):
            start -= 1
        return self.place == AFTER_COEFFICIENT and (start == 0 or is_space(self.cursor.text[start - 1]))

    def _label(self) -> None:
        """Pass the name here if a colon follows it."""
        text: Text = self.cursor.text
        stop: Long = self.cursor.position
        while continues_name(text[stop]) and text[stop] != ord(":"):
            stop += 1
        while text[stop] == ord(" ") or text[stop] == ord("\t"):
            stop += 1
        if text[stop] == ord(":"):
            label = self.cursor.piece[self.cursor.position : stop].rstrip().lower()
            self.cursor.position = stop + 1
            if label == b"soft":
                raise Malformed(WBO_REFUSAL)
            if label == b"max":
                raise Malformed("'max:' is not supported; negate the terms and write 'min:'")
            self.in_objective = label == b"min"
            if self.in_objective and self.objective is not None:
                raise Malformed("a second objective")

    def _relation(self, letter: Letter) -> None:
        if self.in_objective:
            raise Malformed(f"a relation inside the objective of line {self.row_line}; is its ';' missing?")
        if self.place not in (AFTER_LABEL, AFTER_TERM):
            raise self._unexpected()
        start: Long = self.cursor.position
        if letter == ord("="):
            self.relation = self.equal
            self.cursor.position += 1
        elif self.cursor.text[start + 1] == ord("="):
            self.relation = self.at_least if letter == ord(">") else self.at_most
            self.cursor.position += 2
        else:
            raise self.cursor.expected("'>=', '<=' or '='", start)
        self.place = AFTER_RELATION

    def _semicolon(self) -> None:
        if self.place == AFTER_COEFFICIENT:
            self._constant()
        if self.place == AFTER_BOUND and self.wide_number is None:
            self.rows.end_row(self.relation, self.number, self.row_line)
        elif self.place == AFTER_BOUND:
            self.rows.end_wide_row(self.relation, self.wide_number or 0, self.row_line)
            self.wide_number = None
        elif self.in_objective and self.place in (AFTER_LABEL, AFTER_TERM):
            self.objective = self.rows.take_terms()
            self.in_objective = False
        elif self.place != AFTER_LABEL:
            raise self._unexpected()
        self.place = BETWEEN_ROWS
        self.cursor.position += 1

    def _constant(self) -> None:
        if not self.in_objective:
            raise self._unexpected()
        self.offset += self.number if self.wide_number is None else self.wide_number
        self.wide_number = None
        self.place = AFTER_TERM

    def _star(self) -> None:
        """A star begins a comment at the start of a line or between rows, and multiplies elsewhere."""
        start: Long = self.cursor.position
        if self.place == BETWEEN_ROWS or self.cursor.line != self.word_line:
            self.cursor.skip_line()
            if self.header is None and not self.word_line:
                self.header = opb_header(self.cursor.since(start))
        elif self.place == AFTER_COEFFICIENT:
            self.place = AFTER_TIMES
            self.cursor.position += 1
        else:
            raise self._unexpected()

    def _unexpected(self) -> Malformed:
        letter: Letter = self.cursor.text[self.cursor.position]
        if self.place == AFTER_TERM and (starts_name(letter) or letter == ord("~") or letter == ord("*")):
            error = self.cursor.expected("a coefficient or a relation", self.cursor.position)
            return Malformed(f"{error}; products of literals are not supported")
        if self.place in (AFTER_LABEL, AFTER_TERM):
            wanted = "a term or ';'" if self.in_objective else "a term or a relation"
        elif self.place in (AFTER_RELATION, AFTER_BOUND_SIGN):
            wanted = "a whole number after the relation"
        elif self.place == AFTER_BOUND:
            wanted = f"';' to end the row of line {self.row_line}"
        else:
            wanted = "a coefficient or a variable" if self.place == AFTER_SIGN else "a variable"
        return self.cursor.expected(wanted, self.cursor.position)

"""From a file to a document: find the format, feed its scanner, and put the variables in order."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing

from cutwise._base.errors import InputError
from cutwise._base.problem import Objective, Row
from cutwise._formats.detection import format_by_content, format_by_name
from cutwise._formats.dimacs import DimacsScanner
from cutwise._formats.document import Document, Format
from cutwise._formats.opb import OpbScanner
from cutwise._formats.scanner import Scanner
from cutwise._formats.source import Source, name_of, pieces
from cutwise._formats.sums import slices
from cutwise._formats.words import Malformed

LONGEST_WORD = 1 << 20


def read(source: Source) -> Document:
    """Read a path or a binary stream. Raises InputError, and whatever a signal handler raises."""
    name = name_of(source)
    scanner: Scanner | None = None
    with closing(pieces(source)) as raw:
        try:
            texts = _between_words(raw)
            blank_lines, first = _first_text(texts)
            named = format_by_name(name)
            found = named or format_by_content(first)
            scanner = OpbScanner() if found is Format.OPB else DimacsScanner(needs_header=named is None)
            scanner.cursor.line += blank_lines
            scanner.feed(first)
            for text in texts:
                scanner.feed(text)
            scanner.finish()
            _require_a_problem(scanner)
        except Malformed as error:
            raise InputError(f"{name}:{scanner.cursor.line if scanner else 1}: {error}") from None
    return _document(scanner, found, name)


def _between_words(raw: Iterable[bytes]) -> Iterator[bytes]:
    """Cut the text anew, at line ends where there are any, and make every line end a line feed."""
    rest = b""
    for piece in raw:
        text = rest + piece
        if b"\r" in text:  # the last byte may be half of a line end
            text = text.replace(b"\r\n", b"\n")
            text = text[:-1].replace(b"\r", b"\n") + text[-1:]
        cut = text.rfind(b"\n") + 1
        if not cut and len(text) > LONGEST_WORD:
            cut = 1 + max(text.rfind(separator) for separator in b" \t;+")
            if not cut:
                _require_text(text)
                raise Malformed(f"a name or number of more than {LONGEST_WORD} characters")
        rest = text[cut:]
        yield text[:cut]
    yield rest.removesuffix(b"\x1a") + b"\n"  # DOS marks the end of a file


def _first_text(texts: Iterator[bytes]) -> tuple[int, bytes]:
    """The first piece that is not blank, and the number of lines before it."""
    lines = 0
    for text in texts:
        if text.strip():
            _require_text(text)
            return lines, text
        lines += text.count(b"\n")
    raise Malformed("the file is empty")


def _require_text(text: bytes) -> None:
    if b"\0" in text[:1024]:
        raise Malformed("this is binary data, not OPB or CNF text")


def _require_a_problem(scanner: Scanner) -> None:
    if scanner.rows.problem.row_count or scanner.objective is not None:
        return
    scanner.cursor.line = 1
    if scanner.header is None:
        raise Malformed("the file has no rows, no objective and no header")
    if scanner.header.rows:
        raise Malformed("the header declares rows, but the file has none; is it cut off?")


def _document(scanner: Scanner, found: Format, name: str) -> Document:
    problem = scanner.rows.problem
    variables = scanner.variables
    names = _sort_variables(scanner) if variables.all_numbered() else variables.names_by_appearance()
    problem.variable_count = len(names)
    for index, (terms, relation, bound) in scanner.rows.wide_rows.items():
        problem.wide_rows[index] = Row(tuple(terms.terms()), relation, bound)
    if scanner.objective is not None:
        problem.objective = Objective(scanner.objective.terms(), scanner.offset)
    return Document(problem, names, found, name)


def _sort_variables(scanner: Scanner) -> Sequence[str]:
    variables, header = scanner.variables, scanner.header
    if header is not None and header.is_plausible(variables.count):
        for part in slices(header.variables):
            variables.declare(part.start + 1, part.stop + 1)
    names = variables.sort()
    arrays = [scanner.rows.problem.literals, *(row[0].literals for row in scanner.rows.wide_rows.values())]
    if scanner.objective is not None:
        arrays.append(scanner.objective.literals)
    for literals in arrays:
        for part in slices(len(literals)):
            variables.rename(literals, part)
    return names

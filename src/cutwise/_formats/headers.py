"""The sizes that a file declares. Real headers are often wrong, so they decide no row and size nothing."""

from __future__ import annotations

from typing import NamedTuple

from cutwise._formats.words import Malformed, parse_integer, quoted

WCNF_REFUSAL = "weighted clauses (WCNF) are not supported"
WBO_REFUSAL = "soft rows (WBO) are not supported"


class Header(NamedTuple):
    variables: int
    rows: int

    def is_plausible(self, used_variables: int) -> bool:
        return self.variables <= 100_000 + 10 * used_variables


def opb_header(comment: bytes) -> Header | None:
    """The header in a comment such as `* #variable= 5 #constraint= 4`, or None for any other comment."""
    match comment.lower().replace(b"=", b" ").lstrip(b"*").split():
        case [b"#variable", variables, b"#constraint", rows, *_] if (variables + rows).isdigit():
            return Header(parse_integer(variables), parse_integer(rows))
        case [b"#variable", variables, *_] if variables.isdigit():
            return Header(parse_integer(variables), 0)
    return None


def dimacs_header(line: bytes) -> Header:
    match line.lower().split():
        case [b"p", b"cnf", variables, rows] if (variables + rows).isdigit():
            return Header(parse_integer(variables), parse_integer(rows))
        case [b"p", b"wcnf", *_]:
            raise Malformed(WCNF_REFUSAL)
    raise Malformed(f"expected 'p cnf VARIABLES CLAUSES', found {quoted(line.strip())}")

"""Whether the checker surely reads a file as we did. Only a strict spelling of each format passes.

The grammars below are narrower than those of VeriPB 3.0.2, which reads a file line by line and stops
in silence at one that is not UTF-8.
"""

from __future__ import annotations

import re
from pathlib import Path

from cutwise._formats.documents.document import Document, Format
from cutwise._formats.text.source import stamp_of

BATCH = 1 << 20  # bytes of whole lines

_DIGITS = bytes.maketrans(b"\x00023456789", b"0111111111")
_GAP, _END = rb"[ \t]++", rb"[ \t]*+\r?\n"
_NUMBER, _POSITIVE = rb"[-+]?+\d++", rb"[1-9]\d*+"
_NAME = rb"(?!x0|x\d++-)[A-Za-z_][\w\-^\[\]{}]++"
_SUM = rb"(?:%b%b~?+%b[ \t]*+)*+" % (_NUMBER, _GAP, _NAME + rb"(?![-+\w])(?=[ \t;<>=])")
_BOUND = rb"[ \t]*+%b[ \t]*+;" % _NUMBER
_OBJECTIVE = rb"(?:min|max):[ \t]*+%b(?:%b)?+[ \t]*+;" % (_SUM, _NUMBER)
_ROW = rb"@\w++%b(?=[-+\d])%b[<>]=%b|%b[<>]?=%b" % (_GAP, _SUM, _BOUND, _SUM, _BOUND)
_CLAUSE = rb"(?:-?+%b%b)*+0" % (_POSITIVE, _GAP)
_LINES = {
    Format.OPB: rb"\*[^\r\n]*+|%b|%b" % (_OBJECTIVE, _ROW),
    Format.CNF: rb"c[^\r\n]*+|p cnf%b\d{1,9}%b\d{1,9}|(?:(?:0|-?+%b)(?:%b|(?=\r?\n)))++"
    % (_GAP, _GAP, _POSITIVE, _GAP),
    Format.WCNF: rb"c[^\r\n]*+|(?:h|%b)%b%b" % (_POSITIVE, _GAP, _CLAUSE),
}


def is_read_alike(document: Document) -> bool:
    stamp = document.statement.stamp if document.statement else None
    if stamp is None or document.format not in _LINES or stamp != stamp_of(stamp.path):
        return False
    suffix = Path(stamp.path).suffix
    if {".cnf": Format.CNF, ".wcnf": Format.WCNF}.get(suffix, Format.OPB) is not document.format:
        return False
    try:
        return _is_strict(stamp.path, document) and _has_plain_softs(document)
    except (OSError, UnicodeDecodeError):
        return False


def _is_strict(path: str, document: Document) -> bool:
    assert document.format
    grammar = re.compile(rb"(?:[ \t]*+(?:%b)?%b)*+" % (_LINES[document.format], _END))
    declared, objectives = None, 0
    with Path(path).open("rb") as file:
        while text := file.read(BATCH) + file.readline():
            text.decode()
            if not grammar.fullmatch(_shapes(text)):
                return False
            if document.format is Format.OPB and (b"min:" in text or b"max:" in text):
                objectives += len(re.findall(rb"(?m)^[ \t]*m(?:in|ax):", text))
            if document.format is Format.CNF and declared is None:
                declared = re.search(rb"(?m)^[ \t]*p cnf[ \t]+(\d+)", text)
    if document.format is Format.CNF:
        return declared is not None and (
            not document.names or int(document.names[-1][1:]) <= int(declared[1])
        )
    return objectives <= 1


def _shapes(text: bytes) -> bytes:
    """One line for all that differ only in digits, which spares the grammar most of a file.

    Each digit becomes 1, but for a zero that may start a number, which passes through as a NUL byte.
    """
    text = (b"\n" + text).replace(b"\0", b"\1")
    for before in (b"\n", b" ", b"\t", b"-", b"x"):
        text = text.replace(before + b"0", before + b"\0")
    return b"\n".join({*text.translate(_DIGITS).split(b"\n")}) + b"\n"


def _has_plain_softs(document: Document) -> bool:
    """The checker gives a soft clause a variable by its length, and we by its distinct variables."""
    softs = document.statement.softs if document.statement else None
    return all(
        0 < len(row.terms) == len({literal >> 1 for _, literal in row.terms}) for _, row, _ in softs or ()
    )

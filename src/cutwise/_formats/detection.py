"""Tells a file's format from its name, or else from how its text begins."""

from __future__ import annotations

from cutwise._formats.document import Format
from cutwise._formats.headers import WBO_REFUSAL, WCNF_REFUSAL
from cutwise._formats.words import Malformed

ARCHIVE_SUFFIXES = {"gz", "bz2", "xz", "lzma"}
SUFFIXES = {"opb": Format.OPB, "cnf": Format.CNF}
REFUSALS = {
    "wbo": WBO_REFUSAL,
    "wcnf": WCNF_REFUSAL,
    "lp": "the LP format is not supported",
    "mps": "the MPS format is not supported",
}


def format_by_name(name: str) -> Format | None:
    _, *suffixes = name.lower().split(".")
    suffix = next((suffix for suffix in reversed(suffixes) if suffix not in ARCHIVE_SUFFIXES), "")
    if suffix in REFUSALS:
        raise Malformed(REFUSALS[suffix])
    return SUFFIXES.get(suffix)


def format_by_content(start: bytes) -> Format:
    """The first line that is no DIMACS comment decides. A row of OPB may begin with `c` too."""
    lines = start.lower().splitlines()
    for line in lines:
        match line.split():
            case []:
                pass
            case [first, *_] if first.startswith(b"c"):
                pass
            case [b"p", b"cnf" | b"wcnf", *_]:
                return Format.CNF
            case [first, *_, b"0"] | [b"0" as first] if first == b"h" or first.lstrip(b"+-").isdigit():
                return Format.OPB if b"=" in line else Format.CNF
            case _:
                return Format.OPB
    is_row = (b"=" in line and b";" in line for line in lines if line.strip())
    return Format.OPB if all(is_row) else Format.CNF

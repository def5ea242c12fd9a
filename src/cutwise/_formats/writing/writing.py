"""From a document to a file, whole or not at all."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import ExitStack
from io import BufferedIOBase
from typing import IO

from cutwise._base.errors import OptionError, OutputError
from cutwise._formats.documents.document import Document, Format
from cutwise._formats.documents.spelling import Unfit
from cutwise._formats.reading.detection import format_by_name
from cutwise._formats.text.output import Target, replacing, write_lines
from cutwise._formats.text.source import name_of
from cutwise._formats.writing.dimacs import cnf_lines, wcnf_lines
from cutwise._formats.writing.mip import lp_lines, mps_lines
from cutwise._formats.writing.opb import opb_lines, wbo_lines

WRITERS = {
    Format.OPB: opb_lines,
    Format.WBO: wbo_lines,
    Format.CNF: cnf_lines,
    Format.WCNF: wcnf_lines,
    Format.LP: lp_lines,
    Format.MPS: mps_lines,
}


def write(document: Document, target: Target, format: Format | None = None) -> None:
    """The target's suffixes choose the compression, and the format unless one is given.

    Raises OptionError if there is no telling the format, and OutputError if the problem does not fit it.
    """
    name = name_of(target)
    text = lines(document, format or format_of(target), name)
    with replacing(target) as file, ExitStack() as opened:
        write_lines(text, _compressed(file, os.fspath(target).lower(), opened))


def format_of(target: Target) -> Format:
    found = format_by_name(os.fspath(target))
    if found is None:
        suffixes = ", ".join(f".{each.value}" for each in Format)
        raise OptionError(
            f"{name_of(target)}: the name does not tell the format; end it in one of {suffixes}"
        )
    return found


def lines(document: Document, format: Format, name: str) -> Iterator[str]:
    try:
        yield from WRITERS[format](document)
    except Unfit as reason:
        raise OutputError(f"{name}: not written: {reason}") from None


def _compressed(file: IO[bytes], name: str, opened: ExitStack) -> IO[bytes] | BufferedIOBase:
    if name.endswith(".gz"):
        import gzip

        return opened.enter_context(gzip.GzipFile("", "wb", fileobj=file, mtime=0))
    if name.endswith(".bz2"):
        import bz2

        return opened.enter_context(bz2.BZ2File(file, "wb"))
    if name.endswith((".xz", ".lzma")):
        import lzma

        container = lzma.FORMAT_XZ if name.endswith(".xz") else lzma.FORMAT_ALONE
        return opened.enter_context(lzma.LZMAFile(file, "wb", format=container))
    return file

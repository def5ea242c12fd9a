"""The text of a file or stream, in pieces, whatever its compression and encoding.

A piece takes a few milliseconds to fetch and to scan. Python runs signal handlers between pieces,
so a time limit or Ctrl-C takes effect at once, and a large file is never in memory as a whole.
"""

from __future__ import annotations

import codecs
import io
import os
from collections.abc import Generator, Iterator
from contextlib import ExitStack
from typing import IO, TYPE_CHECKING, TypeAlias

from cutwise._base.errors import InputError

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

Source: TypeAlias = str | os.PathLike[str] | IO[bytes]

PIECE_SIZE = 1 << 18
MARK_SIZE = 10  # enough bytes to tell any compression or encoding
WIDE_ENCODINGS = {  # UTF-32 comes first, as its mark begins with that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
OTHER_ARCHIVES = {b"PK\x03\x04": "zip", b"\x28\xb5\x2f\xfd": "Zstandard", b"7z\xbc\xaf\x27\x1c": "7z"}


def name_of(source: Source) -> str:
    """What messages call the source."""
    name = source if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    if not isinstance(name, str | os.PathLike):
        return "<input>"
    text = os.fsdecode(name)
    return text if text.isprintable() and text else repr(text)


def pieces(source: Source) -> Generator[bytes, None, None]:
    """The text, cut anywhere, in an encoding that extends ASCII. A caller's stream is left open."""
    name = name_of(source)
    with ExitStack() as opened:
        try:
            if isinstance(source, str | os.PathLike):
                source = opened.enter_context(open(source, "rb"))  # noqa: PTH123 (pathlib is slow to import)
            yield from _decoded(_unpacked(_Peeked(source), name), name)
        except OSError as error:
            if error.errno is None and not isinstance(error, io.UnsupportedOperation):
                raise  # not the system's: a signal handler may raise TimeoutError
            raise InputError(f"{name}: {(error.strerror or 'cannot be read').lower()}") from None


class _Peeked(io.RawIOBase):
    """A stream whose first bytes are known and still to be read, even if it is a pipe."""

    def __init__(self, stream: IO[bytes]) -> None:
        self.stream = stream
        self.mark = b""
        while len(self.mark) < MARK_SIZE and (more := stream.read(MARK_SIZE - len(self.mark))):
            self.mark += more
        self.unread = self.mark
        self.ended = len(self.mark) < MARK_SIZE  # a terminal reports its end only once

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: WriteableBuffer) -> int:
        view = memoryview(buffer)
        data, self.unread = self.unread[: len(view)], self.unread[len(view) :]
        if not data and not self.ended:
            data = getattr(self.stream, "read1", self.stream.read)(len(view))
            self.ended = not data
        view[: len(data)] = data
        return len(data)


def _unpacked(stream: _Peeked, name: str) -> Iterator[bytes]:
    """Each decompressor is imported only when needed, to start quickly."""
    damage: type[Exception]
    archive: io.BufferedIOBase
    buffered = io.BufferedReader(stream)
    if stream.mark.startswith(b"\x1f\x8b"):
        import gzip
        import zlib

        kind, archive, damage = "gzip", gzip.GzipFile(fileobj=buffered), zlib.error
    elif stream.mark.startswith(b"BZh") and stream.mark[4:] in (b"1AY&SY", b"\x17rE8P\x90"):
        import bz2

        kind, archive, damage = "bzip2", bz2.BZ2File(buffered), EOFError
    elif stream.mark.startswith((b"\xfd7zXZ\x00", b"\x5d\x00\x00")):  # the second is the older .lzma
        import lzma

        kind, archive, damage = "xz", lzma.LZMAFile(buffered), lzma.LZMAError
    else:
        for mark, kind in OTHER_ARCHIVES.items():
            if stream.mark.startswith(mark):
                raise InputError(f"{name}: this is a {kind} archive; unpack it, or use gzip, bzip2 or xz")
        yield from iter(lambda: buffered.read(PIECE_SIZE), b"")
        return
    try:
        with archive:
            yield from iter(lambda: archive.read(PIECE_SIZE), b"")
    except EOFError:
        raise InputError(f"{name}: the {kind} archive is cut off") from None
    except (damage, OSError) as error:
        if isinstance(error, TimeoutError) or getattr(error, "errno", None):
            raise
        raise InputError(f"{name}: the {kind} archive is damaged ({error})") from None


def _decoded(raw: Iterator[bytes], name: str) -> Iterator[bytes]:
    first = next(raw, b"")
    encoding = _wide_encoding(first)
    if encoding is None:
        yield first.removeprefix(codecs.BOM_UTF8)
        yield from raw
        return
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        yield decoder.decode(first).encode()
        for piece in raw:
            yield decoder.decode(piece).encode()
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        raise InputError(f"{name}: the {encoding.upper()} text is damaged ({error.reason})") from None


def _wide_encoding(start: bytes) -> str | None:
    for mark, encoding in WIDE_ENCODINGS.items():
        if start.startswith(mark):
            return encoding
    # Every format begins in ASCII, so UTF-16 without a mark shows as alternating zeros.
    zeros = [byte == 0 for byte in start[:4]]
    if zeros == [False, True, False, True]:
        return "utf-16-le"
    return "utf-16-be" if zeros == [True, False, True, False] else None

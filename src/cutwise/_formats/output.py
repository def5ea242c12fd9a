"""Writing a file whole or not at all."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO

from cutwise._base.errors import OutputError

Target = str | os.PathLike[str]


def is_same_file(first: str, second: str) -> bool:
    from pathlib import Path

    try:
        return Path(first).samefile(second)
    except OSError:  # one of them is yet to be written
        return os.path.realpath(first) == os.path.realpath(second)


@contextmanager
def replacing(target: Target) -> Iterator[IO[bytes]]:
    """A file that takes the target's place once it is complete. Pipes and devices are written directly."""
    from pathlib import Path

    try:
        path = Path(target)
        if path.exists() and not path.is_file():
            with path.open("wb") as stream:
                yield stream
            return
        path = path.resolve()
        partial = path.with_name(f"{path.name[:100]}.{os.urandom(4).hex()}.partial")
        try:
            with partial.open("xb") as stream:
                yield stream
            partial.replace(path)
        finally:
            with suppress(OSError):
                partial.unlink()
    except OSError as error:
        raise OutputError(f"{os.fspath(target)}: cannot write: {error.strerror or error}") from None

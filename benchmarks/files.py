"""Finding instances among the files and folders that a user names."""

from __future__ import annotations

import lzma
from collections.abc import Iterable
from pathlib import Path

ENDINGS = (".opb", ".wbo", ".cnf", ".wcnf", ".lp", ".mps")


def instances_among(paths: Iterable[Path], match: str = "*") -> list[Path]:
    found = [file for path in paths for file in (sorted(path.iterdir()) if path.is_dir() else [path])]
    return [file for file in found if plain_name(file).endswith(ENDINGS) and file.match(match)]


def plain_name(file: Path) -> str:
    return file.name.removesuffix(".xz")


def text_of(file: Path) -> str:
    data = file.read_bytes()
    return (lzma.decompress(data) if file.suffix == ".xz" else data).decode("latin-1")


def unpacked(file: Path, folder: Path) -> Path:
    """A plain copy in `folder`, so that no run is charged for decompressing."""
    copy = folder / plain_name(file)
    copy.write_bytes(text_of(file).encode("latin-1"))
    return copy

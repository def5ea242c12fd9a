"""Finding instances among the files and folders that a user names, or generating some."""

from __future__ import annotations

import argparse
import csv
import sys
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from cutwise._formats.reading.detection import ARCHIVE_SUFFIXES, format_by_name
from cutwise._formats.text.archives import compression_of, unpack
from cutwise._lab.generators import FAMILIES, generate

GENERATED = (  # arguments of `cutwise generate`
    "pigeonhole 30 sequential",
    "subset-cardinality 2000 band",
    "even-colouring 60",
    "vertex-cover 15 grid",
    "vertex-cover 150 random",
    "dominating-set 9",
    "dominating-set 100 random",
    "knapsack 1000",
    "planted 200",
)


def add_instance_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "paths", nargs="*", type=Path, help="files and folders; by default, generated problems"
    )
    parser.add_argument("--match", default="*", help="a pattern that a file's name must match")
    parser.add_argument(
        "--held-out", action="store_true", help="only the first of each family kept out of tuning"
    )


def chosen_instances(arguments: argparse.Namespace) -> list[Path]:
    if missing := [str(path) for path in arguments.paths if not path.exists()]:
        sys.exit(f"No such file or folder: {', '.join(missing)}")
    files = instances_among(arguments.paths or [_generated_folder()], arguments.match)
    if arguments.held_out:
        firsts: dict[str, Path] = {}
        for file in files:
            firsts.setdefault(published().get(plain_name(file), {}).get("held_out", ""), file)
        files = [file for family, file in firsts.items() if family]
    return files or sys.exit("There is no instance to run.")


def generated_text(name: str) -> str:
    family, size, *form = name.split()
    choices = {str(FAMILIES[family].chosen_by): form[0]} if form else {}
    return "".join(f"{line}\n" for line in generate(family, int(size), 1, **choices))


def _generated_folder() -> Path:
    folder = Path("build/generated")
    folder.mkdir(parents=True, exist_ok=True)
    for name in GENERATED:
        text = generated_text(name)
        (folder / f"{name.replace(' ', '-')}.{'opb' if text[0] == '*' else 'cnf'}").write_text(text)
    return folder


@cache
def published() -> dict[str, dict[str, str]]:
    """What published.csv says of each instance, by its name."""
    with Path(__file__).with_name("published.csv").open(newline="") as stream:
        return {row["file"]: row for row in csv.DictReader(stream)}


def instances_among(paths: Iterable[Path], match: str = "*") -> list[Path]:
    found = [file for path in paths for file in (sorted(path.iterdir()) if path.is_dir() else [path])]
    return [file for file in found if format_by_name(file.name) and file.match(match)]


def plain_name(file: Path) -> str:
    return file.stem if file.suffix[1:] in ARCHIVE_SUFFIXES else file.name


def text_of(file: Path) -> str:
    data = file.read_bytes()
    if compression := compression_of(data, file.name):
        data = b"".join(unpack([data], compression, 1 << 20, file.name))
    return data.decode("latin-1")


def unpacked(file: Path, folder: Path) -> Path:
    """A plain copy in `folder`, so that no run is charged for decompressing."""
    copy = folder / plain_name(file)
    copy.write_bytes(text_of(file).encode("latin-1"))
    return copy

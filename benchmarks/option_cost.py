"""What the default pays, in instructions, for the engine's having options.

Compiles the engine's core again with each setting replaced by its default, so
that the compiler drops the other strategies. Callgrind then counts the same search in both.

    .venv/bin/python -m benchmarks.option_cost FILE...
"""

from __future__ import annotations

import argparse
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

from benchmarks.files import add_instance_flags, chosen_instances
from benchmarks.markdown import print_table
from cutwise._base.options.resolving import resolve
from cutwise._engine.settings import settings

ROOT = Path(__file__).resolve().parent.parent
CORE = "cutwise._engine.core"
SEARCH = """
import sys
from cutwise._base.options.resolving import resolve
from cutwise._engine.core.search.engine import Engine
from cutwise._formats.reading.reading import read
engine = Engine(resolve())
engine.load(read(sys.argv[1]).problem, 10**9)
engine.search(10**12, 1000)
print(engine.statistics.propagations)
"""


def build(folder: Path, frozen: bool) -> None:
    """A copy of the package in which each compiled folder has given way to its module."""
    for part in ("src", "scripts"):
        shutil.copytree(ROOT / part, folder / part)
    built = Path(settings.__file__).parent
    if frozen:
        _compile_frozen(folder)
    for unit in (path for path in (folder / "src/cutwise").glob("_*/*") if path.is_dir()):
        library = unit.name + sysconfig.get_config_var("EXT_SUFFIX")
        if (built / library).exists():
            shutil.rmtree(unit)
            shutil.copy(folder / library if (folder / library).exists() else built / library, unit.parent)


def _compile_frozen(folder: Path) -> None:
    defaults = settings.Settings(resolve())

    def constant(match: re.Match[str]) -> str:
        return repr(getattr(defaults, match[1])) if hasattr(defaults, match[1]) else match[0]

    for path in (folder / "src/cutwise/_engine/core").rglob("*.py"):
        read = r"(?<![\w.])(?:self\.|order\.)?settings\.(\w+)\b(?! = | import|\.)"
        path.write_text(re.sub(read, constant, path.read_text()))
    flags = [
        "-std=c++17",
        "-O2",
        "-DNDEBUG",
        "-DCUTWISE_CHECKED=0",
        "-fPIC",
        "-fvisibility=hidden",
        "-shared",
    ]
    library, include = "core" + sysconfig.get_config_var("EXT_SUFFIX"), f"-I{sysconfig.get_path('include')}"
    for command in (
        [sys.executable, "scripts/translate.py", "prepare", ".", CORE, "cutwise._engine.settings"],
        [sys.executable, "scripts/translate.py", "cythonize", f"{CORE}.digest", "core.cpp"],
        ["c++", *flags, include, "core.cpp", "-o", library],
    ):
        subprocess.run(command, cwd=folder, check=True)


def count(folder: Path, problem: Path) -> tuple[int, str]:
    """The search's instructions, and its propagations to show that it is the same search."""
    callgrind = [
        "valgrind",
        "--tool=callgrind",
        "--toggle-collect=*Search_run*",
        "--callgrind-out-file=/dev/null",
    ]
    command: list[str | Path] = [*callgrind, sys.executable, "-S", "-c", SEARCH, problem.resolve()]
    done = subprocess.run(command, cwd=folder / "src", capture_output=True, text=True, check=True)
    return int(re.findall(r"Collected : (\d+)", done.stderr)[0]), done.stdout


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_instance_flags(parser)
    problems = chosen_instances(parser.parse_args())
    with tempfile.TemporaryDirectory() as plain, tempfile.TemporaryDirectory() as frozen:
        build(Path(plain), False)
        build(Path(frozen), True)
        rows = []
        for problem in problems:
            (paid, search), (least, same) = count(Path(plain), problem), count(Path(frozen), problem)
            assert search == same, "the two builds searched differently"
            rows.append((problem.name, f"{paid:,}", f"{paid / least - 1:+.1%}"))
        print_table(
            "The cost of options", ("instance", "instructions", "beyond a build without options"), rows
        )


if __name__ == "__main__":
    main()

"""What the default pays, in instructions, for the engine's having options.

Compiles the strategy modules again with each setting replaced by its default, so
that the compiler drops the other strategies. Callgrind then counts the same search in both.

    .venv/bin/python -m benchmarks.option_cost FILE...
"""

from __future__ import annotations

import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

from benchmarks.markdown import print_table
from cutwise._base.resolving import resolve
from cutwise._engine import settings

ROOT = Path(__file__).resolve().parent.parent
SOURCE = ROOT / "src/cutwise"
STRATEGIES = ("analysis", "bumping", "deletion", "learning", "quality", "reduction", "restarts", "search")
SEARCH = """
import sys
from cutwise._base.resolving import resolve
from cutwise._engine.engine import Engine
from cutwise._formats.reading import read
engine = Engine(resolve())
engine.load(read(sys.argv[1]).problem, 10**9)
engine.search(10**12, 1000)
print(engine.statistics.propagations)
"""


def build(folder: Path, frozen: bool) -> None:
    package = Path(shutil.copytree(SOURCE, folder / "cutwise"))
    for library in Path(settings.__file__).parent.glob("*.so"):
        for declaration in package.rglob(library.name.partition(".")[0] + ".pxd"):
            shutil.copy(library, declaration.parent)
    defaults = settings.Settings(resolve())

    def constant(match: re.Match[str]) -> str:
        return repr(getattr(defaults, match[1])) if hasattr(defaults, match[1]) else match[0]

    for name in STRATEGIES if frozen else ():
        path = package / f"_engine/{name}.py"
        path.write_text(re.sub(r"(?<![\w.])(?:self\.|order\.)?settings\.(\w+)", constant, path.read_text()))
        subprocess.run([sys.executable, ROOT / "scripts/translate.py", path.parent, path], check=True)
        flags = ["-std=c++17", "-O2", "-DNDEBUG", "-DCUTWISE_CHECKED=0", "-fPIC", "-shared", "-w"]
        library = path.with_name(name + sysconfig.get_config_var("EXT_SUFFIX"))
        include = f"-I{sysconfig.get_path('include')}"
        subprocess.run(["c++", *flags, include, path.with_suffix(".cpp"), "-o", library], check=True)


def count(folder: Path, problem: Path) -> tuple[int, str]:
    """The search's instructions, and its propagations to show that it is the same search."""
    callgrind = [
        "valgrind",
        "--tool=callgrind",
        "--toggle-collect=*Search_run*",
        "--callgrind-out-file=/dev/null",
    ]
    command: list[str | Path] = [*callgrind, sys.executable, "-S", "-c", SEARCH, problem.resolve()]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)
    return int(re.findall(r"Collected : (\d+)", done.stderr)[0]), done.stdout


def main() -> None:
    with tempfile.TemporaryDirectory() as plain, tempfile.TemporaryDirectory() as frozen:
        build(Path(plain), False)
        build(Path(frozen), True)
        rows = []
        for problem in map(Path, sys.argv[1:]):
            (paid, search), (least, same) = count(Path(plain), problem), count(Path(frozen), problem)
            assert search == same, "the two builds searched differently"
            rows.append((problem.name, f"{paid:,}", f"{paid / least - 1:+.1%}"))
        print_table(
            "The cost of options", ("instance", "instructions", "beyond a build without options"), rows
        )


if __name__ == "__main__":
    main()

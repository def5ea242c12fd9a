"""Translates the compiled modules to C++ for Meson: translate.py OUTPUT_FOLDER SOURCE...

Starting Cython takes twice as long as translating a module, so a few processes do them all.
"""

import gc
import os
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from Cython.Compiler.Main import compile as cython_compile

DIRECTIVES = {
    "cdivision": True,
    "infer_types": True,
    "binding": False,
    "auto_pickle": False,
    "boundscheck": False,
    "wraparound": False,
}
MOST_PROCESSES = 8


def inputs_of(output: Path) -> list[str]:
    """Cython lists what it read beside the output, as a rule for Make with a file on each line."""
    lines = output.with_suffix(".cpp.dep").read_text().splitlines()[1:]
    return [line.removesuffix("\\").strip().replace("\\ ", " ") for line in lines]


def is_current(output: Path) -> bool:
    try:
        newest = max(Path(name).stat().st_mtime_ns for name in (__file__, *inputs_of(output)))
        return newest < output.stat().st_mtime_ns
    except OSError:
        return False


def translate(source: Path, output: Path) -> bool:
    output.unlink(missing_ok=True)
    result = cython_compile(  # type: ignore[no-untyped-call]
        str(source),
        output_file=str(output),
        cplus=True,
        language_level=3,
        depfile=True,
        compiler_directives=DIRECTIVES,
    )
    if result.num_errors:
        output.unlink(missing_ok=True)
    return not result.num_errors


def main(folder: Path, sources: list[Path]) -> bool:
    outputs = {source: folder / f"{source.stem}.cpp" for source in sources}
    stale = {source: output for source, output in outputs.items() if not is_current(output)}
    processes = max(1, min(len(stale), os.cpu_count() or 1, MOST_PROCESSES))
    with ProcessPoolExecutor(processes, initializer=gc.set_threshold, initargs=(1_000_000,)) as pool:
        if not all(list(pool.map(translate, stale, stale.values()))):
            return False
    inputs = sorted({name.replace(" ", "\\ ") for output in outputs.values() for name in inputs_of(output)})
    (folder / "translation.dep").write_text(f"{outputs[sources[0]].name}: {' '.join(inputs)}\n")
    return True


if __name__ == "__main__":
    sys.exit(not main(Path(sys.argv[1]), [Path(name) for name in sys.argv[2:]]))

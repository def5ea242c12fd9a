"""The two steps that Meson takes before the C++ compiler.

translate.py prepare FOLDER UNIT...      write each unit's Cython files, and a digest of them
translate.py cythonize INPUT OUTPUT      from such a digest, or from a module with its own .pxd, to C++
"""

import gc
import hashlib
import os
import re
import shutil
import sys
from pathlib import Path

from translation.signatures import Signatures
from translation.sources import NATIVE, SourceError, Sources
from translation.units import Unit

ROOT = Path(__file__).resolve().parent.parent
WITH_GIL = {"cutwise._formats.scanning"}
DIRECTIVES = {
    "cdivision": True,
    "infer_types": True,
    "binding": False,
    "auto_pickle": False,
    "boundscheck": False,
    "wraparound": False,
    "emit_code_comments": False,
}


def folder_of(unit: str) -> Path:
    return ROOT.joinpath("src" if unit.startswith("cutwise.") else "tests", *unit.split("."))


def prepare(folder: Path, units: list[str]) -> None:
    """A digest is written only if it has changed, which spares the later steps."""
    sources = Sources({unit: folder_of(unit) for unit in (NATIVE, *units) if folder_of(unit).is_dir()})
    signatures = Signatures(sources, WITH_GIL)
    for unit in filter(sources.modules.__contains__, units):
        files = Unit(unit, signatures).files()
        digest = f"{unit}\n{hashlib.sha256(repr(files).encode() + Path(__file__).read_bytes()).hexdigest()}\n"
        stamp = folder / f"{unit}.digest"
        if not stamp.exists() or stamp.read_text() != digest:
            shutil.rmtree(folder / unit, ignore_errors=True)
            for path, text in files.items():
                (folder / unit / path).parent.mkdir(parents=True, exist_ok=True)
                (folder / unit / path).write_text(text, encoding="utf-8")
            stamp.write_text(digest)
    paths = [module.path for module in sources.modules.values()]
    read = [*paths, *{path.parent for path in paths}, folder_of(NATIVE) / "library.pxd"]
    read += (ROOT / "scripts/translation").glob("*.py")
    inputs = " ".join(sorted(path.as_posix().replace(" ", "\\ ") for path in read))
    (folder / "prepare.dep").write_text(f"{units[0]}.digest: {inputs}\n")


def cythonize(source: Path, output: Path) -> bool:
    from Cython.Compiler.Main import compile as cython_compile

    gc.disable()  # the tree only grows, and sweeping it takes a third of the time
    output.unlink(missing_ok=True)
    if source.suffix == ".digest":
        unit = source.stem
        os.chdir(source.with_name(unit))
        source = Path(*unit.split(".")).with_suffix(".pyx")
    else:
        unit = ".".join(source.relative_to(ROOT / "src").with_suffix("").parts)
        os.chdir(ROOT / "src")
    result = cython_compile(  # type: ignore[no-untyped-call]
        str(source),
        full_module_name=unit,
        output_file=str(output),
        include_path=["."],
        cplus=True,
        language_level=3,
        compiler_directives=DIRECTIVES,
    )
    if result.num_errors:
        output.unlink(missing_ok=True)
        return False
    text = output.read_text(encoding="utf-8")
    if function := dangling_reference_in(text):
        output.unlink()
        sys.exit(f"{unit}, in {function}: assign a choice between two literals to a variable first")
    # A unit's view of a class may end before the class does.
    output.write_text(re.sub(r"(CheckSize_)Warn(?=\w*\); *if)", r"\1Ignore", text), encoding="utf-8")
    return True


def dangling_reference_in(cpp: str) -> str | None:
    """For `vector[index] = 1 if flag else 0`, Cython keeps the address of a literal past its life."""
    for found in re.finditer(r"^  __Pyx_FakeReference<.*> (__pyx_t_\d+);", cpp, re.MULTILINE):
        if re.search(rf" {found[1]} = -?\d", cpp[found.end() : cpp.index("\n}\n", found.end())]):
            return str(re.findall(r"(__pyx_\w+)\(", cpp[cpp.rindex("\nstatic ", 0, found.start()) :])[0])
    return None


if __name__ == "__main__":
    step, first, *rest = sys.argv[1:]
    try:
        if step == "prepare":
            prepare(Path(first), rest)
        elif not cythonize(Path(first).resolve(), Path(rest[0]).resolve()):
            sys.exit(1)
    except (SourceError, SyntaxError) as error:
        sys.exit(str(error))

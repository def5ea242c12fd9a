"""Installs the last commit as a user would, in fresh environments outside the checkout, and tries it."""

import argparse
import os
import shlex
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
WAYS = ("wheel", "archive", "git")
QUICK = "built"  # a wheel of what the development environment has compiled already
DISTRIBUTED = "dist"  # the wheel of `make wheel`


def run(*command: str | Path, folder: Path) -> str:
    # Nothing may lead Python back to the checkout.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(
        command, cwd=folder, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )
    if done.returncode:
        sys.exit(f"{done.stdout}\nThis failed: {shlex.join(map(str, command))}")
    return done.stdout


def environment_with(requirement: str | Path, folder: Path) -> Path:
    """The Python of a new environment in the folder."""
    run(sys.executable, "-m", "venv", folder, folder=folder.parent)
    python = folder / "bin/python"
    run(python, "-m", "pip", "install", "--disable-pip-version-check", requirement, folder=folder)
    return python


def build(scratch: Path, with_wheel: bool) -> None:
    """The wheel is built from the source archive, so a file that is missing there shows too."""
    python = environment_with("build", scratch / "builder")
    only = [] if with_wheel else ["--sdist"]
    run(python, "-m", "build", *only, "--outdir", scratch / "dist", ROOT, folder=scratch)


def pack_built(scratch: Path) -> None:
    tools = ROOT / ".venv/bin"
    os.environ |= {"NINJA": str(tools / "rebuild"), "PATH": f"{tools}{os.pathsep}{os.environ['PATH']}"}
    flags = ["--no-build-isolation", "--no-deps", f"--config-settings=build-dir={ROOT / '.venv/build'}"]
    run(tools / "python", "-m", "pip", "wheel", *flags, "--wheel-dir", scratch / QUICK, ROOT, folder=scratch)


def wheel_faults(packed: set[str], committed: set[str]) -> list[str]:
    """A wheel holds its metadata, and the package's committed files as they are or compiled."""
    packed = {name for name in packed if not name.partition("/")[0].endswith(".dist-info")}
    compiled = {name.partition(".")[0] for name in packed if name.endswith(".so")}
    within = tuple(f"{folder}/" for folder in (*compiled, "cutwise/_native"))
    needed = {name for name in committed if not name.endswith(".pxd") and not name.startswith(within)}
    stray = {name for name in packed - needed if not name.endswith(".so")}
    stray |= {f"{stem}.so" for stem in compiled if not {f"{stem}.py", f"{stem}/__init__.py"} & committed}
    return sorted([*(f"stray: {name}" for name in stray), *(f"missing: {name}" for name in needed - packed)])


def check_contents(wheel: Path) -> None:
    committed = run("git", "ls-tree", "-r", "--name-only", "HEAD", "cutwise", folder=ROOT / "src")
    with zipfile.ZipFile(wheel) as archive:
        packed = {entry.filename for entry in archive.infolist() if not entry.is_dir()}
    if faults := wheel_faults(packed, set(committed.splitlines())):
        sys.exit("\n  ".join([f"{wheel.name} holds the wrong files:", *faults]))
    print(f"{wheel.name}: {len(packed)} files, {wheel.stat().st_size / 1e6:.1f} MB, none stray or missing")


def requirement_for(way: str, scratch: Path) -> str | Path:
    if way == "git":
        return f"git+{ROOT.as_uri()}@{run('git', 'rev-parse', 'HEAD', folder=ROOT).strip()}"
    folder = ROOT / "dist" if way == DISTRIBUTED else scratch / (QUICK if way == QUICK else "dist")
    pattern = {"archive": "*.tar.gz", DISTRIBUTED: "*-abi3-*.whl"}.get(way, "*.whl")
    if (path := max(folder.glob(pattern), default=None)) is None:
        sys.exit("There is no wheel in dist. Run `make wheel` first.")
    if way != "archive":
        check_contents(path)
    return path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--from", dest="ways", nargs="+", choices=(*WAYS, QUICK, DISTRIBUTED), default=WAYS)
    ways = dict.fromkeys(sorted(parser.parse_args().ways, key=DISTRIBUTED.__eq__))
    start = time.monotonic()
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        if QUICK in ways:
            pack_built(scratch)
        if ways.keys() & {"wheel", "archive"}:
            print("Building the last commit. Each compilation takes a few minutes.", flush=True)
            build(scratch, with_wheel="wheel" in ways)
        for way in ways:
            requirement = requirement_for(way, scratch)
            if way == DISTRIBUTED:  # so that no compiler can be found
                os.environ["PATH"] = str(scratch / f"{way}-user/bin")
            python = environment_with(requirement, scratch / f"{way}-user")
            run(python, "-I", ROOT / "scripts/try_installed.py", folder=python.parent)
            print(f"{way}: installs and solves (after {time.monotonic() - start:.0f} s)", flush=True)


if __name__ == "__main__":
    main()

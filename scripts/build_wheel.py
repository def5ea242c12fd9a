"""Builds a manylinux wheel into dist/: by default one for the stable ABI, which serves every later Python."""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

from environment import ROOT, build_requirements, create, missing_tools, pack_wheel, pip

OLDEST = (3, 11)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--abi", choices=("stable", "native"), default="stable")
    abi, version = parser.parse_args().abi, sys.version_info[:2]
    if abi == "stable" and version != OLDEST:
        sys.exit(
            "A wheel serves no Python older than the one that built it. Run: make wheel PYTHON=python3.11"
        )
    if missing := missing_tools():
        sys.exit(f"The wheel cannot be built without {', '.join(missing)}")
    folder = create(f".venv-wheel-{version[0]}.{version[1]}")
    pip(folder, "install", "ninja", "auditwheel", "patchelf", *build_requirements())
    limited = f"setup-args=-Dpython.allow_limited_api={str(abi == 'stable').lower()}"
    with tempfile.TemporaryDirectory() as wheels:
        wheel = pack_wheel(folder, wheels, f"build-dir={folder / abi}", limited)
        repair = [str(folder / "bin/auditwheel"), "repair", "--strip", "--wheel-dir", str(ROOT / "dist")]
        subprocess.run([*repair, str(wheel)], check=True)


if __name__ == "__main__":
    try:
        main()
    except subprocess.CalledProcessError as error:
        sys.exit(f"The wheel was not built, because {Path(error.cmd[0]).name} failed.")

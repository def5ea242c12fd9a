"""What made a run, so that its time can be held against others."""

from __future__ import annotations

import os
import platform
import re
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path


@cache
def origin() -> str:
    machine = f"{platform.system()} on {_processor()} with {os.cpu_count()} logical cores"
    return f"Cutwise {version('cutwise')}, Python {platform.python_version()}, {machine}"


def _processor() -> str:
    with suppress(OSError):  # on Linux, `platform` knows only the architecture
        if found := re.search(r"^model name\s*: (.+)", Path("/proc/cpuinfo").read_text(), re.MULTILINE):
            return found[1]
    return platform.processor() or platform.machine()

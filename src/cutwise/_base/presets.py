"""Named sets of option values.

Only `default` takes values from the option table. Every other preset is PUBLISHED plus its own
differences, so it fixes every option, and tuning the defaults never changes it.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from cutwise._base.options import TABLE

# What the published designs share, with every later technique switched off.
PUBLISHED: dict[str, Any] = {
    "seed": 0,
}

PRESETS: dict[str, Mapping[str, Any]] = {
    "default": {option.name: option.default for option in TABLE},
    "roundingsat2": PUBLISHED | {},
}

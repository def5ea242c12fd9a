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
    "analysis": "cutting-planes",
    "reduction": "partial-round",
    "reduction_side": "reason",
    "reduce_when": "always",
    "divisor": "pivot",
    "saturate_reduced": False,
    "stop": "asserting-current",
    "backjump": "earliest",
    "simplify_reason": ("units",),
    "simplify_conflict": ("saturate",),
    "simplify_learned": (),
    "minimize_clauses": False,
    "overflow": "divide",
    "coefficient_bits": 30,
    "conflict_choice": "first",
    "conflicting_reason": "continue",
    "bump_weight": "one",
    "bump_scope": "all",
    "variable_decay": 0.95,
    "delete_by": "lbd-f",
    "delete_interval": 2000,
    "restart": "luby",
    "restart_unit": 100,
    "seed": 0,
}

PRESETS: dict[str, Mapping[str, Any]] = {
    "default": {option.name: option.default for option in TABLE},
    "roundingsat2": PUBLISHED
    | {
        "divisor": "fit",
        "saturate_reduced": True,
        "simplify_reason": ("units", "saturate", "non-implying", "saturate"),
        "simplify_learned": ("non-implied", "non-implying", "saturate", "gcd", "cardinality"),
    },
}

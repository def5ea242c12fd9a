"""What each thread does. The first two split the parts of the search, and the rest vary its style."""

from __future__ import annotations

from typing import Any, NamedTuple

from cutwise._base.options import TABLE
from cutwise._base.presets import PRESETS
from cutwise._base.resolving import Options

_STYLE_GROUPS = ("keeping the conflict", "the analysis loop", "deeper analysis", "search")
_STYLE = [option.name for option in TABLE if option.group in _STYLE_GROUPS and option.name != "seed"]
_PARTS = ("local_search", "annealing", "core_guided", "lp", "neighbourhood_search", "symmetry_breaking")
_DONE_ALREADY = {"threads": 1, "warm_up": 0, "dominant_row": False}  # once, before the threads start

# Beside the LP, linear search only fills the time that the LP and the neighbourhoods have no use for.
LINEAR_SHARE_BESIDE_LP = 0.15

# For the third thread and on, in turn: the parts, the preset that gives the style, and changes to it.
_FURTHER: tuple[tuple[tuple[str, ...], str, dict[str, Any]], ...] = (
    (("core_guided", "symmetry_breaking"), "default", {"analysis": "resolution", "restart": "lbd-f"}),
    (("local_search", "annealing", "neighbourhood_search"), "roundingsat2", {}),
    ((), "sat4j-gr-tuned", {}),
    (("lp", "neighbourhood_search"), "default", {"restart": "lbd-f"}),
    (("core_guided",), "sat4j-partial-rs-tuned", {}),
    ((), "roundingsat1", {}),
)


class Role(NamedTuple):
    options: Options  # which parts run, and how the engines that they make search
    linear_options: Options  # of the thread's main engine
    linear_share: float = 1.0


def role_of(index: int, options: Options, has_goal: bool, optimises: bool) -> Role:
    """No thread runs a part that the options switch off."""
    # Near misses are not shared, so local search must sit with the neighbourhoods that start from them.
    walker = 1 if has_goal and not optimises else 0
    local_search = ("local_search",) if index == walker else ()
    if index == 0:
        own = _with_parts(options, (*local_search, "core_guided", "symmetry_breaking"))
        return Role(own, own)
    if index == 1:
        own = _with_parts(options, (*local_search, "annealing", "lp", "neighbourhood_search"))
        other = "sat4j-partial-rs-tuned" if options["analysis"] == "resolution" else "sat4j-resolution"
        share = LINEAR_SHARE_BESIDE_LP if has_goal and options["lp"] else 1.0
        return Role(own, own | _style_of(other), share)
    parts, preset, changes = _FURTHER[(index - 2) % len(_FURTHER)]
    own = _with_parts(options, parts) | _style_of(preset) | changes
    own["seed"] = (options["seed"] + 1_000_003 * index) % 2**32
    return Role(own, own)


def _with_parts(options: Options, parts: tuple[str, ...]) -> dict[str, Any]:
    return {**options, **{part: False for part in _PARTS if part not in parts}, **_DONE_ALREADY}


def _style_of(preset: str) -> dict[str, Any]:
    return {name: PRESETS[preset][name] for name in _STYLE}

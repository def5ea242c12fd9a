"""What each experiment compares, and on which instances. The first configuration is its baseline."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from cutwise._base.options.presets import PRESETS, PUBLISHED
from cutwise._base.options.table import TABLE

Options = Mapping[str, Any]

# Arguments of `cutwise generate`, or the name of a published file.
FAMILIES = (
    "subset-cardinality 2000 band",
    "even-colouring 50",
    "dominating-set 6",
    "vertex-cover 10 grid",
    "knapsack 40",
    "planted 130",
    "sentoy.0.u.opb",
    "j3025_1-sat.opb",
)
LARGER_FAMILIES = (
    "pigeonhole 100",
    "chnl40_41.opb",
    "vertex-cover 201",
    "subset-cardinality 1000",
    *FAMILIES,
)
FORMULAS = ("uuf200-01.cnf", "cmu-bmc-barrel6.cnf", "een-tip-uns-nusmv-t5.B.cnf")
WEIGHTED = (  # published problems whose rows have large coefficients, so that the reduction matters
    "mps-v2-20-10-lseu.at.opb",
    "mps-v2-20-10-mod008.opb",
    "sentoy.0.u.opb",
    "128ebits_any.opb",
    "cracpb1.0.u.opb",
    "aries-da_network_20_2__17_12__512.opb",
    "data4_3.opb",
    "hw32-vm75p-opt.opb",
    "neos-3437289-erdre.opb",
    "enigma.opb",
    "knapsack 200",
    "planted 170",
)
LIMIT = 30_000_000  # work

ENGINE_GROUPS = ("keeping the conflict", "the analysis loop", "search")
# The default analysis and heuristics, with no other part to hide what they do.
DEFAULT_ENGINE = PUBLISHED | {
    option.name: PRESETS["default"][option.name] for option in TABLE if option.group in ENGINE_GROUPS
}


class Study(NamedTuple):
    configurations: dict[str, Options]
    instances: tuple[str, ...] = FAMILIES
    limit: int = LIMIT


def changes(name: str, base: Options, *settings: str) -> dict[str, Options]:
    """The base, and the base with each setting, which is written as `option=value option=value`."""
    kinds = {option.name: option.kind for option in TABLE}
    found = {name: base}
    for setting in settings:
        pairs = [word.split("=") for word in setting.split()]
        found[setting] = {**base, **{option: kinds[option].parse(value) for option, value in pairs}}
    return found


def presets(*names: str) -> dict[str, Options]:
    return {name: PRESETS[name] for name in names}


def sat4j(*settings: str) -> dict[str, Options]:
    return changes("sat4j-gr", PRESETS["sat4j-gr"], *settings)


STUDIES = {
    "weakening": Study(
        sat4j(
            *(f"reduction={each} reduction_side=both" for each in ("ineffective", "round", "partial-round")),
            *(f"reduction=partial-round reduction_side={side}" for side in ("reason", "conflict")),
        )
    ),
    "heuristics": Study(
        sat4j(
            *(f"bump_weight={weight}" for weight in ("degree", "coefficient-ratio")),
            *(f"bump_scope={scope}" for scope in ("assigned", "falsified", "effective")),
            *(f"delete_by={measure}" for measure in ("never", "lbd-s")),
            *(f"restart={measure}" for measure in ("degree", "lbd-f")),
        )
    ),
    "combinations": Study(
        presets("sat4j-gr", "sat4j-gr-tuned", "sat4j-rs", "sat4j-rs-tuned", "sat4j-partial-rs")
        | presets("sat4j-partial-rs-tuned", "sat4j-resolution", "sat4j-both")
    ),
    "roundingsat": Study(presets("roundingsat1", "roundingsat2")),
    "deeper": Study(
        sat4j(
            *(f"continue_analysis={way}" for way in ("never-weaken", "weaken-any", "adaptive")),
            "irrelevant_literals=remove",
        ),
        LARGER_FAMILIES,
    ),
    "arcs": Study(
        changes(
            "sat4j-resolution",
            PRESETS["sat4j-resolution"],
            *(f"inverse_arcs={use}" for use in ("backjump", "minimize", "reasons")),
        ),
        FORMULAS,
        2 * LIMIT,
    ),
    "proposals": Study(
        changes(
            "the default engine with partial-round",
            DEFAULT_ENGINE | {"reduction": "partial-round"},
            "continue_analysis=adaptive",
            "continue_analysis=weaken-any continue_until=size",
            "backjump=chronological longest_backjump=10",
            "weaken_up=cancelled",
            "weaken_up=affordable",
            "cancellation=partial",
            "simplify_learned=self-subsume,non-implied,saturate,general-saturate,gcd,cardinality",
            "reduction=each-step",
            "reduction=by-progress",
            "detect_cardinality=search",
        )
    ),
    "defaults": Study(
        changes(
            "default",
            PRESETS["default"],
            "reduction=partial-round",
            "cancellation=partial",
        ),
        WEIGHTED,
        2 * LIMIT,
    ),
}

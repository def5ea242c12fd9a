"""The options as machine values. Their names are resolved here, once."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import cython

if not cython.compiled:
    from cutwise._engine.native import (
        ACTIVITY,
        ALL,
        ALL_DECISIONS,
        ARCS_BACKJUMP,
        ARCS_MINIMIZE,
        ASSERTING_ANY,
        ASSERTING_CURRENT,
        ASSIGNED,
        BUMP_CARDINALITY,
        BUMP_COEFFICIENT,
        BUMP_COEFFICIENT_RATIO,
        BUMP_DEGREE,
        BUMP_DEGREE_RATIO,
        BUMP_ONE,
        BY_COMBINATION,
        BY_INEFFECTIVE,
        BY_MIR,
        BY_PARTIAL_ROUNDING,
        BY_ROUNDING,
        BY_SATURATION,
        DEGREE,
        DEGREE_SIZE,
        EARLIEST,
        EFFECTIVE,
        EFFECTIVE_PROPAGATED,
        FALSIFIED,
        FALSIFIED_PROPAGATED,
        FITTING_DIVISOR,
        GCD,
        LAST_DECISION,
        LATEST,
        LBD_A,
        LBD_D,
        LBD_E,
        LBD_F,
        LBD_S,
        LUBY,
        NEVER,
        NEVER_WEAKEN,
        NO_ARCS,
        NON_IMPLIED,
        NON_IMPLYING,
        OFF,
        PICOSAT,
        PIVOT_DIVISOR,
        ROOT,
        SATURATION,
        SELF_SUBSUME,
        SIZE,
        SLACK,
        SLACK_DIVISOR,
        TO_CARDINALITY,
        UNIQUE_LITERAL,
        UNITS,
        UNTIL_BACKJUMP,
        UNTIL_HIGH,
        UNTIL_TOP,
        WEAKEN_ANY,
        WEAKEN_ORDERED,
        Bit,
        Bits,
        Choice,
        Coef,
        Count,
        Real,
        vector,
    )

_REDUCTIONS = {
    "saturate": BY_SATURATION,
    "ineffective": BY_INEFFECTIVE,
    "round": BY_ROUNDING,
    "partial-round": BY_PARTIAL_ROUNDING,
    "mir": BY_MIR,
    "combined": BY_COMBINATION,
}
_DIVISORS = {"pivot": PIVOT_DIVISOR, "slack": SLACK_DIVISOR, "fit": FITTING_DIVISOR}
_STOPS = {
    "all-decisions": ALL_DECISIONS,
    "last-decision": LAST_DECISION,
    "unique-literal": UNIQUE_LITERAL,
    "asserting-current": ASSERTING_CURRENT,
    "asserting-any": ASSERTING_ANY,
}
_BACKJUMPS = {"earliest": EARLIEST, "latest": LATEST, "root": ROOT}
_STEPS = {
    "units": UNITS,
    "saturate": SATURATION,
    "non-implying": NON_IMPLYING,
    "non-implied": NON_IMPLIED,
    "gcd": GCD,
    "cardinality": TO_CARDINALITY,
    "self-subsume": SELF_SUBSUME,
}
_CONTINUATIONS = {
    "off": OFF,
    "never-weaken": NEVER_WEAKEN,
    "weaken-any": WEAKEN_ANY,
    "weaken-ordered": WEAKEN_ORDERED,
}
_ENDINGS = {"bjlevel": UNTIL_BACKJUMP, "toplevel": UNTIL_TOP, "highlevel": UNTIL_HIGH}
_ARCS = {"off": NO_ARCS, "backjump": ARCS_BACKJUMP, "minimize": ARCS_MINIMIZE}
_WEIGHTS = {
    "one": BUMP_ONE,
    "degree": BUMP_DEGREE,
    "coefficient": BUMP_COEFFICIENT,
    "degree-ratio": BUMP_DEGREE_RATIO,
    "coefficient-ratio": BUMP_COEFFICIENT_RATIO,
    "cardinality-degree": BUMP_CARDINALITY,
}
_SCOPES = {
    "all": ALL,
    "assigned": ASSIGNED,
    "falsified": FALSIFIED,
    "falsified-propagated": FALSIFIED_PROPAGATED,
    "effective": EFFECTIVE,
    "effective-propagated": EFFECTIVE_PROPAGATED,
}
_POLICIES = {
    "size": SIZE,
    "degree": DEGREE,
    "degree-size": DEGREE_SIZE,
    "slack": SLACK,
    "lbd-a": LBD_A,
    "lbd-s": LBD_S,
    "lbd-d": LBD_D,
    "lbd-f": LBD_F,
    "lbd-e": LBD_E,
    "activity": ACTIVITY,
    "never": NEVER,
    "luby": LUBY,
    "picosat": PICOSAT,
    "alternate": LBD_F,  # in its focused mode
}


class Settings:
    if not cython.compiled:
        seed: Bits
        resolution: Bit
        reduction: Choice
        reduce_reason: Bit
        reduce_conflict: Bit
        reduce_always: Bit
        divisor: Choice
        saturate_reduced: Bit
        stop: Choice
        backjump: Choice
        simplify_reason: vector[Choice]
        simplify_conflict: vector[Choice]
        simplify_learned: vector[Choice]
        minimize_clauses: Bit
        overflow_to_cardinality: Bit
        coefficient_limit: Coef
        best_conflict: Bit
        switch_to_reason: Bit
        continue_analysis: Choice
        continue_until: Choice
        inverse_arcs: Choice
        remove_irrelevant: Bit
        bump_weight: Choice
        bump_scope: Choice
        variable_decay: Real
        delete_by: Choice
        delete_interval: Count
        restart: Choice
        restart_unit: Count
        alternates: Bit

    def __init__(self, options: Mapping[str, Any]) -> None:
        self.update(options)

    def update(self, options: Mapping[str, Any]) -> None:
        self.seed = options["seed"]
        self.resolution = options["analysis"] == "resolution"
        self.reduction = _REDUCTIONS[options["reduction"]]
        self.reduce_reason = options["reduction_side"] != "conflict"
        self.reduce_conflict = options["reduction_side"] != "reason"
        self.reduce_always = options["reduce_when"] == "always"
        self.divisor = _DIVISORS[options["divisor"]]
        self.saturate_reduced = options["saturate_reduced"]
        self.stop = _STOPS[options["stop"]]
        self.backjump = _BACKJUMPS[options["backjump"]]
        self.simplify_reason = _steps(options["simplify_reason"])
        self.simplify_conflict = _steps(options["simplify_conflict"])
        self.simplify_learned = _steps(options["simplify_learned"])
        self.minimize_clauses = options["minimize_clauses"]
        self.overflow_to_cardinality = options["overflow"] == "cardinality"
        self.coefficient_limit = 2 ** options["coefficient_bits"] - 1
        self.best_conflict = options["conflict_choice"] == "best"
        self.switch_to_reason = options["conflicting_reason"] == "switch"
        self.continue_analysis = _CONTINUATIONS[options["continue_analysis"]]
        self.continue_until = _ENDINGS[options["continue_until"]]
        self.inverse_arcs = _ARCS[options["inverse_arcs"]]
        self.remove_irrelevant = options["irrelevant_literals"] == "remove"
        self.bump_weight = _WEIGHTS[options["bump_weight"]]
        self.bump_scope = _SCOPES[options["bump_scope"]]
        self.variable_decay = options["variable_decay"]
        self.delete_by = _POLICIES[options["delete_by"]]
        self.delete_interval = options["delete_interval"]
        self.restart = _POLICIES[options["restart"]]
        self.restart_unit = options["restart_unit"]
        self.alternates = options["restart"] == "alternate"


def _steps(names: tuple[str, ...]) -> Any:
    return [_STEPS[name] for name in names]

"""The options as machine values. Their names are resolved here, once.

A new field goes at the end, where it moves nothing that the other compiled modules use.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from cutwise._base.options.table import REDUCTIONS
from cutwise._engine.settings.choices import (
    ArcUse,
    Backjump,
    BumpScope,
    BumpWeight,
    ChooseReduction,
    Continuation,
    ContinueUntil,
    Divisor,
    Policy,
    Reduction,
    Stop,
    Tidying,
    WeakenUp,
)
from cutwise._native.library import vector
from cutwise._native.markers import for_python
from cutwise._native.types import Bit, Bits, Choice, Coef, Count, Real


@for_python
class Settings:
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
    vivifies: Bit
    continue_measure: Choice  # the policy that ends deeper analysis, or NEVER
    longest_backjump: Count
    weaken_up: Choice
    cancels_partly: Bit
    choose_reduction: Choice
    widens_clauses: Bit

    def __init__(self, options: Mapping[str, Any]) -> None:
        self.seed = options["seed"]
        self.resolution = options["analysis"] == "resolution"
        is_fixed = options["reduction"] in REDUCTIONS
        self.reduction = _member(Reduction, options["reduction"] if is_fixed else "partial-round")
        self.choose_reduction = _member(ChooseReduction, "never" if is_fixed else options["reduction"])
        self.reduce_reason = options["reduction_side"] != "conflict"
        self.reduce_conflict = options["reduction_side"] != "reason"
        self.reduce_always = options["reduce_when"] == "always"
        self.divisor = _member(Divisor, options["divisor"])
        self.saturate_reduced = options["saturate_reduced"]
        self.stop = _member(Stop, options["stop"])
        self.backjump = _member(Backjump, options["backjump"])
        self.simplify_reason = _steps(options["simplify_reason"])
        self.simplify_conflict = _steps(options["simplify_conflict"])
        self.simplify_learned = _steps(options["simplify_learned"])
        self.minimize_clauses = options["minimize_clauses"]
        self.overflow_to_cardinality = options["overflow"] == "cardinality"
        self.coefficient_limit = 2 ** options["coefficient_bits"] - 1
        self.best_conflict = options["conflict_choice"] == "best"
        self.switch_to_reason = options["conflicting_reason"] == "switch"
        self.continue_analysis = _member(Continuation, options["continue_analysis"])
        is_by_level = options["continue_until"].endswith("level")
        self.continue_until = _member(ContinueUntil, options["continue_until"] if is_by_level else "bjlevel")
        self.continue_measure = _member(Policy, "never" if is_by_level else options["continue_until"])
        self.longest_backjump = options["longest_backjump"]
        self.weaken_up = _member(WeakenUp, options["weaken_up"])
        self.cancels_partly = options["cancellation"] == "partial"
        self.widens_clauses = options["detect_cardinality"] == "search"
        self.inverse_arcs = _member(ArcUse, options["inverse_arcs"])
        self.remove_irrelevant = options["irrelevant_literals"] == "remove"
        self.bump_weight = _member(BumpWeight, options["bump_weight"])
        self.bump_scope = _member(BumpScope, options["bump_scope"])
        self.variable_decay = options["variable_decay"]
        self.delete_by = _member(Policy, options["delete_by"])
        self.delete_interval = options["delete_interval"]
        self.vivifies = options["vivification"]
        self.restart_unit = options["restart_unit"]
        self.alternates = options["restart"] == "alternate"
        self.restart = _member(Policy, "lbd-f" if self.alternates else options["restart"])  # when focused


def _steps(names: tuple[str, ...]) -> Any:
    return [_member(Tidying, name) for name in names]


def _member(choices: Any, name: str) -> Any:
    return choices[name.upper().replace("-", "_")]

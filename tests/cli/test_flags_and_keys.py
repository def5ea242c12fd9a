"""Every command, flag and key of the output. A release may add to these lists, and never take from them."""

import csv
import json
from importlib import import_module
from pathlib import Path

import pytest

from cutwise._base.options import TABLE
from cutwise._base.presets import PRESETS
from cutwise._cli.main import COMMANDS
from cutwise._cli.parser import Parser, flag_of

RUNS = "--time-limit --memory-limit --jobs --cluster --quiet --out --preset --options"
FLAGS = {
    "solve": """--time-limit --conflict-limit --proof --cluster --save-options --json --quiet --verbose
        --sat-exit-codes --preset --options""",
    "check": "",
    "explain": "--conflicts --decide --full --html --time-limit --preset --options",
    "convert": "--to --rescale",
    "generate": "--seed --encoding --graph",
    "compare": f"{RUNS} --conflict-limit --grid --solver",
    "tune": f"{RUNS} --budget --trials --hold-back --vary",
}
WITH_OPTIONS = {"solve", "explain", "tune"}
KEYS = "status objective bound values options statistics"
STATISTICS = """seconds conflicts decisions propagations cancellations restarts deleted_rows overflows
    improved_backjumps extra_cancellations detected_cardinalities inverse_arc_backjumps irrelevant_literals
    cores lp_solves lp_pivots lp_nodes lp_conflicts cuts reduced_cost_fixings removed_rows
    tightened_rows probed_units merged_cliques dominated_variables symmetries linear_work core_guided_work
    lp_work local_search_work annealing_work neighbourhood_work symmetry_work shared_rows work"""
OPTIONS = """analysis reduction reduction_side reduce_when divisor saturate_reduced stop backjump
    simplify_reason simplify_conflict simplify_learned minimize_clauses overflow coefficient_bits
    conflict_choice conflicting_reason continue_analysis continue_until inverse_arcs irrelevant_literals
    detect_cardinality tightening probing dominance clique_merging core_guided alternate_analysis lp cuts
    reduced_cost_fixing local_search annealing neighbourhood_search symmetry_breaking dominant_row
    warm_up turn_work threads bump_weight bump_scope variable_decay delete_by delete_interval cheap_phases
    restart restart_unit seed"""
PRESET_NAMES = """default sat4j-gr sat4j-gr-tuned sat4j-rs sat4j-rs-tuned sat4j-partial-rs
    sat4j-partial-rs-tuned sat4j-resolution sat4j-both roundingsat1 roundingsat2"""
COLUMNS = "instance family configuration verdict status seconds objective conflicts cancellations work note"
RUN_KEYS = "key instance configuration verdict status seconds has_solution objective statistics note"


@pytest.mark.parametrize("command", sorted(COMMANDS.keys() | FLAGS.keys()))
def test_the_flags(command):
    parser = Parser(command, COMMANDS[command])
    import_module(f"cutwise._cli.{command}").declare(parser)
    options = [flag_of(option.name) for option in TABLE if command in WITH_OPTIONS]
    assert parser._option_string_actions.keys() == {"-h", "--help", *FLAGS[command].split(), *options}


def test_the_presets():
    assert list(PRESETS) == PRESET_NAMES.split()


def test_the_keys_of_an_answer(cutwise):
    answer = json.loads(cutwise("choose.opb --json --time-limit 30").out)
    assert list(answer) == KEYS.split()
    assert list(answer["options"]) == OPTIONS.split()
    assert answer["statistics"].keys() == set(STATISTICS.split())


def test_the_keys_of_a_comparison(cutwise):
    assert cutwise("compare choose.opb --time-limit 30 --quiet").code == 0
    assert next(csv.reader(Path("comparison/runs.csv").read_text().splitlines())) == COLUMNS.split()
    header, run = map(json.loads, Path("comparison/results.jsonl").read_text().splitlines())
    assert (header, list(run)) == ({"format": "cutwise-compare", "version": 1}, RUN_KEYS.split())

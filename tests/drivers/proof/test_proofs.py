"""VeriPB accepts our proofs, with the answer that we gave, and rejects false ones."""

import json
import random
import resource
import subprocess
import sys
from pathlib import Path

import pytest
from proving import solve_and_verify

import cutwise
from cutwise import Status
from support import (
    WIDTHS,
    Problem,
    Row,
    brute_force,
    pigeonhole,
    planted_problem,
    random_assumptions,
    random_problem,
    seeds,
)
from support.veripb import verdict


def command(*words, **arguments):
    line = [sys.executable, "-m", "cutwise", "solve", "--time-limit", "60", *map(str, words)]
    return subprocess.run(line, capture_output=True, text=True, check=False, **arguments)


def pigeon_clauses(holes):
    rows = [[p * holes + h + 1 for h in range(holes)] for p in range(holes + 1)]
    pairs = [[-a[h], -b[h]] for h in range(holes) for i, a in enumerate(rows) for b in rows[:i]]
    return rows + pairs


@pytest.mark.parametrize("bits", WIDTHS)
def test_random_problems(veripb, tmp_path, bits):
    for seed in seeds(12):
        problem = random_problem(seed, bits)
        _, result = solve_and_verify(problem, tmp_path, seed=seed)
        truth = brute_force(problem)
        assert (result.status is not Status.UNSATISFIABLE, result.objective) == (
            truth.satisfiable,
            truth.optimum,
        )


@pytest.mark.parametrize("bits", WIDTHS)
def test_longer_searches_with_deletion(veripb, tmp_path, bits):
    problem, planted = planted_problem(bits, bits, 30, optimise=True)
    _, result = solve_and_verify(problem, tmp_path, delete_interval=10, restart_unit=5, conflict_limit=1000)
    assert result.bound <= problem.cost(planted)


@pytest.mark.parametrize("conflict_limit", [0, 3, 20])
def test_bounds_reached_at_a_limit(veripb, tmp_path, conflict_limit):
    problem, _ = planted_problem(5, 12, 60, optimise=True)
    _, result = solve_and_verify(problem, tmp_path, conflict_limit=conflict_limit, preset="roundingsat2")
    assert result.status in (Status.UNKNOWN, Status.SATISFIABLE)


def test_no_conclusion_at_a_limit(veripb, tmp_path):
    _, result = solve_and_verify(pigeonhole(9, 8), tmp_path, conflict_limit=2, preset="roundingsat2")
    assert result.status is Status.UNKNOWN


def test_cnf_with_repeats_and_tautologies(veripb, tmp_path):
    clauses = [[1, -1, 2], *([*clause, clause[0]] for clause in pigeon_clauses(5))]
    path = tmp_path / "pigeons.cnf"
    path.write_text(f"p cnf 30 {len(clauses)}\n" + "".join(f"{' '.join(map(str, c))} 0\n" for c in clauses))
    assert "s UNSATISFIABLE" in command(path, "--proof", tmp_path / "proof").stdout
    assert verdict(path, tmp_path / "proof") == "UNSATISFIABLE"


def test_names_and_an_objective_offset(veripb, tmp_path):
    path = tmp_path / "named.opb"
    path.write_text("min: +3 ~tea[1] -2 cake +4 jam +10 ;\n+1 ~tea[1] +1 jam = 1 ;\n+1 cake -1 jam <= 0 ;\n")
    assert json.loads(command(path, "--json", "--proof", tmp_path / "proof").stdout)["objective"] == 12
    assert verdict(path, tmp_path / "proof") == "BOUNDS 12 <= obj <= 12"


def test_an_altered_step_is_rejected(veripb, tmp_path):
    solve_and_verify(pigeonhole(6, 5), tmp_path, preset="roundingsat2")
    proof = tmp_path / "proof.pbp"
    lines = proof.read_text().splitlines()
    first = next(number for number, line in enumerate(lines) if line.startswith("pol"))
    lines[first] = f"pol {lines[first].split()[1]};"
    proof.write_text("\n".join(lines) + "\n")
    assert verdict(tmp_path / "problem.opb", proof).startswith("REJECTED")


def test_a_looser_problem_is_rejected(veripb, tmp_path):
    problem = pigeonhole(6, 5)
    solve_and_verify(problem, tmp_path)
    looser = problem._replace(rows=[problem.rows[0]._replace(bound=0), *problem.rows[1:]])
    (tmp_path / "looser.opb").write_text(looser.opb())
    assert verdict(tmp_path / "looser.opb", tmp_path / "proof.pbp").startswith("REJECTED")


def test_a_cost_that_no_solution_has_is_rejected(veripb, tmp_path):
    problem = Problem(3, [Row([(1, 1), (1, 2), (1, 3)], ">=", 2)], [(5, 1), (6, 2), (7, 3)])
    solve_and_verify(problem, tmp_path)
    proof = tmp_path / "proof.pbp"
    proof.write_text(proof.read_text().replace("BOUNDS 11", "BOUNDS 10").replace(" 11 :", " 10 :"))
    assert verdict(tmp_path / "problem.opb", proof).startswith("REJECTED")


@pytest.mark.parametrize("bits", [2, 20, 100])
def test_logging_does_not_change_the_search(tmp_path, bits):
    path = tmp_path / "problem.opb"
    path.write_text(planted_problem(1, bits, 40, optimise=True)[0].opb())
    runs = [
        cutwise.read(path).solve(conflict_limit=3000, preset="roundingsat2", proof=proof).statistics
        for proof in (None, tmp_path / "proof")
    ]
    assert runs[0]["conflicts"] > 10
    assert {**runs[0], "seconds": 0} == {**runs[1], "seconds": 0}


@pytest.fixture
def pigeons(tmp_path):
    path = tmp_path / "pigeons.opb"
    path.write_text(pigeonhole(40, 39).opb())
    return path


def test_an_unwritable_path(pigeons, tmp_path):
    done = command(pigeons, "--proof", tmp_path / "missing" / "proof")
    assert done.returncode == 1
    assert "missing/proof: cannot write: No such file or directory" in done.stderr
    assert "s UNSAT" not in done.stdout


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_device(pigeons):
    solver = cutwise.Solver(cutwise.read(pigeons))
    with pytest.raises(cutwise.Error, match="No space left"):
        solver.solve(proof="/dev/full")
    assert solver.solve(conflict_limit=1000).status is Status.UNSATISFIABLE


def test_a_disk_that_fills_keeps_the_old_file(pigeons, tmp_path):
    proof = tmp_path / "proof"
    proof.write_text("old")
    cutwise.read(pigeons)  # an editable install must not rebuild under the limit
    done = command(
        pigeons, "--proof", proof, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))
    )
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert "proof: cannot write" in done.stderr
    assert proof.read_text() == "old"
    assert sorted(tmp_path.iterdir()) == [pigeons, proof]


def test_the_problem_is_not_overwritten(pigeons):
    text = pigeons.read_text()
    assert "is the problem file" in command(pigeons, "--proof", pigeons).stderr
    assert pigeons.read_text() == text


def test_a_solution_is_all_that_its_proof_holds(veripb, tmp_path):
    path = tmp_path / "planted.opb"
    path.write_text(planted_problem(2, 6, 60)[0].opb())
    answer = json.loads(command(path, "--json", "--proof", tmp_path / "proof").stdout)
    assert answer["statistics"]["conflicts"]
    assert len((tmp_path / "proof").read_text().splitlines()) == 5
    assert verdict(path, tmp_path / "proof") == "SATISFIABLE"


@pytest.mark.parametrize("threads", [1, 3])
def test_answers_under_assumptions(veripb, tmp_path, threads):
    for seed in range(30):
        problem = random_problem(seed, 5)
        assumed = random_assumptions(random.Random(seed), problem) or [1]
        _, result = solve_and_verify(problem, tmp_path, assumed, threads=threads, warm_up=0, turn_work=300)
        truth = brute_force(problem, assumed)
        assert (result.status is not Status.UNSATISFIABLE, result.objective) == (
            truth.satisfiable,
            truth.optimum,
        )

"""Races Cutwise against its peers under the referee, and tabulates the runs."""

import argparse
import csv
import shlex
import shutil
import statistics
import subprocess
import sys
from pathlib import Path

from benchmarks.markdown import print_table
from benchmarks.shuffle import shuffle_folder

RESULTS = Path("build/race")
COMMANDS = {"cadical": "cadical -q -f {}"}  # the peers that the referee does not know by name
Run = dict[str, str]  # a row of the referee's table


def entrants(folder: Path, arguments: argparse.Namespace) -> list[str]:
    """CaDiCaL reads only CNF, so it sits out the folders that have none."""
    peers = [peer for peer in arguments.peers if peer != "cadical" or any(folder.glob("*.cnf*"))]
    named = [f"{peer}={COMMANDS[peer]}" if peer in COMMANDS else peer for peer in peers]
    return [f"cutwise={shlex.quote(arguments.cutwise)} solve {{}}", *named]


def instances(name: str, arguments: argparse.Namespace) -> Path:
    folder: Path = arguments.shared / "suite" / name
    if arguments.shuffle is None:
        return folder
    shuffled = RESULTS / f"shuffled-{name}"
    shuffle_folder(folder, shuffled, arguments.shuffle)
    return shuffled


def race(folder: Path, arguments: argparse.Namespace) -> list[Run]:
    table = RESULTS / f"{folder.name}.csv"
    table.unlink(missing_ok=True)
    command = [sys.executable, arguments.shared / "referee/race.py", folder]
    command += [f"--solver={solver}" for solver in entrants(folder, arguments)]
    command += [f"--{name}={getattr(arguments, name)}" for name in ("limit", "jobs", "match")]
    # The referee's exit status also reports a peer's wrong answer, so the table is what counts.
    subprocess.run([*command, f"--csv={table}"], stdout=sys.stderr, check=False)
    if not table.exists():
        sys.exit(f"The referee did not finish the race on {folder}.")
    with table.open(newline="") as file:
        return list(csv.DictReader(file))


def summary(solver: str, runs: list[Run], limit: float) -> list[str]:
    """As the referee does, charge twice the limit for a miss and shift the mean by one second."""
    own = [run for run in runs if run["solver"] == solver]
    verdicts = [run["verdict"] for run in own]
    charged = [float(run["seconds"]) if run["verdict"] == "solved" else 2 * limit for run in own]
    mean = statistics.geometric_mean(seconds + 1 for seconds in charged) - 1
    return [solver, *(str(verdicts.count(kind)) for kind in ("solved", "failed", "wrong")), f"{mean:.2f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shared", type=Path, required=True)
    parser.add_argument("--cutwise", required=True)
    parser.add_argument("--folders", nargs="+", required=True)
    parser.add_argument("--peers", nargs="*", required=True)
    parser.add_argument("--limit", type=float, required=True)
    parser.add_argument("--jobs", type=int, required=True)
    parser.add_argument("--match", required=True)
    parser.add_argument("--shuffle", type=int, metavar="SEED", help="race on shuffled copies")
    arguments = parser.parse_args()
    if missing := [peer for peer in arguments.peers if peer in COMMANDS and not shutil.which(peer)]:
        sys.exit(f"{missing[0]} is not on the path.")
    RESULTS.mkdir(parents=True, exist_ok=True)
    wrong = []
    for name in arguments.folders:
        folder = instances(name, arguments)
        runs = race(folder, arguments)
        print_table(
            f"{folder.name}: {len({run['instance'] for run in runs})} instances, {arguments.limit:g} s each",
            ["solver", "solved", "failed", "wrong", "geometric mean time (s)"],
            [summary(name, runs, arguments.limit) for name in dict.fromkeys(run["solver"] for run in runs)],
        )
        wrong += [run["instance"] for run in runs if (run["solver"], run["verdict"]) == ("cutwise", "wrong")]
    if wrong:
        sys.exit(f"Cutwise gave a wrong answer on: {', '.join(wrong)}")


if __name__ == "__main__":
    main()

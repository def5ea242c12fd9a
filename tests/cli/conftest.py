"""Running the command, in this process where that will do and as a child where it will not."""

import subprocess
import sys
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

import pytest

from cutwise._cli.main import main


class Finished(NamedTuple):
    code: int
    out: str
    err: str

    def lines(self, kind):
        return [line[2:] for line in self.out.splitlines() if line.split()[0] == kind]


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    """Each test runs in a folder that holds these problems."""
    monkeypatch.chdir(tmp_path)
    # Two of three, at costs 4, 1 and 2: the optimum is x2 and x3, at 3.
    Path("choose.opb").write_text("min: +4 x1 +1 x2 +2 x3 ;\n+1 x1 +1 x2 +1 x3 >= 2 ;\n")
    Path("forced.cnf").write_text("p cnf 2 2\n1 0\n-1 -2 0\n")
    Path("impossible.opb").write_text("+1 x1 +1 x2 >= 2 ;\n+1 ~x1 +1 ~x2 >= 1 ;\n")
    # Leave out as few of 16 pigeons as 15 holes allow. Solutions are easy, and the proof is out of reach.
    pigeons = [[f"x{16 * pigeon + place + 1}" for place in range(16)] for pigeon in range(16)]
    *holes, left_out = zip(*pigeons, strict=True)
    rows = ["min: " + " ".join(f"+1 {x}" for x in left_out)]
    rows += [" ".join(f"+1 {x}" for x in pigeon) + " >= 1" for pigeon in pigeons]
    rows += [f"+1 ~{x} +1 ~{y} >= 1" for hole in holes for x, y in combinations(hole, 2)]
    Path("endless.opb").write_text("".join(f"{row} ;\n" for row in rows))


@pytest.fixture
def cutwise(capsys):
    digits = sys.get_int_max_str_digits()
    yield lambda command: Finished(main(command.split()), *capsys.readouterr())
    sys.set_int_max_str_digits(digits)


class Child(subprocess.Popen):
    def finish(self):
        """Standard input stays open, so that a stalled read stays stalled."""
        self.wait(timeout=60)
        out, err = (stream.read().decode() if stream and not stream.closed else "" for stream in self.outputs)
        return Finished(self.returncode, out, err)

    @property
    def outputs(self):
        return self.stdout, self.stderr


@pytest.fixture
def start():
    children = []

    def start_child(command, **arguments):
        pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
        children.append(Child([sys.executable, "-m", "cutwise", *command.split()], **pipes | arguments))
        return children[-1]

    yield start_child
    for child in children:
        with child:
            child.kill()

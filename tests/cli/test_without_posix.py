"""The paths that Windows takes, run here with what it lacks taken away."""

import json
import subprocess
import sys
from pathlib import Path

import psutil

PRELUDE = """
import os, signal, subprocess, sys, psutil
sys.modules["fcntl"] = sys.modules["resource"] = None
for name in "killpg", "sched_getaffinity", "fork":
    vars(os).pop(name, None)
for name in "setitimer", "alarm", "SIGALRM", "SIGHUP", "SIGXCPU", "SIGPIPE":
    vars(signal).pop(name, None)
from cutwise._cli.main import main
"""


def run(*words, setup=""):
    command = [sys.executable, "-c", f"{PRELUDE}{setup}\nsys.exit(main())", *words]
    return subprocess.run(command, capture_output=True, text=True, timeout=100, check=False)


def test_the_time_limit_ends_a_reading_that_never_would():
    setup = (
        "import cutwise._cli.solve as solve\ndef endless(*_, **__):\n  while True: pass\nsolve.read = endless"
    )
    done = run("solve", "choose.opb", "--time-limit", "0.5", "--json", setup=setup)
    assert (done.returncode, json.loads(done.stdout)["status"]) == (0, "unknown")


def test_a_comparison_ends_a_solver_and_its_children():
    Path("idle.sh").write_text("sleep 300 &\necho $! > child\nwait\n")
    done = run("compare", "choose.opb", "--solver", "idle=sh idle.sh", "--time-limit", "0.5")
    assert done.returncode == 0 and "0/1" in done.stdout, done.stderr
    pid = int(Path("child").read_text())
    assert not psutil.pid_exists(pid) or psutil.Process(pid).status() == psutil.STATUS_ZOMBIE

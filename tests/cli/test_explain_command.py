"""`cutwise explain`, as text and as a page in a real browser."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path
from urllib.parse import unquote

import pytest

from support.families import pigeonhole

ROOT = Path(__file__).parents[2]
PAPER = "explain pigeons.opb --preset sat4j-gr"
# Presses keys and buttons, and leaves what the page showed after each in its body.
DRIVER = """<script>
const seen = [], note = () => seen.push(["action", "conflict", "source"].map((id) => byId(id).textContent));
const press = (key) => dispatchEvent(new KeyboardEvent("keydown", { key }));
note();
for (const act of ["ArrowRight", "forward", "ArrowLeft", "End", "ArrowRight", "back"]) {
  byId(act) ? byId(act).click() : press(act);
  note();
}
document.body.textContent = encodeURIComponent(JSON.stringify([seen, document.querySelectorAll("i").length]));
</script>"""


@pytest.fixture(autouse=True)
def _pigeons(_files, monkeypatch):
    monkeypatch.setenv("COLUMNS", "110")
    shutil.copy(ROOT / "examples" / "pigeons.opb", ".")


def titles(finished):
    return re.findall(r"^Conflict (\d+)", finished.out, re.MULTILINE)


def test_the_example_in_the_manual(cutwise):
    command, shown = re.search(
        r"\$ cutwise (.*?)\n(.*?)```", (ROOT / "docs/explain.md").read_text(), re.S
    ).groups()
    assert cutwise(command.replace("examples/", "")).out == shown
    assert "Learned: ~p11 + ~p12 + ~p21 + ~p22 + p33 + p43 >= 4" in shown
    assert "Backjump to level 2, where the learned row propagates ~p21, ~p22." in shown


def test_going_on_shows_each_lower_level(cutwise):
    out = cutwise(f"{PAPER} --continue-analysis weaken-any").out
    assert "go on past level 2" in out and "no solution is left" in out


@pytest.mark.parametrize(
    ("wanted", "numbers"), [("2", "2"), ("1,3-4", "134"), ("4-", "45"), ("all", "12345"), ("99", "")]
)
def test_choosing_conflicts(cutwise, wanted, numbers):
    Path("seven.opb").write_text(pigeonhole(7, 6).opb())
    assert titles(cutwise(f"explain seven.opb --preset sat4j-gr --conflicts {wanted}")) == list(numbers)


def test_decisions_are_forced_in_order(cutwise):
    out = cutwise(f"{PAPER} --conflicts 1 --decide=-p43,p32,~p21").out
    assert re.findall(r"(\S+) +decided", out)[:2] == ["~p43", "p32"]


def test_a_large_analysis_is_cut_down_unless_full(cutwise):
    Path("large.opb").write_text(pigeonhole(16, 15).opb())
    short, full = (cutwise(f"explain large.opb --conflicts 1{flag}").out for flag in ("", " --full"))
    assert "these 30 matter most" in short and "more]" in short
    assert "matter most" not in full and "more]" not in full


def test_a_problem_without_conflicts_says_so(cutwise):
    assert (
        cutwise("explain forced.cnf").out == "Satisfiable after 0 conflicts. There is no analysis to show.\n"
    )


@pytest.mark.parametrize(
    ("flags", "code", "message"),
    [
        ("--conflicts 0", 2, "expected numbers from 1"),
        ("--conflicts 3-2", 2, "not '3-2'"),
        ("--decide p99 --html page.html", 2, "no variable 'p99'"),
        ("--decide p11,~p11", 2, "both true and false"),
        ("--html pigeons.opb", 1, "is the problem file"),
        ("--html absent/page.html", 1, "cannot write"),
    ],
)
def test_bad_usage(cutwise, flags, code, message):
    finished = cutwise(f"{PAPER} {flags}")
    assert (finished.code, finished.out) == (code, "") and message in finished.err
    assert not list(Path().glob("page*"))


def test_the_page_steps_both_ways_and_keeps_names_as_text(cutwise):
    Path("<i>").write_text(Path("pigeons.opb").read_text())
    assert cutwise("explain <i> --preset sat4j-gr --html page.html").code == 0
    page = Path("page.html").read_text()
    assert "<i>" not in page and not re.search(r"src=|href=|@import", page)
    browser = shutil.which("chromium") or shutil.which("google-chrome") or pytest.skip("needs Chromium")
    Path("page.html").write_text(page.replace("</body>", DRIVER))
    flags = ["--headless", "--no-sandbox", "--disable-background-networking", "--user-data-dir=profile"]
    command = [browser, *flags, "--dump-dom", Path("page.html").resolve().as_uri()]
    plain = os.environ | {"LD_PRELOAD": ""}  # the browser hangs under the checked build's sanitizer
    dom = subprocess.run(command, capture_output=True, text=True, timeout=120, check=True, env=plain).stdout
    seen, injected = json.loads(unquote(re.search(r"<body>(\S*)", dom)[1].partition("<")[0]))
    actions, rows, sources = zip(*seen, strict=True)
    reason, learn = "Reason of p41", "Learn and backjump"
    assert actions == ("Conflict", reason, "Cancel p41", reason, learn, "Conflict", learn)
    assert rows[0] == rows[3] != rows[2]
    assert (sources[0], injected) == ("<i>", 0)

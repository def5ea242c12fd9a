"""The Python in the README, the manual and examples/ runs, and gives the right answers.

The blocks of a page run in order and share their names. One with `>>>` is a doctest. Any other must
print what its `print(...)  # comments` say, or what stands in a text block after the word "prints:".
"""

import copy
import doctest
import io
import re
import runpy
import shutil
from contextlib import redirect_stdout
from itertools import pairwise, product
from pathlib import Path
from textwrap import dedent
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest

from support.veripb import verdict

ROOT = Path(__file__).parents[2]
DOCS = ROOT / "docs"
FRAGMENTS = {"architecture.md", "compiled-python.md"}  # these quote the engine's source
FENCE = re.compile(r"^( *)```(?P<language>\w*)[^\n]*\n(?P<code>.*?)^\1```$", re.MULTILINE | re.DOTALL)
OUTPUT = re.compile(r"\n\n(?:[^`\n].*\n|`[^`].*\n)*.*prints:\n\n```text\n((?:.*\n)*?)```")
ENDINGS = {  # small enough to work out without a solver
    "job_shop": "all done after 11 hours",
    "rota": "weight of the wishes refused: 2",  # Saturday needs two of four, and three want it off
    "upgrade": "install api 1, web 2, json 1",
    "auction": "Ana bids 70 and pays 50\nBen bids 60 and pays 40",
    "sudoku": "2 8 7 4 1 9 6 3 5\n3 4 5 2 8 6 1 7 9\nno other solution",
    "configuration": """hold:
  rule: a large supply needs a large case
  rule: the supply covers the load
  wish: a small case
  wish: two graphics cards""",
}


@pytest.fixture(autouse=True)
def beside_the_examples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


def python_blocks(path):
    blocks = FENCE.finditer(path.read_text(encoding="utf-8"))
    return [b for b in blocks if b["language"] in ("python", "py", "pycon") or is_doctest(b)]


def is_doctest(block):
    return re.search(r"^ *>>> ", block["code"], re.MULTILINE)


def run_page(path):
    """Run the page's examples, check what they print, and return the names that they define."""
    names = {"__name__": "__main__"}
    for block in python_blocks(path):
        code, line = dedent(block["code"]), block.string.count("\n", 0, block.start("code"))
        if is_doctest(block):
            test = doctest.DocTestParser().get_doctest(code, {}, path.name, str(path), line)
            test.globs = names
            assert not doctest.DocTestRunner(verbose=False).run(test, clear_globs=False).failed
            continue
        with redirect_stdout(io.StringIO()) as printed:
            exec(compile("\n" * line + code, path, "exec"), names)
        shown = OUTPUT.match(block.string, block.end())
        promised = shown[1].splitlines() if shown else re.findall(r"^ *print\(.*  # (.*)", code, re.MULTILINE)
        if promised:
            assert printed.getvalue().splitlines() == promised, f"{path.name}:{line}"
    return names


PAGES = [path for path in sorted(DOCS.rglob("*.md")) if path.name not in FRAGMENTS and python_blocks(path)]


@pytest.mark.filterwarnings("ignore:.*PuLP 4.0:DeprecationWarning")
@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_the_manual(path):
    run_page(path)


def test_the_readme_prints_what_its_comments_say():
    assert run_page(ROOT / "README.md").keys() > {"cutwise"}


@pytest.mark.parametrize(
    "page",
    [
        "```python\n>>> 1 + 1\n3\n```\n",
        "- In a list:\n\n  ```pycon\n  >>> 1 + 1\n  3\n  ```\n",
        "```python\nprint(1 + 1)  # 3\n```\n",
        "```python\nprint(1 + 1)\n```\n\n`print` is built in.\nThis prints:\n\n```text\n3\n```\n",
    ],
)
def test_a_wrong_example_is_noticed(page):
    path = Path("page.md")
    path.write_text(page.replace("3", "2"))
    run_page(path)
    path.write_text(page)
    with pytest.raises(AssertionError):
        run_page(path)


@pytest.mark.parametrize("path", sorted(ROOT.glob("examples/*.py")), ids=lambda path: path.stem)
def test_an_example(path, capsys):
    runpy.run_path(str(path))
    assert capsys.readouterr().out.endswith(ENDINGS[path.stem] + "\n")


class Picture:
    """The rota that an SVG file shows, in the shape of a result."""

    objective = 2  # a request of the clash must go, and the least of them weighs 2

    def __init__(self, path, cafe):
        fills = {box.get("id"): box.get("fill") for box in ElementTree.parse(path).getroot()}
        self.worked = {key for key in cafe.works if fills["-".join(key)] != cafe.COLOURS["off"]}
        self.names = {cafe.works[key].name for key in self.worked}

    def __getitem__(self, variable):
        return variable.name in self.names


@pytest.mark.parametrize("path", [DOCS / "tutorial-rota.svg", Path("rota.svg")], ids=["committed", "drawn"])
def test_the_tutorials_picture_shows_a_best_rota(path):
    cafe = SimpleNamespace(**run_page(DOCS / "tutorial.md"))
    picture = Picture(path, cafe)
    assert path.read_text(encoding="utf-8").splitlines() == list(cafe.draw(picture))
    worked = picture.worked
    for day, shift in product(cafe.DAYS, cafe.SHIFTS):
        assert sum((person, day, shift) in worked for person in cafe.STAFF) == cafe.NEEDED[day]
    for person in cafe.STAFF:
        week = [(person, day, shift) in worked for day, shift in product(cafe.DAYS, cafe.SHIFTS)]
        assert sum(week) <= 4
        assert not any(this and following for this, following in pairwise(week))  # one a day, and rest
    assert worked & cafe.asked_off == {("Ana", "Sun", "late")}


def test_the_tutorials_clash_is_the_only_one():
    """So the page holds whichever way the search goes: without any one of its names, there is a rota."""
    names = {}
    for block in python_blocks(DOCS / "tutorial.md"):
        exec(block["code"], names)
        if "works" in names and not names["model"].rows:
            bare = copy.copy(names["model"])
    rows = names["generous"].rows
    assert len({entry.name for entry in rows} - {None}) == 23
    for name in names["generous"].conflicting_rows():
        rest = copy.copy(bare)
        for entry in rows:
            if entry.name != name:
                rest.add(entry.row, only_if=entry.conditions)
        assert rest.solve(), name


def test_the_tutorials_proof_is_verified(veripb):
    run_page(DOCS / "tutorial.md")
    found = verdict("rota.pbp.opb", "rota.pbp")
    assert found == "BOUNDS 2 <= obj <= 2"
    assert f"s VERIFIED {found}\n" in (DOCS / "tutorial.md").read_text(encoding="utf-8")


def translations(heading=None):
    """For each line of the tables, or of the one under a heading: their code and ours, as two lists."""
    page = (DOCS / "translating.md").read_text(encoding="utf-8")
    if heading:
        page = page.split(f"# {heading}\n")[1].split("\n#")[0]
    lines = re.findall(r"^\| (.*) \| (`.*) \|$", page, re.MULTILINE)
    return [[re.findall(r"`(.*?)`", cell) for cell in line] for line in lines]


def run_translation(ours):
    names = run_page(DOCS / "translating.md")
    exec("\n".join(ours), names)
    return names


def test_every_translation_runs():
    Path("problem.cnf").write_text("p cnf 2 1\n1 -2 0\n")
    lines = translations()
    assert len(lines) > 60
    for _, ours in lines:
        run_translation(ours)


def test_translated_constraints_have_the_solutions_that_cp_sat_finds():
    cp_model = pytest.importorskip("ortools.sat.python.cp_model")

    class Collector(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self):
            expected.add(tuple(self.value(variable) for variable in variables.values()))

    lines = translations("Constraints in CP-SAT")
    assert lines
    for theirs, ours in lines:
        model, solver, expected = cp_model.CpModel(), cp_model.CpSolver(), set()
        variables = {name: model.new_bool_var(name) for name in "abc"}
        variables |= {name: model.new_int_var(0, 3, name) for name in "xyz"}
        exec("\n".join(theirs), {"model": model, **variables})
        solver.parameters.enumerate_all_solutions = True
        solver.parameters.num_workers = 1
        solver.solve(model, Collector())
        names = run_translation(ours)
        found = {tuple(result[names[name]] for name in variables) for result in names["solver"].solutions()}
        assert found and found == expected, ours

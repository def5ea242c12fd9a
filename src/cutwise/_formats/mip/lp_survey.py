"""Surveys an LP file. HiGHS judges the syntax, so this only has to be right about text that it accepts."""

from __future__ import annotations

import re
from collections import defaultdict
from fractions import Fraction

from cutwise._formats.mip.numbers import UNSIGNED, require_exact
from cutwise._formats.mip.survey import OBJECTIVE, Survey
from cutwise._formats.words import Malformed

SECTION = re.compile(
    r"""\s*(?:
      (?P<objective>(?:min|max)(?:imi[sz]e|imum)?)
    | (?P<rows>subject\s+to|such\s+that|st\.?|s\.t\.?)
    | (?P<bounds>bounds?)
    | (?P<binaries>bin|binary|binaries)
    | (?P<other>gen|generals?|integers?|semis?|semi-continuous|sos|end)
    )(?!\S)(?!\s*:)""",
    re.IGNORECASE | re.VERBOSE | re.ASCII,
)
NAME = r"[^\s0-9.+\-*^<>=:\[\]][^\s+\-*^<>=:\[\]]*"
TERM = re.compile(rf"(?=\S)([-+\s]*)({UNSIGNED})?[\s*]*({NAME})?", re.ASCII)
LABEL = re.compile(r"\s*[^\s:]+\s*:", re.ASCII)
RELATION = re.compile(r"[<>=]+")
OPERAND = re.compile(r"[^-+\s<>=]", re.ASCII)
SUBSCRIPTS = re.compile(r"(?<=\w)(?:\[[^\s\[\]]*\])+")  # as Gurobi writes names; HiGHS refuses them
BRACKETS, STAND_INS = "[]", "\ue000\ue001"


def survey_lp(text: str) -> Survey:
    survey = Survey()
    survey.disguises = dict(zip(map(ord, STAND_INS), BRACKETS, strict=True))
    disguise = str.maketrans(BRACKETS, STAND_INS)
    section, objective, objective_line = None, [], 0
    row: list[str] = []
    has_relation = False
    for number, whole in enumerate(text.split("\n"), 1):
        line = whole.partition("\\")[0]
        if "[" in line:
            line = SUBSCRIPTS.sub(lambda found: found[0].translate(disguise), line)
        survey.lines.append(line)
        if keyword := SECTION.match(line):
            section, line = keyword.lastgroup, line[keyword.end() :]
        if not line.strip():
            continue
        if section in ("objective", "rows") and "[" in line:
            raise Malformed("quadratic terms are not supported in LP; OPB has products of literals", number)
        if section == "objective":
            objective_line = objective_line or number
            objective.append(line)
        elif section == "rows":
            if not row:
                survey.row_lines.append(number)
            row.append(line)
            *before, last = RELATION.split(line)
            has_relation |= bool(before)
            if has_relation and OPERAND.search(last):
                _survey_row(survey, len(survey.row_lines) - 1, " ".join(row), survey.row_lines[-1])
                row, has_relation = [], False
        elif section == "bounds":
            _terms(line, number)
        elif section == "binaries":
            survey.binaries.update(line.split())
    survey.has_objective = _survey_row(survey, OBJECTIVE, " ".join(objective), objective_line)
    return survey


def _survey_row(survey: Survey, index: int, text: str, line: int) -> bool:
    """Add up exactly the constants and the repeated variables. Tells whether there is any term."""
    label = LABEL.match(text)
    left, *right = RELATION.split(text[label.end() if label else 0 :])
    _terms(" ".join(right), line)
    terms = _terms(left, line)
    names = {name for _, _, name in terms}
    if "" in names or len(names) < len(terms):
        sums: dict[str, Fraction] = defaultdict(Fraction)
        for signs, number, name in terms:
            sums[name] += (-1) ** signs.count("-") * Fraction(number or 1)
        survey.constants[index] = sums.pop("", Fraction(0))
        survey.sums[index] = sums
    return bool(terms)


def _terms(text: str, line: int) -> list[tuple[str, str, str]]:
    terms = [term for term in TERM.findall(text) if term[1] or term[2]]
    for number in {number for _, number, _ in terms if number}:
        require_exact(number, line)
    return terms

"""From LP or MPS text to a document: integers become bits, and each row is scaled to whole numbers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import ceil, floor, inf, lcm

from highspy import HighsLp, HighsVarType, MatrixFormat, ObjSense

from cutwise._base.encoding import Integer, cap_integer, new_literal, reserve_integer
from cutwise._base.problem import Objective, Problem, Relation, Term
from cutwise._base.units import Units
from cutwise._formats.document import Document, Format
from cutwise._formats.mip.highs import load
from cutwise._formats.mip.lp_survey import survey_lp
from cutwise._formats.mip.mps_survey import survey_mps
from cutwise._formats.mip.numbers import INFINITE, Number, recovered
from cutwise._formats.mip.survey import OBJECTIVE, Survey
from cutwise._formats.statement import Origin, Statement
from cutwise._formats.words import Malformed, quoted

LARGEST_TEXT = 1 << 30  # unlike the other formats, these are in memory as a whole
UNNAMED = "HiGHS_R"

Entries = list[tuple[Number, int | Integer]]


def read_mip(texts: Iterable[bytes], found: Format, source: str) -> Document:
    survey = (survey_lp if found is Format.LP else survey_mps)(_whole(texts))
    lp = load(survey, found)
    if lp.num_row_ != len(survey.row_lines) or len(lp.col_names_) != lp.num_col_:
        raise Malformed("the rows or variables cannot be told apart; is one named like a section?", 0)
    problem = Problem()
    variables = dict(_variables(problem, lp, survey))
    entries = _entries(lp, survey, variables)
    origins = list(_add_rows(problem, lp, survey, entries))
    statement = Statement(problem.row_count, origins=origins, unlike_checker=f"{found.name} files")
    for variable in variables.values():
        if not isinstance(variable, int):
            cap_integer(problem, variable)
    units = Units()
    if survey.has_objective:
        sign = -1 if lp.sense_ == ObjSense.kMaximize else 1
        constant = survey.constants[OBJECTIVE] if OBJECTIVE in survey.sums else recovered(lp.offset_)
        terms, offset, scale = _in_bits(entries[OBJECTIVE], constant)
        problem.objective = Objective([(sign * weight, literal) for weight, literal in terms], sign * offset)
        units = Units(sign < 0, scale)
    names = [name.translate(survey.disguises) for name in variables]
    return Document(problem, names, found, source, units, list(variables.values()), statement)


def _whole(texts: Iterable[bytes]) -> str:
    whole = bytearray()
    for text in texts:
        whole += text
        if len(whole) > LARGEST_TEXT:
            raise Malformed(f"more than {LARGEST_TEXT >> 20:,} MiB of LP or MPS text", 0)
    if b"\0" in whole:
        raise Malformed("a zero byte; is the file damaged?", 1 + whole.count(b"\n", 0, whole.index(0)))
    try:
        return whole.decode()
    except UnicodeDecodeError:
        return whole.decode("latin-1")  # a wrong guess changes only how names look


def _variables(problem: Problem, lp: HighsLp, survey: Survey) -> Iterator[tuple[str, int | Integer]]:
    kinds = lp.integrality_ or [HighsVarType.kContinuous] * lp.num_col_
    for name, kind, low, high in zip(lp.col_names_, kinds, lp.col_lower_, lp.col_upper_, strict=True):
        if name in survey.binaries:
            low, high = max(low, 0.0), min(high, 1.0)
        if cause := _objection(kind, low, high):
            raise Malformed(f"the variable {quoted(name.translate(survey.disguises).encode())} {cause}", 0)
        span = ceil(recovered(low)), floor(recovered(high))
        yield name, new_literal(problem) >> 1 if span == (0, 1) else reserve_integer(problem, *span)


def _objection(kind: HighsVarType, low: float, high: float) -> str | None:
    is_constant = kind == HighsVarType.kContinuous and low == high and float(low).is_integer()
    if kind != HighsVarType.kInteger and not is_constant:
        called = {HighsVarType.kSemiContinuous: "semi-continuous", HighsVarType.kSemiInteger: "semi-integer"}
        return f"is {called.get(kind, 'continuous')}; only binary and bounded integer variables are supported"
    for side, bound in (("lower", low), ("upper", high)):
        if abs(bound) >= INFINITE:
            return f"is unbounded: it has no {side} bound, and an integer variable needs both"
    return None


def _entries(lp: HighsLp, survey: Survey, variables: dict[str, int | Integer]) -> list[Entries]:
    """The coefficients of each row, and last those of the objective."""
    entries: list[Entries] = [[] for _ in range(lp.num_row_ + 1)]
    matrix = lp.a_matrix_
    assert matrix.format_ == MatrixFormat.kColwise
    starts, rows, values = matrix.start_, matrix.index_, matrix.value_  # each access makes a copy
    for column, (variable, cost) in enumerate(zip(variables.values(), lp.col_cost_, strict=True)):
        if cost and OBJECTIVE not in survey.sums:
            entries[OBJECTIVE].append((recovered(float(cost)), variable))
        for at in range(starts[column], starts[column + 1]):
            entries[rows[at]].append((recovered(values[at]), variable))
    for row, sums in survey.sums.items():
        if unknown := sums.keys() - variables.keys():
            line = 0 if row == OBJECTIVE else survey.row_lines[row]
            raise Malformed(f"{quoted(min(unknown).encode())} cannot be the name of a variable", line)
        entries[row] = [(value, variables[name]) for name, value in sums.items()]
    return entries


def _add_rows(problem: Problem, lp: HighsLp, survey: Survey, entries: list[Entries]) -> Iterator[Origin]:
    for row, (label, low, high) in enumerate(zip(lp.row_names_, lp.row_lower_, lp.row_upper_, strict=True)):
        name = "" if label.startswith(UNNAMED) else label.translate(survey.disguises)
        for relation, bound in _sides(low, high, survey.ranges.get(row)):
            terms, shift, scale = _in_bits(entries[row], survey.constants.get(row, 0), bound.denominator)
            problem.add_row(terms, relation, int(bound * scale) - shift, survey.row_lines[row])
            yield Origin(name, shift, scale)


def _sides(low: float, high: float, width: Number | None) -> Iterator[tuple[Relation, Number]]:
    lower = None if low == -inf else recovered(low)
    upper = None if high == inf else recovered(high)
    if width is not None and lower is not None and (upper is None or width > 0):
        upper = lower + max(width, -width)
    elif width is not None and upper is not None:
        lower = upper - max(width, -width)
    if lower is not None:
        yield Relation.EQUAL if lower == upper else Relation.AT_LEAST, lower
    if upper is not None and upper != lower:
        yield Relation.AT_MOST, upper


def _in_bits(entries: Entries, constant: Number, denominator: int = 1) -> tuple[list[Term], int, int]:
    """The terms, shift and scale for which `(terms + shift) / scale` is the entries plus the constant."""
    scale = lcm(denominator, constant.denominator, *{value.denominator for value, _ in entries})
    terms: list[Term] = []
    shift = int(constant * scale)
    for value, variable in entries:
        whole = value.numerator * (scale // value.denominator)
        if isinstance(variable, int):
            terms.append((whole, 2 * variable))
        else:
            shift += whole * variable.low
            terms += [(whole * weight, literal) for weight, literal in variable.terms]
    return terms, shift, scale

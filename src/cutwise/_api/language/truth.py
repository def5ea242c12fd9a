"""Noticing when Python has turned a row into a truth value.

`x in some_list` has to work, so `x == y` between two variables answers when asked for its truth.
Lists, tuples, pandas, `or`, `not` and `any` ask too, and pass on something other than the row. The
instruction that asked tells these apart from the test of an `if` or a loop, and the next `add`
refuses what came of it. Bytecode that we do not know counts as such a test.
"""

from __future__ import annotations

import operator
from collections.abc import Sequence
from enum import Enum, auto
from opcode import opname
from types import CodeType, FrameType
from typing import Any, NamedTuple

from cutwise._api.language.errors import UsageError


class Use(Enum):
    COMPARING = auto()  # two containers, or under `not`: a truth value comes out, or one row of many
    CHOOSING = auto()  # `or` and `and`: one side comes out
    SEARCHING = auto()  # `in`, or a function such as `any` or `list.index`


class LostRow(NamedTuple):
    row: Any
    use: Use
    code: CodeType
    offset: int  # of the instruction


def note_test(variables: Any, row: Any, frame: FrameType) -> None:
    """The code of this frame has asked for the truth of a row between two different variables."""
    if (use := _use(frame)) is not None:
        variables.lost_row = LostRow(row, use, frame.f_code, frame.f_lasti)


def refuse_lost_row(lost: LostRow, rows: Sequence[Any], frame: FrameType | None) -> None:
    """Raise if these rows, which the frame or a caller of it is adding, are what a test left."""
    has_truth_value = any(isinstance(row, bool) for row in rows)
    if lost.use is Use.COMPARING:
        is_from_test = has_truth_value or any(_has_same_sides(row, lost.row) for row in rows)
    else:
        is_from_test = (has_truth_value or lost.use is Use.CHOOSING) and _is_within_call(lost, frame)
    if is_from_test:
        raise UsageError(
            f"Python reduced the row {lost.row} to a truth value: compare plain lists, tuples and pandas "
            "Series item by item, as in [a == b for a, b in zip(xs, ys)], add a chained comparison as two "
            "rows, write |, & and ~ for `or`, `and` and `not`, and use no `in`, any() or all() on rows"
        )


def _use(frame: FrameType) -> Use | None:
    """None if the answer only steers an `if` or a loop."""
    if frame.f_globals.get("__name__", "").startswith("pandas."):
        return Use.COMPARING
    code = frame.f_code.co_code
    now, after = opname[code[frame.f_lasti]], _neighbour(code, frame.f_lasti, 2)
    if now.endswith("_OR_POP") or (_neighbour(code, frame.f_lasti, -2) == "COPY" and "JUMP" in now + after):
        return Use.CHOOSING
    if now.startswith("POP_JUMP") or after.startswith("POP_JUMP"):
        return None
    return Use.COMPARING if now == "COMPARE_OP" or "UNARY_NOT" in (now, after) else Use.SEARCHING


def _neighbour(code: bytes, offset: int, step: int) -> str:
    offset += step
    while 0 <= offset < len(code) and opname[code[offset]] in ("CACHE", "EXTENDED_ARG", "TO_BOOL"):
        offset += step
    return opname[code[offset]] if 0 <= offset < len(code) else ""


def _has_same_sides(row: Any, other: Any) -> bool:
    """`<=` between plain lists gives a row on the first pair that is not one variable."""
    one, tested = getattr(row, "_node", None), getattr(other, "_node", None)
    if one is None or tested is None or one.kind not in ("<", "<=", ">", ">="):
        return False
    return all(map(operator.is_, one.arguments, tested.arguments))


def _is_within_call(lost: LostRow, frame: FrameType | None) -> bool:
    """Whether, in the source text, the test lies among the arguments of the call that is running."""
    while frame is not None and frame.f_code is not lost.code:
        frame = frame.f_back
    if frame is None:
        return False
    positions = list(lost.code.co_positions())

    def extent(offset: int) -> tuple[tuple[int, int], tuple[int, int]]:
        line, end_line, column, end_column = (part or 0 for part in positions[offset // 2])
        return (line, column), (end_line, end_column)

    (call_start, call_end), (test_start, test_end) = extent(frame.f_lasti), extent(lost.offset)
    return call_start <= test_start and test_end <= call_end

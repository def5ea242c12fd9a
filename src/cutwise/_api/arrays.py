"""NumPy arrays of expressions. This module loads only once NumPy has handed us an array."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy

COMPARISONS = {"equal", "not_equal", "less", "less_equal", "greater", "greater_equal"}


class Array(numpy.ndarray[Any, Any]):
    """Compares into an array of rows, where a plain array would ask each row for its truth."""

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **keywords: Any) -> Any:
        return apply(ufunc, method, inputs, keywords)


def apply(ufunc: Any, method: str, inputs: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
    if ufunc.__name__ in COMPARISONS:
        keywords.setdefault("dtype", object)
    if "out" in keywords:
        keywords["out"] = tuple(map(numpy.asarray, keywords["out"]))
    return _wrapped(getattr(ufunc, method)(*map(numpy.asarray, inputs), **keywords))


def broadcast(function: Callable[[Any], Any], array: Any) -> Any:
    return _wrapped(numpy.frompyfunc(function, 1, 1)(numpy.asarray(array)))


def evaluated(value_of: Callable[[Any], int], array: Any) -> Any:
    """In 64-bit integers if they all fit."""
    values = numpy.array([value_of(each) for each in array.flat], dtype=object).reshape(array.shape)
    try:
        return values.astype(numpy.int64)
    except OverflowError:
        return values


def _wrapped(result: Any) -> Any:
    return result.view(Array) if isinstance(result, numpy.ndarray) and result.dtype == object else result

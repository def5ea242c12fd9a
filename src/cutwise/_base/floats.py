"""The one rule for reading a float: which exact number was meant? docs/numbers.md states it for users.

A short decimal stands as typed. A long one is a simpler number plus rounding error, if that error is of a
likely size and the nearness is unlikely to be chance. Anything else is read as printed.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any, Literal, NamedTuple

from cutwise._base.float_noise import ALL_DIGITS as ALL_DIGITS
from cutwise._base.float_noise import (
    LARGEST_ERROR,
    Noise,
    blur_of,
    decimal_exponent,
    nearby_fraction,
    noise_of,
    significant_digits,
)
from cutwise._base.units import is_decimal

Exact = int | Fraction
Relation = Literal["<=", ">=", "=="]

_TYPED_DIGITS = 12
_DENOMINATOR = 1000
_DIVIDED_UNITS = (1, 100, 10_000)  # the parts of 1 in a row's numbers, before it was divided
_USUAL_NUDGE = Fraction(1, 10**9)
_NUDGE_MISS = 2e-4  # the share by which later rounding may have changed a nudge
_MEANT_GRAIN = 2.0**-30  # a binary fraction this coarse is more often typed than left over
_SURE_RESIDUE = 2.0**-44  # and one this fine hardly ever is


class Assumption(NamedTuple):
    """A float with two likely readings."""

    given: float
    taken: Exact
    rival: Exact

    def __str__(self) -> str:
        if float(self.taken) == self.given and float(self.rival) != self.given:
            return f"{self.given!r} was read as it stands, though it may be {_spelled(self.rival)}"
        return f"{self.given!r} was read as {_spelled(self.taken)}"


class Reading(NamedTuple):
    value: Exact
    assumption: Assumption | None = None


class RowReading(NamedTuple):
    coefficients: list[Exact]
    constant: Exact
    assumptions: list[Assumption]


class _Context(NamedTuple):
    """What the rest of a row tells about one of its numbers."""

    residue: float = _SURE_RESIDUE  # the most that may be left over from a 0
    denominator: int = 0  # common to the coefficients, if the number is the constant
    terms: int = 0

    @property
    def has_decimals(self) -> bool:
        """Whether the coefficients include one that no float holds, so that rounding is to be expected."""
        return self.denominator.bit_count() > 1


def read_float(number: Any, digits: int = ALL_DIGITS) -> Reading:
    """The number that was meant, by a float that a writer printed with `digits` significant digits.

    An int, Fraction or Decimal stands for itself. NaN and the infinities raise ValueError.
    """
    return _read(number, digits, _Context())


def read_row(
    coefficients: Iterable[Any],
    constant: Any,
    relation: Relation | None = "==",
    digits: int = ALL_DIGITS,
    integral: bool = True,
) -> RowReading:
    """Read `sum(coefficient * variable) relation constant`; the relation of an objective is None.

    If all variables are `integral`, a doubt about the constant is reported only if it changes the solutions.
    """
    given = list(coefficients)
    beside_others = _Context(_SURE_RESIDUE * float(min(max(map(abs, given), default=0), 1)))
    divided = _divided(given, digits)
    readings = [
        (isinstance(number, float) and divided.get(number)) or _read(number, digits, beside_others)
        for number in given
    ]
    values = [reading.value for reading in readings]
    assumptions = [reading.assumption for reading in readings if reading.assumption]
    denominator = math.lcm(*{value.denominator for value in values})
    ratios = (value.as_integer_ratio() for value in values)
    smallest = min((abs(top) / bottom for top, bottom in ratios if 0 < abs(top) < bottom), default=1.0)
    context = _Context(min(LARGEST_ERROR, 1e-5 * smallest), denominator, len(values))
    value, doubt = _read(constant, digits, context)
    if doubt and relation:
        step = Fraction(math.gcd(*(int(each * denominator) for each in values)) or 1, denominator)
        if not integral or _cell(doubt.taken / step, relation) != _cell(doubt.rival / step, relation):
            assumptions.append(doubt)
    return RowReading(values, value, assumptions)


def _divided(given: list[Any], digits: int) -> dict[float, Reading]:
    """The long floats of a row, if they are short decimals over one divisor, as cents / 365 are."""
    floats = {float(each) for each in given if isinstance(each, float) and abs(each) < 2**53 and each % 1}
    lengths = {number: significant_digits(number) for number in sorted(floats, key=abs)}
    long = [number for number, length in lengths.items() if length > min(_TYPED_DIGITS, digits - 3)]
    if not long:
        return {}
    may_be_typed = digits >= ALL_DIGITS and max(lengths.values()) <= 15
    found = (
        _common_denominator(long, digits, unit, 1e-6 if may_be_typed else 1e-4) for unit in _DIVIDED_UNITS
    )
    denominator = next(filter(None, found), 1)
    if is_decimal(denominator):  # decimals are each read for themselves
        return {}
    readings = {}
    for number in long:
        value, printed = _plain(_nearest_multiple(number, denominator)), _printed(number)
        is_doubtful = digits < ALL_DIGITS and lengths[number] <= 15 and value != printed
        readings[number] = Reading(value, Assumption(number, value, printed) if is_doubtful else None)
    return readings


def _common_denominator(numbers: list[float], digits: int, unit: int, tolerated: float) -> int:
    """A small multiple of the unit that suits them all, or 0 if none does or chance could explain it."""
    divisor, errors = 1, []
    for number in numbers:
        errors.append(4 * math.ulp(number) + blur_of(number, digits))
        largest = 1
        while True:
            top, bottom = nearby_fraction(number, min(largest, _DENOMINATOR // divisor), divisor * unit)
            if top and abs(top / (bottom * divisor * unit) - number) <= errors[-1]:
                break
            if largest >= _DENOMINATOR:
                return 0
            largest *= 32
        divisor *= bottom
    chances = [2 * error * divisor * unit for error in errors]
    return divisor * unit if max(chances) < 0.1 and divisor * math.prod(chances) <= tolerated else 0


def _cell(steps: Fraction, relation: Relation) -> int | None:
    """The whole number of steps that a row's left side is really held to."""
    if relation == "==":
        return steps.numerator if steps.denominator == 1 else None
    return math.floor(steps) if relation == "<=" else math.ceil(steps)


def _read(number: Any, digits: int, context: _Context) -> Reading:
    if isinstance(number, int):
        return Reading(int(number))
    if not isinstance(number, float):  # NumPy's narrow floats print as they were typed
        return Reading(_plain(number if isinstance(number, Fraction) else Fraction(str(number))))
    if not math.isfinite(number):
        raise ValueError(f"{number} is not a finite number")
    if number.is_integer() and abs(number) <= 2**53:
        return Reading(int(number))
    return _recovered(float(number), digits, context)


@lru_cache(maxsize=1 << 14)
def _recovered(number: float, digits: int, context: _Context) -> Reading:
    printed, length = _printed(number), significant_digits(number)
    if number.is_integer():  # 1e23 is not the float nearest to it, but 2.0**80 is
        is_binary = digits >= ALL_DIGITS and length > _TYPED_DIGITS
        return Reading(int(number if is_binary else printed))
    is_short = length <= min(_TYPED_DIGITS, digits - 3)
    if length <= min(8, digits - 3):
        return Reading(_plain(printed))
    noise = noise_of(number, digits, context.terms)
    if (multiple := _after_large_cancellation(number, noise, context)) is not None:
        return Reading(_plain(multiple), Assumption(number, _plain(multiple), _plain(printed)))
    if is_short and number == printed:
        return Reading(_plain(printed))

    stated = printed if is_short else _within_last_places(number, noise)
    literal = stated if stated is not None else Fraction(noise.binary) if noise.zero_bits >= 24 else printed
    simple, is_explained = _simpler(number, noise, context)
    taken, rival = literal, None
    if simple is not None and simple != literal:
        taken, rival = _chosen(number, literal, stated is not None, simple, is_explained, noise, context)
    if rival is None and noise.blur and taken != printed and length <= 15:
        rival = printed  # someone may have typed these very digits
    return Reading(_plain(taken), None if rival is None else Assumption(number, _plain(taken), _plain(rival)))


def _after_large_cancellation(number: float, noise: Noise, context: _Context) -> Fraction | None:
    """Subtracting billions leaves a coarse binary fraction, a few grains from a multiple of the unit."""
    least_bits = 3 if 0 < noise.blur < LARGEST_ERROR else 8  # printing hides most of them
    if not context.has_decimals or noise.zero_bits < least_bits or 8 * noise.grain < LARGEST_ERROR:
        return None
    multiple = _nearest_multiple(number, context.denominator)
    offset = abs(float(multiple) - number)
    if not max(LARGEST_ERROR, noise.blur) < offset <= 8 * noise.grain:
        return None
    is_nudged = noise.zero_bits < 8 and abs(offset / 10 ** round(math.log10(offset)) - 1) <= _NUDGE_MISS
    return multiple if not is_nudged and 10 * (offset + noise.grain) <= 1 / context.denominator else None


def _chosen(
    number: float,
    literal: Fraction,
    is_stated: bool,
    simple: Fraction,
    is_explained: bool,
    noise: Noise,
    context: _Context,
) -> tuple[Fraction, Fraction | None]:
    """The likelier of a float's literal reading and a simpler number, and the other if it is likely too."""
    offset, printed = float(abs(Fraction(number) - simple)), _printed(number)
    nudge = Fraction(10) ** round(math.log10(offset or noise.ulp))  # as in `x <= limit - 1e-9`
    nudged, miss = simple + (nudge if number > simple else -nudge), abs(offset - float(nudge))
    if _is_nudged(nudge, offset, None if nudged == printed else miss, noise, context):
        is_plain = offset > 1000 * max(noise.ulp, noise.blur) and miss <= 4 * noise.ulp
        return nudged, None if is_plain else simple
    if is_stated and abs(literal - simple) > 4 * noise.ulp and not is_explained:
        return literal, None if literal == printed else simple
    is_binary = noise.zero_bits >= 10 and simple.denominator.bit_count() == 1 and not context.has_decimals
    if is_binary and noise.grain >= _MEANT_GRAIN:
        return literal, simple if context.denominator else None
    is_doubtful = (
        is_stated
        or not is_explained
        or offset >= LARGEST_ERROR
        or significant_digits(number) <= _TYPED_DIGITS + 1
        or nudged == printed
        or miss <= offset * _NUDGE_MISS
        or (is_binary and noise.grain > _SURE_RESIDUE)
        or (simple == 0 and not context.denominator)  # a term would vanish
    )
    return simple, literal if is_doubtful and offset > 4 * noise.ulp else None


def _is_nudged(nudge: Fraction, offset: float, miss: float | None, noise: Noise, context: _Context) -> bool:
    """Whether a power of ten was added on purpose. `miss` is None if the float prints as just that sum."""
    is_usual = nudge >= _USUAL_NUDGE
    least = noise.roundings if is_usual else max(noise.roundings, 500)  # long sums hit finer ones by chance
    if miss is not None:
        is_near = miss <= max(noise.grain, offset * _NUDGE_MISS)
        return is_near and not noise.blur and offset > least * noise.grain
    if context.denominator == 1:  # little rounds in a row of whole numbers
        return offset > 4 * noise.ulp
    if noise.blur:
        return offset > noise.roundings * (noise.blur if is_usual or noise.zero_bits < 5 else noise.grain)
    return offset > least * noise.ulp


def _within_last_places(number: float, noise: Noise) -> Fraction | None:
    """A short decimal or a simple fraction, from which a few operations have strayed."""
    ulp, blur = noise.ulp, noise.blur
    decimal = f"{number:.{_TYPED_DIGITS}g}"
    if not blur and abs(float(decimal) - number) <= 4 * ulp:
        return Fraction(decimal)
    top, bottom = nearby_fraction(number, _DENOMINATOR)
    chance = 1e-3 if blur or significant_digits(number) > 15 else 1e-6  # a shorter one may have been typed
    is_striking = bottom**2 * max(ulp, 100 * blur) <= chance
    return Fraction(top, bottom) if is_striking and abs(top / bottom - number) <= 4 * ulp + blur else None


def _simpler(number: float, noise: Noise, context: _Context) -> tuple[Fraction | None, bool]:
    """A simpler number that is too near for chance, and whether the expected error explains the distance."""
    unexplained = None
    if noise.zero_bits >= 16 and abs(number) <= context.residue:
        if abs(number) <= noise.error:
            return Fraction(0), True
        unexplained = Fraction(0)
    for candidate, spacing, tolerated in _candidates(number, context.denominator, noise.zero_bits >= 8):
        distance = max(abs(float(candidate) - number), noise.ulp)
        if not candidate:
            continue
        if distance <= noise.error and distance + noise.grain <= tolerated * spacing:
            return Fraction(candidate), True
        if unexplained is None and distance <= min(LARGEST_ERROR, spacing * max(tolerated / 1e3, 5e-7)):
            unexplained = Fraction(candidate)
    return unexplained, False


def _candidates(
    number: float, denominator: int, has_cancelled: bool
) -> Iterator[tuple[Fraction | str, float, float]]:
    """Simple numbers nearby, the distance between such, and the share of it by which they may be missed."""
    if 0 < denominator < 10**_TYPED_DIGITS:
        yield _nearest_multiple(number, denominator), 1 / denominator, 1e-2
    exponent = decimal_exponent(number)
    tolerated = 1e-4 if has_cancelled else 1e-6
    least_miss = abs(float(f"{number:.{_TYPED_DIGITS}g}") - number)
    for places in range(min(max(exponent, 0), _TYPED_DIGITS), _TYPED_DIGITS):
        if (spacing := 10.0 ** (exponent - places)) * tolerated < least_miss:
            break
        yield f"{number:.{places}e}", spacing, tolerated
    top, bottom = nearby_fraction(number, _DENOMINATOR)
    if abs(top / bottom - number) <= 1e-6:
        yield Fraction(top, bottom), 1 / bottom**2, 1e-6


def _nearest_multiple(number: float, denominator: int) -> Fraction:
    """Of `1 / denominator`."""
    return Fraction(round(Fraction(number) * denominator), denominator)


def _printed(number: float) -> Fraction:
    return Fraction(*Decimal(repr(number)).as_integer_ratio())


def _plain(number: Fraction) -> Exact:
    return number.numerator if number.denominator == 1 else number


def _spelled(number: Exact) -> str:
    decimal = repr(float(number))
    return decimal if number.denominator > 1 and Fraction(decimal) == number else str(number)

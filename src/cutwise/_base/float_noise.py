"""How much rounding error a float may carry, judged from its own bits and digits.

A difference is a multiple of its operands' last place. So after a cancellation the float's *grain*, the value
of its lowest set bit, is the size of one rounding of those operands.
"""

from __future__ import annotations

import math
from typing import NamedTuple

ALL_DIGITS = 17  # tell any two floats apart
LARGEST_ERROR = 1e-7  # left by cancelling numbers of hundreds of millions
_ROUNDINGS = 32  # to expect, and one more for each term of the row


class Noise(NamedTuple):
    ulp: float
    blur: float  # the most that printing may have changed it
    binary: float  # the float, as it most likely was before it was printed
    grain: float
    zero_bits: float  # below the grain, among the bits that are known
    roundings: int
    error: float  # the most to expect in all


def noise_of(number: float, digits: int, terms: int) -> Noise:
    """For a float other than 0 that was printed with `digits`, in a row of so many `terms`."""
    ulp, blur = math.ulp(number), blur_of(number, digits)
    binary = _coarsest_binary(number, blur + ulp / 2) if blur else number
    numerator, denominator = binary.as_integer_ratio()
    grain = (numerator & -numerator) / denominator
    roundings = _ROUNDINGS + terms
    error = blur + max(roundings * ulp, min(roundings * grain, LARGEST_ERROR))
    return Noise(ulp, blur, binary, grain, math.log2(grain) - math.log2(max(ulp, blur)), roundings, error)


def blur_of(number: float, digits: int) -> float:
    is_rounded = digits < ALL_DIGITS and significant_digits(number) <= digits
    return 10.0 ** (decimal_exponent(number) - digits + 1) / 2 if is_rounded else 0.0


def _coarsest_binary(number: float, blur: float) -> float:
    """The float with the most trailing zero bits, among those that may have been printed as this number."""
    step = 2.0 ** math.frexp(blur)[1]
    while abs(round(number / step) * step - number) <= blur:
        step *= 2
    coarsest = round(number * 2 / step) * step / 2
    return coarsest if abs(coarsest - number) <= blur else number


def nearby_fraction(number: float, largest: int, factor: int = 1) -> tuple[int, int]:
    """The last convergent of `number * factor` whose denominator is at most `largest`.

    Any fraction that is too near for chance is a convergent.
    """
    above, below = number.as_integer_ratio()
    above *= factor
    earlier_top, earlier_bottom, top, bottom = 0, 1, 1, 0
    while below and (following := earlier_bottom + (times := above // below) * bottom) <= largest:
        earlier_top, earlier_bottom, top, bottom = top, bottom, earlier_top + times * top, following
        above, below = below, above - times * below
    return top, bottom


def significant_digits(number: float) -> int:
    return len(repr(abs(number)).partition("e")[0].replace(".", "").strip("0"))


def decimal_exponent(number: float) -> int:
    return int(f"{number:.16e}".partition("e")[2])

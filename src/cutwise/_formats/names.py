"""The names of variables: which are allowed, and how numbered ones are kept without a string each."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import overload

from cutwise._formats.words import Malformed, quoted

OPERATOR_LOOKALIKES = "\N{MINUS SIGN}\N{FULLWIDTH PLUS SIGN}\N{FULLWIDTH SEMICOLON}\N{NOT SIGN}≥≤≠"


class NumberedNames(Sequence[str]):
    def __init__(self, numbers: Sequence[int]) -> None:
        self.numbers = numbers

    def __len__(self) -> int:
        return len(self.numbers)

    def __iter__(self) -> Iterator[str]:
        return (f"x{number}" for number in self.numbers)

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[str]: ...
    def __getitem__(self, index: int | slice) -> str | Sequence[str]:
        return NumberedNames(self.numbers[index]) if isinstance(index, slice) else f"x{self.numbers[index]}"


def check_name(name: bytes) -> None:
    """Refuse a name that has swallowed a separator or a sign: it would pass for a new variable."""
    if name.endswith((b",", b".", b":")):
        raise Malformed(f"the name {quoted(name)} ends in {quoted(name[-1:])}")
    if name.isascii():
        return
    import unicodedata

    try:
        text = name.decode()
    except UnicodeDecodeError:
        text = name.decode("cp1252", "ignore")  # Windows code pages share their spaces and dashes
    for letter in text:
        category = unicodedata.category(letter)
        if not letter.isascii() and (
            category[0] in "ZC" or category == "Pd" or letter in OPERATOR_LOOKALIKES
        ):
            called = unicodedata.name(letter, "control character").lower()
            raise Malformed(f"{quoted(name)} has a {called} (U+{ord(letter):04X}); write it in ASCII")

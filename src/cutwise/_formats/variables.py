"""Gives each variable of a file a dense index, in order of first appearance.

Names of the form x<number> are looked up in an array. It never outgrows the text read so far, so
numbers beyond it wait in a dictionary. Once the file is read, `sort` orders them by number.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence

import cython

from cutwise._formats.names import NumberedNames, check_name
from cutwise._formats.words import Malformed, text_of

if not cython.compiled:
    from cutwise._formats.native import ABSENT, Index, Literals, Long, raw_bytes, vector

MOST_VARIABLES = (1 << 30) - 1  # so that literals fit 32 bits


class Variables:
    if not cython.compiled:
        by_number: vector[Index]
        ranks: vector[Index]

    def __init__(self) -> None:
        self.count = 0
        self.mentions = 0
        self.by_large_number: dict[int, int] = {}
        self.by_name: dict[bytes, int] = {}

    def numbered(self, number: Long) -> Index:
        self.mentions += 1
        size: Long = self.by_number.size()
        if number < size and self.by_number[number] != ABSENT:
            return self.by_number[number]
        return self._numbered_slowly(number)

    def _numbered_slowly(self, number: Long) -> Index:
        variable: Index = self.by_large_number.pop(number, ABSENT) if self.by_large_number else ABSENT
        if variable == ABSENT:
            variable = self._new()
        size: Long = self.by_number.size()
        if size <= number < 65536 + 8 * self.mentions:
            size = number + 1
            self.by_number.resize(size, ABSENT)
        if number < size:
            self.by_number[number] = variable
        else:
            self.by_large_number[number] = variable
        return variable

    def named(self, name: bytes) -> Index:
        variable = self.by_name.get(name)
        if variable is None:
            check_name(name)
            variable = self.by_name[name] = self._new()
        return variable

    def _new(self) -> Index:
        if self.count == MOST_VARIABLES:
            raise Malformed(f"more than {MOST_VARIABLES} variables")
        self.count += 1
        return self.count - 1

    def all_numbered(self) -> bool:
        return not self.by_name

    def declare(self, first: Long, stop: Long) -> None:
        """Make these numbers variables, whether or not a row has them."""
        number: Long
        for number in range(first, stop):
            self.numbered(number)

    def names_by_appearance(self) -> Sequence[str]:
        names = [""] * self.count
        for name, variable in self.by_name.items():
            names[variable] = text_of(name)
        for large, variable in self.by_large_number.items():
            names[variable] = f"x{large}"
        number: Long
        size: Long = self.by_number.size()
        for number in range(size):
            if self.by_number[number] != ABSENT:
                names[self.by_number[number]] = f"x{number}"
        return names

    def sort(self) -> Sequence[str]:
        """Rank the variables by number, for `rename`, and return their names in that order."""
        size: Long = self.by_number.size()
        beyond = []
        for large, variable in self.by_large_number.items():
            if large < size:
                self.by_number[large] = variable
            else:
                beyond.append(large)
        beyond.sort()
        self.ranks.resize(self.count)
        numbers: vector[Long] = vector[Long]()
        number: Long
        for number in range(size):
            if self.by_number[number] != ABSENT:
                self.ranks[self.by_number[number]] = numbers.size()
                numbers.push_back(number)
        for number in beyond:
            self.ranks[self.by_large_number[number]] = numbers.size()
            numbers.push_back(number)
        return NumberedNames(array("q", raw_bytes(numbers.data(), 8 * numbers.size())))

    def rename(self, literals: Literals) -> None:
        """Replace each variable by its rank, in place."""
        position: Long
        for position in range(len(literals)):
            literals[position] = 2 * self.ranks[literals[position] >> 1] + (literals[position] & 1)

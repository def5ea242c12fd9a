"""From the bytes of one word to a number, a name, or a part of a message."""

from __future__ import annotations

SAFE_DIGITS = 600  # int() may be set to refuse more than 640
QUOTED_LENGTH = 40


class Malformed(Exception):
    """The cause of an error in a text. Whoever reads the text adds the file and the line."""


def parse_integer(word: bytes) -> int:
    """The value of a signed decimal number of any length."""
    digits = word[1:] if word.startswith((b"+", b"-")) else word
    if not digits.isdigit():
        raise Malformed(f"expected a whole number, found {quoted(word)}")
    return -_magnitude(digits) if word.startswith(b"-") else _magnitude(digits)


def _magnitude(digits: bytes) -> int:
    if len(digits) <= SAFE_DIGITS:
        return int(digits)
    half = len(digits) // 2
    scale: int = 10**half
    return _magnitude(digits[:-half]) * scale + _magnitude(digits[-half:])


def text_of(word: bytes) -> str:
    """The word as UTF-8. Other bytes become escapes, so that different words stay different."""
    return word.decode(errors="backslashreplace")


def quoted(word: bytes) -> str:
    """The word as a message shows it: short, and with nothing that a terminal would obey."""
    text = text_of(word[:QUOTED_LENGTH])
    shown = "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)
    return f"'{shown}...'" if len(word) > QUOTED_LENGTH else f"'{shown}'"

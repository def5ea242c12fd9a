"""Argument parsing for every command, and the flags that the option table yields."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Sequence
from typing import NoReturn

from cutwise._base.errors import OptionError
from cutwise._base.option_kinds import Kind, as_text, suggest
from cutwise._base.options import TABLE
from cutwise._base.resolving import PRESET, Options, resolve
from cutwise._cli import streams


class Parser(argparse.ArgumentParser):
    """Reports bad usage as an OptionError of one line."""

    def __init__(self, command: str, summary: str) -> None:
        # An abbreviation that works today would break when a flag is added.
        super().__init__(prog=command, description=summary, allow_abbrev=False)

    def parse(self, words: Sequence[str]) -> argparse.Namespace:
        arguments, unknown = self.parse_known_args(words)
        for word in unknown:
            if word.startswith("-") and word != "-":
                flag = word.partition("=")[0]
                flags = [name for name in self._option_string_actions if name.startswith("--")]
                raise OptionError(f"unknown flag {flag!r}; {suggest(flag, flags)}")
        if unknown:
            self.error(f"unexpected argument {unknown[0]!r}")
        return arguments

    def error(self, message: str) -> NoReturn:
        raise OptionError(f"{message} (see `{self.prog} --help`)")

    def print_help(self, file: object = None) -> None:
        streams.write(self.format_help().splitlines())


def value_of(kind: Kind) -> Callable[[str], object]:
    """An argparse `type` that keeps the kind's own message."""

    def parse(text: str) -> object:
        try:
            return kind.parse(text)
        except OptionError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return parse


def declare_options(parser: Parser) -> None:
    """Add `--preset`, `--options`, and a flag for each option of the table."""
    parser.add_argument(
        "--preset",
        type=value_of(PRESET),
        metavar="NAME",
        help=f"A value for every option below, which its flag overrides: {PRESET.describe()}",
    )
    parser.add_argument(
        "--options",
        metavar="FILE",
        help="Read options from a TOML file: over the preset, and under the flags",
    )
    titles = dict.fromkeys(option.group for option in TABLE)
    groups = {title: parser.add_argument_group(title) for title in titles}
    for option in TABLE:
        text = f"{option.help.rstrip('.')}: {option.kind.describe()} (default: {as_text(option.default)})"
        groups[option.group].add_argument(
            flag_of(option.name),
            type=value_of(option.kind),
            default=argparse.SUPPRESS,
            metavar="VALUE",
            help=text.replace("%", "%%"),
        )


def options_from(arguments: argparse.Namespace) -> Options:
    given = {option.name: getattr(arguments, option.name) for option in TABLE if option.name in arguments}
    if arguments.options is None:
        return resolve(arguments.preset or "default", **given)
    from cutwise._formats.option_files import resolve_file  # tomllib is slow to import

    return resolve_file(arguments.options, arguments.preset, given)


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")

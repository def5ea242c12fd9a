"""Mistakes in the use of the API. Users catch them as `cutwise.Error`."""

from cutwise._base.errors import Error


class UsageError(Error):
    """An argument or a call that makes no sense for this model, solver or result."""


class UnknownNameError(Error, KeyError):
    """A name that no variable has."""

    def __str__(self) -> str:
        return str(self.args[0])  # KeyError would put the message in quotes

"""Signals and the time limit, turned into a stop that still lets the answer be printed.

A search looks at its Control between slices of work, so a handler only sets the flag there.
Reading does not, and may be blocked on a pipe, so there the handler raises as well.
"""

from __future__ import annotations

import signal
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from types import FrameType
from typing import Self, TypeVar

from cutwise._drivers.run.control import Control

T = TypeVar("T")

# SIGXCPU is how a soft limit on processor time arrives. Windows has only the first two.
SIGNALS = [
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGALRM", "SIGXCPU") if hasattr(signal, name)
]
PATIENCE = 1.0  # seconds; `timeout` and some launchers deliver one signal twice in less
LONGEST_ALARM = 1e8  # seconds; some systems refuse more


class _Stopped(BaseException):
    """Not an Exception, so that no handler on the way takes it for a failure."""


class Stopper:
    """While this is entered, signals interrupt the control instead of ending the process."""

    def __init__(self, control: Control) -> None:
        self._control = control
        self._raising = False
        self._first_signal: float | None = None
        self._handlers = ExitStack()

    def __enter__(self) -> Self:
        for number in SIGNALS:
            self._handlers.callback(signal.signal, number, signal.signal(number, self._handle))
        return self

    def __exit__(self, *exception: object) -> None:
        self._handlers.close()

    def unless_stopped(self, work: Callable[[], T]) -> T | None:
        """The result of work that knows nothing of the control, or None if it was cut short."""
        limit = self._control.time_limit
        try:
            try:
                self._raising = True
                with _alarm(None if limit is None else limit - self._control.seconds()):
                    return None if self._control.should_stop() else work()
            finally:
                self._raising = False
        except _Stopped:
            return None

    def _handle(self, number: int, frame: FrameType | None) -> None:
        self._control.interrupt()
        now = self._control.seconds()
        if self._first_signal is None:
            self._first_signal = now
        elif number == signal.SIGINT and now - self._first_signal > PATIENCE:
            raise KeyboardInterrupt
        if self._raising:
            self._raising = False
            raise _Stopped


@contextmanager
def _alarm(seconds: float | None) -> Iterator[None]:
    """Windows has no timer signal, so a thread stands in. That cannot end a read that is blocked."""
    with ExitStack() as armed:
        if seconds is not None:
            seconds = min(max(seconds, 0), LONGEST_ALARM)
            if hasattr(signal, "setitimer"):
                armed.callback(signal.setitimer, signal.ITIMER_REAL, 0)
                signal.setitimer(signal.ITIMER_REAL, seconds)
            else:
                from threading import TIMEOUT_MAX, Timer

                timer = Timer(min(seconds, TIMEOUT_MAX), signal.raise_signal, [signal.SIGTERM])
                armed.callback(timer.join)
                armed.callback(timer.cancel)
                timer.start()
        yield

"""Errors and warnings that are meant for the user."""

import inspect
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar


class InputError(Exception):
    """Something the user can put right. The message says where, what was wrong and the way out."""


class UsageError(InputError):
    """A flag or an argument is wrong, rather than a file."""


class IcesWarning(UserWarning):
    """A finding that did not stop the work."""


_collected: ContextVar[list[str] | None] = ContextVar("warnings", default=None)


def warn(message: str) -> None:
    """Add a warning to the current run; outside a run, raise it as a Python warning."""
    collected = _collected.get()
    if collected is None:
        raise_warning(message)
    elif message not in collected:
        collected.append(message)


def raise_warning(message: str) -> None:
    """Raise an `IcesWarning` at the line of the user's code that called this package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in ("icestools", "contextlib"):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, IcesWarning, stacklevel=level)


@contextmanager
def collecting_warnings(into: list[str]) -> Iterator[None]:
    token = _collected.set(into)
    try:
        yield
    finally:
        _collected.reset(token)


def suggestion(word: str, known: list[str]) -> str:
    """'Did you mean ...?' for a misspelt name, or the list of valid ones."""
    from difflib import SequenceMatcher

    def likeness(name: str) -> tuple[float, bool]:
        # Short names often tie, and a slip is seldom in the first letter.
        return SequenceMatcher(None, name, word.lower()).ratio(), name[:1] == word.lower()[:1]

    nearest = max(known, key=likeness, default="")
    if likeness(nearest)[0] >= 0.6:
        return f"Did you mean {nearest}?"
    return f"Choose from: {', '.join(known)}."


def percent_warning(name: str, value: float) -> str:
    """A warning for a percentage that looks like a share; else empty."""
    if 0 < value < 1:
        return f"{name} is in percent, so this is {value:g}%. Was {100 * value:g} meant?"
    return ""

"""Errors and warnings that are meant for the user."""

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
        warnings.warn(message, IcesWarning, stacklevel=2)
    elif message not in collected:
        collected.append(message)


@contextmanager
def collecting_warnings(into: list[str]) -> Iterator[None]:
    token = _collected.set(into)
    try:
        yield
    finally:
        _collected.reset(token)


def suggestion(word: str, known: list[str]) -> str:
    """'Did you mean ...?' for a misspelt name, or the list of valid ones."""
    from difflib import get_close_matches

    nearest = get_close_matches(word.lower(), known, n=1, cutoff=0.6)
    return f"Did you mean {nearest[0]}?" if nearest else f"Choose from: {', '.join(known)}."


def percent_warning(name: str, value: float) -> str:
    """A warning for a percentage that looks like a share; else empty."""
    return f"{name} is in percent, so this is {value:g}%. Was {100 * value:g} meant?" * (0 < value < 1)

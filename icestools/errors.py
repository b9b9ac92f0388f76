"""Errors and warnings that are meant for the user."""

import inspect
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from icestools.wording import listing, plural


class InputError(Exception):
    """Something the user can put right. The message says where, what was wrong and the way out."""


class UsageError(InputError):
    """A flag or an argument is wrong, rather than a file."""


class IcesWarning(UserWarning):
    """A finding that did not stop the work."""


@dataclass
class _Fault:
    """The first warning of a kind in a file, its place among the run's warnings, and the lines that repeat it."""

    place: int
    message: str
    later_lines: list[str] = field(default_factory=list)


@dataclass
class _Collected:
    messages: list[str]
    faults: dict[tuple[str, str], _Fault] = field(default_factory=dict)
    lines_seen: set[tuple[tuple[str, str], int]] = field(default_factory=set)


_collected: ContextVar[_Collected | None] = ContextVar("warnings", default=None)


def warn(message: str) -> None:
    """Add a warning to the current run; outside a run, raise it as a Python warning."""
    collected = _collected.get()
    if collected is None:
        raise_warning(message)
    elif message not in collected.messages:
        collected.messages.append(message)


def warn_at_line(message: str, *, file: str, line: int, kind: str, noun: str = "line") -> None:
    """Warn of a line. Later lines of the file with the same fault are added to that warning, as a list.

    The fault is the same if the `kind` differs only in its numbers. `noun` is what the file calls a line.
    """
    collected = _collected.get()
    if collected is None:
        raise_warning(message)
        return
    fault = (file, re.sub(r"\d[\d.e+-]*", "0", kind))
    if (fault, line) in collected.lines_seen:
        return
    collected.lines_seen.add((fault, line))
    repeated = collected.faults.get(fault)
    if repeated is None:
        collected.faults[fault] = _Fault(place=len(collected.messages), message=message)
        collected.messages.append(message)
        return
    lines = repeated.later_lines
    lines.append(str(line))
    collected.messages[repeated.place] = f"{repeated.message} Likewise {plural(noun, len(lines))} {listing(lines)}."


def raise_warning(message: str) -> None:
    """Raise an `IcesWarning` at the line of the user's code that called this package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in ("icestools", "contextlib"):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, IcesWarning, stacklevel=level)


@contextmanager
def collecting_warnings(into: list[str]) -> Iterator[None]:
    token = _collected.set(_Collected(into))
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

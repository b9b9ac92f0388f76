"""Vectors that R keeps in a compact form of their own (ALTREP)."""

import math

import numpy as np

from icestools.formats.r_data.stream import Stream
from icestools.formats.r_data.values import Numbers, Other, RList, RValue, Strings, Symbol
from icestools.formats.r_packing import damaged


def expand(description: RValue, state: RValue, stream: Stream) -> RValue:
    """The ordinary vector. The `description` starts with the name of the form, and the `state` is that form's own."""
    form = _first(description)
    if not isinstance(form, Symbol):
        raise damaged("a compact vector without a class")
    if form.name in ("compact_intseq", "compact_realseq"):
        return _sequence(state, stream)
    if form.name == "deferred_string":
        return _numbers_as_text(_first(state), stream)
    if form.name.startswith("wrap_"):
        return _first(state)
    return Other(kind="vector of another package")


def _first(value: RValue) -> RValue:
    if not isinstance(value, RList) or not value.items:
        raise damaged("an empty compact vector")
    return value.items[0]


def _sequence(state: RValue, stream: Stream) -> Numbers:
    if not isinstance(state, Numbers) or state.length != 3:
        raise damaged("a sequence without its length, start and step")
    length, start, step = state.values.tolist()
    if length < 0 or not length.is_integer() or not math.isfinite(start) or abs(step) != 1:
        raise damaged("an impossible sequence")
    stream.count_numbers(int(length))
    return Numbers(values=start + step * np.arange(length))


def _numbers_as_text(numbers: RValue, stream: Stream) -> Strings:
    """Labels such as years, with R's 15 digits."""
    if not isinstance(numbers, Numbers):
        raise damaged("labels without their numbers")
    stream.count_texts(numbers.length)
    return Strings(values=tuple(None if math.isnan(value) else f"{value:.15g}" for value in numbers.values.tolist()))

"""Typed descriptions as JSON, and figures as pandas tables."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from icestools.core.arrays import Array
from icestools.runs import frames
from icestools.runs.figures import Figures
from icestools.runs.plain import INLINE, from_plain, stored_as, to_plain


@dataclass
class Part:
    years: range
    note: str | None


@dataclass
class Whole:
    part: Part = field(metadata=INLINE)
    values: Array
    by_year: Mapping[int, float] = field(metadata=stored_as("old key"))
    rows: Sequence[tuple[str, float]] = ()
    extra: Part | None = None


STORED = {"years": [2001, 2002], "note": None, "values": [1.5, None], "old key": {"2001": None}, "rows": [["a", 1.0]]}


def test_the_stored_form():
    whole = Whole(Part(range(2001, 2003), None), np.array([1.5, np.nan]), {2001: np.inf}, [("a", 1.0)])
    assert to_plain(whole) == STORED


@given(st.integers(0, 3000), st.integers(0, 5), st.text(), st.lists(st.floats(allow_infinity=False), max_size=4))
def test_a_round_trip_through_json(first, count, note, values):
    part = Part(range(first, first + count), note)
    whole = Whole(part, np.array(values), {first: 0.1}, extra=part)
    back = from_plain(Whole, json.loads(json.dumps(to_plain(whole), allow_nan=False)))
    assert (back.part, back.extra, back.by_year) == (part, part, whole.by_year)
    np.testing.assert_array_equal(back.values, values)


@pytest.mark.parametrize(
    "damage", [{"years": [2001, 2003]}, {"note": 3}, {"values": "1"}, {"old key": []}, {"rows": [["a"]]}, {"extra": {}}]
)
def test_values_that_do_not_fit_are_refused(damage):
    with pytest.raises((KeyError, TypeError, ValueError)):
        from_plain(Whole, STORED | damage)


def test_figures_as_tables():
    figures = Figures()
    figures.add("n", [[1, 2], [3, 4]], year=[2001, 2002], age=[0, 1])
    wide = frames.by_last_label(figures, "n", year=range(2001, 2004), age=[0, 1])
    assert wide.to_dict("index") == {2001: {0: 1, 1: 2}, 2002: {0: 3, 1: 4}}
    long = frames.by_quantity(figures, ["n", "absent"], year=[2002], age=[1, 0])
    assert long.to_dict() == {"n": {(2002, 1): 4, (2002, 0): 3}}
    assert frames.by_last_label(figures, "absent", year=[2001], age=[0]).empty

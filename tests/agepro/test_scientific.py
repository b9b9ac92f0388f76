"""The formatter against Python's own %E."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from icestools.formats.text.scientific import format_rows


def by_python(table, separator=" ", end="\n"):
    return "".join(separator.join(f"{value:E}" for value in row) + end for row in table.tolist()).encode()


@given(st.lists(st.tuples(st.floats(), st.floats(0, 1e9)), min_size=1), st.sampled_from(["", ";", "  ", "\t"]))
def test_any_value_and_separator(rows, separator):
    table = np.array(rows)
    assert format_rows(table, separator, "\r\n") == by_python(table, separator, "\r\n")


@pytest.mark.parametrize("digits", ["1", "9.9999995", "9.99999949", "1.2345675", "1.0000005"])
def test_halves_and_carries_at_every_exponent(digits):
    values = np.array([float(f"{digits}e{exponent}") for exponent in range(-323, 308)])
    table = np.column_stack([np.nextafter(values, 0), values, np.nextafter(values, np.inf)])
    with np.errstate(over="raise"):
        assert format_rows(table) == by_python(table)
        assert format_rows(table[300:350]) == by_python(table[300:350])


def test_a_large_table_that_is_not_contiguous():
    table = np.random.default_rng(1).lognormal(0, 8, (7, 3, 4000)).T
    table[5] = 0
    assert format_rows(table, "  ", "  \n") == by_python(table.reshape(-1, 7), "  ", "  \n")


def test_nothing():
    assert format_rows(np.empty((0, 3))) == b""

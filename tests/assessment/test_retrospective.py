"""The retrospective and Mohn's rho, on series that are worked out by hand."""

import math

import numpy as np
import pytest
from assessment.invented import warnings_given

from icestools.assessment.retrospective import Peel, mohn_rho, retrospective, usual_peels
from icestools.core.history import History
from icestools.errors import InputError


def history(ssb, first_year=2001):
    """F mirrors SSB, and recruitment never changes."""
    ssb = np.array(ssb, dtype=float)
    series = {"ssb": ssb, "f": 30 / np.maximum(ssb, 1), "recruitment": np.ones(len(ssb))}
    return History("test", range(first_year, first_year + len(ssb)), 1, range(1, 2), series)


FULL = history([90, 90, 90, 90, 100, 200, 400, 500])


def peel(last_year, last_ssb, converged=True):
    return Peel(history=history([70] * (last_year - 2001) + [last_ssb]), converged=converged, iterations=30)


def test_rho_is_the_mean_relative_error_of_each_peels_last_year():
    last_ssb = {2007: 480, 2006: 180, 2005: 130}
    with warnings_given() as warnings:
        found = retrospective(FULL, lambda year: peel(year, last_ssb[year]))
    assert [each.history.years[-1] for each in found.peels] == [2007, 2006, 2005]
    # SSB: 480/400, 180/200 and 130/100 are +20%, -10% and +30%. F goes the other way: -1/6, +1/9 and -3/13.
    assert found.rho == pytest.approx({"ssb": 0.4 / 3, "f": (-1 / 6 + 1 / 9 - 3 / 13) / 3, "recruitment": 0})
    assert not warnings


def test_peels_are_matched_by_year_and_not_by_place():
    assert mohn_rho(FULL, [history([1, 250], first_year=2005)], "ssb") == pytest.approx(0.25)


def test_a_peel_without_a_ratio_is_left_out():
    full = history([100, 0, 100])
    assert mohn_rho(full, [history([1, 50]), history([110])], "ssb") == pytest.approx(0.1)
    assert math.isnan(mohn_rho(full, [history([1, 50])], "ssb"))


@pytest.mark.parametrize(("rho", "words"), [(0.21, "too high"), (0.19, None), (-0.14, None), (-0.16, "too low")])
def test_a_rho_of_ssb_outside_the_rule_of_thumb_is_warned_of(rho, words):
    with warnings_given() as warnings:
        retrospective(FULL, lambda year: peel(year, 400 * (1 + rho)), count=1)
    assert [words in warning for warning in warnings] == ([True] if words else [])


def test_it_stops_at_a_peel_without_data_and_names_one_that_did_not_converge():
    with warnings_given() as warnings:
        found = retrospective(FULL, {2007: peel(2007, 440, converged=False), 2005: peel(2005, 100)}.get)
    assert found.rho["ssb"] == pytest.approx(0.1)
    assert warnings == [
        "The retrospective stops before peel 2, which has no usable tuning data.",
        "Peel 1 of the retrospective did not converge, so Mohn's rho is not to be trusted.",
    ]


def test_the_shortest_peel_keeps_five_years():
    assert [usual_peels(range(count)) for count in (3, 5, 6, 10, 30)] == [0, 0, 1, 5, 5]
    with pytest.raises(InputError, match="at most 3 peels of 8 years"):
        retrospective(FULL, lambda year: None, count=4)
    none = retrospective(FULL, lambda year: None, count=0)
    assert (none.peels, none.rho) == ((), {})

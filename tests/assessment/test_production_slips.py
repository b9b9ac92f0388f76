"""Slips in the data of a production model that would otherwise move its figures in silence."""

from dataclasses import replace

import numpy as np
import pytest

from icestools.assessment.production import ProductionOptions, assess_production
from icestools.core.catch_rates import CatchRate, CatchSeries
from icestools.errors import collecting_warnings

PERIODS = np.arange(24)


def two_way_trip():
    stock, catch = [1000.0], []
    for rate in 0.18 + 0.15 * np.sin(PERIODS / 3):
        catch.append(rate * stock[-1])
        stock.append(stock[-1] * (1 + 0.4 * (1 - stock[-1] / 1000)) - catch[-1])
    return np.array(catch), np.array(stock[:-1]) * np.random.default_rng(1).lognormal(0, 0.08, (3, len(catch)))


CATCH, RATES = two_way_trip()
INDEX = CatchRate(name="index", values=RATES[0])


def fleet(name, share, rates):
    return CatchRate.from_effort(name, share * CATCH, share * CATCH / rates)


def warnings_of(*series, **options):
    messages = []
    with collecting_warnings(messages):
        data = CatchSeries(periods=range(2000, 2024), catch=CATCH, series=series)
        assess_production(data, ProductionOptions(**options))
    return " ".join(messages)


@pytest.mark.parametrize("error", ["log", "normal", "gamma"])
def test_a_slipped_decimal_point_is_named(error):
    slipped = replace(INDEX, values=RATES[0] * np.where(PERIODS == 9, 10, 1))
    assert "other points: index in year 2009" in warnings_of(slipped, error=error)
    assert warnings_of(slipped, error=error, remove_years=(2009,)) == ""


def test_fleets_may_not_catch_more_than_the_total():
    whole, first = fleet("effort", 1, RATES[0]), fleet("effort_a", 0.6, RATES[1])
    assert warnings_of(whole, first, fleet("effort_b", 0.4, RATES[2])) == ""
    assert "effort_a and effort_b come to more than catch" in warnings_of(
        whole, first, fleet("effort_b", 0.7, RATES[2])
    )


def test_a_rescaled_copy_of_a_series_is_named():
    assert "effort repeats index" in warnings_of(INDEX, fleet("effort", 1, RATES[0] / 50))
    assert warnings_of(INDEX, fleet("effort", 1, RATES[1] / 50)) == ""


def test_series_that_end_long_before_the_catches():
    early, late = (replace(INDEX, values=np.where(count > PERIODS, RATES[0], np.nan)) for count in (21, 22))
    assert "No series has a value in year 2021-2023" in warnings_of(early)
    assert warnings_of(late) == ""
    assert warnings_of(early, remove_years=(2021, 2022, 2023)) == ""


def test_a_zero_catch_is_not_called_zero_effort():
    series = replace(fleet("effort", 1, RATES[0]), values=np.where(PERIODS == 4, 0, RATES[0]))
    assert "catch / effort is zero in year 2004" in warnings_of(series)

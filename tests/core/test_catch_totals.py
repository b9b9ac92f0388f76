"""Landings and discards, as they follow from the catch tables of a stock."""

import pytest
from forecast_stocks import stock_of

from icestools.core.aligned import Aligned
from icestools.core.catches import fleets_of
from icestools.core.history import from_assessment


def test_landings_are_the_catch_less_the_discards_and_never_negative():
    # The two files are rounded apart, so at age 1 the discards exceed the catch.
    (fishery,) = fleets_of(stock_of(catch_n=[[10, 50]], discards_n=[[10.4, 20]]))
    assert fishery.landings_n.values.tolist() == [[0, 50 - 20]]


@pytest.mark.parametrize(
    ("weights", "discarded"),
    [({"discards_wt": [[0.25, 0.5]]}, 40 * 0.25 + 20 * 0.5), ({}, 40 * 1 + 20 * 2)],
)
def test_past_discards_have_their_own_weights_or_else_those_of_the_landings(weights, discarded):
    assessed = {role: [[1, 1]] for role in ("n", "f", "m", "stock_wt", "maturity", "pf", "pm")}
    stock = stock_of(landings_n=[[10, 30]], landings_wt=[[1, 2]], discards_n=[[40, 20]], **weights, **assessed)
    series = from_assessment(Aligned(stock, range(1, 3), plus_group=True), fbar_ages=None).series
    landed = 10 * 1 + 30 * 2
    assert [series[name][0] for name in ("landings", "discards", "catch")] == [landed, discarded, landed + discarded]

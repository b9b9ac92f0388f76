"""The totals of a simulation, and the tables that `icestools.multispecies` makes of them."""

from math import exp

import numpy as np
import pytest
from bormicon_decks import Deck
from numpy.testing import assert_allclose
from pytest import approx

import icestools
from icestools.ecosystem.model_run import run_model
from icestools.ecosystem.time_series import decimal_years, last_steps, summarise_years
from icestools.errors import InputError, collecting_warnings

pytestmark = [pytest.mark.usefixtures("run"), pytest.mark.filterwarnings("error")]


def fished(catches=(10, 20), steps=3, m=0):
    """100 fish of weight 2 in each of two areas, and two steps a year."""
    deck = Deck(steps, (3, 9), (1, 1))
    deck.stock("cod", [[[100]], [[100]]], 2, m=m, eaten="preylengths 10 12")
    deck.other("totalfleet", "net", catches, "suitability cod 2 1")
    return deck


def test_biomass_is_by_step_and_consumption_by_year():
    simulated = run_model(fished().model())
    series = simulated.series
    assert (series.years, series.pairs) == ([2000, 2001], [("net", "cod")])
    assert_allclose(series.biomass, [[370], [340], [310]])
    assert_allclose(series.consumption, [[60], [30]])
    assert_allclose(simulated.initial["cod"][..., 0, 0], [[100, 100], [200, 200]])
    assert_allclose(simulated.final["cod"][..., 0, 0], [[85, 70], [170, 140]])


def test_the_catch_is_taken_before_natural_mortality():
    assert_allclose(run_model(fished(steps=1, m=0.4).model()).series.biomass, [[370 * exp(-0.4 * 3 / 12)]])


@pytest.mark.parametrize(("catch", "count"), [(191.8, 0), (192, 1)])
def test_a_shortfall_above_one_percent_is_a_warning(catch, count):
    """The fleet can take 95% of 200, and 1% of that is 1.9."""
    warnings = []
    with collecting_warnings(warnings):
        assert run_model(fished((catch, 0), steps=1).model()).series.consumption.item() == approx(190)
    assert sum("net cannot take its whole catch, first in step 1 of 2000" in text for text in warnings) == count


def test_a_biomass_that_is_not_finite_is_an_error():
    with pytest.raises(InputError, match=r"finite biomass of cod.*step 1 of 2000"):
        run_model(fished(m="1#1").model(), np.array([np.nan]))


def test_summaries_of_time():
    times = [(1990, 2), (1990, 3), (1991, 1)]
    assert last_steps(times) == [(1990, 3), (1991, 1)]
    assert_allclose(decimal_years(times, months=(3, 6, 3)), [1990.75, 1991, 1991.25])
    assert summarise_years(np.array([9.0, 1, 2]))._asdict() == {"mean": 4, "lowest": 1, "highest": 9, "last": 2}


def test_the_tables_of_a_plain_run():
    deck = fished()
    printer = "stockstdprinter stockname cod scale {} areas {} printfile {}"
    deck.printers(printer.format(10, "2", "first"), printer.format(1, "1 2", "second"))
    result = icestools.multispecies("main")
    assert result.biomass["cod"].to_dict() == approx({(2000, 1): 370, (2000, 2): 340, (2001, 1): 310})
    assert result.consumption["net", "cod"].to_dict() == approx({2000: 60, 2001: 30})
    assert result.by_age.index.names == ["stock", "year", "step", "area", "age"]
    # Where two printers overlap, the first decides the scale.
    assert result.by_age.loc[("cod", 2000, 1), "n"].tolist() == approx([95, 9])
    assert result.figures.value("n", name="cod", year=2000, step=1, area=1, age=1) == approx(95)
    assert (result.likelihood.empty, result.switches.empty, result.fits.empty) == (True, True, True)
    assert (result.converged, result.best_set) == (None, None)


def test_a_model_without_stocks_has_empty_tables():
    Deck()
    result = icestools.multispecies("main")
    assert (result.biomass.empty, result.consumption.empty, result.by_age.empty) == (True, True, True)


def test_the_tables_of_a_likelihood():
    """The survey sees 200 exp(-M / 4) fish, and its index is that for M = 0.8: the component is ((M - 0.8) / 4)^2."""
    deck = fished((0, 0), steps=1, m="0.4#7")
    survey = "SurveyIndices stocknames cod areas 1 2 ages 1 fittype FixedLogLinearFit slope 1 intercept 0"
    deck.component(f"{survey} 2000 1 {200 * exp(-0.2)}", weight=3)
    scored = icestools.multispecies("main", likelihood=True, switches=deck.file("0\n0.4\n2"))
    assert_allclose(scored.likelihood, [[0.04, 0.12], [0.01, 0.03], [0.09, 0.27]])
    assert (scored.likelihood["total"].idxmin(), scored.best_set) == (2, 2)
    assert_allclose(scored.fits[["observed", "fitted"]], [[200 * exp(-0.2), 200 * exp(-0.1)]])
    fitted = icestools.multispecies("main", optimise=True)
    assert fitted.converged
    assert fitted.switches.loc[7, ["start", "estimate", "estimated"]].tolist() == approx([0.4, 0.8, True], abs=1e-5)
    assert fitted.likelihood.loc[1, "total"] == approx(0, abs=1e-10)

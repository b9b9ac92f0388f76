"""Simulations and reference points of a stock that brings its own uncertainty."""

from dataclasses import replace

import numpy as np
import pytest
from forecast_stocks import AGES, stock_of
from support import DATASETS

import icestools
from icestools.core.aligned import Aligned
from icestools.core.history import from_assessment
from icestools.core.stock import Role
from icestools.core.uncertainty import Interval, ProcessError, Replicates, StoredReplicates, Uncertainty
from icestools.errors import IcesWarning
from icestools.simulation.assessed_start import AssessedErrors
from icestools.simulation.streams import Stream

pytestmark = pytest.mark.filterwarnings("ignore::icestools.errors.IcesWarning")


def replicates(stock, n_factors, f_factors):
    years, ages = stock.tables[Role.N].years, stock.tables[Role.N].ages
    tables = {
        role: stock.tables[role].at(years, ages)[..., None] * np.array(factors)
        for role, factors in ((Role.N, n_factors), (Role.F, f_factors))
    }
    return StoredReplicates(stored=Replicates(years=years, ages=ages, tables=tables))


def errors_of(first_year, **others):
    stock = stock_of(n=[[100, 50]] * 3, f=[[0.4, 0.4]] * 3, m=[[0.2, 0.2]] * 3)
    uncertainty = Uncertainty(estimates=replicates(stock, [0.5, 2], [2, 1]), process=others.pop("process", None))
    aligned = Aligned(stock, AGES, plus_group=True)
    return AssessedErrors(uncertainty=uncertainty, assessment=aligned, first_year=first_year, **others)


def test_each_simulation_takes_one_replicate():
    factors = errors_of(2003).factors(np.random.default_rng(1), 2)
    assert sorted(factors.T.tolist()) == [[0.5, 0.5], [2, 2]]


def test_survivors_take_n_and_f_from_the_same_replicate():
    factors = errors_of(2004).factors(np.random.default_rng(1), 2)
    assert factors[0].tolist() == [1, 1]
    assert sorted(factors[1]) == pytest.approx([0.5 * np.exp(-0.4), 2])


def test_survivors_have_process_error_and_recruits_their_own():
    process = ProcessError(n_sd=np.array([0.9, 0.5]), f_covariance=np.zeros((2, 2)))
    factors = errors_of(2004, process=process, recruits_sd=0.3).factors(np.random.default_rng(1), 20_000)
    between_replicates = (np.log(4) + 0.4) / 2
    assert np.log(factors).std(axis=1) == pytest.approx([0.3, np.hypot(0.5, between_replicates)], rel=0.02)


@pytest.fixture(scope="module")
def cod():
    """Half its replicates have 0.8 times the N, and half 1.25 times."""
    stock = icestools.read_stock(DATASETS / "assessed_cod")
    past = from_assessment(Aligned.to_assessment(stock, plus_group=True), range(3, 7))
    intervals = {}
    for key, last in (("ssb", 0.1), ("f", 0.3)):
        log_se, values = np.linspace(0.05, last, len(past.years)), past.series[key]
        intervals[key] = Interval(years=past.years, low=values / 2, high=values * 2, log_se=log_se)
    uncertainty = Uncertainty(estimates=replicates(stock, [0.8, 1.25], [1, 1]), intervals=intervals)
    return replace(stock, uncertainty=uncertainty)


def ssb_spread(result):
    rows = result.to_frame().query("quantity == 'ssb'")
    first = rows[rows.year == rows.year.min()].set_index("statistic").value
    return first["p95"] / first["p05"]


def test_mtp_starts_from_the_replicates_unless_told_otherwise(cod):
    options = {"simulations": 200, "years": 3, "seed": 1, "recruitment": "mean", "recruit_cv": 0}
    own = icestools.mtp(cod, **options)
    assert ssb_spread(own) == pytest.approx(1.25 / 0.8, rel=0.01)
    assert "own uncertainty" in own._repr_html_()
    assert ssb_spread(icestools.mtp(cod, start_sd=0, **options)) == pytest.approx(1)


def test_replicates_of_other_years_are_not_used(cod):
    stored = cod.uncertainty.estimates.stored
    early = replace(stored, years=stored.years[:3], tables={role: values[:3] for role, values in stored.tables.items()})
    stock = replace(cod, uncertainty=Uncertainty(estimates=StoredReplicates(stored=early)))
    with pytest.warns(IcesWarning, match="does not cover"):
        icestools.mtp(stock, simulations=10, years=3, seed=1, recruitment="mean")


@pytest.mark.parametrize(("given", "sigma_ssb"), [({}, 0.1), ({"sigma_ssb": 0.25}, 0.25)])
def test_refpts_takes_the_last_sigmas(cod, given, sigma_ssb):
    options = {"simulations": 20, "seed": 1, "models": "segreg", "fbar": (3, 6), "fpa_basis": "flim"}
    result = icestools.refpts(cod, blim=70_000, **options, **given)
    assert result.points.value["bpa"] == pytest.approx(70_000 * np.exp(1.645 * sigma_ssb))
    assert "sigma_f is 0.3," in result._repr_html_()


def test_blocks_that_run_as_one_draw_as_they_would_alone():
    factors = errors_of(2004, recruits_sd=0.3).factors
    parts = [range(5), range(5, 8)]
    alone = [Stream(1, "start", [part]).drawn_by(factors) for part in parts]
    assert np.array_equal(Stream(1, "start", parts).drawn_by(factors), np.hstack(alone))

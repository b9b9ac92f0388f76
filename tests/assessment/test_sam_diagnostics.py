"""Peels, leave-outs and residuals of SAM, and its recovery of simulated stocks."""

from dataclasses import replace

import numpy as np
import pytest
from sam_stocks import STOCK_PARAMETERS, covered, simulated

from icestools.assessment.sam import refits
from icestools.assessment.sam.configuration import Cell
from icestools.assessment.sam.optimiser import minimise
from icestools.assessment.sam.reducing import peeled, without_fleets
from icestools.assessment.sam.refits import leave_one_out, sam_retrospective
from icestools.assessment.sam.residuals import filtered_residuals, one_step_residuals
from icestools.assessment.sam.result import LinearStep, LinearYear
from icestools.assessment.sam.whole_fitting import fit_whole
from icestools.errors import IcesWarning, InputError
from icestools.parallel.packing import pack
from icestools.parallel.worker_process import WorkerProcess

pytestmark = pytest.mark.filterwarnings("error::icestools.errors.IcesWarning")


@pytest.fixture(scope="module")
def stocks():
    """Pairs of a fit and its truth."""
    return [(fit_whole(truth.data, model), truth) for truth, model in map(simulated, range(5))]


@pytest.fixture
def fit(stocks):
    return stocks[1][0]


def with_last_survey_in(data, years):
    last = data.fleets[-1]
    return replace(data, fleets=(*data.fleets[:-1], replace(last, years=years, values=last.values[-len(years) :])))


def test_simulated_stocks_are_recovered(stocks):
    assert all(fit.converged for fit, _ in stocks)
    for name, true in STOCK_PARAMETERS.items():
        assert np.median([fit.parameters[name] for fit, _ in stocks]) == pytest.approx(true, abs=0.3), name


@pytest.mark.parametrize("key", ["recruitment", "ssb", "f", "tsb", "catch"])
def test_intervals_cover_about_as_they_claim(stocks, key):
    assert 0.85 < np.mean([covered(fit, truth, key) for fit, truth in stocks]) < 0.995


def test_the_residuals_of_simulated_stocks_are_independent_and_standard_normal(stocks):
    tables = [table[2:] for fit, _ in stocks for table in one_step_residuals(fit.stock)]
    residuals = np.concatenate([table.ravel() for table in tables])
    assert (residuals.mean(), residuals.std()) == pytest.approx((0, 1), abs=0.06)
    assert np.concatenate([(table[1:] * table[:-1]).ravel() for table in tables]).mean() == pytest.approx(0, abs=0.06)


def test_the_residuals_of_a_random_walk_by_hand():
    """The prior N(0, 100) and an observation of 5 with variance 100 give N(2.5, 50). Each step adds 7."""
    states = np.array([[1.0], [2.0], [4.0]])

    def year(row, observed, variance):
        count = len(observed)
        walk = LinearStep(mean=states[row - 1], jacobian=np.eye(1), covariance=np.array([[7.0]]))
        seen = LinearStep(
            mean=states[row].repeat(count), jacobian=np.ones((count, 1)), covariance=variance * np.eye(count)
        )
        cells = tuple((0, column) for column in range(count))
        return LinearYear(transition=walk if row else None, observation=seen, observed=np.array(observed), cells=cells)

    first, second, third = filtered_residuals([year(0, [5], 100), year(1, [], 1), year(2, [4.5, 0.5], 64)], states)
    assert first == pytest.approx([5 / np.sqrt(200)])
    assert len(second) == 0
    assert third == pytest.approx([2 / np.sqrt(128), -3 / np.sqrt(96)])


def test_a_peel_shortens_each_fleet_even_one_that_ended_long_ago(fit):
    data = peeled(with_last_survey_in(fit.data, range(2000, 2010)), fit.stock.configuration, 2).data
    assert [fleet.years[-1] for fleet in data.fleets] == [2021, 2022, 2007]
    assert (data.years[-1], len(data.m), len(data.fleets[2].values)) == (2022, 28, 8)


def test_a_survey_that_is_peeled_away_goes(fit):
    reduced = peeled(with_last_survey_in(fit.data, range(2022, 2024)), fit.stock.configuration, 2)
    assert [fleet.name for fleet in reduced.data.fleets] == ["catch", "Spring"]
    assert len(reduced.configuration.fleets) == 2


def test_the_fleets_after_one_that_is_left_out_keep_their_own_keys(fit):
    model = replace(fit.stock.configuration, extra_sd_keys={Cell(1, 2010, 1): 0, Cell(2, 2011, 2): 1})
    reduced = without_fleets(fit.data, model, [1])
    assert reduced.configuration.extra_sd_keys == {Cell(1, 2011, 2): 1}
    assert reduced.configuration.fleets[1] is model.fleets[2]


def test_a_peel_equals_a_fresh_fit_and_rho_is_of_its_last_year(fit):
    reduced = peeled(fit.data, fit.stock.configuration, 1)
    fresh = fit_whole(reduced.data, reduced.configuration, standard_errors=False).stock.series["f"].values
    result = sam_retrospective(fit, 1)
    assert result.peels[0].history.series["f"] == pytest.approx(fresh, rel=1e-4)
    assert result.rho["f"] == pytest.approx(fresh[-1] / fit.stock.series["f"].values[-2] - 1, abs=1e-4)


def test_the_retrospective_stops_where_no_survey_is_left(fit):
    alone = without_fleets(with_last_survey_in(fit.data, range(2023, 2024)), fit.stock.configuration, [1])
    short = replace(fit, data=alone.data, stock=replace(fit.stock, configuration=alone.configuration))
    with pytest.warns(IcesWarning, match="stops before peel 1"):
        assert sam_retrospective(short, 2).peels == ()
    with pytest.warns(IcesWarning, match="at least two surveys"):
        assert leave_one_out(short) == {}


def test_leaving_out_the_survey_that_alone_reaches_the_last_year_shortens_the_years(fit):
    assert {place: refit.history.years[-1] for place, refit in leave_one_out(fit).items()} == {1: 2023, 2: 2024}


def test_a_refit_that_fails_is_named_and_the_others_are_kept(fit, monkeypatch):
    def fails_in_2023(data, *arguments, **options):
        if data.years[-1] == 2023:
            raise InputError("no states")
        return fit_whole(data, *arguments, **options)

    monkeypatch.setattr(refits, "fit_whole", fails_in_2023)
    with pytest.warns(IcesWarning, match=r"did not converge without Spring \(fleet 2\), so"):
        left_out = leave_one_out(fit)
    assert np.isnan(left_out[1].history.series["ssb"]).all()
    assert left_out[2].converged
    with pytest.warns(IcesWarning, match="Peel 1 of the retrospective did not converge"):
        assert np.isfinite(sam_retrospective(fit, 2).rho["ssb"])


def test_a_worker_gives_the_same_figures(fit):
    def in_a_worker(function, items):
        worker = WorkerProcess()
        try:
            worker.load(pack(function))
            return [worker.run(item).received() for item in items]
        finally:
            worker.close()

    assert sam_retrospective(fit, 1, in_a_worker).rho == pytest.approx(sam_retrospective(fit, 1).rho, abs=1e-12)


def test_a_correlation_of_f_that_runs_to_1_is_named_and_its_peels_converge():
    truth, model = simulated(0, itrans_rho_0=8)
    fit = fit_whole(truth.data, model)
    assert (fit.converged, fit.at_bound) == (True, ("itrans_rho_0",))
    assert all(peel.converged for peel in sam_retrospective(fit, 2).peels)


def test_a_search_that_cannot_move_gives_up_at_once():
    def hidden_by_rounding(point):
        return float(point[0] != 1), np.ones(1)

    minimum = minimise(hidden_by_rounding, np.ones(1))
    assert (minimum.converged, minimum.iterations) == (False, 2)

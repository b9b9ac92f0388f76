"""SAM as the assessment in the loop: its sampling and its refits."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from sam_stocks import AGES, simulated

from icestools.assessment.sam.configuration import NO_KEY, Biomass, ErrorCorrelation
from icestools.assessment.sam.data import Observations
from icestools.assessment.sam.fitting import fit_sam
from icestools.assessment.sam.reducing import peeled
from icestools.errors import collecting_warnings
from icestools.simulation.management.assessed import sam
from icestools.simulation.management.assessed.method import SampledYear
from icestools.simulation.management.assessed.sam import SamFitter
from icestools.simulation.management.assessed.sam_data import real_data, simulation_data
from icestools.simulation.management.assessed.sam_sampling import SamSampling
from icestools.simulation.streams import Stream

N = np.array([9000.0, 5000, 3000, 1000, 800])
# The last two ages share an F state in the fit, but not here.
F = np.array([0.1, 0.2, 0.3, 0.4, 0.6])
M, Z = 0.25, F + 0.25
MATURITY, WEIGHT, CATCH_WEIGHT = np.array([0, 0.5, 1, 1, 1]), np.arange(1.0, 6), np.arange(2.0, 7)
CATCH = N * F / Z * (1 - np.exp(-Z))
Q = 0.01
COUNT = 4000


@cache
def whole():
    stock, model = simulated(1, 18)
    return stock.data, model


@cache
def first_fit():
    """Two years short of the whole."""
    earlier = peeled(*whole(), 2)
    return fit_sam(earlier.data, earlier.configuration)


def truth(count, f=F):
    tables = {"numbers": N, "f": f, "m": M, "maturity": MATURITY, "stock_weight": WEIGHT, "catch_weight": CATCH_WEIGHT}
    return SampledYear(year=2030, **{key: np.ones((5, count)) * np.c_[value] for key, value in tables.items()})


def stream(count):
    return Stream(1, "sampling", [range(count)])


def keys(key):
    return np.full(len(AGES), key)


def with_survey(*, ages=AGES, weights=None, last_year=2022, parameters=None, **model):
    """A fit whose one survey has q = Q and an s.d. of 0.3 at mid-year, and whose catch has an s.d. of 0.2."""
    fit, years = first_fit(), range(2010, last_year + 1)
    values = np.ones((len(years), len(ages or [None])))
    survey = Observations(
        name="S", years=years, ages=ages, values=values, time=0.5, weights=None if weights is None else values * weights
    )
    catch, own, _ = fit.configuration.fleets
    own = replace(own, **{"q_keys": keys(0), "sd_keys": keys(1), "plus_group": False, **model})
    known = {"logFpar_0": np.log(Q), "logSdLogObs_0": np.log(0.2), "logSdLogObs_1": np.log(0.3), **(parameters or {})}
    return replace(
        fit,
        data=replace(fit.data, fleets=(fit.data.fleets[0], survey)),
        configuration=replace(fit.configuration, fleets=(catch, own)),
        parameters={**fit.parameters, **known},
    )


def log_index(fit, count=COUNT, **options):
    return np.log(SamSampling(fit=fit, **options).indices(truth(count), stream(count))[0])


ALIVE = N * np.exp(-Z / 2)
SSB = np.sum(N * np.exp(-0.1 * F - 0.2 * M) * MATURITY * WEIGHT)
SQUARE_ROOT = {"power_keys": keys(0), "parameters": {"logQpow_0": np.log(0.5)}}


@pytest.mark.parametrize(
    ("survey", "expected"),
    [
        ({}, ALIVE),
        ({"ages": range(2, 4), "plus_group": True}, [ALIVE[1], ALIVE[2:].sum()]),
        (SQUARE_ROOT, np.sqrt(ALIVE)),
        ({"ages": None, "biomass": Biomass.SPAWNING}, [SSB]),
        ({"ages": None, "biomass": Biomass.SPAWNING, **SQUARE_ROOT}, [np.sqrt(SSB)]),
        ({"ages": None, "biomass": Biomass.TOTAL}, [ALIVE @ WEIGHT]),
        ({"ages": None, "biomass": Biomass.FISHABLE}, [ALIVE * F @ CATCH_WEIGHT / F.sum()]),
    ],
)
def test_an_index_without_error_is_q_times_what_it_measures(survey, expected):
    logs = log_index(with_survey(**survey), count=1, survey_error_factor=0)
    assert np.exp(logs[:, 0]) == pytest.approx(Q * np.array(expected))


@pytest.mark.parametrize(
    ("survey", "factor", "sd"),
    [
        ({}, 1, 0.3),
        ({}, 2, 0.6),
        ({"weights": 4.0}, 1, 0.15),
        ({"weights": 0.25, "weights_are_variances": True}, 1, 0.5),
        (
            {"link_keys": keys(0), "parameters": {"predVarObs_0": np.log(0.5)}},
            1,
            np.sqrt(np.log(1 + 0.3 / np.sqrt(Q * ALIVE))),
        ),
    ],
)
def test_an_index_has_the_fitted_sd_about_its_prediction(survey, factor, sd):
    errors = (log_index(with_survey(**survey), survey_error_factor=factor).T - np.log(Q * ALIVE)) / sd
    assert errors.mean(axis=0) == pytest.approx(np.zeros(5), abs=0.06)
    assert np.cov(errors.T) == pytest.approx(np.eye(5), abs=0.08)


def test_the_ages_of_an_index_have_the_fitted_correlation():
    fit = with_survey(
        correlation=ErrorCorrelation.BY_DISTANCE, distance_keys=keys(0)[:-1], parameters={"transfIRARdist_0": 0.0}
    )
    distance = np.abs(np.arange(5) - np.arange(5)[:, None])
    assert np.cov(log_index(fit)) / 0.3**2 == pytest.approx(0.5**distance, abs=0.08)


@pytest.mark.parametrize(("cv", "sd"), [(None, 0.2), (1.0, np.sqrt(np.log(2)))])
def test_the_catch_has_the_fitted_error_or_the_given_one(cv, sd):
    catch = SamSampling(fit=with_survey(), catch_error_cv=cv).catch_n(truth(COUNT), stream(COUNT))
    errors = np.log(catch.T / CATCH) / sd
    assert errors.mean(axis=0) == pytest.approx(np.zeros(5), abs=0.06)
    assert np.cov(errors.T) == pytest.approx(np.eye(5), abs=0.08)


def test_a_closed_fishery_has_a_token_catch_and_an_index_of_the_unfished_stock():
    sampling, closed = SamSampling(fit=with_survey(), survey_error_factor=0, catch_error_cv=0), truth(2)
    closed.f[:, 0] = closed.f[0, 1] = 0
    catch, f = sampling.catch_n(closed, stream(2)), 0.001 * first_fit().f[-1] / first_fit().f[-1].max()
    assert catch[:, 0] == pytest.approx(N * f / (f + M) * (1 - np.exp(-f - M)))
    assert catch[:, 1] == pytest.approx([0, *CATCH[1:]])
    assert sampling.indices(closed, stream(2))[0][:, 0] == pytest.approx(Q * N * np.exp(-M / 2))


def test_an_age_without_an_f_state_has_no_catch():
    fit = with_survey()
    fit = replace(fit, configuration=replace(fit.configuration, f_states=np.array([NO_KEY, 0, 1, 2, 2])))
    catch = SamSampling(fit=fit, catch_error_cv=0).catch_n(truth(1), stream(1))
    assert catch[:, 0] == pytest.approx([0, *CATCH[1:]])


def test_a_survey_that_has_ended_stays_so():
    assert np.isnan(log_index(with_survey(last_year=2018), count=1)).all()


def test_simulated_observations_have_the_mean_weight_of_the_last_five_years():
    real = with_survey(weights=np.arange(1.0, 14)[:, None]).data
    data = real_data(real)
    longer = replace(data.surveys[0], years=range(2010, 2024), index=np.ones((14, 5, 1)))
    weights = simulation_data(real, replace(data, surveys=(longer,)), 0).fleets[1].weights
    assert weights[:, 0] == pytest.approx([*range(1, 14), 11])


def block(*last_catch_factors):
    """The whole data, with a simulation for each factor on the last year's catch."""
    data = real_data(whole()[0])
    catch_n = np.repeat(data.catch_n, len(last_catch_factors), axis=-1)
    catch_n[-1] *= last_catch_factors
    return replace(data, catch_n=catch_n)


def test_a_refit_gives_what_a_fit_from_nothing_does_whatever_its_block():
    estimates, cold = SamFitter(first_fit())(block(2, 1)), fit_sam(*whole(), standard_errors=False)
    assert not estimates.failed.any()
    assert estimates.n[..., 1] == pytest.approx(cold.n, rel=1e-4)
    assert estimates.f[..., 1] == pytest.approx(cold.f[:-1], rel=1e-4)
    assert np.array_equal(estimates.n[..., 1:], SamFitter(first_fit())(block(1)).n)


def test_all_simulations_start_from_a_fit_that_they_shared():
    fitter = SamFitter(first_fit())
    fitter(block(2))
    n = fitter(block(1, 1)).n
    assert np.array_equal(n[..., 0], n[..., 1])


def test_without_a_survey_in_the_next_year_its_numbers_are_the_survivors():
    data = block(1)
    surveys = [replace(each, years=range(each.years.start, 2024)) for each in data.surveys]
    surveys = tuple(replace(each, index=each.index[: len(each.years)]) for each in surveys)
    estimates = SamFitter(first_fit())(replace(data, surveys=surveys))
    survivors = estimates.n[-2, :, 0] * np.exp(-estimates.f[-1, :, 0] - 0.2)
    assert estimates.n[-1, :, 0] == pytest.approx([np.nan, *survivors[:3], survivors[3:].sum()], nan_ok=True)


def test_a_zero_catch_is_missing():
    estimates = SamFitter(first_fit())(block(0, np.nan))
    assert not estimates.failed.any()
    assert np.array_equal(estimates.n[..., 0], estimates.n[..., 1])


def test_after_a_failed_fit_the_next_starts_from_the_last_good_one():
    fitter, undisturbed = SamFitter(first_fit()), SamFitter(first_fit())
    fitter(block(2, 2))
    assert fitter(block(np.inf, 1)).failed.tolist() == [True, False]
    undisturbed(block(2))
    assert np.array_equal(fitter(block(1, 1)).n[..., :1], undisturbed(block(1)).n)


def test_a_fit_that_does_not_converge_has_failed(monkeypatch):
    fitter = SamFitter(first_fit())
    monkeypatch.setattr(sam, "fit_sam", lambda *_, **__: replace(first_fit(), converged=False))
    assert fitter(block(1)).failed.all()


def test_an_exception_fails_only_its_own_simulation(monkeypatch):
    def fit_unless_doubled(data, *arguments, **options):
        if data.fleets[0].values[-1, 0] > whole()[0].fleets[0].values[-1, 0]:
            raise OverflowError
        return fit_sam(data, *arguments, **options)

    monkeypatch.setattr(sam, "fit_sam", fit_unless_doubled)
    said = []
    with collecting_warnings(said):
        assert SamFitter(first_fit())(block(2, 1)).failed.tolist() == [True, False]
    assert "raised OverflowError" in said[0]


def test_a_start_that_leads_nowhere_is_followed_by_the_usual_one():
    start = first_fit().warm_start
    lost = replace(first_fit(), warm_start=replace(start, states=start.states * np.nan))
    assert SamFitter(lost)(block(1)).n == pytest.approx(SamFitter(first_fit())(block(1)).n, rel=1e-4)

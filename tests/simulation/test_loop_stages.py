"""The stages of an assessment in the loop, each against figures worked by hand."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from icestools.core.prediction import Fleet
from icestools.core.targets import Target
from icestools.forecast.averaging import Averaging
from icestools.simulation.blocks import Block
from icestools.simulation.errors import CommonError
from icestools.simulation.management.assessed.data import AssessmentData, Estimates, SurveyData
from icestools.simulation.management.assessed.emergent_error import common_error, log_error, outlier_bounds
from icestools.simulation.management.assessed.forecasting import Forecaster
from icestools.simulation.management.assessed.method import SampledYear
from icestools.simulation.management.assessed.observing import Observer
from icestools.simulation.management.assessed.options import Practice, Refitting
from icestools.simulation.management.assessor import Assessor
from icestools.simulation.management.operating_models import HiddenEffects
from icestools.simulation.management.system import Assessment
from icestools.simulation.management.true_stock import TrueYear
from icestools.simulation.population import Population

YEARS, AGES = range(2018, 2021), range(1, 4)
ONES = np.ones((3, 3, 1))


def survey(name, last_year):
    years = range(2016, last_year + 1)
    return SurveyData(name=name, years=years, ages=range(1, 2), start=0, end=0, index=np.ones((len(years), 1, 1)))


DATA = AssessmentData(
    years=YEARS,
    ages=AGES,
    catch_n=ONES,
    catch_weight=ONES * np.array([1, 2, 6])[:, None, None],
    stock_weight=ONES * np.array([0, 2, 4])[:, None, None],
    m=0.2 * ONES,
    maturity=ONES,
    surveys=(survey("in the year", 2021), survey("usual", 2020), survey("late", 2019), survey("ended", 2017)),
)
HALF = np.full((1, 3), 0.5)
# Of each 3 kg caught, 1 kg is landed.
FLEET = Fleet(
    name="",
    landings_selection=HALF,
    discards_selection=HALF,
    landings_weight=HALF,
    discards_weight=2 * HALF,
    fbar_ages=AGES,
)
INPUTS = SimpleNamespace(m=np.full((1, 3), 0.2), fleets=[FLEET])


class YearAsSample:
    def starting_from(self, first):
        return self

    def catch_n(self, truth, stream):
        return truth.year + stream.normal(3)

    def indices(self, truth, stream):
        return [np.full((1, 2), value) for value in (truth.year, truth.year, truth.year, np.nan)]


def observed(last_year, **hidden):
    method = SimpleNamespace(data=DATA, sampling=YearAsSample())
    observer = Observer(Refitting(method=method, inputs=INPUTS, noise=False), HiddenEffects(**hidden), Block(1, 0, 2))
    for year in range(2021, last_year + 1):
        table = np.full((3, 2), float(year))
        names = ("numbers", "f", "m", "maturity", "stock_weight", "catch_weight")
        observer.sample(SampledYear(year=year, **dict.fromkeys(names, table)))
    return observer.data()


def test_the_first_assessment_has_only_the_real_data():
    assert observed(2021) is DATA


def test_catches_and_surveys_keep_their_real_lags():
    data = observed(2023)
    assert data.years == range(2018, 2023)
    assert list(data.catch_n[:, 0, 1]) == [1, 1, 1, 2021, 2022]
    assert list(data.stock_weight[-2:, 0, 1]) == [2021, 2022]
    assert [each.years[-1] for each in data.surveys] == [2023, 2022, 2021, 2017]
    in_year, usual, late, _ = (each.index[-3:, 0, -1] for each in data.surveys)
    assert list(in_year) == [1, 2022, 2023]
    assert list(usual) == [1, 2021, 2022]
    assert late == pytest.approx([1, np.nan, 2021], nan_ok=True)


def test_the_data_hide_unreported_catch_drift_and_the_true_m():
    data = observed(2023, unreported_catch=0.25, catchability_drift=0.1)
    assert data.catch_n[-3:, 0, 0] == pytest.approx([1, 2021 / 1.25, 2022 / 1.25])
    assert data.surveys[1].index[-3:, 0, 0] == pytest.approx([1, 2021 * 1.1, 2022 * 1.21])
    assert (data.m == 0.2).all()


N = np.array([[100, 1, 1], [400, 1, 1], [1600, 1, 1], [np.nan, 200, 100]])[..., None]
F = np.outer([0.2, 0.4, 0.9], [0.5, 1, 1.5])[..., None]
STATUS_QUO = Target("fmult", 1)


def outlook(target=STATUS_QUO, *, first_year=2021, allowed=np.nan, f=F, **practice):
    zero = np.zeros((1, 1))
    population = Population(range(first_year, 2030), AGES, ("",), None, {}, zero, zero, None, 1, {}, max_f=2)
    refitting = Refitting(method=None, inputs=INPUTS, practice=Practice(**practice))
    forecaster = Forecaster(refitting=refitting, population=population, first_target=target, beyond_f=10)
    estimates = Estimates(n=N, f=f, failed=np.zeros(1, dtype=bool))
    return forecaster.outlook(DATA, estimates, allowed=np.array([allowed]), last_quota=np.array([np.nan]))


def interim_catch(stock):
    z = stock.current_f + 0.2
    return 3 * (stock.current_numbers * stock.current_f / z * (1 - np.exp(-z))).sum()


def test_the_forecast_takes_the_means_of_the_last_years():
    stock = outlook().stock
    numbers = [400, 400 * np.exp(-0.45), 200 * np.exp(-0.7) + 100 * np.exp(-0.95)]
    assert stock.year == 2022
    assert stock.numbers[:, 0] == pytest.approx(numbers)
    assert stock.selection[:, 0] == pytest.approx([0.5, 1, 1.5])
    # A weight of 0 is one that was not seen.
    assert stock.ssb == pytest.approx(3 * sum(numbers))
    assert stock.recruits_in(5) == pytest.approx(400)


@pytest.mark.parametrize(
    ("averaging", "first_year", "fbar"),
    [
        (Averaging(selection_years=2), 2021, 0.65),
        (Averaging(rescale_f=True), 2021, 0.9),
        (Averaging(selection_years=range(2018, 2020)), 2021, 0.3),
        (Averaging(selection_years=range(2018, 2020)), 2020, 0.65),
    ],
)
def test_the_status_quo_follows_the_inputs_practice(averaging, first_year, fbar):
    stock = outlook(averaging=averaging, first_year=first_year, interim="status_quo").stock
    assert stock.current_f[1, 0] == pytest.approx(fbar)


@pytest.mark.parametrize(
    ("practice", "recruits"),
    [
        ({"recruit_years": range(2018, 2020)}, [200, 200, 200]),
        ({"recruit_years": range(2019, 2020), "first_year": 2020, "allowed": 0}, [800, 800, 800]),
        ({"mean_recruits": 7}, [7, 7, 7]),
        ({"recruits": {2021: 5, 2022: 6}}, [5, 6, 400]),
    ],
)
def test_recruits_without_an_estimate_follow_the_inputs_practice(practice, recruits):
    stock = outlook(**practice).stock
    assert [stock.current_numbers[0, 0], stock.numbers[0, 0], stock.recruits_in(1)[0]] == pytest.approx(recruits)


@pytest.mark.parametrize(
    ("target", "first_year", "catch"),
    [(Target("catch", 300), 2021, 300), (Target("landings", 200), 2021, 600), (Target("catch", 300), 2020, 500)],
)
def test_the_interim_year_takes_its_target_and_later_the_quota(target, first_year, catch):
    found = outlook(target, first_year=first_year, allowed=500)
    assert interim_catch(found.stock) == pytest.approx(catch)
    assert not found.is_interim_capped.any()


def test_a_quota_beyond_the_estimated_stock_is_fished_at_the_highest_f():
    found = outlook(first_year=2020, allowed=1e6)
    assert found.stock.current_f[:, 0] == pytest.approx([1, 2, 3])
    assert found.is_interim_capped.all()


def test_after_a_closure_the_selection_is_that_of_the_inputs():
    assert outlook(f=0 * F).stock.selection[:, 0] == pytest.approx([1, 1, 1])


@pytest.mark.parametrize("interval", [1, 3])
def test_the_estimator_recovers_the_settings_of_the_shortcut(interval):
    given = CommonError(bias=0.15, sd=0.25, rho=0.7)
    system = SimpleNamespace(
        assessment=replace(Assessment(selection=np.ones(3), beyond_f=10), common=given),
        population=SimpleNamespace(assessed_fishing=None, first_assumed={}),
    )
    assessor, numbers = Assessor(system, Block(1, 0, 2000)), np.outer([9.0, 4, 1], np.ones(2000))
    seen = [assessor.observe(TrueYear(t, numbers, f=numbers), numbers[:1]).numbers for t in range(20)]
    errors = np.array([log_error(each, numbers, weight=ONES[0], maturity=ONES[0]) for each in seen])
    found = common_error(errors[::interval], interval)
    assert (found.bias, found.sd, found.rho) == pytest.approx((0.15, 0.25, 0.7), abs=0.015)


def test_a_constant_error_is_a_bias_alone():
    found = common_error(np.full((4, 2), np.log(1.2)))
    assert (found.bias, found.sd, found.rho) == pytest.approx((0.2, 0, 0))


@pytest.mark.parametrize(("step", "reach"), [(0.1, np.log(3)), (1, 5 * 1.4826)])
def test_the_bounds_of_outliers_are_a_factor_of_3_or_5_robust_sd(step, reach):
    errors = 0.5 + step * np.array([[-100, -1, 0, 1, 1]])
    assert outlier_bounds(errors) == pytest.approx((0.5 - reach, 0.5 + reach))

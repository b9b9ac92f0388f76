"""Production and depletion models against other programs' figures, exact data and hand calculations.

Albacore and hake: Polacheck, Hilborn and Punt (1993), Can. J. Fish. Aquat. Sci. 50: 2597-2607.
Yellowfin: Schaefer (1957). Bass: example 6.1 of Ricker (1975), Bull. Fish. Res. Board Can. 191.
"""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from icestools.assessment.production import ProductionOptions, Scenario, assess_production, fitting, production_curve
from icestools.assessment.production import checks as production_checks
from icestools.assessment.production.climb import climb
from icestools.assessment.production.models import msy_points, surplus_production
from icestools.core.catch_rates import CatchRate, CatchSeries
from icestools.errors import InputError, collecting_warnings


def numbers(text):
    return np.array(text.split(), dtype=float)


def stock_data(first, catch, *, index=None, effort=None, recruits=None):
    series = CatchRate(name="cpue", values=index) if effort is None else CatchRate.from_effort("effort", catch, effort)
    return CatchSeries(periods=range(first, first + len(catch)), catch=catch, series=(series,), recruits=recruits)


ALBACORE = stock_data(
    1967,
    numbers(
        "15.9 25.7 28.5 23.7 25 33.3 28.2 19.7 17.5 19.3 21.6 23.1 22.5 22.5 23.6 29.1 14.4 13.2 28.4 34.6 37.5 "
        "25.9 25.3"
    ),
    index=numbers(
        "61.89 78.98 55.59 44.61 56.89 38.27 33.84 36.13 41.95 36.63 36.33 38.82 34.32 37.64 34.01 32.16 26.88 "
        "36.61 30.07 30.75 23.36 22.36 21.91"
    ),
)
HAKE = stock_data(
    1965,
    numbers(
        "93.51 212.444 195.032 382.712 320.43 402.467 365.557 606.084 377.642 318.836 309.374 389.02 276.901 "
        "254.251 170.006 97.181 90.523 176.532 214.181 228.672 212.177 231.179 136.942 212"
    ),
    index=numbers(
        "1.78 1.31 0.91 0.96 0.88 0.9 0.87 0.72 0.57 0.45 0.42 0.42 0.49 0.43 0.4 0.45 0.55 0.53 0.58 0.64 0.66 "
        "0.65 0.61 0.63"
    ),
)
YELLOWFIN = stock_data(
    1934,
    numbers(
        "60913 72294 78353 91522 78288 110417 114590 76841 41965 50058 64094 89194 129701 160134 200340 192458 "
        "224810 183685 192234 138918 138623 140581"
    ),
    effort=numbers(
        "5879 6295 6771 8233 6830 10488 10801 9584 5961 5930 6397 9377 13958 20381 23984 23013 31856 18726 31529 "
        "36423 24995 17806"
    ),
)
BASS = stock_data(1, numbers("131 69 99 78 56 76 49 42 63 47"), effort=numbers("7 7 7 7 7 7 7 7 7 7"))
LESLIE = {"model": "no_recruitment", "m": 0, "error": "normal", "fit_to": "index"}


def assess(data, *, scenarios=(), asked=None, **options):
    """The result, and its warnings as one text."""
    messages = []
    with collecting_warnings(messages):
        parsed = [Scenario.parse(text) for text in scenarios]
        result = assess_production(data, ProductionOptions(**options), scenarios=parsed, **(asked or {}))
    return result, " ".join(messages)


def hake_with(year, value):
    index = HAKE.series[0].values.copy()
    index[year - 1965] = value
    return stock_data(1965, HAKE.catch, index=index)


@pytest.mark.parametrize(
    ("data", "options", "expected"),
    [
        (ALBACORE, {}, (0.3197243, 243.3664, 19.45254, 0.2642031, 0.110365)),
        (HAKE, {}, (0.3700978, 2822.932, 261.1902, 4.268663e-4, 0.1245382)),
        (HAKE, {"model": "fox"}, (0.2334292, 3019.308, 259.2795, 4.120008e-4, 0.1159654)),
        (YELLOWFIN, {"error": "normal"}, (0.2738265, 1724011, 118020, 6.663777e-6, 22929.29)),
        (YELLOWFIN, {"error": "normal", "fit_to": "index"}, (0.1344755, 2831351, 95186.86, 3.964759e-6, 1.229738)),
        (YELLOWFIN, {"error": "gamma"}, (0.2060849, 2298409, 118416.8, 4.875136e-6, 0.1676132)),
    ],
)
def test_fits_agree_with_mqmf(data, options, expected):
    fit = assess(data, **options)[0].fit
    found = [*(fit.estimates[name] for name in ("r", "k", "msy")), fit.series[0].q, fit.series[0].sigma]
    assert fit.converged
    assert found == pytest.approx(expected, rel=2e-4)


@pytest.mark.parametrize(("timing", "first", "q"), [(0, 1060.296, 0.01484403), (0.5, 1077.571, 0.01525078)])
def test_leslie_and_rickers_variant_agree_with_fsa(timing, first, q):
    result, warnings = assess(BASS, timing=timing, **LESLIE)
    assert (result.fit.by_period["stock"][0], result.fit.series[0].q) == pytest.approx((first, q), rel=1e-5)
    assert not warnings


def test_hake_has_mqmfs_intervals_and_projection_and_no_warning():
    result, warnings = assess(HAKE, scenarios=["catch=200"], asked={"bootstraps": 1000, "seed": 1})
    assert result.fit.log_likelihood == pytest.approx(15.9409, abs=1e-4)
    assert np.percentile(result.bootstrap.estimates["msy"], [5, 50, 95]) == pytest.approx([247.9, 261.8, 275.3], abs=3)
    assert result.projections[0].stock[-1] == pytest.approx(2002.763, rel=1e-4)
    assert (result.bootstrap.failed, result.bootstrap.at_bound, warnings) == (0, 0, "")


@pytest.mark.parametrize("error", ["log", "normal", "gamma"])
def test_a_resample_gets_the_fit_that_a_search_of_its_own_gives(error):
    fit = assess(YELLOWFIN, error=error)[0].fit
    values = fitting.resampled_problem(fit, 20, seed=3).points[0].values[:, 7]
    alone = replace(YELLOWFIN, series=(replace(YELLOWFIN.series[0], values=values),))
    expected = fitting.best_fit(alone, fit.options).estimates["k"]
    assert fitting.bootstrap(fit, 20, seed=3).estimates["k"][7] == pytest.approx(expected, rel=1e-4)


RATES = 0.03 + 0.35 * np.sin(np.linspace(0, np.pi, 20)) ** 2
RECRUITS = 2 + np.cos(np.arange(20.0))


def exact_data(step, first):
    """Mid-period catch rates without error. `step` gives the unfished end, the loss per catch and recruits."""
    stocks, catch, index = [first], [], []
    for period, rate in enumerate(RATES):
        unfished, toll, recruits = step(stocks, period)
        catch.append(rate * stocks[-1])
        end = unfished - toll * catch[-1]
        index.append(0.01 * (stocks[-1] + end) / 2)
        stocks.append(end + recruits)
    return stock_data(1, np.array(catch), effort=np.array(catch) / index, recruits=RECRUITS)


def lagged_pella(stocks, period):
    parents = stocks[max(period - 1, 0)]
    return stocks[-1] + 0.6 / 2 * parents * (1 - (parents / 1000) ** 2), 1, 0


def depleted(recruits):
    return lambda stocks, period: (stocks[-1] * math.exp(-0.2), math.exp(-0.1), recruits[(period + 1) % 20])


@pytest.mark.parametrize("error", ["log", "normal", "gamma"])
@pytest.mark.parametrize(
    ("step", "options", "expected"),
    [
        (
            lagged_pella,
            {"model": "pella", "shape": 2, "lag": 1, "initial_proportion": None},
            {"k": 1000, "r": 0.6, "initial_proportion": 0.7},
        ),
        (depleted(np.zeros(20)), {"model": "no_recruitment", "m": 0.2}, {"first_stock": 700}),
        (
            depleted(np.full(20, 1000 * (1 - math.exp(-0.2)))),
            {"model": "constant_recruitment", "m": 0.2, "initial_proportion": 0.7},
            {"k": 1000},
        ),
        (depleted(50 * RECRUITS), {"model": "indexed_recruitment", "m": 0.2}, {"first_stock": 700, "lambda": 50}),
    ],
    ids=["pella", "none", "constant", "indexed"],
)
def test_exact_data_give_their_parameters_back(step, options, expected, error):
    fit = assess(exact_data(step, 700), error=error, timing=0.5, **options)[0].fit
    assert fit.converged
    assert fit.parameters == pytest.approx(expected, rel=1e-6)
    assert fit.series[0].q == pytest.approx(0.01, rel=1e-6)


@settings(max_examples=6, deadline=None, derandomize=True)
@given(st.integers(-9, 9), st.integers(-9, 9))
def test_units_do_not_matter(catch_power, index_power):
    data = stock_data(1967, ALBACORE.catch * 10.0**catch_power, index=ALBACORE.series[0].values * 10.0**index_power)
    estimates = assess(data)[0].fit.estimates
    assert (estimates["r"], estimates["k"] / 10.0**catch_power) == pytest.approx((0.3197243, 243.3664), rel=2e-4)


@settings(max_examples=30, deadline=None, derandomize=True)
@given(st.floats(0.01, 1.5), st.sampled_from([0, 1]), st.sampled_from([-1e-9, 1e-9]))
def test_pella_tends_to_fox_and_schaefer(stock, p, nudge):
    near, limit = (surplus_production(np.array(stock), 0.4, 1.0, shape) for shape in (p + nudge, p))
    assert near == pytest.approx(limit, abs=1e-8)


@pytest.mark.parametrize("p", [-0.5, 0, 1, 3])
def test_msy_is_the_top_of_the_curve(p):
    stocks = np.linspace(0.01, 100, 10_000)
    curve, points = surplus_production(stocks, 0.4, 100.0, p), msy_points(0.4, 100.0, p)
    assert (points["msy"], points["bmsy"]) == pytest.approx((curve.max(), stocks[curve.argmax()]), rel=1e-3)


def test_the_fox_curve_starts_and_ends_at_nothing():
    fit = assess(HAKE, model="fox")[0].fit
    assert production_curve(fit, np.array([0, 1 / math.e, 1]) * fit.estimates["k"]) == pytest.approx(
        [0, 259.28, 0], abs=0.02
    )


def test_projections_follow_effort_and_the_harvest_rate():
    options = {"model": "constant_recruitment", "m": 0.2, "initial_proportion": 0.7, "timing": 0.5}
    recruits = 1000 * (1 - math.exp(-0.2))
    data = exact_data(depleted(np.full(20, recruits)), 700)
    result, warnings = assess(data, scenarios=["effort=30", "fbar=0.1"], **options)
    by_effort, by_rate = result.projections
    seen = (by_effort.stock[:-1] + by_effort.stock[1:] - recruits) / 2
    assert by_effort.catch[:-1] == pytest.approx(0.01 * 30 * seen)
    assert by_rate.catch == pytest.approx(0.1 * by_rate.stock)
    assert not warnings


def test_each_resample_goes_to_its_own_bmsy_under_fmsy():
    result, _ = assess(HAKE, scenarios=["fbar=fmsy"], asked={"bootstraps": 20, "years": 150})
    assert result.projections[0].resampled_stock[-1] == pytest.approx(result.bootstrap.estimates["bmsy"])


@pytest.mark.parametrize("options", [{}, {"model": "fox", "lag": 2}])
def test_a_collapsed_stock_gives_what_there_is_and_stays_gone(options):
    result, warnings = assess(HAKE, scenarios=["catch=700"], **options)
    projection = result.projections[0]
    last = projection.periods.index(projection.collapse)
    assert 0 < projection.catch[last] < 700
    assert not projection.stock[last + 1 :].any()
    assert not projection.catch[last + 1 :].any()
    assert f"collapse under catch=700 in year {projection.collapse}" in warnings


def test_the_profile_and_the_peels_are_fits_of_their_own():
    result, warnings = assess(HAKE, asked={"proportions": (0.8, 1.0), "peels": 2})
    assert result.sensitivity[0].estimates == assess(HAKE, initial_proportion=0.8)[0].fit.estimates
    shorter = [assess(stock_data(1965, HAKE.catch[:n], index=HAKE.series[0].values[:n]))[0].fit for n in (23, 22)]
    full = result.fit.by_period["stock"]
    rho = (shorter[0].by_period["stock"][23] / full[23] + shorter[1].by_period["stock"][22] / full[22]) / 2 - 1
    assert result.retrospective.rho["stock"] == pytest.approx(rho)
    assert not warnings


def test_a_removed_year_is_a_gap_without_a_warning():
    removed, warnings = assess(hake_with(1970, 0), remove_years=(1970,))
    assert removed.fit.estimates == assess(hake_with(1970, np.nan))[0].fit.estimates
    assert not warnings


RISING = stock_data(1, np.arange(40.0, 48), effort=np.full(8, 5.0))
BARELY_FALLING = stock_data(1, numbers("50 44 53 45 51 43 50 46"), effort=np.full(8, 5.0))
LAST_CATCH_TOO_LARGE = stock_data(1, numbers("100 100 100 100 900"), index=numbers("10 9 8 7 6"))
SHORT_SURVEY = CatchRate(name="survey", values=np.append(np.full(21, np.nan), [3, 4, 4.5]))
ONE_FLEET = replace(BASS, catch=2 * BASS.catch)


@pytest.mark.parametrize(
    ("data", "options", "words"),
    [
        (ALBACORE, {}, "one-way trip"),
        (RISING, LESLIE, "not identified: the search ended on a bound"),
        (LAST_CATCH_TOO_LARGE, LESLIE, "leaves nothing at the end of year 5"),
        (BARELY_FALLING, LESLIE | {"asked": {"bootstraps": 200}}, "of 200 resamples, which end on a bound"),
        (hake_with(1970, np.nan), {}, "cpue has a gap in year 1970"),
        (hake_with(1970, 0), {}, "cpue is zero in year 1970. It is left out"),
        (hake_with(1970, 0), {"error": "normal"}, "fitted as a true zero"),
        (replace(HAKE, series=(*HAKE.series, SHORT_SURVEY)), {}, "every point of survey"),
        (ONE_FLEET, LESLIE | {"scenarios": ["effort=1"]}, "only part of the past catches"),
        (RISING, LESLIE | {"asked": {"peels": 2}}, "Peel 1-2 ended on a bound"),
        (HAKE.until(1971), {"initial_proportion": None, "asked": {"peels": 2}}, "stops before peel 2"),
    ],
)
def test_warnings(data, options, words):
    assert words in assess(data, **options)[1]


def test_fits_that_do_not_converge_say_so(monkeypatch):
    fit = assess(HAKE)[0].fit
    monkeypatch.setattr(fitting, "climb", lambda problem, start: climb(problem, start, steps=5))
    resamples, messages = fitting.bootstrap(fit, 50, seed=1), []
    with collecting_warnings(messages):
        production_checks.warn_of_fit(replace(fit, converged=False))
        production_checks.warn_of_resamples(fit, resamples)
    assert len(resamples.estimates["r"]) == 50 - resamples.failed
    assert "The fit did not converge" in messages[0]
    assert f"{resamples.failed} of 50 resamples did not converge" in messages[1]


@pytest.mark.parametrize(
    ("data", "options", "words"),
    [
        (HAKE.until(1968), {}, "too few"),
        (HAKE.until(1966), {}, "cpue has too few"),
        (replace(HAKE, series=()), {}, "effort"),
        (replace(HAKE, catch=0 * HAKE.catch), {}, "some catch"),
        (HAKE, {"model": "pella"}, "needs a shape"),
        (HAKE, {"model": "pella", "shape": -1}, "above -1"),
        (HAKE, {"shape": 2}, "has none"),
        (HAKE, {"m": 0.2}, "inside r"),
        (HAKE, {"model": "no_recruitment"}, "natural mortality"),
        (HAKE, {"model": "constant_recruitment", "m": 0}, "natural mortality above 0"),
        (HAKE, {"model": "indexed_recruitment", "m": 0.2}, "recruits"),
        (HAKE, {"initial_proportion": 80}, "0.8 for 80%"),
        (HAKE, {"remove_years": (1900,)}, "found 1900"),
        (HAKE, {"scenarios": ["effort=100"]}, "no fitted series has effort"),
        (HAKE, {"scenarios": ["catch=2,5"]}, "decimal points"),
        (BASS, LESLIE | {"scenarios": ["fbar=fmsy"]}, "no FMSY"),
        (BASS, LESLIE | {"m": 30}, "m is per period"),
    ],
)
def test_refusals(data, options, words):
    with pytest.raises(InputError, match=words):
        assess(data, **options)


@pytest.mark.parametrize("catch", [np.nan, -1])
def test_a_missing_or_negative_catch_is_refused_by_its_year(catch):
    with pytest.raises(InputError, match="year 2008"):
        stock_data(2007, np.array([1, catch, 1]), index=np.ones(3))

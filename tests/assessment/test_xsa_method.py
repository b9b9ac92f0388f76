"""XSA as a function on data: FLXSA's figures, its parts by hand, and what it warns of."""

import csv
import math
from dataclasses import replace

import numpy as np
import pytest
from assessment.invented import population, stock, survey, warnings_given
from scipy.stats import linregress
from support import DATASETS

from icestools.assessment.catch_data import catch_data
from icestools.assessment.taper import time_weights
from icestools.assessment.xsa import diagnostics, survivors
from icestools.assessment.xsa.analysis import xsa
from icestools.assessment.xsa.back_calculation import Cohorts
from icestools.assessment.xsa.catchability import fit_indices, log_index_on_1_january
from icestools.assessment.xsa.checks import fit_findings
from icestools.assessment.xsa.fit import fit_xsa
from icestools.assessment.xsa.options import XsaOptions
from icestools.assessment.xsa.tuning import prepare_tuning
from icestools.errors import InputError
from icestools.formats.stock_files import read_stock

F = np.outer([0.3, 0.5, 0.4, 0.7, 0.6, 0.5, 0.4, 0.6], [0.4, 1, 1, 1, 1])
N, CATCH = population(F, [900, 500, 1200, 700, 1000, 400, 1500, 800])
DATA = catch_data(stock(catch_n=CATCH), fbar_ages=range(2, 4))
PLAIN = XsaOptions(rage=-1, qage=2, tspower=0, tol=1e-8)


def test_the_assessment_and_its_retrospective_are_those_of_flxsa():
    cod = read_stock(DATASETS / "simulated_cod" / "index.txt").stock
    found = xsa(catch_data(cod, fbar_ages=range(3, 7)), cod.surveys, XsaOptions(rage=-1, qage=7)).assessment
    with (DATASETS / "expected" / "xsa.csv").open(encoding="utf-8", newline="") as file:
        rows = [row for row in csv.DictReader(file) if not row["scenario"]]
    rho = {row["quantity"]: float(row["value"]) for row in rows if row["statistic"] == "mohn_rho"}
    assert found.retrospective.rho == pytest.approx(rho, rel=1e-4)
    f = [float(row["value"]) for row in rows if row["quantity"] == "f" and row["age"]]
    assert found.f.ravel() == pytest.approx(f, rel=1e-5)


def test_the_taper():
    # Half-way, the tricubic weight is (1 - 1/8)^3.
    assert time_weights(np.array([0, 10, 20, 25]), 20, 3) == pytest.approx([1, 343 / 512, 0, 0])
    assert XsaOptions(tsrange=2, tspower=0).taper(range(2001, 2004)).tolist() == [0, 1, 1]


def test_qage_is_moved_within_the_true_ages_and_must_exceed_rage():
    assert [XsaOptions(qage=qage).for_ages(range(1, 5)).qage for qage in (0, 3, 10)] == [1, 3, 4]
    with pytest.raises(InputError, match=r"below qage \(4\)"):
        XsaOptions(rage=4).for_ages(range(1, 5))


@pytest.mark.parametrize(
    ("start", "end", "survival"),
    [(0, 0, 1), (0.5, 0.5, math.exp(-0.4)), (0.25, 0.75, (math.exp(-0.2) - math.exp(-0.6)) / 0.4)],
)
def test_an_index_is_brought_back_to_1_january(start, end, survival):
    cells = prepare_tuning(DATA.catches, [survey([[6]] * 8, effort=[2] * 8, start=start, end=end)], PLAIN).cells
    assert np.exp(log_index_on_1_january(cells, np.full(8, 0.8))) == pytest.approx(3 / survival, rel=1e-5)


def test_catchability_by_hand():
    log_index = np.array([[1, 2], [2, 2], [3, 5]])
    tuning = prepare_tuning(DATA.catches, [survey(np.exp(log_index), first_year=2006, first_age=2)], PLAIN)
    found = fit_indices(tuning, log_n=np.zeros(6), z=np.ones(6), with_power=False)
    # Age 3 lies above qage, so it takes the q of age 2. Its residuals are 0, 0 and 3, with a variance of 9 / 2.
    assert found.log_q[1:3] == pytest.approx([2, 2])
    assert found.residual == pytest.approx([-1, 0, 0, 0, 1, 3])
    assert found.se[:2] == pytest.approx(np.sqrt(np.array([1, 4.5]) * (1 + 1 / 3)))


def test_f_shrinkage_by_hand():
    cohorts, f = Cohorts(DATA.catches, exact=False), np.full((8, 4), 0.9)
    f[4:7, 0] = 0.1, 0, 0.3
    f[0, :3] = 0.9, 0.4, 0.6
    found = survivors.from_mean_f(cohorts, f, XsaOptions(shk_yrs=3, shk_ages=2, fse=0.5))
    # The oldest cohort ends in 2001 with the mean F of ages 2-3. The youngest has that of 2005-2007, less the 0.
    oldest, youngest = CATCH[0, 3] * 0.7 / 0.5 / math.expm1(0.7), CATCH[-1, 0] * 0.4 / 0.2 / math.expm1(0.4)
    assert np.exp(found.log_survivors[[0, -1]]) == pytest.approx([oldest, youngest])
    assert found.weight == pytest.approx(np.full(11, 4))
    assert not survivors.from_mean_f(cohorts, f, XsaOptions(fse=0)).weight.size


def test_population_shrinkage_by_hand():
    cohorts, n = Cohorts(DATA.catches, exact=False), np.ones((8, 4))
    n[-4:, 1] = 0, math.exp(2), math.exp(4), math.exp(6)
    found = survivors.from_population_mean(cohorts, n, taper=np.array([0, 0, 0, 0, 1, 1, 1, 1]), age_count=1)
    # The logs of age 2 are 2, 4 and 6, with mean 4 and variance 4.
    assert (found.cohort[0], found.log_survivors[0], found.weight[0]) == pytest.approx((10, 4, 0.25))


def test_exact_indices_have_the_floor_as_their_se_and_lose_weight_with_the_f_to_come():
    options = replace(PLAIN, exact=True, shk_f=False, min_nse=0.5, tol=1e-14)
    fit = fit_xsa(DATA.catches, [survey(N / 100)], options)
    assert fit.numbers_and_f.n[:-1] == pytest.approx(N, rel=1e-4)
    # The cohort of age 2 in 2008 was seen twice, with an F of 0.6, and of 0.16 + 0.6, still to come.
    weights = 4 * np.exp([-0.6, -0.76])
    found = diagnostics.survivors_by_source(fit)
    assert found.estimates[:, 1] == pytest.approx([2, math.nan, math.nan, 2], nan_ok=True)
    assert found.internal_se[-1, 1] == pytest.approx(math.sqrt(weights @ (weights / 4)) / weights.sum(), rel=1e-4)
    left = N[-1, 1] * math.exp(-0.8)
    assert found.survivors[0, 1] == pytest.approx(left, rel=1e-4)
    assert found.implied_f[0, 1] == pytest.approx(math.log(1 + CATCH[-1, 1] * math.exp(-0.1) / left), rel=1e-4)


def test_residuals_cover_the_cells_of_each_survey():
    index = N[2:, 1:] / 100
    index[0], index[3, 1] = 0, 3 * index[3, 1]
    (found,) = diagnostics.residuals(fit_xsa(DATA.catches, [survey(index, first_year=2003, first_age=2)], PLAIN))
    assert (found.years, found.ages) == (range(2004, 2009), range(2, 5))
    assert np.unravel_index(found.values.argmax(), found.values.shape) == (2, 1)


def test_the_power_model_starts_in_the_sixth_iteration_and_is_waited_for():
    surveys, options = [survey(N**0.7)], replace(PLAIN, rage=1)
    slopes = [
        diagnostics.catchabilities(fit_xsa(DATA.catches, surveys, replace(options, maxit=n))).slope for n in (5, 6)
    ]
    assert slopes[0] is None
    assert np.isnan(slopes[1][0]).tolist() == [False, True, True, True]
    assert fit_xsa(DATA.catches, surveys, replace(options, tol=1)).iterations == 7


def last_years(count, ages=(1, 2, 3, 4), name="Short"):
    index = np.where(np.isin(range(1, 6), ages), N / 100, 0)
    return survey(index[-count:], name, first_year=2009 - count)


@pytest.mark.parametrize(
    ("other", "changes", "finding"),
    [
        (last_years(2), {}, None),
        (last_years(1), {}, "Short (2008) is left out: it has too few usable data"),
        (last_years(5), {"rage": 1}, None),
        (last_years(4), {"rage": 1}, "Short: age 1 has too few years for the power model"),
        # Five points, but with a linear taper over 8 years those of 2001-2005 weigh only 15/8.
        (survey(N[:5] / 100, "Old"), {"rage": 1, "tspower": 1, "tsrange": 8}, "Old: age 1 has too few years for the"),
        (last_years(8, ages=(2, 3)), {}, None),
        (last_years(8, ages=(3, 4)), {}, "Short starts above qage, so its catchability is that of age 3."),
        (survey(1e4 / N[:, :1], "Odd"), {"rage": 1}, "Odd: the power model has a negative slope at age 1."),
        (last_years(8), {"maxit": 3}, "XSA did not converge in 3 iterations"),
    ],
)
def test_findings_of_a_fit(other, changes, finding):
    fit = fit_xsa(DATA.catches, [survey(N / 100), other], replace(PLAIN, **changes))
    assert [text[: len(finding or "")] for text in fit_findings(fit)] == ([finding] if finding else [])


def test_an_age_whose_catchability_is_left_out_is_left_out_too():
    # With a linear taper over 8 years, the first two years weigh 1/8 + 2/8: two points, but too little for an s.e.
    index = N / 100
    index[2:, 1] = 0
    tuning = prepare_tuning(DATA.catches, [survey(index)], replace(PLAIN, tspower=1, tsrange=8))
    assert tuning.is_used.tolist() == [[True, False, False, False]]
    assert [note.text[:30] for note in tuning.notes] == [
        "Survey: age 2 has too few weig",
        "Survey: age 3-4 takes its catc",
    ]


def test_a_cohort_without_any_estimate_is_named():
    with warnings_given() as warnings:
        found = xsa(DATA, [last_years(8, ages=(2, 3, 4))], replace(PLAIN, shk_f=False, retro=0))
    assert found.assessment.n[-1, 1] == 0
    assert warnings[0] == "Nothing estimates the survivors of age 1 in the last year; they are 0."
    assert "In 2008 some fish were caught" in warnings[1]


def test_the_retrospective_ends_with_the_tuning_data():
    with warnings_given() as warnings:
        found = xsa(DATA, [last_years(3)], PLAIN).assessment.retrospective
    assert [peel.history.years[-1] for peel in found.peels] == [2007]
    assert "stops before peel 2" in warnings[0]


@pytest.mark.parametrize(("surveys", "words"), [([], "found none"), ([survey([1, 2, 3])], "found a biomass index")])
def test_it_needs_an_index_by_age(surveys, words):
    with pytest.raises(InputError, match=words):
        fit_xsa(DATA.catches, surveys, PLAIN)


NOISY = N / 100 * np.random.default_rng(1).lognormal(0, 0.2, N.shape)


def test_the_plus_group_has_the_m_of_the_oldest_true_age():
    catches = catch_data(stock(catch_n=CATCH, m=[[0.2, 0.2, 0.2, 0.2, 0.9]] * 8), fbar_ages=range(2, 4)).catches
    found = fit_xsa(catches, [survey(NOISY)], PLAIN).numbers_and_f
    n, f = found.n[:-1, -1], found.f[:, -1]
    assert n * f / (f + 0.2) * (1 - np.exp(-f - 0.2)) == pytest.approx(CATCH[:, -1])


def test_the_change_in_f_is_taken_over_two_iterations():
    second, fourth = (fit_xsa(DATA.catches, [survey(NOISY)], replace(PLAIN, maxit=count)) for count in (2, 4))
    assert fourth.change == pytest.approx(np.mean((fourth.numbers_and_f.f - second.numbers_and_f.f)[-1, :-1] ** 2))


def test_a_window_keeps_the_last_years():
    cells = prepare_tuning(DATA.catches, [survey(NOISY)], replace(PLAIN, window=3)).cells
    assert set(cells.year) == {5, 6, 7}


@pytest.mark.parametrize(("shk_n", "count"), [(True, 1), (False, 0)])
def test_population_shrinkage_acts_at_the_power_ages_if_asked(shk_n, count):
    fit = fit_xsa(DATA.catches, [survey(NOISY)], replace(PLAIN, rage=1, shk_n=shk_n))
    assert len(fit.from_population_mean.cohort) == count


def test_the_power_model_is_a_regression_turned_round():
    fit = fit_xsa(DATA.catches, [survey(NOISY**0.7)], replace(PLAIN, rage=1))
    line = linregress(np.log(fit.numbers_and_f.n[:-1, 0]), np.log(NOISY[:, 0] ** 0.7))
    found = diagnostics.catchabilities(fit)
    t = (1 - 1 / line.slope) / (line.stderr / line.slope**2)
    assert (found.slope[0, 0], found.r2[0, 0], found.t[0, 0]) == pytest.approx((1 / line.slope, line.rvalue**2, t))


def test_the_external_se_of_two_estimates():
    fit = fit_xsa(DATA.catches, [survey(NOISY)], replace(PLAIN, shk_f=False))
    cells = fit.tuning.cells
    of_age_2 = cells.year - cells.age == 6
    (x1, x2), (w1, w2) = fit.from_indices.log_survivors[of_age_2], fit.from_indices.weight[of_age_2]
    found = diagnostics.survivors_by_source(fit)
    assert found.external_se[[0, -1], 1] == pytest.approx([abs(x1 - x2) * math.sqrt(w1 * w2) / (w1 + w2)] * 2)

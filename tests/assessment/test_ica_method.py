"""Integrated Catch at Age, called directly on invented stocks of 2001-2014 with ages 1-7+."""

from dataclasses import replace

import numpy as np
import pytest
from assessment.invented import stock, survey, warnings_given

from icestools.assessment.catch_data import catch_data
from icestools.assessment.cohorts import Catches
from icestools.assessment.ica import search
from icestools.assessment.ica.analysis import ica
from icestools.assessment.ica.biology import biology_of
from icestools.assessment.ica.curve import rough_curve
from icestools.assessment.ica.early_years import early_years
from icestools.assessment.ica.objective import objective_of, slopes
from icestools.assessment.ica.options import IcaOptions
from icestools.assessment.ica.series import index_series
from icestools.assessment.ica.start import starting_model
from icestools.core.ssb_index import SsbIndex
from icestools.errors import InputError

LEVEL = np.array([0.3, 0.4, 0.5, 0.6, 0.7, 0.6, 0.5, 0.6, 0.45, 0.3, 0.4, 0.55, 0.35, 0.5])
SELECTION = np.array([0.1, 0.4, 0.8, 1, 1.1, 1, 1])
F = np.outer(LEVEL, SELECTION)


def truth(f=F, curve=lambda ssb: 1000 * ssb / (800 + ssb), scatter=0.0):
    """N of 15 years, catches and SSB, projected forward with M = 0.2 and all weights and maturities 1."""
    n, errors = np.empty((15, 7)), np.random.default_rng(1).normal(0, scatter, 14)
    n[0] = 2000 * np.exp(-0.5 * np.arange(7))
    for year in range(14):
        alive = n[year] * np.exp(-f[year] - 0.2)
        n[year + 1] = [curve(n[year].sum()) * np.exp(errors[year]), *alive[:5], alive[5:].sum()]
    return n, n[:-1] * f / (f + 0.2) * (1 - np.exp(-f - 0.2)), n.sum(axis=1)


def noisy(values, sd, seed=2):
    return values * np.exp(np.random.default_rng(seed).normal(0, sd, values.shape))


N, EXACT_CATCH, SSB = truth(scatter=0.4)
CATCH, INDEX = noisy(EXACT_CATCH, 0.1), noisy(0.01 * N[:-1, :5], 0.2, seed=3)


def ssb_index(values):
    return SsbIndex(name="Eggs", source="ssb.txt", years=range(2001, 2001 + len(values)), values=values)


def data_of(catch=CATCH, **tables):
    return catch_data(stock(catch_n=catch, **tables), fbar_ages=range(3, 6))


def assess(catch=CATCH, index=INDEX, eggs=None, **options):
    surveys = [] if index is None else [survey(index)]
    with warnings_given() as found:
        result = ica(
            data_of(catch), surveys, [] if eggs is None else [ssb_index(eggs)], IcaOptions(**{"retro": 0} | options)
        )
    return result, found


def changed(values, cells, to=0):
    values = values.copy()
    values[cells] = to
    return values


@pytest.fixture(scope="module")
def sound():
    return assess()


def test_a_stock_without_noise_is_recovered_with_its_curve_powers_and_next_recruits():
    n, catch, ssb = truth()
    z = np.vstack([F, F[-1]]) + 0.2
    at_mid_year = n * np.exp(-z / 2)
    index = 0.01 * np.column_stack([at_mid_year[:, :3], at_mid_year[:, 3:].sum(axis=1)])
    options = IcaOptions(fleet_plus=["Survey"], ssb_model={"Eggs": "power"}, sr_weight=0.1, retro=0)
    with warnings_given() as found:
        fit = ica(data_of(catch), [survey(index, start=0.25, end=0.75)], [ssb_index(3 * ssb**0.7)], options).fit
    assert found == []
    assert fit.numbers_and_f.n == pytest.approx(n, rel=1e-5)
    assert fit.numbers_and_f.f == pytest.approx(F, rel=1e-5)
    assert (fit.curve.a, fit.curve.b, fit.indices[0].power) == pytest.approx((1000, 800, 0.7), rel=1e-4)
    assert np.exp([index.log_q for index in fit.indices]) == pytest.approx([3, 0.01, 0.01, 0.01, 0.01], rel=1e-4)


@pytest.mark.parametrize(("gradual", "shares"), [(False, [1, 1, 1]), (True, [0.5, 0.75, 1])])
def test_two_patterns_are_recovered_from_an_absolute_ssb_index(gradual, shares):
    second, share = np.array([0.3, 0.7, 0.9, 1, 0.9, 0.8, 0.8]), np.array([0] * 11 + shares)[:, None]
    f = LEVEL[:, None] * ((1 - share) * SELECTION + share * second)
    _, catch, ssb = truth(f)
    result, _ = assess(
        catch, None, ssb[:-1], ssb_model={"Eggs": "absolute"}, change_year=2011, gradual=gradual, terminal_s2=0.8
    )
    assert result.fit.selection == pytest.approx(np.array([SELECTION[:-1], second[:-1]]), rel=1e-5)
    assert result.assessment.f == pytest.approx(f, rel=1e-5)


def test_a_sound_fit_is_quiet_and_has_intervals_in_the_separable_years(sound):
    result, found = sound
    fit, ssb = result.fit, result.assessment.history.series["ssb"][-6:]
    assert found == []
    assert result.assessment.converged
    interval = fit.intervals["ssb"]
    assert interval.years == range(2009, 2015)
    assert interval.high == pytest.approx(ssb * np.exp(2 * interval.log_se))
    assert fit.intervals["recruitment"].log_se[-1] == pytest.approx(fit.n_log_se[-2, 0])
    assert np.isnan(fit.numbers_and_f.n[-1, 0])


def test_the_answer_is_a_fixed_point_and_not_the_minimum(sound):
    fit, data = sound[0].fit, data_of()
    series = index_series(data.catches, [survey(INDEX)], [], fit.options)
    objective = objective_of(*starting_model(data.catches, biology_of(data), series, fit.options))

    def ssq(parameters, vpa_from):
        held = replace(objective, model=objective.model.with_vpa(vpa_from))
        return np.sum(held.weighted_residuals(parameters[:, None]) ** 2)

    best, steps = fit.parameters, 1e-4 * np.eye(len(fit.parameters))
    assert ssq(best, best) == pytest.approx(fit.sum_of_squares)
    assert max(abs(ssq(best + step, best) - ssq(best - step, best)) / 2e-4 for step in steps) < 1e-5
    assert max(abs(ssq(best + step, best + step) - ssq(best - step, best - step)) / 2e-4 for step in steps) > 1e-3


def test_slopes_agree_with_the_derivatives_of_the_catch_equation():
    data, options = data_of(), IcaOptions()
    series = index_series(data.catches, [survey(INDEX)], [], options)
    model, start = starting_model(data.catches, biology_of(data), series, options)
    jacobian = slopes(objective_of(model, start).residuals, start)
    # The catch at age 1 in 2014 is the 31st term, and starts with F = 0.3 and Z = 0.5.
    by_log_f = 1 - 0.3 / 0.5 + 0.3 / np.expm1(0.5)
    expected = {"ln f in 2014": -by_log_f, "ln selection at age 1": -by_log_f, "ln N at age 1 in 2014": -1}
    assert jacobian[30] == pytest.approx([expected.get(name, 0) for name in model.parameter_names], abs=1e-8)


@pytest.mark.parametrize("unit", [1e-6, 1e6])
def test_the_unit_of_the_catches_changes_only_the_unit_of_n(sound, unit):
    fit, scaled = sound[0].fit, assess(CATCH * unit)[0].fit
    assert scaled.numbers_and_f.n[:-1] == pytest.approx(unit * fit.numbers_and_f.n[:-1], rel=1e-5)
    assert scaled.numbers_and_f.f == pytest.approx(fit.numbers_and_f.f, rel=1e-5)
    assert scaled.covariance == pytest.approx(fit.covariance, abs=1e-6)


def test_weights_by_age_year_cell_and_correlation():
    options = IcaOptions(age_weights={2: 0.5, 3: 2}, year_weights={2002: 0.1}, cell_weights={(2001, 4): 7})
    weights = options.catch_weights(range(2001, 2003), range(1, 5))
    assert weights == pytest.approx(np.array([[1, 0.5, 2, 7], [0.1, 0.05, 0.2, 0.2]]))
    options = IcaOptions(fleet_weights={"Survey": [1, 2, 3, 4, 5]}, fleet_correlation={"Survey": 0.25})
    series = index_series(data_of().catches, [survey(INDEX)], [], options)
    assert [each.weight for each in series] == pytest.approx([0.8, 1.6, 2.4, 3.2, 4])


def test_ages_of_a_fleet_past_the_plus_group_are_added_to_it():
    series = index_series(data_of().catches, [survey([[1, 2, 4], [1, 2, -1]], first_age=6)], [], IcaOptions())
    assert series[1].values[:2] == pytest.approx([6, np.nan], nan_ok=True)


def test_inverse_variance_weights_are_those_of_their_own_residuals():
    fit = assess(reweight=True, max_weight=0.25, fleet_weights={"Survey": [0] * 5})[0].fit
    catch_variance = np.sum(fit.catch.residuals**2) / (36 - 21)
    expected = [min(0.25, catch_variance / (np.sum(index.residuals**2) / 13)) for index in fit.indices]
    assert min(expected) < max(expected) == 0.25
    assert [index.weight for index in fit.indices] == pytest.approx(expected, rel=1e-5)


def test_a_series_without_weight_changes_nothing_but_has_residuals(sound):
    result, found = assess(eggs=noisy(SSB, 0.5), ssb_weights={"Eggs": 0})
    assert found == []
    assert result.assessment.f == pytest.approx(sound[0].assessment.f, rel=1e-5)
    assert result.fit.indices[0].residuals.mean() == pytest.approx(0, abs=1e-9)
    assert np.isnan(result.fit.indices[0].log_q_se)


def test_a_cohort_without_a_catch_at_the_oldest_age_starts_from_its_last_catch():
    catch = np.array([[50.0, 60, 40, 20, 5], [50, 60, 40, 0, 0]])
    catches = Catches(years=range(2001, 2003), ages=range(1, 6), catch=catch, m=np.full((2, 5), 0.2))
    n, f = early_years(catches, n=np.full(5, 100.0), f=np.ones(5), selection=np.array([0.5, 1, 2, 1.2]), ref_age=2)
    assert f[1, 3] == pytest.approx(1.2 * f[1, 1])
    assert f[0, 2] == f[0, 3] == pytest.approx(1.2 * (f[0, 1] + f[0, 2] / 2) / 2)
    assert n[0] * f[0] / (f[0] + 0.2) * (1 - np.exp(-f[0] - 0.2)) == pytest.approx(catch[0])
    alive = n[0] * np.exp(-f[0] - 0.2)
    assert n[1, 3:] == pytest.approx([alive[2], alive[3] + alive[4]])


def test_a_plus_group_keeps_its_catch_where_the_oldest_and_the_reference_age_have_none():
    catch = np.array([[50.0, 0, 40, 0, 5]])
    catches = Catches(years=range(2001, 2002), ages=range(1, 6), catch=catch, m=np.full((1, 5), 0.2))
    n, f = early_years(catches, n=np.full(5, 100.0), f=np.ones(5), selection=np.array([0.5, 1, 2, 1.2]), ref_age=2)
    assert f[0, 3:] == pytest.approx([1.2 * (0 + f[0, 2] / 2) / 2] * 2)
    assert n[0] * f[0] / (f[0] + 0.2) * (1 - np.exp(-f[0] - 0.2)) == pytest.approx(catch[0])


@pytest.mark.parametrize("years_of_index", [14, 15])
def test_a_peel_is_the_assessment_of_a_year_earlier(years_of_index):
    index = noisy(0.01 * N[:years_of_index, :5], 0.2)
    peel = assess(index=index, retro=1, change_year=2013)[0].assessment.retrospective.peels[0]
    earlier = assess(CATCH[:-1], index[:-1])[0].assessment
    assert peel.history.series["ssb"] == pytest.approx(earlier.history.series["ssb"], rel=1e-6)


def test_the_usual_peels_keep_their_separable_years():
    assert len(assess(sep_years=13, retro=None)[0].assessment.retrospective.peels) == 1


@pytest.mark.parametrize(("recruits", "side"), [([5, 5, 4], -1), ([1, 4, 9], 1)])
def test_b_is_at_a_limit_for_recruits_that_fall_or_rise_too_fast(recruits, side):
    curve, at_limit = rough_curve(np.array([1.0, 2, 3]), np.array(recruits, dtype=float))
    assert at_limit
    assert np.sign(curve[1]) == side


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"catch": changed(CATCH, (8, 5))}, "do not determine ln N at age 6 in 2009."),
        ({"catch": changed(CATCH, 11)}, "no catches in 2012."),
        ({"catch": changed(CATCH, np.s_[:, 0])}, "no catches at age 1 in 2009-2014."),
        ({"catch": changed(CATCH, (3, 3), np.nan)}, "1 missing catches in 2004"),
        ({"catch": changed(CATCH, np.s_[0, 5:]), "index": 0.01 * N}, "Left out of the fit: Survey at age 6 in 2001"),
        ({"index": INDEX[:8]}, "No index with a weight has a value in the separable years"),
        ({"terminal_s": 0.05}, "Do not use these figures"),
        ({"fleet_model": {"Survey": "absolute"}}, "As an absolute index"),
        ({"eggs": 1 / SSB, "ssb_model": {"Eggs": "power"}}, "K is not above 0 for Eggs"),
        ({"cell_weights": {(2009, 6): 1e-6}}, "hardly determine ln N at age 6 in 2009"),
        ({"year_weights": {2014: 1e-5}, "index": INDEX[:-1]}, "hardly determine the stock in 2014"),
        ({"year_weights": {2003: 2}}, "year_weights has no effect in 2003"),
        ({"age_weights": {7: 2}}, "age_weights has no effect at age 7"),
        ({"cell_weights": {(2003, 2): 2}}, "cell_weights has no effect at age 2 in 2003"),
        ({"fleet_omit": {"Survey": [1999]}}, "fleet_omit has no effect in 1999"),
    ],
)
def test_warnings(arguments, words):
    assert words in " ".join(assess(**arguments)[1])


@pytest.mark.parametrize(("curve", "end"), [(lambda ssb: 3e4 / ssb**0.5, "0"), (lambda ssb: ssb**1.2 / 15, "infinity")])
def test_a_b_that_runs_off_is_named_and_the_rest_keeps_its_errors(curve, end):
    n, catch, _ = truth(curve=curve)
    result, found = assess(noisy(catch, 0.02), 0.01 * n[:-1, :5], sr_weight=0.1)
    assert f"runs to {end}," in found[0]
    assert result.assessment.converged
    assert result.assessment.at_bound == ("ln b of the curve",)
    assert np.isnan(result.fit.curve.b_log_se)
    assert np.isfinite(result.fit.f_level_log_se).all()


def test_a_lightly_fished_stock_leans_on_the_early_years(sound):
    n, catch, _ = truth(F / 10, scatter=0.4)
    result, found = assess(noisy(catch, 0.02), noisy(0.01 * n[:-1, :5], 0.02, seed=3), sep_years=3)
    assert "may be several times too small" in found[0]
    assert sound[0].fit.feedback < 0.7 < result.fit.feedback < 1


def test_a_fit_that_is_still_moving_has_not_converged(monkeypatch):
    monkeypatch.setattr(search, "MOST_ROUNDS", 2)
    result, found = assess()
    assert "still moving after 2 rounds" in found[0]
    assert not result.assessment.converged
    assert result.fit.covariance is None


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"sep_years": 2}, "sep_years: expected 3 to 14"),
        ({"sep_years": 15}, "sep_years: expected 3 to 14"),
        ({"ref_age": 1}, "ref_age: expected an age of 2-5"),
        ({"ref_age": 6}, "ref_age: expected an age of 2-5"),
        ({"terminal_s": 0}, "terminal_s: expected a number above 0"),
        ({"change_year": 2014}, "change_year: expected a year of 2009-2013"),
        ({"gradual": True}, "gradual: expected a change_year"),
        ({"age_weights": {1: -1}}, "age_weights: expected a weight of 0 or more"),
        ({"age_weights": {1: 0}}, "a weight above 0 for some catch"),
        ({"fleet_correlation": {"Survey": 2}}, "fleet_correlation: expected 0 to 1"),
        ({"fleet_weights": {"Survey": [1]}}, "fleet_weights: expected 5 for Survey"),
        ({"fleet_weights": {"Survey": [0] * 5}}, "a weight above 0 for some index"),
        ({"fleet_plus": ["Other"]}, "fleet_plus: expected the name of an index in use"),
        ({"index": None}, "found neither"),
        ({"index": INDEX[:2], "fleet_model": {"Survey": "power"}}, "Survey at age 1: expected at least 3 values"),
        ({"sr_weight": 1, "sr_lag": 12}, "more than 2 pairs"),
        ({"sr_weight": 1, "sr_lag": -1}, "sr_lag: expected 0 to 13"),
        ({"retro": 9}, "retro: expected at most 8 peels"),
        ({"catch": changed(CATCH, np.s_[8:])}, "Expected catches in the separable years"),
        ({"catch": changed(CATCH, np.s_[8:, :3]), "reweight": True}, "reweight: expected more catches"),
        ({"catch": changed(CATCH, np.s_[8:, :3]), "index": INDEX[-2:, :1]}, "more observations than the 22"),
    ],
)
def test_refusals(arguments, words):
    with pytest.raises(InputError, match=words):
        assess(**arguments)

"""The recruitment models, against their equations."""

import numpy as np
import pytest
from scipy import stats

from icestools.core.recruitment import ParameterSets
from icestools.simulation import recruitment
from icestools.simulation.blocks import Block
from icestools.simulation.errors import RelativeError

BLOCK = Block(seed=1, start=0, size=20_000)
# Twice the SSB, up to an SSB of 1000.
CURVE = ParameterSets.single("segreg", a=2, b=1000, cv=0.5)


def recruits(model, ssb=100.0, steps=1):
    """By (step, simulation)."""
    recruiter = model.start(BLOCK, steps, "x")
    return np.array([recruiter(step, np.full(BLOCK.size, ssb)) for step in range(steps)])


def shares(values):
    found, counts = np.unique(values, return_counts=True)
    return dict(zip(found.round(9).tolist(), counts / values.size, strict=True))


def constant(value):
    return recruitment.Series(np.full(2, value))


def test_the_curve_is_the_median_of_a_stationary_series():
    logs = np.log(recruits(recruitment.AboutCurve(CURVE, rho=0.6), steps=2) / 200)
    assert logs.mean(axis=1) == pytest.approx([0, 0], abs=0.01)
    assert logs.std(axis=1) == pytest.approx([0.5, 0.5], rel=0.02)
    assert np.corrcoef(logs)[0, 1] == pytest.approx(0.6, abs=0.02)


def test_the_series_goes_on_from_the_last_residual():
    logs = np.log(recruits(recruitment.AboutCurve(CURVE, rho=0.6, last_residual=1.0), steps=2) / 200)
    assert logs.mean(axis=1) == pytest.approx([0.6, 0.36], abs=0.015)
    assert logs[0].std() == pytest.approx(0.5 * 0.8, rel=0.02)


def test_too_few_recruits_are_drawn_again_unless_the_stock_has_collapsed():
    model = recruitment.AboutCurve(CURVE, least=200)
    assert stats.kstest(np.log(recruits(model)[0] / 200) / 0.5, stats.halfnorm.cdf).pvalue > 0.001
    assert recruits(model, ssb=1.0) == pytest.approx(2)


def test_each_curve_resamples_its_own_residuals():
    sets = CURVE.take(np.zeros(2, dtype=int))
    values = recruits(recruitment.ResampledResiduals(sets, residuals=np.log([[0.5, 3], [2, 4]])))[0]
    assert shares(values[::2]) == pytest.approx({100: 0.5, 400: 0.5}, abs=0.02)
    assert shares(values[1::2]) == pytest.approx({600: 0.5, 800: 0.5}, abs=0.02)


@pytest.mark.parametrize(
    ("options", "factor"), [({}, 1), ({"per_spawner": True}, 100), ({"hinge": 400}, 0.25), ({"hinge": 50}, 1)]
)
def test_an_empirical_draw_is_one_of_the_values(options, factor):
    values = recruits(recruitment.Empirical(np.array([8.0, 4.0]), **options))
    assert shares(values) == pytest.approx({4 * factor: 0.5, 8 * factor: 0.5}, abs=0.01)


def test_an_interpolated_draw_lies_on_the_lines_between_the_values():
    values = recruits(recruitment.Empirical(np.array([10.0, 0.0, 2.0]), interpolate=True))
    assert np.percentile(values, [25, 50, 75]) == pytest.approx([1, 2, 6], abs=0.15)


def test_the_high_stage_starts_above_the_cut():
    model = recruitment.TwoStage(low=constant(1), high=constant(2), cut=100)
    assert [recruits(model, ssb)[0, 0] for ssb in (100.0, 100.1)] == [1, 2]


@pytest.mark.parametrize(("ssb", "chance"), [(99.0, 0.8), (100.0, 0.3), (999.0, 0.3)])
def test_a_markov_row_is_that_of_the_first_cut_above_the_ssb(ssb, chance):
    rows = np.array([[0.8, 0.2], [0.3, 0.7]])
    model = recruitment.Markov(levels=np.array([5.0, 7.0]), cuts=np.array([100.0, 200.0]), probabilities=rows)
    assert shares(recruits(model, ssb)) == pytest.approx({5: chance, 7: 1 - chance}, abs=0.01)


def test_a_prediction_is_the_mean_on_either_scale():
    normal = recruits(recruitment.Predicted(np.array([10.0]), sd=1, logarithmic=False, per_spawner=True))
    assert (normal.mean(), normal.std()) == pytest.approx((1000, 100), rel=0.02)
    lognormal = recruits(recruitment.Predicted(np.log([10.0]), sd=0.5, logarithmic=True, per_spawner=False))
    assert (lognormal.mean(), np.log(lognormal).std()) == pytest.approx((10, 0.5), rel=0.02)
    floored = recruits(recruitment.Predicted(np.array([10.0]), sd=1, logarithmic=False, per_spawner=True, least=950))
    assert floored.min() == pytest.approx(950, abs=0.1)


def test_a_mixture_gives_what_a_row_lacks_to_the_first_model():
    model = recruitment.Mixture((constant(1), constant(2)), probabilities=np.array([[0.2, 0.3], [0, 1]]))
    first, second = recruits(model, steps=2)
    assert shares(first) == pytest.approx({1: 0.7, 2: 0.3}, abs=0.01)
    assert shares(second) == {2: 1}


def test_units_a_cutoff_and_an_error_wrap_a_curve():
    curve = recruitment.Median(CURVE, highest_ssb=30)
    assert recruits(curve)[0, 0] == 60
    assert recruits(recruitment.Rescaled(curve, ssb_unit=10, recruit_unit=3))[0, 0] == 3 * 2 * 10
    values = recruits(recruitment.WithError(curve, RelativeError(cv=np.array([0.1]), bias=np.array([0.5]))), steps=2)
    assert (values.mean(), values.std()) == pytest.approx((90, 6), rel=0.02)
    assert abs(np.corrcoef(values)[0, 1]) < 0.03

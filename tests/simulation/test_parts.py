"""The shared parts of the simulations."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from icestools.core.quotas import Quotas, fishing_at_age
from icestools.simulation import chance, statistics
from icestools.simulation.blocks import Block


@pytest.mark.parametrize(("low", "high"), [(-np.inf, np.inf), (-np.inf, 0.05), (-1, 1), (-np.inf, -3.5), (0, 0)])
def test_bounded_normal_has_the_truncated_distribution(low, high):
    z = chance.BoundedNormal(low, high).draw(Block(1, 0, 50_001).stream("z"), (2,)).ravel()
    assert low <= z.min() <= z.max() <= high
    assert low == high or stats.kstest(z, stats.truncnorm(low, high).cdf).pvalue > 0.001


def test_raising_a_draw_equals_drawing_again():
    z = np.random.default_rng(1).standard_normal(50_000)
    assert stats.kstest(chance.raised_to(z, np.full_like(z, 0.7)), stats.truncnorm(0.7, np.inf).cdf).pvalue > 0.001


@given(st.lists(st.floats(-1e6, 1e6), min_size=2), st.floats(0, 100))
def test_statistics_agree_with_numpy(values, percent):
    found = list(statistics.describe(np.array([values]), [percent]).values())
    expected = [np.mean(values), np.std(values, ddof=1), np.percentile(values, percent)]
    assert np.ravel(found) == pytest.approx(expected, abs=1e-6)


@given(st.integers(0, 10**6), st.integers(1, 4), st.floats(0.01, 8))
def test_quotas_are_taken_or_the_fleet_is_at_its_limit(seed, fleets, pressure):
    rng = np.random.default_rng(seed)
    numbers, m = rng.lognormal(5, 1, (6, 300)), rng.uniform(0, 0.5, (6, 1))
    selection = rng.random((fleets, 6, 300)) ** 3
    weight = selection * rng.uniform(0.5, 2, (fleets, 6, 1))
    quota = pressure * rng.integers(0, 150, (fleets, 1)).astype(float)
    k = Quotas(numbers, m, selection, weight, quota, np.full((fleets, 1), 5.0)).multipliers()
    z = m + (selection * k[:, None]).sum(axis=0)
    taken = k * (weight * numbers * (1 - np.exp(-z)) / z).sum(axis=1)
    assert (np.isclose(taken, quota, rtol=1e-9) | ((k == 5) & (taken < quota))).all()


@given(st.integers(0, 10**6), st.floats(0.01, 8), st.integers(0, 6))
def test_percentiles_of_many_values_are_exact(seed, sd, decimals):
    values = np.random.default_rng(seed).lognormal(0, sd, 5001).round(decimals)
    found = statistics.describe(values, [0, 1, 50, 99, 100])
    assert [found[name] for name in list(found)[2:]] == np.sort(values)[[0, 50, 2500, 4950, 5000]].tolist()


@given(st.integers(0, 10**6), st.floats(0, 6))
def test_f_at_age_inverts_the_catch_equation(seed, highest_m):
    rng = np.random.default_rng(seed)
    f, m, numbers = rng.random((5, 200)) ** 3 * 8, rng.uniform(0, highest_m, (5, 1)), rng.lognormal(5, 2, (5, 200))
    f[0, :9] = 0
    with np.errstate(invalid="ignore"):
        catch = np.nan_to_num(numbers * f / (f + m) * -np.expm1(-f - m))
    catch[1, :9], f[1, :9] = 1.5 * numbers[1, :9], 20
    assert fishing_at_age(catch, numbers, m, 20.0) == pytest.approx(f, rel=1e-6)

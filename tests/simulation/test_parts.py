"""The random numbers and the statistics that all simulations share."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from icestools.compat.agepro.percentiles import order_statistic
from icestools.core import statistics
from icestools.simulation import distributions
from icestools.simulation.blocks import BLOCK_SIZE, Block


@pytest.mark.parametrize(("low", "high"), [(-np.inf, np.inf), (-np.inf, 0.05), (-1, 1), (-np.inf, -3.5), (0, 0)])
@pytest.mark.parametrize("by_age", [False, True])
def test_bounded_normal_has_the_truncated_distribution(low, high, by_age):
    normal = distributions.BoundedNormal(np.full((2, 1), low) if by_age else low, high)
    z = normal.draw(Block(1, 0, 20_001).stream("z"), (2,)).ravel()
    assert low <= z.min() <= z.max() <= high
    assert low == high or stats.kstest(z, stats.truncnorm(low, high).cdf).pvalue > 0.001


def test_raising_a_draw_equals_drawing_again():
    z = np.random.default_rng(1).standard_normal(20_000)
    raised = distributions.raised_to(z, np.full_like(z, 0.7))
    assert stats.kstest(raised, stats.truncnorm(0.7, np.inf).cdf).pvalue > 0.001
    assert distributions.raised_to(z, np.full_like(z, 6)).tolist() == [0] * len(z)


def test_an_autocorrelated_series_keeps_its_variance():
    # sqrt(1 - 0.6^2) = 0.8
    series = distributions.autocorrelated(np.array([1.0, 2.0, -1.0]), 0.6)
    assert series == pytest.approx([1, 0.6 + 1.6, 0.6 * 2.2 - 0.8])


@pytest.mark.parametrize("draw", ["normal", "uniform", "picks", "bits"])
def test_a_long_block_has_the_numbers_of_the_blocks_in_it(draw):
    def values(start, size):
        stream = Block(1, start, size).stream("x")
        return np.array([getattr(stream, draw)(5, 3) for _ in range(2)])

    parts = [values(BLOCK_SIZE, BLOCK_SIZE), values(2 * BLOCK_SIZE, 7)]
    assert np.array_equal(values(BLOCK_SIZE, BLOCK_SIZE + 7), np.concatenate(parts, axis=-1))


def test_statistics_of_five_values():
    # The squared deviations are 9, 4, 1, 0 and 36. The 90th percentile lies 0.6 of the way from the 4th to the 5th.
    found = statistics.describe(np.array([10.0, 1, 3, 2, 4]), [50, 90])
    assert found == pytest.approx({"mean": 4, "sd": np.sqrt(50 / 4), "p50": 3, "p90": 4 + 0.6 * 6})


@pytest.mark.parametrize(
    ("count", "expected"), [(100, [1, 5, 29, 50.5, 99]), (30, [1, 1, 8, 15.5, 29]), (7, [1, 1, 2, 4, 6])]
)
def test_agepros_percentile_is_value_number_floor_np(count, expected):
    values = np.random.default_rng(1).permutation(count) + 1.0
    found = statistics.describe(values, [1, 5, 29, 50, 99], order_statistic)
    assert [found[name] for name in ("p01", "p05", "p29", "p50", "p99")] == expected


def test_simulations_that_agree_have_no_spread_at_all():
    assert statistics.describe(np.full(1001, 0.1), [5]) == {"mean": 0.1, "sd": 0, "p05": 0.1}


@given(st.integers(0, 10**6), st.sampled_from([np.float64, np.float32]))
def test_rows_are_described_each_on_its_own(seed, kind):
    rng = np.random.default_rng(seed)
    values = (rng.lognormal(0, rng.choice([0, 0.1, 5], (3, 4, 1)), (3, 4, 31)) - rng.random()).astype(kind)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(statistics, "_VALUES_AT_A_TIME", 5 * 31)
        found = statistics.describe(values, [10, 50])
    exact = np.sort(values.astype(float))
    expected = [exact.mean(axis=-1), exact.std(axis=-1, ddof=1), exact[..., 3], exact[..., 15]]
    tolerance = 1e-6 if kind is np.float32 else 1e-12
    assert np.array(list(found.values())) == pytest.approx(np.array(expected), rel=tolerance, abs=1e-13)
    assert statistics.share_of(values > 0.5).tolist() == (values > 0.5).mean(axis=-1).tolist()

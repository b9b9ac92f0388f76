"""The shared parts of the simulations."""

from decimal import Decimal, localcontext

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from icestools.core.dynamics import levelled, mean_survival
from icestools.core.quotas import Quotas, fishing_at_age
from icestools.core.solve import solve_rising
from icestools.simulation import distributions, statistics
from icestools.simulation.blocks import BLOCK_SIZE, Block
from icestools.simulation.errors import RelativeError
from icestools.simulation.management.density import Crowding, Effect


@pytest.mark.parametrize(("low", "high"), [(-np.inf, np.inf), (-np.inf, 0.05), (-1, 1), (-np.inf, -3.5), (0, 0)])
def test_bounded_normal_has_the_truncated_distribution(low, high):
    z = distributions.BoundedNormal(low, high).draw(Block(1, 0, 50_001).stream("z"), (2,)).ravel()
    assert low <= z.min() <= z.max() <= high
    assert low == high or stats.kstest(z, stats.truncnorm(low, high).cdf).pvalue > 0.001


def test_raising_a_draw_equals_drawing_again():
    z = np.random.default_rng(1).standard_normal(50_000)
    assert (
        stats.kstest(distributions.raised_to(z, np.full_like(z, 0.7)), stats.truncnorm(0.7, np.inf).cdf).pvalue > 0.001
    )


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


@given(st.integers(0, 10**6), st.sampled_from([np.float64, np.float32]))
def test_rows_are_described_each_on_its_own(seed, kind):
    rng = np.random.default_rng(seed)
    values = (rng.lognormal(0, rng.choice([0, 0.1, 5], (3, 20, 1)), (3, 20, 3001)) - rng.random()).astype(kind)
    found, exact = statistics.describe(values, [5, 50]), values.astype(float)
    expected = [exact.mean(axis=-1), exact.std(axis=-1, ddof=1), *np.percentile(exact, [5, 50], axis=-1)]
    tolerance = 1e-6 if kind is np.float32 else 1e-12
    assert np.array(list(found.values())) == pytest.approx(np.array(expected), rel=tolerance, abs=1e-13)
    assert statistics.share_of(values > 0.5).tolist() == (values > 0.5).mean(axis=-1).tolist()


@given(st.sampled_from([0, 1e-9, 0.0099, 0.01, 0.2, 4]), st.floats(0, 50))
def test_mortality_keeps_thirteen_digits_at_any_rate(m, f):
    with localcontext(prec=400):
        z = Decimal(m + f)
        expected = float((1 - (-z).exp()) / z) if z else 1
    assert mean_survival(np.array(m + f)) == pytest.approx(expected, rel=1e-13, abs=0)


def test_a_batch_is_solved_as_if_alone():
    def solved(squares, batch=None):
        return solve_rising(lambda x: (x * x - squares, 2 * x), np.ones(len(squares)), 1e9, 1e-3, batch).tolist()

    easy, hard = np.array([1.001, 1.2]), np.array([900.0, 2.0])
    assert solved(np.append(easy, hard), 2) == solved(easy) + solved(hard) != solved(np.append(easy, hard))


@pytest.mark.parametrize("draw", ["normal", "uniform", "picks", "bits"])
def test_a_long_block_has_the_numbers_of_the_blocks_in_it(draw):
    def drawn(start, size):
        stream = Block(1, start, size).stream("x")
        return np.array([getattr(stream, draw)(5, 3) for _ in range(2)])

    parts = [drawn(BLOCK_SIZE, BLOCK_SIZE), drawn(2 * BLOCK_SIZE, 7)]
    assert np.array_equal(drawn(BLOCK_SIZE, BLOCK_SIZE + 7), np.concatenate(parts, axis=-1))


def test_an_error_on_nothing_leaves_no_minus_sign():
    distort = RelativeError(np.array([2.0]), np.zeros(1), 2).start(Block(1, 0, 100), "x")
    assert not np.signbit(distort(np.zeros((3, 1)))).any()


def test_a_steep_maturity_curve_neither_overflows_nor_reaches_zero():
    parameters = {"lambda": np.array([1000.0]), "w50": np.array([2.0])}
    effect = Effect("weightdependent", range(3), parameters, np.zeros(1), np.ones(1))
    weights = np.array([[1.0], [2.0], [3.0]])
    crowding = Crowding(
        range(3), np.ones(1), np.ones(1), np.ones((3, 1)), {"stock_weight": weights, "maturity": 0 * weights}
    )
    assert effect.apply(crowding).ravel() == pytest.approx([np.exp(-700), 0.5, 1], rel=1e-12, abs=0)


@given(st.lists(st.floats(0.01, 20), min_size=6, max_size=6), st.floats(0, 0.999))
def test_a_levelled_f_has_its_mean_and_one_ceiling(values, share):
    f = np.array(values)[:, None]
    cut = levelled(f, range(1, 7), range(2, 6), share * f[1:5].mean())
    assert cut[1:5].mean() == pytest.approx(share * f[1:5].mean(), abs=1e-12)
    assert cut == pytest.approx(np.minimum(f, cut.max()))

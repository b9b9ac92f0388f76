"""The errors on values at age, and the tables that vary, against the moments of their distributions."""

from itertools import islice

import numpy as np
import pytest
from scipy import stats

from icestools.simulation import tables
from icestools.simulation.blocks import Block
from icestools.simulation.errors import AdditiveError, CommonError, Distorted, NoError, RelativeError

BLOCK = Block(seed=1, start=0, size=20_000)
COVARIANCE = np.array([[0.04, 0.03], [0.03, 0.09]])


def years_of(table, count, block=BLOCK):
    return list(islice(table.draws(block, "x"), count))


def distorted(error, values):
    return error.start(BLOCK, "x")(np.array(values, dtype=float)[:, None])


def test_a_normal_error_is_truncated_and_biased_by_age():
    values = distorted(RelativeError(cv=np.array([0.1, 0.3]), bias=np.array([0, 0.2]), truncation=2), [10, 100])
    assert values.mean(axis=1) == pytest.approx([10, 120], rel=0.005)
    assert values.std(axis=1) == pytest.approx(np.array([1, 30]) * stats.truncnorm(-2, 2).std(), rel=0.02)
    assert values.max(axis=1) == pytest.approx([12, 180], rel=0.002)
    assert abs(np.corrcoef(values)[0, 1]) < 0.03


def test_a_lognormal_error_keeps_the_median_and_adds_its_bias():
    values = distorted(RelativeError(cv=np.array([0.5]), bias=np.array([0.2]), lognormal=True), [10])
    logs = np.log(values / 10 - 0.2)
    assert (logs.mean(), logs.std()) == pytest.approx((0, 0.5), abs=0.01)


@pytest.mark.parametrize(("cv", "truncation"), [(0.0, 2), (0.3, 0)])
def test_without_spread_only_the_bias_is_left(cv, truncation):
    error = RelativeError(cv=np.array([cv]), bias=np.array([0.2, -3]), truncation=truncation)
    assert distorted(error, [10, 10]).tolist() == [[12], [0]]


def test_no_error_gives_a_negative_value_or_a_minus_sign():
    values = distorted(RelativeError(cv=np.array([2.0]), bias=np.zeros(1), truncation=2), [0, 1])
    assert not np.signbit(values).any()
    assert (values[1] == 0).mean() == pytest.approx(stats.truncnorm(-2, 2).cdf(-0.5), abs=0.01)
    assert (distorted(AdditiveError(COVARIANCE), [0, 0]) == 0).mean() == pytest.approx(0.5, abs=0.01)


def test_an_additive_error_has_its_covariance():
    values = distorted(AdditiveError(COVARIANCE), [10, 20])
    assert values.mean(axis=1) == pytest.approx([10, 20], abs=0.01)
    assert np.cov(values) == pytest.approx(COVARIANCE, rel=0.05)


def test_a_common_error_is_a_stationary_series_about_its_bias():
    logs = np.log(list(islice(CommonError(bias=0.1, sd=0.3, rho=0.6).factors(BLOCK, "x"), 3)))
    assert logs.mean(axis=1) == pytest.approx([np.log(1.1)] * 3, abs=0.01)
    assert logs.std(axis=1) == pytest.approx([0.3] * 3, rel=0.02)
    assert np.corrcoef(logs)[0] == pytest.approx([1, 0.6, 0.36], abs=0.02)
    assert next(CommonError(bias=-0.2).factors(BLOCK, "x")).tolist() == [0.8]


def test_distorted_maturity_is_cut_off_at_one():
    error = RelativeError(cv=np.array([0.1]), bias=np.zeros(1))
    table = Distorted(rows=np.array([[0.2, 0.9], [0.5, 1.0]]), errors=(NoError(), error), limit=1.0)
    first, second, third = years_of(table, 3)
    assert first.tolist() == [[0.2], [0.9]]
    assert second.max() == 1
    assert (second == 1).mean(axis=1) == pytest.approx([0, 0.5], abs=0.01)
    assert third is second


def test_maturity_times_an_error_is_cut_off_at_one():
    table = tables.Product(tables.Fixed(np.array([[0.5, 0.9]])), tables.Fixed(np.array([[1.2, 1.2]])), limit=1)
    assert years_of(table, 1)[0].tolist() == [[0.6], [1]]


@pytest.mark.parametrize("cv", [[0.5, 0.5], [0.5, 0.1]])
def test_a_lognormal_table_keeps_each_years_mean_and_its_cv(cv):
    years = years_of(tables.Lognormal(mean=np.array([[1.0, 2.0], [3.0, 4.0]]), cv=np.array(cv)), 3)
    assert np.mean(years, axis=-1) == pytest.approx(np.array([[1, 2], [3, 4], [3, 4]]), rel=0.015)
    assert np.std(years, axis=-1).mean(axis=0) / np.mean(years, axis=(0, -1)) == pytest.approx(cv, rel=0.025)
    assert abs(np.corrcoef(years[1][0], years[2][0])[0, 1]) < 0.03


def test_a_lognormal_value_above_its_limit_is_drawn_again():
    first, second = years_of(tables.Lognormal(mean=np.ones((1, 1)), cv=np.array([0.1]), limit=1, yearly=False), 2)
    # With sd^2 = ln 1.01, the mean below the limit is Phi(-sd / 2) / Phi(sd / 2) = 0.9235.
    assert first.mean() == pytest.approx(0.9235, abs=0.002)
    assert first.max() < 1
    assert second is first
    beyond = tables.Lognormal(mean=np.array([[1.1, 2.0, 1.0, 1.1]]), cv=np.array([0.1, 0.1, 0, 0]), limit=1)
    assert beyond.out_of_reach().tolist() == [[False, True, False, True]]


def test_correlated_starting_numbers_keep_their_medians():
    logs = np.log(years_of(tables.LogCovariance(median=np.array([10.0, 20.0]), covariance=COVARIANCE), 1)[0])
    assert logs.mean(axis=1) == pytest.approx(np.log([10, 20]), abs=0.01)
    assert np.cov(logs) == pytest.approx(COVARIANCE, rel=0.05)


def test_listed_rows_are_taken_in_turn():
    rows, block = np.arange(6.0)[:, None], Block(seed=1, start=2, size=6)
    shared = years_of(tables.Listed(rows[:3], repeats=2), 2, block)
    assert [year[0].tolist() for year in shared] == [[1, 1, 2, 2, 0, 0]] * 2
    yearly = years_of(tables.Listed(rows, years=2), 2, block)
    assert [year[0].tolist() for year in yearly] == [[4, 0, 2, 4, 0, 2], [5, 1, 3, 5, 1, 3]]


def test_tables_of_one_stream_resample_the_same_year():
    pool = np.array([[0.0, 0.0], [1.0, 1.0], [2.0, 2.0]])
    given = {
        "m": tables.Resampled(pool, "biology"),
        "maturity": tables.Resampled(pool, "biology"),
        "selection": tables.Resampled(pool, "fishery"),
        "copy": "other copy",
        "other copy": "selection",
    }
    year = next(tables.yearly_values(given, BLOCK))
    assert (year["m"] == year["maturity"][0]).all()
    assert np.bincount(year["m"][0].astype(int)) / BLOCK.size == pytest.approx([1 / 3] * 3, abs=0.01)
    assert (year["m"] == year["selection"]).mean() == pytest.approx(1 / 3, abs=0.01)
    assert year["copy"] is year["selection"]


def test_consecutive_years_follow_the_first_from_a_random_start():
    first = tables.Fixed(np.array([[9.0]]))
    years = years_of(tables.Consecutive(first, pool=np.arange(3.0)[:, None], starts=2, stream="s"), 3)
    assert years[0].tolist() == [[9]]
    assert set(zip(years[1][0], years[2][0], strict=True)) == {(1, 2), (2, 0)}


def test_a_selection_is_scaled_to_its_peak_or_to_its_usual_level():
    varied = tables.Fixed(np.array([[[1.0, 2.0, 4.0], [5.0, 1.0, 1.0]]]))
    assert years_of(tables.Peaking(varied), 1)[0][..., 0].tolist() == [[0.25, 0.5, 1], [1, 0.2, 0.2]]
    level = tables.KeepingLevel(varied, usual=tables.Fixed(np.full((1, 2, 3), 1.5)), places=slice(1, 3))
    assert years_of(level, 1)[0][..., 0].tolist() == [[0.5, 1, 2], [7.5, 1.5, 1.5]]

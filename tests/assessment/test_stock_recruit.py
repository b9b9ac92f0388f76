"""The fits against scipy, brute force and their own symmetries. The reference cases compare them with msy."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import least_squares

from icestools.assessment import stock_recruit as sr
from icestools.assessment.stock_recruit import comparison
from icestools.assessment.stock_recruit.resampling import balanced_counts, best_by_aicc
from icestools.assessment.stock_recruit.sets import joined
from icestools.core.history import Pairs
from icestools.core.recruitment import CURVES, ParameterSets
from icestools.errors import InputError, collecting_warnings

SEEDS = st.integers(0, 10**6)
FEW = settings(max_examples=10)


def pairs_of(ssb, recruits):
    return Pairs("test", tuple(range(1980, 1980 + len(ssb))), np.array(ssb, float), np.array(recruits, float))


def noisy(seed, count=30, cv=0.4):
    rng = np.random.default_rng(seed)
    ssb = rng.uniform(2e4, 4e5, count)
    return pairs_of(ssb, 3 * ssb / (1 + (ssb / 1e5) ** rng.uniform(0.5, 3)) * rng.lognormal(0, cv, count))


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_shepherd_agrees_with_scipy(seed):
    pairs = noisy(seed, cv=0.15)

    def errors(logs):
        a, b, c = np.exp(logs)
        return np.log(pairs.recruits * (1 + (pairs.ssb / b) ** c) / (a * pairs.ssb))

    peer = least_squares(errors, np.log([3, 1e5, 1.5]), xtol=1e-14, ftol=1e-14, gtol=1e-14)
    fit = sr.fit(pairs, "shepherd")
    assert np.concatenate([fit.sets.a, fit.sets.b, fit.sets.c]) == pytest.approx(np.exp(peer.x), rel=1e-5)
    variance = np.mean(peer.fun**2)
    assert fit.aicc == pytest.approx(30 * (np.log(2 * np.pi * variance) + 1) + 2 * 4 + 2 * 4 * 5 / (30 - 4 - 1))
    assert fit.rho == pytest.approx(np.corrcoef(peer.fun[:-1], peer.fun[1:])[0, 1], abs=1e-5)


@FEW
@given(st.floats(0.1, 100), st.floats(5e4, 2e5), st.floats(0.5, 4))
def test_exact_parameters_are_recovered(a, bend, c):
    ssb = np.geomspace(2e4, 4e5, 12)
    for model, curve in CURVES.items():
        wanted = [a, 1 / bend if model in ("ricker", "bevholt") else bend, c][: curve.parameters]
        fit = sr.fit(pairs_of(ssb, curve(ssb, *wanted)), model)
        assert [fit.sets.a[0], fit.sets.b[0], fit.sets.c[0]][: len(wanted)] == pytest.approx(wanted, rel=1e-7)
        assert (fit.sets.cv[0], fit.rho, fit.aicc) == (0, 0, -np.inf)
        assert any("every pair" in warning for warning in fit.warnings)


@FEW
@given(SEEDS, st.floats(1e-4, 1e4), st.floats(1e-4, 1e4))
def test_units_do_not_matter(seed, per_ssb, per_fish):
    pairs = noisy(seed)
    scaled = pairs_of(pairs.ssb * per_ssb, pairs.recruits * per_fish)
    for model in CURVES:
        assert sr.fit(scaled, model).residuals == pytest.approx(sr.fit(pairs, model).residuals, abs=1e-5)


@FEW
@given(SEEDS, st.integers(6, 40))
def test_no_grid_point_beats_the_fit(seed, count):
    pairs = noisy(seed, count, cv=0.8)
    bends = np.geomspace(1e3, 1e7, 400)[:, None, None]
    for model, curve in CURVES.items():
        b = 1 / bends if model in ("ricker", "bevholt") else bends
        errors = np.log(pairs.recruits / curve(pairs.ssb, 1.0, b, np.geomspace(0.1, 10, 60)[:, None]))
        assert sr.fit(pairs, model).sets.cv[0] <= errors.std(axis=-1).min() + 1e-6


@pytest.mark.parametrize("model", CURVES)
def test_a_bootstrap_set_is_the_fit_to_its_resample(model):
    pairs = noisy(5)
    sets = sr.bootstrap(pairs, [model], 6, seed=3)
    for row, counts in enumerate(balanced_counts(np.random.default_rng(3), 30, 6)):
        alone = sr.fit(pairs_of(pairs.ssb.repeat(counts), pairs.recruits.repeat(counts)), model).sets
        # Curves, not parameters: where b is not identified, neither is a.
        drawn = pairs.ssb[counts > 0]
        assert sets.median(drawn[:, None])[:, row] == pytest.approx(alone.median(drawn), rel=1e-5)
        assert sets.cv[row] == pytest.approx(alone.cv[0], rel=1e-5)


def test_tiny_resamples_stay_finite():
    pairs = pairs_of([1e5, 1.001e5, 1.002e5, 1e5, 3e5, 9e5], [9e6, 1e3, 5e4, 2e5, 3e5, 1e5])
    with np.errstate(over="raise", invalid="raise", divide="raise"):
        for sets in sr.bootstrap_models(pairs, list(CURVES), 500, 1).refits.values():
            assert np.isfinite(sr.residuals(pairs, sets)).all()
            assert np.isfinite(sets.cv).all()


def test_a_fixed_break_costs_one_parameter_fewer():
    pairs = noisy(1)
    free = sr.fit(pairs, "segreg")
    fixed = sr.fit(pairs, "segreg", float(free.sets.b[0]))
    assert free.aicc - fixed.aicc == pytest.approx(6 * 30 / 26 - 4 * 30 / 27)


def test_parameters_at_a_bound_are_named():
    ssb = np.linspace(1e4, 1e5, 10)
    rising = pairs_of(ssb, ssb**1.5)
    assert sr.fit(rising, "ricker").sets.b[0] == 0
    assert sr.fit(rising, "segreg").sets.b[0] == 1e5
    for model in ("ricker", "bevholt", "segreg", "shepherd"):
        assert "b is not identified" in sr.fit(rising, model).warnings[0]


def test_degenerate_pairs_are_refused():
    with pytest.raises(InputError, match="at least 5 stock-recruit pairs"):
        sr.fit(noisy(1, 4), "ricker")
    level = pairs_of([5] * 6, [1, 2, 4, 4, 2, 1])
    with pytest.raises(InputError, match="different values of SSB"):
        sr.bootstrap(level, ["segreg"], 10, 1)
    assert sr.fit(level, "geomean").sets.a[0] == pytest.approx(2)


def test_autocorrelation_skips_gaps():
    values = np.array([1.0, 3, 2, 9, 4, 6])
    wanted = np.corrcoef([1, 3, 9, 4], [3, 2, 4, 6])[0, 1]
    assert sr.autocorrelation(values[:, None], [1, 2, 3, 7, 8, 9]) == pytest.approx([wanted])


def test_the_band_of_one_curve_is_log_normal():
    band = sr.predictive_band(ParameterSets.single("geomean", 100, cv=0.5), np.ones(1))
    assert [band.low[0], band.high[0]] == pytest.approx(100 * np.exp(0.5 * np.array([-1.644854, 1.644854])), rel=1e-3)


def test_models_are_ranked_by_aicc():
    """ln R is +-1 about 0, so the geometric mean has cv 1, and AICc = 8 (ln 2 pi + 1) + 2 x 2 x 8 / 5."""
    pairs = pairs_of([1, 1, 2, 2, 3, 3, 4, 4], np.exp([1, -1] * 4))
    with collecting_warnings([]):
        ranking = sr.rank_models(pairs, ["segreg", "geomean"])
    assert ranking.sets.names == ["geomean", "segreg"]
    assert ranking.fits[0].aicc == pytest.approx(8 * (np.log(2 * np.pi) + 1) + 6.4)
    # The segmented regression is the same flat line, and pays 2 x 3 x 8 / 4.
    assert ranking.delta_aicc == pytest.approx({"geomean": 0, "segreg": 12 - 6.4})


def sets_of(model, cv):
    return replace(ParameterSets.single(model, 1).take(np.zeros(len(cv), int)), cv=np.array(cv, float))


def test_a_resample_keeps_the_lowest_aicc():
    """With 8 pairs a third parameter costs 5.6, which a cv lower by exp(-5.6 / 16) = 0.705 makes up for."""
    refits = {
        "geomean": sets_of("geomean", [1, 1, 1]),
        "segreg": sets_of("segreg", [0.71, 0.70, 0.5]),
        "ricker": sets_of("ricker", [1, 1, 0.5]),
    }
    assert best_by_aicc(refits, 8).names == ["geomean", "segreg", "ricker"]


def test_intervals_are_over_all_resamples():
    bootstrap = sr.Bootstrap(
        refits={"geomean": sets_of("geomean", range(101)), "ricker": sets_of("ricker", range(101))},
        sets=sets_of("ricker", range(101)),
    )
    assert bootstrap.shares == {"geomean": 0, "ricker": 1}
    assert {name: list(values) for name, values in bootstrap.intervals("geomean").items()} == {
        "a": [1, 1, 1],
        "cv": [5, 50, 95],
    }


@FEW
@given(SEEDS, st.integers(1, 30), st.integers(1, 30))
def test_the_bootstrap_draws_every_pair_equally_often(seed, size, count):
    counts = balanced_counts(np.random.default_rng(seed), size, count)
    assert (counts.sum(axis=0).tolist(), counts.sum(axis=1).tolist()) == ([count] * size, [size] * count)


@pytest.mark.parametrize(("wins", "is_warned_of"), [(5, False), (6, True)])
def test_the_geometric_mean_is_warned_of_above_five_percent(monkeypatch, wins, is_warned_of):
    sets = joined([sets_of("geomean", [1] * wins), sets_of("ricker", [1] * (100 - wins))])
    monkeypatch.setattr(comparison, "bootstrap_models", lambda *_, **__: sr.Bootstrap(refits={}, sets=sets))
    messages = []
    with collecting_warnings(messages):
        sr.fit_models(noisy(1), sr.StockRecruitOptions(models=("ricker", "geomean")))
    assert any("best model in 6% of the sets" in message for message in messages) == is_warned_of
    assert any("geometric mean" in message for message in messages) == is_warned_of


@pytest.mark.parametrize(("loss", "is_warned_of"), [(1.91, True), (1.93, False)])
def test_an_end_of_the_range_within_the_likelihood_interval_is_warned_of(loss, is_warned_of):
    """ln(R/S) is a line of s.d. t plus a scatter of s.d. 1, so b = 0 loses 4 ln(1 + t^2) of log-likelihood."""
    ssb = np.array([1, 1, 2, 2, 3, 3, 4, 4])
    line = -np.sqrt(np.expm1(loss / 4)) * ssb / ssb.std()
    warnings = sr.fit(pairs_of(ssb, ssb * np.exp(line + np.tile([1, -1], 4))), "ricker").warnings
    assert any("b is poorly identified" in warning for warning in warnings) == is_warned_of


@pytest.mark.parametrize(("fixed_break", "is_warned_of"), [(10, True), (11, False), (499, False), (500, True)])
def test_a_fixed_break_outside_the_ssbs_is_warned_of(fixed_break, is_warned_of):
    pairs = pairs_of([100, 200, 300, 400, 500], [1, 3, 2, 5, 4])
    assert bool(sr.fit(pairs, "segreg", fixed_break).warnings) == is_warned_of

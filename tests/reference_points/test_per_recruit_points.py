"""Per-recruit curves and the older points, against closed forms and R's smoother."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference_point_stocks import flat_pools, hockey_data, pairs_of, spawners_per_recruit

from icestools.core.prediction import Fleet, Prediction
from icestools.core.recruitment import ParameterSets
from icestools.reference_points import replacement
from icestools.reference_points.equilibrium_model import RecruitmentCurves
from icestools.reference_points.smoothing import local_regression
from icestools.reference_points.yield_per_recruit import PerRecruitOptions, yield_per_recruit


def flat_inputs(*fleets, weight=(1, 1), plus_group=True):
    """M is 0.2, and spawning is on 1 January. Each fleet is its F of landings and of discards, at both ages."""
    ones = np.ones((1, 2))
    return Prediction(
        title="",
        first_year=2000,
        ages=range(1, 3),
        plus_group=plus_group,
        fbar_ages=range(1, 3),
        numbers=np.ones(2),
        m=0.2 * ones,
        maturity=0.5 * ones,
        pf=0 * ones,
        pm=0 * ones,
        stock_weight=ones,
        fleets=tuple(
            Fleet(
                name=f"fleet {place}",
                landings_selection=landed * ones,
                discards_selection=discarded * ones,
                landings_weight=weight * ones,
                discards_weight=0.5 * ones,
                fbar_ages=range(1, 3),
            )
            for place, (landed, discarded) in enumerate(fleets)
        ),
    )


def test_the_totals_are_over_all_fleets_and_spr_is_of_no_fishing_at_all():
    """The first fleet is doubled, so Z = 0.2 + 0.6 + 0.2. Each F takes F / Z of the recruit."""
    analysis = yield_per_recruit(flat_inputs((0.2, 0.1), (0.2, 0)), PerRecruitOptions(multipliers=(2,)))
    curves = analysis.on_grid
    totals = [curves.f, curves.total_landings, curves.total_discards, curves.total_catch, curves.tsb, curves.ssb]
    alive = 1 / (1 - math.exp(-1))
    assert np.concatenate(totals) == pytest.approx([0.8, 0.6, 0.1, 0.7, alive, alive / 2])
    assert analysis.spr_percent(curves) == pytest.approx(100 * alive * (1 - math.exp(-0.2)))


def test_the_points_have_their_closed_forms():
    """Yield is F / Z, whose slope is M / Z^2. SSB is 0.5 / (1 - exp(-Z)), and recruits / SSB run from 0.5 to 1.5."""
    pairs = pairs_of([100] * 11, range(50, 151, 10))
    points = yield_per_recruit(flat_inputs((1, 0)), PerRecruitOptions(spr=(50,)), pairs).points
    expected = {"F0.1": 0.2 * (math.sqrt(10) - 1), "Fmax": math.nan}
    for percent in (20, 30, 35, 40, 50):
        expected[f"F{percent}%SPR"] = -math.log(1 + math.expm1(-0.2) * 100 / percent) - 0.2
    for name, survival in (("Flow", 0.6), ("Fmed", 1.0), ("Fhigh", 1.4)):
        expected[name] = -math.log(1 - 0.5 * survival) - 0.2
    assert points == pytest.approx(expected, nan_ok=True)


def test_fmax_is_the_top_of_the_yield():
    """Two ages of 1 and 5 kg, and no plus group."""
    f = np.linspace(0.01, 3, 30000)
    z = f + 0.2
    best = f[(f / z * -np.expm1(-z) * (1 + 5 * np.exp(-z))).argmax()]
    inputs = flat_inputs((0.5, 0), weight=(1, 5), plus_group=False)
    assert 0.5 * yield_per_recruit(inputs, PerRecruitOptions()).points["Fmax"] == pytest.approx(best, abs=1e-4)


@given(st.floats(0.01, 9))
def test_the_f_of_its_own_replacement_line_is_that_f(f):
    assert flat_pools().per_recruit().at_replacement(np.array([1 / spawners_per_recruit(f)])) == pytest.approx([f])


def test_pools_give_a_recruit_their_mean_or_a_resampled_mean():
    two_years = dict.fromkeys(("maturity", "stock_weight", "catch_weight"), np.ones((2, 2)))
    pools = flat_pools(m=np.array([[0.1, 0.1], [0.3, 0.3]]), selection=np.array([[0.5, 1.5], [1.5, 0.5]]), **two_years)
    assert pools.per_recruit().curves(np.array([0.3])).ssb == pytest.approx([spawners_per_recruit(0.3)])
    rates = pools.resampled_per_recruit(np.random.default_rng(1), 200).rates
    assert np.unique(rates.m.round(9)).tolist() == [0.1, 0.2, 0.3]
    assert np.unique(rates.landings_selection).tolist() == [0.5, 1, 1.5]


def test_gloss_is_rs_lowess_at_the_lowest_ssb():
    """R 4.2: lowess(x, y, f = 0.7, iter = 0, delta = 0) is 1.50773081284 at x = 3."""
    x, y = [40, 3, 5, 6, 10, 14, 15, 21, 30, 33], [4.4, 1, 2.5, 2, 3.5, 3, 4.2, 3.9, 5, 4.1]
    slope = replacement.gloss(pairs_of(x, np.exp(y)), 0.7, np.random.default_rng(1).integers(10, size=(10, 50)))
    assert slope.value == pytest.approx(math.exp(1.50773081284) / 3)
    assert slope.resamples.min() < slope.value < slope.resamples.max()


def test_the_crash_slope_is_that_of_the_best_fit_or_the_median():
    sets = ParameterSets(
        model=np.array([0, 0, 4]), a=np.array([1.0, 2, 0.1]), b=np.ones(3), c=np.ones(3), cv=np.ones(3)
    )
    slope = replacement.crash_slope(RecruitmentCurves(sets=sets), 4)
    assert (slope.value, slope.resamples.tolist()) == (2, [1, 2, math.inf, 1])
    assert replacement.crash_slope(RecruitmentCurves(sets=sets, fits=sets), 4).value == 1


def test_slopes_without_an_f_keep_their_place_in_the_percentiles():
    """Of 101 slopes, 7 are too flat for any F and 7 too steep. The others have an F of 0.07 to 0.93."""
    slopes = [0.01] * 7 + [math.inf] * 7 + [1 / spawners_per_recruit(f / 100) for f in range(7, 94)]
    found = replacement.f_percentiles(flat_pools().per_recruit(), np.array(slopes))
    assert found == pytest.approx([math.nan, 0.1, 0.5, 0.9, math.nan], nan_ok=True)


def test_each_older_point_replaces_the_stock_at_its_slope():
    """Log recruits are a straight line in SSB, so the smoother follows them, and Gloss is 300 / 1000."""
    ssb = np.linspace(1000, 1010, 11)
    recruits = 300 * np.exp(np.linspace(0, 1, 11))
    survival = recruits / ssb
    data = hockey_data(fitted_pairs=pairs_of(ssb, recruits))
    points = replacement.older_points(data, replacement.OlderPointOptions(), seed=1)
    assert points.pop("Gloss").value == pytest.approx(0.3)
    slopes = {name: 1 / spawners_per_recruit(estimate.value) for name, estimate in points.items()}
    assert slopes == pytest.approx(
        {"Flow": survival[1], "Fmed": survival[5], "Fhigh": survival[9], "Floss": 0.3, "Fcrash": 0.5}
    )


def test_the_resampled_residuals_of_gloss_are_centred():
    """Each resample takes one residual throughout, so on average it adds nothing to the smooth."""
    ssb, recruits = np.array([3.0, 5, 6, 10, 14, 30]), np.array([1.0, 6, 9, 30, 20, 4])
    smoother = local_regression(ssb, ssb, span=1, degree=1)
    slope = replacement.gloss(pairs_of(ssb, recruits), 1, np.tile(np.arange(6), (6, 1)))
    assert np.log(3 * slope.resamples).mean() == pytest.approx(smoother[0] @ smoother @ np.log(recruits))

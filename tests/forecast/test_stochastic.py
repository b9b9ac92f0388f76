"""The simulated forecast as a method, on stocks that can be worked out by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest
from forecast_stocks import AGES, one_fleet, stock_of, two_fleets
from hypothesis import given
from hypothesis import strategies as st

from icestools.core.aligned import Aligned
from icestools.core.stock import Role
from icestools.core.targets import parse_targets
from icestools.core.uncertainty import LatentTable, LogNormalStates, ProcessError, Uncertainty
from icestools.errors import IcesWarning, InputError, collecting_warnings
from icestools.forecast.options import AdviceOptions, ForecastOptions
from icestools.forecast.recruits import KnownNumbers, with_known_numbers, with_mean_recruits
from icestools.forecast.short_term import forecast
from icestools.forecast.stochastic.draws import RecruitPool, Sampling
from icestools.forecast.stochastic.forecast import simulate_forecast
from icestools.forecast.stochastic.replicates import draw_recruits_only
from icestools.forecast.stochastic.state_space import draw_state_space
from icestools.forecast.stochastic.state_space_inputs import StateSpaceOptions, state_space_inputs
from icestools.forecast.totals import fishery_totals

YEARS = range(2020, 2023)
Z_95 = 1.6448536269514722
# One fish of `one_fleet` gives this share to the catch, at F = M = 0.2.
CAUGHT = 0.5 * (1 - math.exp(-0.4))


def options(*targets, **changes):
    return ForecastOptions(**{"multipliers": (), "extra_targets": targets, "advice": None, **changes})


def scaled(inputs, factors):
    """Draws in which the starting numbers are those of the inputs times each factor."""
    draws = draw_recruits_only(inputs, YEARS, pool=None, sampling=Sampling())
    return replace(draws, numbers=draws.numbers * np.array(factors))


def statistic(result, quantity, name):
    """By year, in the first scenario."""
    return result.projection.statistics[quantity][name][:, 0]


def test_a_catch_is_met_on_the_median_and_an_exact_one_by_all():
    inputs, catch = one_fleet(), 2000 * CAUGHT
    draws = scaled(inputs, [0.5, 1, 3])
    median = simulate_forecast(inputs, draws, options(interim=f"catch={catch}"))
    assert median.projection.multipliers[0, 0, 0] == pytest.approx(1)
    assert statistic(median, "catch", "mean")[0] == pytest.approx(1.5 * catch)
    exact = simulate_forecast(inputs, draws, options(interim=f"catch_exact={catch}"))
    assert statistic(exact, "catch", "mean")[0] == pytest.approx(catch)
    assert statistic(exact, "catch", "sd")[0] == pytest.approx(0, abs=1e-8)


def test_the_f_of_an_exact_catch_carries_on_until_a_multiplier_ends_it():
    inputs = one_fleet()
    result = simulate_forecast(inputs, scaled(inputs, [0.5, 1, 3]), options("fbar=0.1", interim="catch_exact=300"))
    f = result.projection.statistics["f"]
    spread = f["sd"] / f["p50"]
    assert f["p50"][1:, 0] == pytest.approx(0.1)
    assert spread[0, 0] > 0.5
    assert spread[1:, 0] == pytest.approx(spread[0, 0])
    assert spread[1:, result.names.index("fmult=1")].tolist() == [0, 0]


def test_an_exact_catch_that_some_cannot_take_is_warned_of():
    inputs = one_fleet()
    with pytest.warns(IcesWarning, match="catch_exact=300 in 2020 is out of reach in 25% of the simulations"):
        result = simulate_forecast(inputs, scaled(inputs, [0.1, 1, 2, 3]), options(interim="catch_exact=300"))
    assert result.is_missed[0].all()


def test_an_exact_catch_that_nearly_all_miss_has_a_plain_percentage():
    inputs = one_fleet()
    with pytest.warns(IcesWarning, match="in 99.6% of the simulations"):
        simulate_forecast(inputs, scaled(inputs, [0.1] * 249 + [3]), options(interim="catch_exact=300"))


def test_an_exact_catch_that_none_can_take_names_the_catch_that_is_shown():
    inputs = one_fleet()
    with pytest.warns(IcesWarning, match="the nearest result") as caught:
        result = simulate_forecast(inputs, scaled(inputs, [1, 2, 3]), options(interim="catch_exact=1e9"))
    assert f"result, {statistic(result, 'catch', 'p50').flat[0]:.7g}," in str(caught[0].message)


@given(st.integers(20, 300), st.floats(0.05, 0.6))
def test_a_risk_target_leaves_that_share_below_blim(count, risk):
    inputs = one_fleet()
    draws = scaled(inputs, np.linspace(0.7, 1.3, count))
    result = simulate_forecast(inputs, draws, options(f"risk={risk}", points={"blim": 1500}))
    assert not result.misses
    assert risk - 1 / count - 1e-9 < result.risk[-1, 0] <= risk + 1e-9


def test_a_stated_sd_gives_the_risk_and_its_target():
    result = forecast(one_fleet(), options("risk=0.05", "ssb_next=blim", points={"blim": 1200}, ssb_sd=0.2))
    assert result.projection.ssb[-1, 0] == pytest.approx(1200 * math.exp(0.2 * Z_95))
    assert result.risk[-1, :2] == pytest.approx([0.05, 0.5])


def test_a_risk_is_about_the_ssb_that_the_advice_table_shows():
    chosen = options("all:risk=0.05", points={"blim": 900}, ssb_sd=0.2, advice=AdviceOptions(target_ssb="advice"))
    with collecting_warnings([]):
        assert forecast(two_fleets(), chosen).risk[1, 0] == pytest.approx(0.05)


def test_a_risk_needs_blim_a_share_and_uncertainty():
    with pytest.raises(InputError, match="needs blim"):
        parse_targets("risk=0.05", ["total"], {})
    with pytest.raises(InputError, match=r"Write 5% as risk=0\.05"):
        parse_targets("risk=5", ["total"], {"blim": 1})
    with pytest.raises(InputError, match="--ssb-sd"):
        forecast(one_fleet(), options("risk=0.05", points={"blim": 1200}))


def test_equal_simulations_give_the_deterministic_advice():
    inputs = two_fleets()
    chosen = ForecastOptions(multipliers=(1,), points={"fmsy": 0.5, "btrigger": 2000, "blim": 900})
    with collecting_warnings([]):
        plain, simulated = forecast(inputs, chosen), simulate_forecast(inputs, scaled(inputs, [1, 1]), chosen)
    assert simulated.names == plain.names
    assert simulated.projection.ssb == pytest.approx(plain.projection.ssb)
    for fleet in (None, 0, 1):
        expected = vars(fishery_totals(inputs, plain.projection, fleet))
        for name, values in vars(fishery_totals(inputs, simulated.projection, fleet)).items():
            assert values == pytest.approx(expected[name], abs=1e-8), name


def test_the_median_fbar_of_two_fleets_meets_its_target():
    inputs = two_fleets()
    draws = scaled(inputs, [1, 1, 1])
    factors = np.array([[0.5, 1, 2], [3, 0.2, 1]])[:, None]
    rates = [replace(year, landings_selection=year.landings_selection * factors) for year in draws.rates]
    result = simulate_forecast(inputs, replace(draws, rates=rates), options("fbar=0.9"))
    assert statistic(result, "f", "p50")[1] == pytest.approx(0.9, rel=1e-10)


def test_the_monte_carlo_error_is_that_of_a_lognormal_median():
    inputs = one_fleet(mean_recruits=0.0)
    chosen = ForecastOptions(multipliers=(1,), points={"fmsy": 0.2, "btrigger": 1})
    errors = []
    for seed in range(5):
        draws = draw_recruits_only(
            inputs, YEARS, pool=None, sampling=Sampling(simulations=1000, seed=seed), start_sd=0.3
        )
        with collecting_warnings([]):
            errors.append(simulate_forecast(inputs, draws, chosen).advice_catch_se)
    catch = 1500 * math.exp(-0.4) * 2 * CAUGHT
    assert np.mean(errors) == pytest.approx(catch * 0.3 * math.sqrt(math.pi / 2 / 1000), rel=0.25)


@pytest.mark.parametrize(("recruits", "warns"), [([1, 2, 3, 9], True), ([1, 2, 9], False), ([1, 2, 2, 9], False)])
def test_an_even_pool_is_warned_of(recruits, warns):
    warnings = []
    with collecting_warnings(warnings):
        RecruitPool(years=range(len(recruits)), recruits=np.array(recruits, dtype=float)).warn_if_even()
    assert ["jumps between 2 and 3" in warning for warning in warnings] == [True] * warns


def test_too_many_simulations_are_refused():
    with pytest.raises(InputError, match="fewer simulations"):
        draw_recruits_only(one_fleet(), YEARS, pool=None, sampling=Sampling(simulations=10**6, seed=1))


def fit(*, plus_group=True, latent=None, n_sd=0.0, f_sd=0.0, fixed=None, **tables):
    """Fitted to 2001-2002, with M and stock weights for 2003 too. The estimates are exact."""
    ones, zeros = [[1, 1]] * 2, [[0, 0]] * 2
    rows = {"n": [[900, 400], [1000, 500]], "f": [[0.3, 0.1], [0.1, 0.3]], "m": [[0.1, 0.1], [0.3, 0.3], [0.5, 0.5]]}
    rows |= {"stock_wt": [[1, 2], [1, 4], [1, np.nan]], "catch_wt": ones, "maturity": ones, "pf": zeros, "pm": zeros}
    states = np.log([[1000, 500, 0.1, 0.3]])
    uncertainty = Uncertainty(
        estimates=LogNormalStates(
            years=range(2002, 2003), ages=AGES, f_states=(0, 1), mean=states, covariance=np.zeros((1, 4, 4))
        ),
        process=ProcessError(n_sd=np.full(2, n_sd), f_covariance=np.full((2, 2), f_sd**2)),
        latent_tables=latent or {},
    )
    chosen = StateSpaceOptions(years=range(2002, 2005), average_years=range(2001, 2003), fixed_selection_years=fixed)
    return state_space_inputs(Aligned(stock_of(**rows | tables), AGES, plus_group), uncertainty, AGES, chosen)


def simulated(fitted, *targets, count=None, f_noise=True, numbers=None):
    inputs = with_known_numbers(fitted.prediction, KnownNumbers(numbers=numbers or {}))
    inputs = with_mean_recruits(inputs, 800.0, "given")
    sampling = Sampling(simulations=count, seed=1) if count else Sampling()
    draws = draw_state_space(fitted, inputs, pool=None, sampling=sampling, f_noise=f_noise)
    return simulate_forecast(inputs, draws, options(*targets))


def test_a_year_takes_its_own_biology_or_else_the_mean():
    inputs = fit().prediction
    assert inputs.m[:, 0] == pytest.approx([0.3, 0.5, 0.2])
    assert inputs.stock_weight[:, 1] == pytest.approx([4, 3, 3])


@pytest.mark.parametrize("plus_group", [True, False])
def test_fish_enter_a_year_under_its_m(plus_group):
    numbers = simulated(fit(plus_group=plus_group)).projection.numbers[1, :, 0]
    assert numbers == pytest.approx([800, 1000 * math.exp(-0.6) + plus_group * 500 * math.exp(-0.8)])


def test_a_fixed_selection_holds_for_the_survivors_of_the_base_year_but_not_its_catch():
    result = simulated(fit(fixed=range(2001, 2003), f_sd=0.5), count=3)
    assert fishery_totals(result.inputs, result.projection).f[..., 0] == pytest.approx(
        np.array([[0.1, 0.3], [0.2, 0.2], [0.2, 0.2]])
    )
    assert result.projection.numbers[1, 1, 0] == pytest.approx(1500 * math.exp(-0.7))


def test_next_ssb_has_next_years_weights_and_its_spawning_time():
    half = [[0.5, 0.5]] * 2
    result = simulated(fit(pf=half, pm=half, n_sd=0.2, f_sd=0.2), "ssb_next=1500", count=101)
    assert (result.projection.ssb[-1, 0], result.misses) == (pytest.approx(1500), [])
    plain = simulated(fit(pf=half, pm=half), "ssb_next=1500").projection
    f = plain.multipliers[-1, 0, 0] * np.array([0.1, 0.3])
    assert (plain.numbers[-1, :, 0] * np.exp(-0.5 * f - 0.1)) @ [1, 3] == pytest.approx(1500)


def test_process_errors_have_their_sd_and_f_walks():
    def log_sd(result, quantity):
        return np.log(statistic(result, quantity, "p95") / statistic(result, quantity, "p05")) / (2 * Z_95)

    noisy = fit(n_sd=0.3, f_sd=0.2, maturity=[[0, 1]] * 2)
    assert log_sd(simulated(noisy, count=4000), "f") == pytest.approx([0, 0.2, 0.2 * math.sqrt(2)], abs=0.012)
    steady = simulated(noisy, count=4000, f_noise=False)
    assert log_sd(steady, "f") == pytest.approx([0, 0, 0])
    assert log_sd(steady, "recruitment") == pytest.approx([0, 0, 0])
    assert log_sd(steady, "ssb")[:2] == pytest.approx([0, 0.3], abs=0.012)


def test_discards_are_what_the_landings_leave_of_the_catch():
    result = simulated(fit(landed_share=[[0.5, 1]] * 2, landings_wt=[[1.2, 0.9]] * 2))
    young, old = 1000 * 0.25 * (1 - math.exp(-0.4)), 500 * 0.5 * (1 - math.exp(-0.6))
    totals = fishery_totals(result.inputs, result.projection)
    assert (totals.catch[0, 0], totals.landings[0, 0]) == pytest.approx((young + old, 0.6 * young + 0.9 * old))
    assert totals.fbar_landings[0, 0] == pytest.approx(0.175)


def test_drawn_weights_reach_total_biomass_and_landings():
    twice = LatentTable(years=range(2002, 2005), mean=np.log(np.full((3, 2), 2)), covariance=np.full((6, 6), 0.04))
    fitted = fit(latent={Role.STOCK_WT: twice, Role.CATCH_WT: twice}, landings_wt=[[1, 1]] * 2)
    result = simulated(fitted, count=4000)
    assert statistic(result, "tsb", "p95")[0] == pytest.approx(3000 * math.exp(0.2 * Z_95), rel=0.02)
    assert statistic(result, "catch", "sd")[0] > 0
    assert statistic(result, "landings", "p95") == pytest.approx(statistic(result, "catch", "p95"))
    with pytest.raises(InputError, match="Lower years"):
        fit(latent={Role.STOCK_WT: replace(twice, years=range(2001, 2004))})


def test_given_numbers_scale_the_draws():
    assert simulated(fit(), count=3, numbers={2: 50}).projection.numbers[0, :, 0] == pytest.approx([1000, 50])

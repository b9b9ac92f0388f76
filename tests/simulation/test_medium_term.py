"""The medium-term projection and its searches, called directly on a stock that can be projected by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from small_stock import YEARS, fleet, prediction

from icestools.commands.mtp import settings as s_mtp
from icestools.core.targets import Scenario, Target
from icestools.errors import InputError, collecting_warnings
from icestools.simulation.medium_term import MediumTermOptions, project_medium_term
from icestools.simulation.medium_term_searches import PStar, Rebuilding, Searches
from icestools.simulation.population_building import build_population
from icestools.simulation.risks import PRECAUTIONARY_RISK, yearly_risks
from icestools.simulation.scenario_summary import summarise_scenario
from icestools.simulation.searches import SearchResult, largest_passing, largest_quotas
from icestools.simulation.simulator import Simulator
from icestools.simulation.uncertainty import NumbersReplicates, RecruitmentOptions, Uncertainty

# The thousands of fish of age 2 in 2020, and so the SSB in tonnes, of ten simulations.
ADULTS = np.arange(100.0, 1001.0, 100.0)


@pytest.fixture(autouse=True)
def warnings():
    found = []
    with collecting_warnings(found):
        yield found


def population(**changes):
    """Only the adults of the first year vary."""
    uncertainty = Uncertainty(
        numbers=NumbersReplicates(rows=np.column_stack([np.full(10, 1000.0), ADULTS])),
        recruitment=RecruitmentOptions(model="mean", cv=0.0),
    )
    return build_population(prediction(**changes), YEARS, uncertainty).population


def constant(name, *targets):
    return Scenario(name, dict.fromkeys(YEARS, targets))


def search(stock, **searches):
    return project_medium_term(stock, [], MediumTermOptions(simulations=10, searches=Searches(**searches)))


def catch_of(adults, f):
    """Baranov's equation, with M = 0.2 and 1 kg a fish."""
    return adults * f / (f + 0.2) * (1 - math.exp(-f - 0.2))


def test_the_defaults_are_those_of_the_settings():
    goal = Rebuilding(year=2022, ssb=1)
    assert (goal.probability, goal.by) == (s_mtp.REBUILD_PROBABILITY.default, s_mtp.REBUILD_BY.default)
    assert population().max_f == s_mtp.MAX_F.default
    assert s_mtp.SIMULATIONS.otherwise.startswith(f"{MediumTermOptions().simulations},")


def test_statistics_and_risks_by_scenario_and_year(warnings):
    scenarios = [constant("low", Target("fbar", 0.1)), constant("high", Target("fmult", 2))]
    options = MediumTermOptions(simulations=10, points={"blim": 300, "bpa": 850, "fmsy": 0.2})
    result = project_medium_term(population(), scenarios, options)
    assert result.names == ["low", "high"]
    ssb = {name: values[0, 0] for name, values in result.statistics["ssb"].items()}
    sd = 100 * math.sqrt(55 / 6)
    assert ssb == pytest.approx({"mean": 550, "sd": sd, "p05": 145, "p25": 325, "p50": 550, "p75": 775, "p95": 955})
    assert result.statistics["catch"]["mean"][:, 0] == pytest.approx([catch_of(550, 0.1), catch_of(550, 0.6)])
    # An SSB of exactly Blim is not below it. From 2021 every SSB is 1000 exp(-0.2) = 819.
    assert {point: shares[0].tolist() for point, shares in result.risks.items()} == {
        "blim": [0.2, 0, 0, 0, 0],
        "bpa": [0.8, 1, 1, 1, 1],
    }
    assert not (result.fleet_statistics or result.missed_shares.any() or result.missed_reasons or warnings)


def test_catches_by_fleet():
    stock = population(fleets=(fleet("a", (0, 0.1)), fleet("b", (0, 0.1), discarded=(0, 0.2))))
    result = project_medium_term(stock, [constant("", Target("fmult", 1))], MediumTermOptions(simulations=10))
    caught = catch_of(550, 0.4)
    assert result.fleet_statistics["landings"]["mean"][0, 0] == pytest.approx([caught / 4, caught / 4])
    # Half of the fish are discarded, at half the weight.
    assert result.fleet_statistics["discards"]["mean"][0, 0] == pytest.approx([0, caught / 4])


def test_a_quota_is_missed_where_the_highest_f_cannot_take_it(warnings):
    # F = 5 takes 95.6% of the adults, so 300 t need more than 313 thousand of them.
    result = project_medium_term(population(), [constant("q", Target("catch", 300))], MediumTermOptions(simulations=10))
    assert result.missed_shares.tolist() == [[0.3, 0, 0, 0, 0]]
    assert result.totals["catch"][0, 0] == pytest.approx(np.minimum(catch_of(ADULTS, 5), 300))
    assert "out of reach in 2020, in up to 30% of" in result.missed_reasons["q"]
    assert warnings == [f"Scenario 'q': {result.missed_reasons['q']}"]


def test_an_f_is_missed_where_other_fleets_alone_exceed_it():
    stock = population(fleets=(fleet("a"), fleet("b")))
    scenarios = [constant("under", Target("fbar", 0.2999)), constant("over", Target("fbar", 0.3001))]
    result = project_medium_term(stock, scenarios, MediumTermOptions(simulations=10))
    assert result.missed_shares.tolist() == [[1] * 5, [0] * 5]


@pytest.mark.parametrize(("level", "adults"), [(0, 100), (0.29, 300), (0.3, 400), (1, 1000)])
def test_pstar_is_the_catch_of_the_first_stock_that_may_not_be_overfished(level, adults):
    result = search(population(), pstar=PStar(levels=(level,), year=2020, f=0.5))
    assert result.pstar[0].catch == pytest.approx(catch_of(adults, 0.5))
    assert result.names == [f"P* = {level}"]
    assert (result.totals["f"][0, 0] > 0.5).sum() == adults / 100 - 1
    assert result.totals["f"][0, 1] == pytest.approx(0.3)


def test_pstar_at_the_highest_f_has_its_answer_and_above_it_a_warning(warnings):
    stock = replace(population(), max_f=0.5)
    result = search(stock, pstar=PStar(levels=(0.3,), year=2020, f=0.5))
    assert result.pstar[0].catch == pytest.approx(catch_of(400, 0.5))
    assert not any("No catch" in warning for warning in warnings)
    search(stock, pstar=PStar(levels=(0.3,), year=2020, f=0.6))
    assert any("No catch takes F above 0.6" in warning for warning in warnings)


def test_pstar_by_trials_has_the_same_closed_form():
    stock = population(fleets=(fleet("a"), fleet("b")))

    def halves(quota):
        return constant("", Target("catch", quota / 2, (0,)), Target("catch", quota / 2, (1,)))

    simulator = Simulator(population=stock, seed=0, count=10)
    (result,) = largest_quotas(simulator, halves, year=2020, overfishing_f=0.5, levels=[0.3])
    assert result.value == pytest.approx(catch_of(400, 0.5), rel=1e-5)


def test_pstar_is_refused_if_other_fleets_alone_overfish():
    with pytest.raises(InputError, match="the other fleets alone fish above"):
        search(population(fleets=(fleet("a"), fleet("b"))), pstar=PStar(levels=(0.5,), year=2020, f=0.29))


@pytest.mark.parametrize(("probability", "adults"), [(0.5, 600), (0.7, 400), (0.71, 300), (1, 100)])
def test_rebuilding_f_is_set_by_the_last_stock_that_must_rebuild(probability, adults):
    goal = Rebuilding(year=2022, ssb=1400, probability=probability)
    closed_first = {2020: (Target("fbar", 0),), 2024: (Target("fbar", 0.9),)}
    result = search(population(plus_group=True), rebuilding=goal, targets=closed_first)
    # With s = exp(-0.2): SSB(2021) = (1000 + adults) s, and SSB(2022) = 1000 s + SSB(2021) s exp(-F).
    s = math.exp(-0.2)
    f = -math.log((1400 - 1000 * s) / ((1000 + adults) * s * s))
    assert result.rebuilding.value == pytest.approx(f, rel=1e-5)
    assert result.statistics["f"]["p50"][0] == pytest.approx([0, f, f, 0.3, 0.9], rel=1e-5)
    assert (result.totals["ssb"][0, 2] >= 1400).mean() >= probability


def test_rebuilding_by_catch():
    # With all F before spawning, the SSB of 2020 is the adults times exp(-F).
    goal = Rebuilding(year=2020, ssb=600 * math.exp(-0.4), by="catch")
    result = search(population(pf=np.ones((1, 2))), rebuilding=goal, interim_years=0)
    assert result.rebuilding.value == pytest.approx(catch_of(600, 0.4), rel=1e-5)


def test_rebuilding_needs_a_year_that_fishing_can_change():
    with pytest.raises(InputError, match=r"\(2022-2024\), found 2021"):
        search(population(), rebuilding=Rebuilding(year=2021, ssb=1))


def test_rebuilding_warns_at_both_ends_of_its_range(warnings):
    # The SSB of 2022 is 819 t, whatever the fishing.
    assert search(population(), rebuilding=Rebuilding(year=2022, ssb=820)).rebuilding.value is None
    assert search(population(), rebuilding=Rebuilding(year=2022, ssb=818)).rebuilding.value == 5
    assert "cannot reach 820 t" in warnings[0]
    assert "even at the highest fishing searched" in warnings[1]


@given(root=st.floats(0.001, 9), power=st.floats(0.3, 4), guess=st.floats(0.01, 20))
def test_the_search_ends_just_below_the_root(root, power, guess):
    value = largest_passing(lambda x: x**power - root**power, guess=guess, limit=10).value
    assert root * (1 - 1e-5) <= value <= root * (1 + 1e-15)


def test_an_excess_of_exactly_0_passes():
    assert largest_passing(lambda x: 0.0, guess=1, limit=10) == SearchResult(10, is_capped=True)
    assert largest_passing(lambda x: max(x - 3, 0), guess=1, limit=10).value == pytest.approx(3, rel=1e-5)
    assert largest_passing(lambda x: x - 1, guess=1, limit=10) == SearchResult(1)


def test_scenarios_share_their_random_numbers_and_the_seed_sets_them():
    stock = build_population(prediction(), YEARS, Uncertainty(recruitment=RecruitmentOptions(model="mean"))).population
    scenarios = [constant("a", Target("fbar", 0.1)), constant("b", Target("fbar", 0.5))]
    options = MediumTermOptions(simulations=20, seed=1)
    one, other = (project_medium_term(stock, scenarios, replace(options, seed=seed)).totals["ssb"] for seed in (1, 2))
    assert (one[0] == one[1]).all()
    assert (one != other).all()


def test_scenarios_need_their_own_names():
    with pytest.raises(InputError, match="its own name"):
        project_medium_term(population(), [constant("a", Target("fmult", 1))] * 2, MediumTermOptions(simulations=1))


def test_risks_are_only_for_the_points_that_are_given():
    assert yearly_risks(np.array([1.0, 2, 3, 4]), {"bpa": 3.5, "btrigger": 9}) == {"bpa": 0.75}
    assert PRECAUTIONARY_RISK == 0.05


def test_a_scenario_is_summed_up_over_its_years():
    summary = summarise_scenario(np.array([10.0, 20, 60]), {"blim": np.array([0.1, 0.4, 0.2])})
    assert (summary.mean_catch, summary.last_risks, summary.worst_risks) == (30, {"blim": 0.2}, {"blim": 0.4})

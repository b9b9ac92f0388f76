"""Figures worked out by hand from the model's equations, for what the Gadget cases do not cover."""

import csv
from collections import Counter
from math import exp, lgamma, log

import numpy as np
import pytest
from bormicon_decks import Deck
from numpy.testing import assert_allclose
from pytest import approx
from support import DATA

from icestools.ecosystem.likelihood import scoring
from icestools.ecosystem.spreading import from_variance

pytestmark = pytest.mark.usefixtures("run")
# The tables of f_fit and g_likelihoods hold only step 4, so they give no yearly sums.
PEERS = sorted(path.parents[1].name for path in DATA.glob("bormicon/[a-e]*/peer/consumption.csv"))
HALVES = (6, 6)


def likelihood(run):
    return run("multispecies main -s").figures.value("likelihood", scenario=1)


@pytest.mark.parametrize("bands", [[(10, 14), (10, 18)], [(11, 13), (11, 17)]], ids=["edges", "midpoints"])
def test_growth_stops_at_the_top_of_the_band(bands):
    deck = Deck()
    deck.stock("a", [[[8, 4, 0, 0]] * 2], bands=bands, grow=deck.growth([0.5, 0.25, 0.25], 4))
    done = deck.simulate()
    assert_allclose(done.seen["a"][0, 0], [[4, 8, 0, 0], [4, 4, 3, 1]])
    assert not done.warnings


def test_fish_that_age_below_the_band_are_lost():
    deck = Deck()
    deck.stock("a", [[[1, 2, 0], [0, 10, 20]]], bands=[(10, 14), (12, 16)])
    done = deck.simulate()
    assert_allclose(done.final["a"][0, 0], [[0, 0, 0], [0, 12, 20]])
    assert "that age are lost" in done.warnings


@pytest.mark.parametrize(("band", "expected"), [((10, 16), [20, 30, 15]), ((12, 14), [0, 30, 0])])
def test_recruits_outside_the_stock_or_the_band_are_lost(band, expected):
    deck = Deck()
    recruits = deck.file("minlength 8 maxlength 18 dl 2 2000 1 1 1 8 5 -100 .1 .2 .3 .15 .25 1 2 3 4 5")
    deck.stock("a", [[[0, 0, 0]]], bands=[band], m=1, renew=f"renewaldatafile {recruits}")
    done = deck.simulate()
    assert_allclose(done.seen["a"][:, 0, 0], [expected, np.multiply(expected, [2, 3, 4])])
    assert "recruits of" in done.warnings


def test_longer_jumps_gain_more_weight():
    deck = Deck()
    deck.stock("a", [[[10, 0], [30, 0]]], [[[1], [5]]], grow=deck.growth([0.5, 0.5], 2, gain=2, power=3))
    numbers, biomass = deck.simulate().seen["a"][:, 0]
    extra = 3 * 4 * 2 / 11 * 0.5
    assert_allclose(biomass / numbers, [[3 - extra, 3 + extra], [7 - extra, 7 + extra]])


def test_each_row_of_ages_migrates_by_its_own_matrix():
    deck = Deck(sizes=(1, 1, 1))
    plan = deck.migration([[0.75, 0], [0.25, 1]], [[1, 0.5], [0, 0.5]], ages=[[1, 3], [2]])
    deck.stock("a", [[[100]] * 4, [[10]] * 4], [[[1]], [[2]]], areas=[3, 1], migrate=plan)
    numbers, biomass = deck.simulate().seen["a"][..., 0]
    assert_allclose(numbers, [[35, 5, 35, 10], [0] * 4, [75, 105, 75, 100]])
    assert_allclose(biomass, [[45, 10, 45, 20], [0] * 4, [75, 110, 75, 100]])


@pytest.mark.parametrize(("switch", "expected"), [(0.5, [100 * 0.8 / 1.5, 100 * 0.7 / 1.5]), (-1, [100, 0])])
def test_a_column_broken_by_a_switch_is_clipped_and_rescaled(switch, expected):
    deck = Deck(sizes=(1, 1))
    plan = deck.migration([[0.8, 0], [0.2, 1]], terms="variables 7 0#1 coefficients\n1 2 1 7 1")
    deck.stock("a", [[[100]], [[0]]], migrate=plan)
    done = deck.simulate([switch])
    assert_allclose(done.seen["a"][0].ravel(), expected)
    assert "clipped" in done.warnings


def test_each_age_spawns_on_its_own_step_in_the_listed_areas():
    deck = Deck(1, HALVES, (1, 1))
    rule = deck.file(
        "spawnsinareas 2 spawningstep 1 2 1 spawningratio .5 1 1 spawningmortality .2 spawningmortalitypattern 1 1 2 "
        "spawningweightloss .1 spawningweightlosspattern 1 1 3"
    )
    deck.stock("a", np.full((2, 3, 1), 100), 2, spawn=f"spawnfile {rule}")
    numbers, biomass = deck.simulate().seen["a"][..., 0]
    assert_allclose(numbers, [[100] * 3, [50 + 50 * exp(-0.2), 100, 100 * exp(-0.4)]])
    assert_allclose(biomass, [[200] * 3, [100 + 90 * exp(-0.2), 200, 140 * exp(-0.4)]])


@pytest.mark.parametrize(("option", "multiples"), [(1, [1 + exp(-2), 1 + exp(1)]), (2, [4, 1])])
def test_length_multiple(option, multiples):
    deck = Deck()
    deck.stock("a", [[[10, 20]]], shape=f"lengthmultiplebasisfunc {option} 2  2 -3  1 0  1 1")
    assert_allclose(deck.simulate().seen["a"][0].ravel(), np.multiply([10, 20], multiples))


@pytest.mark.parametrize("in_file", [False, True])
def test_maturation_without_growth_and_with_ratios_that_do_not_sum_to_one(in_file):
    deck = Deck(1, HALVES)
    rule = "nameofmaturestocksandratio b 0.5 c 0.2 coefficients -2 0.1 0.4 minmatureage 2"
    deck.stock(
        "a", [[[100], [100]]], 3, mature="maturitytype 1 " + (f"maturityfile {deck.file(rule)}" if in_file else rule)
    )
    for name in "bc":
        deck.stock(name, [[[0], [0]]])
    seen, mature = deck.simulate().seen, 100 * 0.4 * 0.5 / (1 + exp(2 - 0.1 * 11 - 0.4 * 2))
    for name, numbers in {"a": [100, 100 - mature], "b": [0, 0.5 * mature], "c": [0, 0.2 * mature]}.items():
        assert_allclose(seen[name][:, 0, :, 0], np.outer([1, 3], numbers))


def test_fish_that_land_on_top_of_the_band_mature_by_their_old_length():
    deck = Deck()
    rule = "maturitytype 2 nameofmaturestocksandratio b 1 maturitysteps 1 maturitylengths 13"
    deck.stock("a", [[[8, 4, 0, 0]]], bands=[(10, 16)], grow=deck.growth([0.5, 0.25, 0.25], 4), mature=rule)
    deck.stock("b", [[[0] * 4]])
    seen = deck.simulate().seen
    assert_allclose([seen[name][0].ravel() for name in "ab"], [[4, 0, 2, 0], [0, 4, 2, 0]])


def test_fish_stay_where_the_transition_stock_does_not_live():
    deck = Deck(sizes=(1, 1))
    deck.stock("a", [[[1], [10]], [[2], [20]]], move="transitionstep 1 transitionstock b")
    deck.stock("b", [[[100], [0]]], areas=[2], age=3)
    done = deck.simulate()
    assert_allclose(done.final["a"][0, ..., 0], [[0, 11], [0, 2]])
    assert_allclose(done.final["b"][0, ..., 0], [[0, 0], [20, 100]])
    assert not done.warnings


def test_area_size_scales_other_food_and_the_half_feeding_value(run):
    deck = Deck(1, (3, 9), (2, 5))
    diet = "suitability prey 2 1 food 2 0.5 maxconsumption 0.1 0 0 1 halffeedingvalue 40"
    deck.stock("hunter", [[[10]], [[10]]], eat=diet)
    deck.stock("prey", [[[100]], [[100]]], eaten="preylengths 10 12")
    deck.other("otherfoodfiles", "food", [20, 20])
    most, bottoms = 10 * 3 * 0.1 * 11, np.array([100 + 20 + 80, 100 + 50 + 200])
    assert_allclose(deck.simulate().seen["prey"][0].ravel(), 100 - most * 100 / bottoms)
    eaten = run("multispecies main").figures.value("consumption", name="food", statistic="hunter", year=2000)
    assert eaten == approx(sum(most * np.array([20, 50]) / bottoms))


def fished(amount=40, suitability="a 2 1"):
    deck = Deck()
    deck.stock("a", [[[75, 25, 0]]], eaten="preylengths 10 12 14 16")
    deck.other("totalfleet", "net", [amount], f"suitability {suitability}")
    return deck


@pytest.mark.parametrize("suitability", ["a 2 0", "a 2 -1", ""])
def test_a_total_fleet_with_no_prey_misses_its_whole_catch(run, suitability):
    deck = fished(suitability=suitability)
    deck.component("UnderStocking fleets net areas 1 YearsAndSteps all all")
    assert likelihood(run) == approx(40**2)
    assert_allclose(deck.simulate().seen["a"][0].ravel(), [75, 25, 0])


def test_stomach_function_2(run):
    fished().component(
        "StomachContent functionnumber 2 minimumprobability 1 predators net predatorlengths 10 20 "
        "preys a lengths 10 12 14 16 digcoeff 0 1 1 0 0 areas 1 "
        "StomachContentData 2000 1 number 7 amount 2 2 1 stddev 0.5 2 0"
    )
    first = 30 * 11 / (30 * 11 + 10 * 13)
    assert likelihood(run) == approx(5 * 7 * ((0.4 - first) ** 2 / 0.25 + (0.4 - (1 - first)) ** 2 / 4))


@pytest.mark.parametrize(("floor", "shares"), [(20, [0.75, 0.25, 1 / 200]), (0.25, [0.75, 0.4, 0.4])])
def test_the_floor_on_shares(run, floor, shares):
    fished().component(
        f"CatchDistribution functionnumber 1 overconsumption 1 minimumprobability {floor} fleetnames net "
        "stocknames a areas 1 ages 1 lengths 10 12 14 16 DistributionData 2000 1 6 3 1"
    )
    assert likelihood(run) == approx(-2 * (lgamma(11) - lgamma(7) - lgamma(4) + np.log(shares) @ [6, 3, 1]))


def test_survey_zeros(run):
    deck = Deck()
    deck.stock("a", [[[100, 100, 0, 0]]])
    deck.component(
        "SurveyIndices stocknames a areas 1 lengths 10 12 14 16 18 "
        "fittype FixedLogLinearFit slope 1 intercept 0.5 2000 1 50 0 3 0"
    )
    assert likelihood(run) == approx((log(0.5) - 0.5) ** 2 + (-20.5 - log(100)) ** 2 + (log(3) + 19.5) ** 2)
    assert "counts as -20" in run("multispecies main -s").stderr


@pytest.mark.parametrize("number", [3, 17])
def test_a_survey_of_a_constant_stock_is_fitted_by_its_mean(run, number):
    deck, indices = Deck(7), [3, 8, 5, 9, 4, 6, 2]
    deck.stock("a", [[[number]]])
    rows = " ".join(f"{2000 + year} 1 {index}" for year, index in enumerate(indices))
    deck.component(f"SurveyIndices stocknames a areas 1 ages 1 fittype LogLinearFit {rows}")
    assert likelihood(run) == approx(7 * np.log(indices).var())


@pytest.mark.parametrize("case", PEERS)
def test_consumption_is_gadgets(run, use, case):
    use("predator_prey" if case == "e_predation" else f"bormicon/{case}")
    expected, figures = Counter(), run("multispecies main").figures
    with (DATA / "bormicon" / case / "peer" / "consumption.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            expected[row["predator"], row["prey"], row["year"]] += float(row["biomass"])
    for (predator, prey, year), biomass in expected.items():
        found = figures.value("consumption", name=prey, statistic=predator, year=year)
        assert found == approx(biomass, rel=5e-5 if case == "c2_growth_matrix" else 1e-7)


@pytest.mark.parametrize(
    ("mean", "variance", "row"),
    [
        (1, 0.5, [0.25, 0.5, 0.25]),
        (1, 0.2, [0.1, 0.8, 0.1]),
        (0.5, 0.55, [0.65, 0.2, 0.15]),
        (0.5, 0, [0.5, 0.5, 0]),
        (1, 9, [0.5, 0, 0.5]),
        (0, 1, [1, 0, 0]),
        (2, 1, [0, 0, 1]),
    ],
)
def test_a_row_has_its_mean_and_the_nearest_possible_variance(mean, variance, row):
    assert_allclose(from_variance(np.array([mean]), np.array([variance]), 3), [row], atol=1e-12)


def test_a_matrix_file_may_give_the_variance():
    deck = Deck()
    matrix = deck.file("resolution 0.5 maxmeangrowth 3 maxlengthgroupgrowth 8 power 0 variance 0.6 0.1")
    files = f"{deck.file(deck.table([4]))} {deck.file(deck.table([0]))}"
    growth = f"growthfunctionnumber 2 growthfiles {files} growthimplementfile {matrix}"
    deck.stock("a", [[[1] + [0] * 8]], groups=[10, 28], grow=growth)
    shares, jumps = deck.simulate().seen["a"][0].ravel(), np.arange(9)
    assert [shares.sum(), shares @ jumps, shares @ (jumps - 2) ** 2] == approx([1, 2, 0.6 * 2 + 0.1 * 4])


def test_a_batch_equals_its_sets_run_singly():
    deck = Deck(4, HALVES, (1, 2))
    spawning = deck.file(
        "spawnsinareas 1 spawningstep 1 2 spawningratio 1 1 spawningmortality .1#1 spawningmortalitypattern 1 1 "
        "spawningweightloss .1#2 spawningweightlosspattern 1 1"
    )
    recruits = deck.file("Normaldistribution minlength 10 maxlength 16 dl 1 2001 1 1 1 .01#3 12#4 2#5 .01#6 2")
    matrix = deck.file("resolution 0.5 maxmeangrowth 2 maxlengthgroupgrowth 3 power 1 variance 0.5 0")
    deck.stock(
        "a",
        np.full((2, 2, 3), 100),
        m="0.2#7",
        shape="lengthmultiplebasisfunc 2 1 1#8 2 1 1 1",
        grow=f"growthfunctionnumber 1 growthparameters 1#9 0 0 1 1#10 1 0 0 1 growthimplementfile {matrix}",
        eaten="preylengths 10 12 16",
        eat="suitability a 2 .5#11 maxconsumption .01#12 0 0 0 halffeedingvalue 10#13",
        migrate=deck.migration(
            [[0.8, 0], [0.2, 1]], ages=[[2]], terms="variables 1 .1#14 coefficients\n1 1 2 1 1\n1 2 2 1 -1"
        ),
        mature="maturitytype 3 nameofmaturestocksandratio b 1 coefficients .2#15 12#16 .1 1 minmatureage 1",
        renew=f"renewaldatafile {recruits}",
    )
    deck.stock("b", np.ones((2, 2, 3)), eaten="preylengths 10 16", spawn=f"spawnfile {spawning}")
    deck.other("linearfleet", "line", [0.01, 0.02], "suitability b 2 1#17 multiplicative 1#18")
    deck.component(
        f"SurveyIndices stocknames a b areas 1 ages 1 2 fittype FixedSlopeLogLinearFit slope 1 {deck.table([9])}"
    )
    deck.component(
        "CatchStatistics functionnumber 4 overconsumption 1 fleetnames line stocknames b areas 1 ages 1 2 "
        "StatisticsData 2001 2 numbers 5 mean 3"
    )
    model = deck.model()
    sets = model.switches.values * (1 + np.linspace(0.05, 0.1, 18) * np.eye(19, 18))
    singly = np.vstack([scoring.evaluate(model, one[None]).components for one in sets])
    assert len(np.unique(singly, axis=0)) == 19
    assert_allclose(scoring.evaluate(model, sets).components, singly, rtol=1e-10, equal_nan=False)


@pytest.mark.parametrize("count", [1, 2, 3])
def test_more_jumps_than_length_groups(run, count):
    deck = Deck()
    deck.stock("a", [[[10] + [0] * (count - 1)]], grow=deck.growth([0.2] * 5, count, gain=1))
    assert_allclose(deck.simulate().final["a"][0].ravel(), [2] * (count - 1) + [12 - 2 * count])
    assert run("multispecies main").figures.value("biomass", name="a", year=2000, step=1) == approx(20)


def test_a_deck_without_stocks_runs(run):
    deck = Deck()
    assert run("multispecies main --report html").status == 0
    deck.other("otherfoodfiles", "food", [100])
    deck.other("totalfleet", "net", [200], "suitability food 2 1")
    figures = run("multispecies main --report html").figures
    assert figures.value("consumption", name="food", statistic="net", year=2000) == approx(95)


def test_growth_groups_that_leave_out_some_lengths_are_a_warning():
    deck = Deck()
    deck.stock("a", [[[1, 1]]], groups=[10, 12], grow=deck.growth([1], 1))
    assert "growthandeatlengths" in deck.simulate().warnings


def test_edges_inside_a_length_group_are_refused(run):
    Deck().stock("a", [[[1, 1]]], eaten="preylengths 10 13 14")
    done = run("multispecies main")
    assert done.status and "13 inside a group" in done.stderr

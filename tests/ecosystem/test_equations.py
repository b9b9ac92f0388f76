"""The equations of chapter 9 of the Bormicon manual, and their limits, against hand calculation."""

from math import e, exp, log

import numpy as np
import pytest
from bormicon_decks import Deck
from numpy.testing import assert_allclose
from pytest import approx

from icestools.ecosystem.description.lengths import LengthGroups
from icestools.ecosystem.description.stocks import Suitability
from icestools.ecosystem.description.switches import Parameter
from icestools.ecosystem.likelihood.scoring import score_sets
from icestools.ecosystem.processes import increments
from icestools.ecosystem.processes.predation import max_consumption
from icestools.ecosystem.processes.suitability import suitability_at_length

pytestmark = pytest.mark.usefixtures("run")


@pytest.mark.parametrize(
    ("function", "p", "expected"),
    [
        (1, [-3, 0.1, 0.05, 2], [2 / (1 + exp(1)), 2 / (1 + exp(-2))]),
        (2, [-1], [0, 0]),
        (
            3,
            [0.1, 0.2, 3, 5, 7],
            [0.1 + 3 * exp(-((log(2) - 0.2) ** 2) / 5), 0.1 + 3 * exp(-((log(2) + 0.2) ** 2) / 7)],
        ),
    ],
)
def test_suitability_of_lengths_10_and_40_for_length_20(function, p, expected):
    suitability = Suitability(prey="a", function=function, parameters=Parameter(np.array(p, dtype=float)))
    predator, prey = LengthGroups(np.array([15, 25]), ""), LengthGroups(np.array([5, 15, 65]), "")
    assert_allclose(suitability_at_length(suitability, predator, prey, np.zeros((1, 0))), [[expected]])


@pytest.mark.parametrize(("m0", "expected"), [(0.1, 3 * 0.1 * exp(1 - 0.08) * 100), (-0.1, 0)])
def test_maximum_consumption(m0, expected):
    assert max_consumption([m0, 0.5, 0.01, 2], lengths=10, temperature=2, months=3) == approx(expected)


def test_mean_growth():
    step = {"temperature": 2, "dt": 0.25}
    assert increments.length_gain_1([3, 0.5, 1, 2], length=16, feeding_level=0.5, **step) == 0.25 * 3 * 4 * 0.5 * 4
    assert increments.length_gain_1([3, 0.5, 1, -3], length=16, feeding_level=0.5, **step) == 0
    assert increments.weight_gain_1([3, 0.5, 0.75, 1, 2], weight=16, feeding_level=0.5, **step) == -3
    assert increments.weight_gain_3([4, 0.5, 1, 8, 0.5, 1], weight=16, **step) == approx(e * (4 - 2))
    assert increments.weight_gain_4([2, 0.5, 3, 0.25, 1, -1], weight=16, intake=240, **step) == approx((30 - 6 * e) / 4)


@pytest.mark.parametrize(("weight", "share"), [(10, 0.5), (12.5, 0.9), (20, 1.2), (5, 0)])
def test_condition_decides_the_share_of_growth_into_length(weight, share):
    """r = 1 - (0.5 + 0.5 (0.6 + 0.8 x 0.5)) x 10 / W and f = 0.5 + 2 r, within 0 and 1.2. dW/dL = 0.01 x 3 x 10^2."""
    p = [0.5, 0.6, 0.8, 0.5, 2, 1.2, 0.01, 3]
    gain = increments.length_gain_from_weight(p, weight_gain=6, length=10, weight=weight, reference_weight=10, u=0.5)
    assert gain == approx(share * 6 / 3)


def test_function_3_never_loses_weight():
    deck = Deck()
    matrix = deck.file("resolution 1 maxmeangrowth 1 maxlengthgroupgrowth 1 power 0 distribution\n1")
    growth = (
        "growthfunctionnumber 3 Wgrowthparameters 1 0 2 1 1 1 Lgrowthparameters 1 0 0 1 0 1 1 3 0 "
        f"refweightfile {deck.file('10 1 12 1')} growthimplementfile {matrix}"
    )
    deck.stock("a", [[[10]]], 4, grow=growth)
    assert_allclose(deck.simulate().seen["a"].ravel(), [10, 40])


def test_a_cell_that_loses_all_its_weight_is_emptied():
    deck = Deck()
    deck.stock("a", [[[10, 10]]], [1, 3], grow=deck.growth([1], 2, gain=-2))
    assert_allclose(deck.simulate().seen["a"][:, 0, 0], [[0, 10], [0, 10]])


@pytest.mark.parametrize(("gamma", "expected"), [(3, [50, 50]), (-3, [0, 100])])
def test_the_probability_of_maturing_lies_between_0_and_1(gamma, expected):
    """The ogive is 1 and half of the fish jump, so the probability is gamma if they stay, and -gamma if they jump."""
    deck = Deck()
    rule = f"maturitytype 1 nameofmaturestocksandratio b 1 coefficients 100 {-gamma} {gamma} minmatureage 1"
    deck.stock("a", [[[100, 100]]], grow=deck.growth([0.5, 0.5], 2), mature=rule)
    deck.stock("b", [[[0, 0]]])
    assert_allclose(deck.simulate().seen["b"][0].ravel(), expected)


def test_a_negative_rate_counts_as_0():
    deck = Deck()
    rule = deck.file(
        "spawnsinareas 1 spawningstep 1 spawningratio 1 spawningmortality 1#1 spawningmortalitypattern 1 "
        "spawningweightloss 1#1 spawningweightlosspattern 1"
    )
    deck.stock("a", [[[100]]], m="1#1", eaten="preylengths 10 12", spawn=f"spawnfile {rule}")
    deck.other("linearfleet", "line", [0.01], "suitability a 2 1 multiplicative 1#1")
    assert_allclose(deck.simulate([-1]).seen["a"].ravel(), [100, 100])


def test_the_cap_lowers_the_feeding_level_and_so_growth():
    """The hunter wants 12 x 20 x 100 / (100 + 20) = 200 and gets 95, so psi = 95 / 240; it gains psi x its weight."""
    deck = Deck()
    matrix = deck.file("resolution 1 maxmeangrowth 1 maxlengthgroupgrowth 1 power 0 distribution\n1")
    growth = f"growthfunctionnumber 1 growthparameters 0 0 0 0 1 1 0 0 1 growthimplementfile {matrix}"
    deck.stock("hunter", [[[1]]], eat="suitability food 2 1 maxconsumption 20 0 0 0 halffeedingvalue 20", grow=growth)
    deck.other("otherfoodfiles", "food", [100])
    assert_allclose(deck.simulate().seen["hunter"].ravel(), [1, 1 + 95 / 240])


@pytest.mark.parametrize(("capped", "mean_weight"), [(0, (200 + 3 * 50) / 250), (1, (95 + 3 * 50) / 145)])
def test_catch_statistics_see_the_demand_or_what_the_cap_left(capped, mean_weight):
    """The fleet wants twice the fish of weight 1, and half of those of weight 3. Age 2 has no data."""
    deck = Deck()
    deck.stock("a", [[[100, 100]] * 2], [1, 3], eaten="preylengths 10 12 14")
    deck.other("linearfleet", "line", [1 / 12], f"suitability a {deck.file('2 0.5')} 1")
    deck.component(
        f"CatchStatistics functionnumber 3 overconsumption {capped} fleetnames line stocknames a areas 1 ages 1\n2 "
        "StatisticsData 2000 1 numbers 5 5 mean 2 0 variance 4 4"
    )
    assert score_sets(deck.model(), np.zeros((1, 0))).totals == approx([5 * (2 - mean_weight) ** 2 / 4])

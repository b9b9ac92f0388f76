"""Beta-binomial jumps, growth in length, continuous maturation, and fish shared among receiving stocks."""

import math
from dataclasses import replace

import numpy as np
import pytest
from bormicon_decks import Deck
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.stats import betabinom

from icestools.ecosystem.description.formulas import Switch
from icestools.ecosystem.description.lengths import LengthGroups
from icestools.ecosystem.description.stocks import (
    BetaBinomial,
    Growth,
    GrowthFunction,
    LengthVonBertalanffy,
    Maturation,
    Receivers,
    Transition,
)
from icestools.ecosystem.description.switches import Parameter, TimeVariable
from icestools.ecosystem.processes.jumps import JumpMatrix
from icestools.ecosystem.simulation import populate, simulate
from icestools.ecosystem.spreading import beta_binomial
from icestools.ecosystem.state import State
from icestools.errors import collecting_warnings

pytestmark = pytest.mark.usefixtures("run")

# At this k a fish grows half of the way to L infinity in a year.
HALF_WAY = math.log(2)


def in_length(l_infinity, k=HALF_WAY, a=0.01, b=2, beta=1, longest=2):
    mean = LengthVonBertalanffy(Parameter.of([l_infinity, k, a, b]))
    return Growth(mean=mean, spreading=BetaBinomial(beta=Parameter.of(beta), longest_jump=longest))


def receivers(**ratios):
    return Receivers(stocks=tuple(ratios), ratios=Parameter.of(list(ratios.values())))


def starting_at(length, count):
    """The fields that give a stock without fish `count` groups of 2 from this length."""
    lengths = LengthGroups(length + 2.0 * np.arange(count + 1), "lengths")
    return {"lengths": lengths, "growth_groups": lengths}


def simulated(deck, sets=((),), **changes):
    """The final fish by stock, as (numbers or biomass, set, area, age, length), and the warnings."""
    model, warnings = deck.model(), []
    stocks = tuple(replace(stock, **changes.get(stock.name, {})) for stock in model.stocks)
    with collecting_warnings(warnings):
        state = State(replace(model, stocks=stocks), np.array(sets, dtype=float))
        populate(state)
        simulate(state, [])
    return state.fish, "\n".join(warnings)


@pytest.mark.parametrize(("longest", "beta"), [(1, 0.5), (4, 0.01), (20, 30), (200, 1e5)])
def test_beta_binomial_is_scipys(longest, beta):
    means, jumps = longest * np.array([0.001, 0.3, 0.85]), np.arange(longest + 1)
    shares = beta_binomial(means, beta=np.array(beta), longest_jump=longest)
    expected = betabinom.pmf(jumps[:, None], longest, beta * means / (longest - means), beta)
    assert_allclose(shares, expected, rtol=1e-7, atol=1e-100)
    assert_allclose(jumps @ shares, means)


def test_mean_jump_is_limited():
    shares = beta_binomial(np.array([-1, 0, 2.95, 3, 9]), beta=np.array(2), longest_jump=3)
    assert_allclose(np.arange(4) @ shares, [0, 0, 2.95, 2.9, 2.9])
    assert_allclose(shares.sum(axis=0), 1)


@pytest.mark.parametrize("beta", [0, -3])
def test_beta_not_above_zero_breaks_the_set(beta):
    assert np.isnan(beta_binomial(np.ones(1), beta=np.array(beta), longest_jump=2)).all()


@pytest.mark.parametrize(("groups", "jumps"), [(1, 3), (3, 6), (100, 4), (168, 3), (170, 5), (230, 150)])
def test_jump_matrix_moves_each_parcel(groups, jumps):
    rng = np.random.default_rng(1)
    fish, matrix = rng.random((2, 1, 3, groups)), JumpMatrix((jumps, 2, 1, groups))
    for values in rng.random((2, jumps, 2, 1, groups)):
        expected = np.zeros_like(fish)
        for jump, source in np.ndindex(jumps, groups):
            expected[..., min(source + jump, groups - 1)] += fish[..., source] * values[jump, ..., source, None]
        matrix.fill(values)
        assert_allclose(matrix.move(fish), expected)


def test_growth_in_length_gains_weight_along_the_curve():
    # From 11 half way to 15 is one group; alpha = beta = 1 makes all three jumps equally likely.
    deck = Deck()
    deck.stock("a", [[[300, 0, 0, 50]]], weights=2)
    numbers, biomass = simulated(deck, a={"growth": in_length(15)})[0]["a"][:, 0, 0, 0]
    assert_allclose(numbers, [100, 100, 100, 50])
    assert_allclose(biomass / numbers, [2, 2 + 1.69 - 1.21, 2 + 2.25 - 1.21, 2])


def test_fish_stopped_by_the_top_gain_only_up_to_it():
    deck = Deck()
    deck.stock("a", [[[300, 0]]], weights=2)
    numbers, biomass = simulated(deck, a={"growth": in_length(15, longest=9)})[0]["a"][:, 0, 0, 0]
    # Two growth groups allow jumps of 2 at most.
    assert_allclose(numbers, [100, 200])
    assert_allclose(biomass / numbers, [2, 2.48])


def test_negative_growth_takes_part_in_the_interpolation():
    # The growth groups at 12 and 16 gain 1 and -1, so the fish of 13 gain 0.5: a quarter of a group.
    deck = Deck()
    deck.stock("a", [[[0, 100, 0, 0]]], groups=[10, 14, 18])
    fish, _ = simulated(deck, a={"growth": in_length(14, longest=1)})
    assert_allclose(fish["a"][0, 0, 0, 0], [0, 75, 25, 0])


def test_growth_in_weight_takes_its_power_from_p7():
    # dW = 6 - 3 and dL = dW / (p6 p7 L) = 2. A jump of one group weighs p7 W dl / l = 2 x 11 x 2 / 11 = 4.
    deck = Deck()
    deck.stock("a", [[[300, 0]]], weights=11)
    p, q = Parameter.of([0, 0, 0, 1, 0, 1, 3 / 44, 2, 0]), Parameter.of([1, 0, 11 / 6, 11 / 3, 1, 1])
    mean = GrowthFunction(number=3, p=p, q=q, reference_weights=np.ones(2))
    growth = Growth(mean=mean, spreading=BetaBinomial(beta=Parameter.of(1), longest_jump=2))
    numbers, biomass = simulated(deck, a={"growth": growth})[0]["a"][:, 0, 0, 0]
    assert_allclose(numbers, [100, 200])
    assert_allclose(biomass / numbers, [11 + 3 - 4, 11 + 3 + 4 / 2])


def test_growth_follows_its_time_variables_and_the_length_of_the_step():
    deck = Deck(steps=3, months=(4, 8))
    deck.stock("a", [[[100] + [0] * 39]])
    growth = in_length(TimeVariable((0, 2), (31, 41)), k=0.6, beta=50, longest=8)
    numbers = simulated(deck, a={"growth": growth})[0]["a"][0, 0, 0, 0]
    after_a_year = 31 - 20 * math.exp(-0.6)
    assert_allclose(numbers @ np.arange(11, 90, 2) / 100, 41 - (41 - after_a_year) * math.exp(-0.2), rtol=1e-6)


def continuous(ratios, coefficients):
    return Maturation(kind=3, ratios=ratios, parameters=Parameter.of(coefficients), within_receivers=True)


def test_maturation_waits_for_the_receivers_age_and_length():
    deck = Deck(months=(6, 6))
    deck.stock("a", [[[100, 100], [100, 100]]])
    deck.stock("b", np.zeros((1, 1, 2)), age=2)
    deck.stock("c", np.zeros((1, 1, 2)), age=2)
    # At a50 the ogive is 1/2, and the probability 1/2 x 0.8 x half a year.
    rule = continuous(receivers(b=6, c=2), [0, 0, 0.8, 2])
    fish, warnings = simulated(deck, a={"maturation": rule}, b=starting_at(12, 1), c=starting_at(12, 1))
    assert_allclose(fish["a"][0, 0, 0], [[100, 100], [100, 80]])
    assert_allclose([fish["b"][0].sum(), fish["c"][0].sum()], [15, 5])
    assert not warnings


def test_maturation_follows_its_time_variables():
    deck = Deck(steps=2, months=(6, 6))
    deck.stock("a", [[[100]]])
    deck.stock("b", [[[0]]])
    rule = continuous(receivers(b=1), [0, 0, TimeVariable((0, 1), (0.8, 2)), 1])
    assert_allclose(simulated(deck, a={"maturation": rule})[0]["a"][0].sum(), 100 * 0.8 * 0.5)


def test_fish_that_mature_below_the_receiver_are_lost():
    # A third lands at 13, and 13 + 2 is above 14. Their ogive is 1/2, so 1/2 x 0.1 x 2 of them mature.
    deck = Deck()
    deck.stock("a", [[[300, 0, 0, 0]]])
    deck.stock("b", np.zeros((1, 1, 4)))
    changes = {"growth": in_length(15), "maturation": continuous(receivers(b=1), [0.1, 13, 0, 0])}
    fish, warnings = simulated(deck, a=changes, b=starting_at(14, 2))
    at_15 = 100 * 0.1 * 4 / (1 + math.exp(-0.2))
    assert_allclose(fish["a"][0, 0, 0, 0], [100, 90, 100 - at_15, 0])
    assert_allclose(fish["b"][0, 0, 0, 0], [at_15, 0])
    assert "maturing fish of a are lost" in warnings


def test_transition_shares_the_long_fish_and_ages_the_short():
    deck = Deck()
    deck.stock("a", [[[1, 2], [40, 80]]])
    deck.stock("b", np.zeros((1, 1, 2)), age=3)
    deck.stock("c", np.zeros((1, 1, 2)), age=3)
    rule = Transition(step=1, target=receivers(b=3, c=1), short_fish_stay=True)
    fish, warnings = simulated(deck, a={"transition": rule}, b=starting_at(12, 1), c=starting_at(12, 1))
    assert_allclose(fish["a"][0, 0, 0], [[0, 0], [41, 2]])
    assert_allclose([fish["b"][0].sum(), fish["c"][0].sum()], [60, 20])
    assert not warnings


@pytest.mark.parametrize(("moving", "warns"), [(10, True), (1e-5, False)])
def test_fish_too_old_for_the_receiver_are_lost_with_a_warning_if_they_count(moving, warns):
    deck = Deck()
    deck.stock("a", [[[moving]]])
    deck.stock("b", [[[1000]]])
    fish, warnings = simulated(deck, a={"transition": Transition(step=1, target=receivers(b=1))})
    assert [fish["a"][0].sum(), fish["b"][0].sum()] == [0, 1000]
    assert ("move from a are lost" in warnings) == warns


@pytest.mark.parametrize("ratios", [{"b": 0}, {"b": 2, "a": -1}])
def test_ratios_that_are_no_shares_break_the_set(ratios):
    deck = Deck(months=(6, 6))
    deck.stock("a", [[[10]]])
    deck.stock("b", [[[0]]])
    fish, _ = simulated(deck, a={"transition": Transition(step=1, target=receivers(**ratios))})
    assert np.isnan(fish["b"]).all()


@settings(max_examples=15)
@given(st.tuples(st.integers(1, 2), st.integers(1, 3), st.integers(1, 6)), st.integers(1, 7), st.integers(0, 999))
def test_numbers_are_kept_and_a_batch_equals_its_single_sets(shape, longest, seed):
    (areas, ages, count), rng = shape, np.random.default_rng(seed)
    deck, numbers = Deck(3, (4, 8), (1,) * areas), rng.integers(0, 100, shape)
    deck.stock("a", numbers)
    deck.stock("b", np.zeros((areas, ages + 1, count)))
    deck.stock("c", np.zeros((areas, ages + 1, count)))
    k, beta, ratio, a = (Switch(index) if rng.random() < 0.6 else 0.7 for index in range(4))
    changes = {
        "growth": in_length(25, k=TimeVariable((0, 2), (k, 0.3)), a=a, beta=beta, longest=longest),
        "maturation": continuous(receivers(b=ratio, c=1), [0.3, 13, k, 2]),
        "transition": Transition(step=2, target=receivers(b=2, c=ratio), short_fish_stay=True),
    }
    sets = rng.uniform(0.1, 2, (3, 4))
    batch, warnings = simulated(deck, sets, a=changes)
    assert_allclose(sum(fish[0].sum(axis=(1, 2, 3)) for fish in batch.values()), numbers.sum(), rtol=1e-12)
    assert not warnings
    for index, values in enumerate(sets):
        for name, fish in simulated(deck, [values], a=changes)[0].items():
            assert_allclose(fish[:, 0], batch[name][:, index], rtol=1e-12, atol=1e-12)


def test_no_rounding_error_stays_behind_when_all_mature():
    deck, rng = Deck(), np.random.default_rng(3)
    growth = deck.growth(rng.dirichlet(np.ones(6)), 40)
    rule = "maturitytype 2 nameofmaturestocksandratio b 1 maturitysteps 1 maturitylengths 10"
    deck.stock("a", rng.uniform(1, 1e9, (1, 3, 40)), grow=growth, mature=rule)
    deck.stock("b", np.zeros((1, 3, 40)))
    assert not deck.simulate().final["a"].any()

"""Fleets, selection curves, initial fish and recruits, against figures worked by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from icestools.ecosystem.description.entrants import ConditionWeight, NormalInitial, NormalRenewal, PowerLawWeight
from icestools.ecosystem.description.formulas import Operation, Switch
from icestools.ecosystem.description.lengths import LengthGroups
from icestools.ecosystem.description.model import Fleet, FleetAmount, Model, World
from icestools.ecosystem.description.stocks import Selection, Stock, Suitability
from icestools.ecosystem.description.switches import Parameter, Switches, TimeVariable
from icestools.ecosystem.processes.suitability import suitability_at_length
from icestools.ecosystem.simulation import populate, simulate
from icestools.ecosystem.state import BIOMASS, NUMBERS, State
from icestools.errors import collecting_warnings

of = Parameter.of
LENGTHS = LengthGroups(np.array([5.0, 15, 25]), "lengths")
FLEET_LENGTH = LengthGroups(np.array([5.0, 35]), "fleet")
TWO_AND_SIX = np.array([2.0, 6])


def initial(factor=0.02, mean=15, sd=5, sd_factor=1):
    """By default 100 fish of length 10 and weight 1, and 100 of length 20 and weight 3."""
    return NormalInitial(
        ages=range(1, 2),
        lengths=LENGTHS,
        age_factor=of([[factor]]),
        area_factor=of([[1]]),
        mean=of([[mean]]),
        sd=of([[sd]]),
        sd_factor=of(sd_factor),
        weight=ConditionWeight(condition=of([[0.5]]), reference_weights=TWO_AND_SIX),
    )


def recruits(*numbers):
    """Rows that arrive in the second step, half of length 10 and weight 1, half of length 20 and weight 4."""
    rows = len(numbers)
    return NormalRenewal(
        source="cod.rec",
        lengths=LENGTHS,
        times=(1,) * rows,
        areas=(1,) * rows,
        ages=(1,) * rows,
        number=of(numbers),
        mean=of([15] * rows),
        sd=of([5] * rows),
        weight=PowerLawWeight(alpha=of([0.01] * rows), beta=of([2] * rows)),
    )


def fleet(measure, amount, multiplier=1, selection=1):
    return Fleet(
        name=measure.name,
        areas=(1,),
        lengths=FLEET_LENGTH,
        suitabilities=(Suitability("cod", Selection.CONSTANT, of([selection])),),
        amount=of([[amount]] * 2),
        multiplier=of(multiplier),
        measure=measure,
    )


def run(*fleets, sets=((),), m=0, steps=1, **parts):
    """The state after some quarters of a stock that lives in the second of two areas."""
    stock = Stock(
        name="cod",
        areas=(1,),
        ages=range(1, 2),
        lengths=LENGTHS,
        band_lower=np.array([5.0]),
        band_upper=np.array([25.0]),
        growth_groups=LENGTHS,
        natural_mortality=of([m]),
        initial=initial(),
        prey_lengths=LENGTHS,
    )
    times = tuple((2000, step + 1) for step in range(steps))
    world = World(times, months=(3,) * 4, area_numbers=(1, 2), sizes=np.ones(2), temperature=np.zeros((steps, 2)))
    values = np.array(sets, dtype=float)
    switches = Switches(labels=tuple("ab")[: values.shape[1]], values=values[0])
    state = State(Model(world, (replace(stock, **parts),), (), fleets, switches), values)
    populate(state)
    simulate(state, [])
    return state


def cod(state):
    """By (numbers or biomass, length group)."""
    return state.fish["cod"][:, 0, 1, 0]


@pytest.mark.parametrize(
    ("curve", "p", "expected"),
    [
        (Selection.CONSTANT, [1.5], [1, 1]),
        (Selection.CONSTANT, [-1], [0, 0]),
        (Selection.EXPONENTIAL_L50, [math.log(3) / 10, 10], [0.5, 0.75]),
        (Selection.EXPONENTIAL, [-2, 0.2, 0, 1], [0.5, 0.880797]),
        (Selection.EXPONENTIAL, [-2, -0.2, 0, 1], [0.5, 0.880797]),
        (Selection.EXPONENTIAL, [2, 0.2, 0, 1.5], [0.75, 1]),
        (Selection.EXPONENTIAL, [2, -0.2, 0, 1], [0.5, 0.119203]),
        (Selection.EXPONENTIAL, [-4, 0.2, 0.1, 1], [0.5, 0.880797]),
        # ln(2)^2 is 0.480453.
        (Selection.ANDERSEN, [0.1, 0, 0.5, -2, 9], [0.1 + 0.5 * math.exp(-0.480453 / 2), 0.6]),
        (Selection.ANDERSEN_FLEET, [0, 0, 1, 9, 0, 10], [1, math.exp(-0.480453)]),
    ],
)
def test_selection_curves(curve, p, expected):
    found = suitability_at_length(Suitability("cod", curve, of(p)), FLEET_LENGTH, LENGTHS, np.zeros((1, 0)))
    assert_allclose(found, [[expected]], atol=1e-6)


def test_initial_fish_are_normal_in_length_with_weight_by_condition():
    # The s.d. is 10, so the groups stand as 1 to exp(-1/2).
    state = run(initial=initial(factor=-0.1, mean=10, sd=4, sd_factor=2.5))
    assert_allclose(cod(state), [[622.4593, 377.5407], [622.4593, 1132.622]], rtol=1e-6)
    assert not state.fish["cod"][:, :, 0].any()


@pytest.mark.parametrize(
    ("row", "fish", "warns"),
    [
        ({"sd": 0.04}, 200, False),
        ({"sd": 0.039, "sd_factor": 100}, 0, True),
        ({"sd": 0, "factor": 0}, 0, False),
        ({"mean": 0}, 0, False),
        ({"mean": 29.5, "sd": 1}, 200, False),
        ({"mean": 29.7, "sd": 1}, 0, True),
    ],
)
def test_a_row_without_a_shape_has_no_fish(row, fish, warns):
    warnings = []
    with collecting_warnings(warnings):
        state = run(initial=initial(**{"mean": 10} | row))
    assert cod(state)[NUMBERS].sum() == pytest.approx(fish)
    assert any("initial fish of cod are not added" in warning for warning in warnings) == warns


def test_rows_of_recruits_add_up_and_a_negative_one_adds_nothing():
    state = run(renewal=recruits(0.002, -1, 0.004), steps=2)
    assert_allclose(cod(state), [[130, 130], [130, 420]])


@pytest.mark.parametrize(
    ("measure", "amount", "share"),
    [
        (FleetAmount.BIOMASS, 20, 40 / 400),
        (FleetAmount.NUMBER, 20, 40 / 200),
        (FleetAmount.EFFORT_A_YEAR, 0.1, 0.2 / 4 * 0.5),
        (FleetAmount.EFFORT_A_MONTH, 0.1, 0.2 * 3 * 0.5),
    ],
)
def test_the_share_that_each_kind_of_fleet_takes(measure, amount, share):
    state = run(fleet(measure, amount, multiplier=2, selection=0.5))
    assert_allclose(cod(state), np.array([[100, 100], [100, 300]]) * (1 - share))
    assert not state.consumption.prey_overconsumption("cod").any()


def test_the_understocking_of_a_number_fleet_is_biomass():
    state = run(fleet(FleetAmount.NUMBER, 200), fleet(FleetAmount.BIOMASS, 100))
    assert_allclose(state.consumption.prey_overconsumption("cod").sum(axis=-1), [[0, (1.25 - 0.95) * 400]])
    assert_allclose(state.consumption.share_eaten_by("NUMBER", "cod")[0, 1, 0], 0.95 / 1.25)
    assert_allclose(cod(state)[NUMBERS], 5)


@pytest.mark.parametrize(("selection", "least_prey", "caught"), [(0, 0, 0), (1e-23, 1e-20, 0), (1e-22, 1e-20, 100)])
def test_a_fleet_that_finds_no_fish_adds_no_understocking(selection, least_prey, caught):
    consumption = run(replace(fleet(FleetAmount.BIOMASS, 100, selection=selection), least_prey=least_prey)).consumption
    assert not consumption.prey_overconsumption("cod").any()
    assert consumption.biomass_eaten_by("BIOMASS", "cod").sum() == pytest.approx(caught)
    assert consumption.predator_overconsumption("BIOMASS").sum() == 100 - caught


@pytest.mark.parametrize(("amount", "warns"), [(-10, True), (0, False)])
def test_a_negative_amount_takes_nothing_with_a_warning(amount, warns):
    warnings = []
    with collecting_warnings(warnings):
        assert_allclose(cod(run(fleet(FleetAmount.NUMBER, amount)))[NUMBERS], 100)
    assert any("NUMBER takes nothing" in warning for warning in warnings) == warns


def test_mortality_and_suitability_follow_their_time_variables():
    effort = fleet(FleetAmount.EFFORT_A_YEAR, 2, selection=TimeVariable((0, 1), (0.2, 1.0)))
    state = run(effort, m=TimeVariable((0, 1), (0.4, 1.2)), steps=2)
    assert_allclose(cod(state)[NUMBERS], 100 * 0.9 * 0.5 * math.exp(-0.4))


def curved(measure, amount):
    curve = Suitability("cod", Selection.EXPONENTIAL_L50, of([0.2, Operation("*", (Switch(1), 20))]))
    return replace(fleet(measure, amount), suitabilities=(curve,))


SETS = st.lists(st.tuples(st.floats(0, 40), st.floats(0.1, 1)), min_size=1, max_size=3)


@given(SETS, st.sampled_from([(FleetAmount.BIOMASS, BIOMASS, 400), (FleetAmount.NUMBER, NUMBERS, 200)]))
def test_the_catch_taken_is_the_amount(sets, kind):
    measure, quantity, before = kind
    left = run(curved(measure, Switch(0)), sets=sets).fish["cod"][quantity].sum(axis=(1, 2, 3))
    assert_allclose(before - left, [amount for amount, _ in sets], atol=1e-10)


@given(SETS)
def test_a_batch_equals_its_single_sets(sets):
    def fish(batch):
        fleets = curved(FleetAmount.NUMBER, Switch(0)), fleet(FleetAmount.BIOMASS, 300, multiplier=Switch(1))
        parts = {"initial": initial(mean=12, sd_factor=Switch(1)), "renewal": recruits(Switch(0))}
        return run(*fleets, sets=batch, m=TimeVariable((0, 1), (0.2, Switch(1))), steps=2, **parts).fish["cod"]

    assert_allclose(fish(sets), np.concatenate([fish([each]) for each in sets], axis=1), rtol=1e-12)

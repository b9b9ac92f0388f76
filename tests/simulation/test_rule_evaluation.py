"""The managed system and the evaluation of rules on it, without files or settings."""

import math
from dataclasses import replace

import numpy as np
import pytest

from icestools.core.prediction import Fleet, Prediction
from icestools.core.targets import Target
from icestools.errors import InputError
from icestools.simulation.blocks import Block
from icestools.simulation.management.candidates import RuleOptions, rule_grid
from icestools.simulation.management.error_models import (
    AssessmentOptions,
    ImplementationOptions,
    assessment_model,
    implementation_model,
    selection_pattern,
)
from icestools.simulation.management.evaluation import EvaluationOptions, Listener, evaluate_rules
from icestools.simulation.management.record import Extent
from icestools.simulation.management.system_building import (
    density_effect,
    join_fleets,
    keep_first_recruits,
    managed_system,
)
from icestools.simulation.population_building import build_population
from icestools.simulation.uncertainty import RecruitmentOptions, Uncertainty

AGES, FBAR_AGES, YEARS = range(1, 3), range(2, 3), range(2020, 2027)
BLOCK = Block(seed=1, start=0, size=2500)


def fleet(landed, discarded=(0, 0), landed_weight=(1, 1), discarded_weight=(1, 1)):
    return Fleet(
        name="all",
        landings_selection=np.array(landed, dtype=float, ndmin=2),
        discards_selection=np.array(discarded, dtype=float, ndmin=2),
        landings_weight=np.array(landed_weight, dtype=float, ndmin=2),
        discards_weight=np.array(discarded_weight, dtype=float, ndmin=2),
        fbar_ages=FBAR_AGES,
    )


# Only age 2 is fished, it spawns halfway through the fishing, and there is no M and no plus group. So with 1000
# recruits the catch is 1000 (1 - exp(-F)), and the SSB 1000 exp(-F / 2).
INPUTS = Prediction(
    title="Two ages",
    first_year=2020,
    ages=AGES,
    fbar_ages=FBAR_AGES,
    plus_group=False,
    numbers=np.array([1000.0, 1000]),
    m=np.zeros((1, 2)),
    maturity=np.array([[0.0, 1]]),
    pf=np.full((1, 2), 0.5),
    pm=np.zeros((1, 2)),
    stock_weight=np.ones((1, 2)),
    fleets=(fleet([0, 0.3]),),
    recruits={2020: 1000.0},
    mean_recruits=1000.0,
)


def system(recruit_cv=0.0, assessment_cv=0.0, density=(), **implementation):
    uncertainty = Uncertainty(numbers=0.0, recruitment=RecruitmentOptions(model="mean", cv=recruit_cv))
    return managed_system(
        build_population(INPUTS, YEARS, uncertainty).population,
        Target("fbar", 0.1),
        assessment=assessment_model(INPUTS, AssessmentOptions(cv=assessment_cv)),
        implementation=implementation_model(AGES, ImplementationOptions(**implementation)),
        density=density,
    )


def constant_fs(*target_fs):
    return rule_grid(RuleOptions(rule="constant_f"), target_fs)


def test_the_best_rule_is_the_hardest_that_keeps_the_stock_above_blim():
    # The SSBs are 905, 819, 741 and 670.
    options = EvaluationOptions(seed=1, simulations=2, points={"blim": 700})
    found = evaluate_rules(system(), constant_fs(0.2, 0.4, 0.6, 0.8), options)
    assert found.periods == {"short": range(2021, 2026), "medium": range(2026, 2027)}
    assert (found.choose_by, found.best.candidate.name) == ("medium", "0.6")
    for outcome in found.outcomes:
        f = np.array([0.1] + [outcome.candidate.target_f] * 6)
        assert outcome.yearly.true["catch"]["p50"] == pytest.approx(1000 * (1 - np.exp(-f)))
        assert outcome.single_runs["ssb"] == pytest.approx(np.tile(1000 * np.exp(-f / 2), (2, 1)))
    assert [outcome.performance["short"].risks.risk3.value for outcome in found.outcomes] == [0, 0, 0, 1]


def test_no_rule_is_chosen_without_blim_a_rival_or_a_safe_one():
    options = EvaluationOptions(seed=1, simulations=1)
    high_blim = replace(options, points={"blim": 950})
    assert evaluate_rules(system(), constant_fs(0.2, 0.4), options).choice is None
    assert evaluate_rules(system(), constant_fs(0.01), high_blim).choice is None
    none_safe = evaluate_rules(system(), constant_fs(0.2, 0.4), high_blim)
    assert (none_safe.choice.best, none_safe.best) == (None, None)


def test_the_deciding_period_can_be_named():
    periods = {"first": YEARS[:1], "rest": YEARS[1:]}
    options = EvaluationOptions(seed=1, simulations=1, periods=periods, choose_by="first", points={"blim": 920})
    choice = evaluate_rules(system(), constant_fs(0.2, 0.4), options).choice
    assert (choice.best, choice.unsafe_period) == (0, "rest")
    with pytest.raises(InputError, match="Did you mean first"):
        evaluate_rules(system(), constant_fs(0.2), replace(options, choose_by="frist"))


def test_all_rules_meet_the_same_random_numbers():
    options = EvaluationOptions(seed=1, simulations=50)
    noisy = system(recruit_cv=0.5, assessment_cv=0.2, cv=0.1)
    low, high = evaluate_rules(noisy, constant_fs(0.2, 0.4), options).outcomes
    (alone,) = evaluate_rules(noisy, constant_fs(0.4), options).outcomes
    (other_seed,) = evaluate_rules(noisy, constant_fs(0.4), replace(options, seed=2)).outcomes
    assert np.array_equal(low.single_runs["recruitment"], high.single_runs["recruitment"])
    assert alone.performance["short"].catch == high.performance["short"].catch != other_seed.performance["short"].catch


def test_a_listener_sees_the_blocks_that_the_statistics_are_made_of():
    received = []
    listener = Listener(
        extent=Extent.YEARS,
        extract=lambda block, record: record.totals["catch"][3],
        receive=lambda index, block, catch: received.append((index, block.start, catch)),
    )
    options = EvaluationOptions(seed=1, simulations=2600)
    found = evaluate_rules(system(recruit_cv=0.5), constant_fs(0.2, 0.4), options, listener=listener)
    assert [(index, start) for index, start, _ in received] == [(0, 0), (0, 2500), (1, 0), (1, 2500)]
    second_rule = np.concatenate([received[2][2], received[3][2]])
    assert found.outcomes[1].yearly.true["catch"]["mean"][3] == pytest.approx(second_rule.mean())


@pytest.mark.parametrize("age_cv", [None, 0.0])
def test_the_implementation_error_acts_on_the_catch(age_cv):
    options = EvaluationOptions(seed=1, simulations=2500)
    (outcome,) = evaluate_rules(system(bias=0.1, cv=0.2, age_cv=age_cv), constant_fs(0.2), options).outcomes
    median = 1.1 * 1000 * (1 - math.exp(-0.2))
    assert outcome.performance["short"].catch.median == pytest.approx(median, rel=0.01)
    assert outcome.yearly.true["catch"]["p95"][1:].mean() == pytest.approx(median * math.exp(1.645 * 0.2), rel=0.02)


def drawn(error, ages=2):
    return error.start(BLOCK, "test")(np.ones((ages, BLOCK.size)))


def test_each_assessment_error_has_its_own_size():
    options = AssessmentOptions(numbers_cv={1: 0.1, 2: 0.2}, f_cv=0.3, recruits_cv=0.4, truncation=1)
    model = assessment_model(INPUTS, options)
    # A normal error that ends at one s.d. reaches 1 + cv.
    assert drawn(model.numbers).max(axis=1) == pytest.approx([1.1, 1.2], abs=0.005)
    assert drawn(model.fishing).min(axis=1) == pytest.approx([0.7, 0.7], abs=0.005)
    assert drawn(model.recruits, ages=1).max() == pytest.approx(1.4, abs=0.005)
    at_age = implementation_model(AGES, ImplementationOptions(age_cv=0.1)).at_age
    assert drawn(at_age).max() == pytest.approx(1.2, abs=0.005)


def test_the_common_assessment_error_is_lognormal_and_autocorrelated():
    factors = assessment_model(INPUTS, AssessmentOptions(bias=0.2, cv=0.3, rho=0.6)).common.factors(BLOCK, "test")
    first, second = np.log(next(factors)), np.log(next(factors))
    assert (second.mean(), second.std()) == pytest.approx((math.log(1.2), 0.3), abs=0.02)
    assert np.corrcoef(first, second)[0, 1] == pytest.approx(0.6, abs=0.04)


def test_a_covariance_takes_the_place_of_the_cv_of_the_numbers():
    covariance = np.array([[0.01, 0.012], [0.012, 0.04]])
    model = assessment_model(INPUTS, AssessmentOptions(numbers_cv=0.5, covariance=covariance))
    assert np.cov(drawn(model.numbers)) == pytest.approx(covariance, rel=0.1)


def test_the_manager_forecasts_with_the_mean_biology_unless_the_true_is_known():
    assert assessment_model(INPUTS, AssessmentOptions()).assumed["maturity"].tolist() == [[0, 1]]
    assert not assessment_model(INPUTS, AssessmentOptions(forecast_biology="true")).assumed


def test_a_quota_beyond_the_estimated_stock_is_planned_at_an_f_of_10():
    rules = rule_grid(RuleOptions(rule="constant_catch", catch={2021: 5000}))
    (outcome,) = evaluate_rules(system(), rules, EvaluationOptions(seed=1, simulations=1)).outcomes
    assert outcome.yearly.decided["f_intended"]["mean"] == pytest.approx(10)
    assert (outcome.yearly.beyond_stock.years, outcome.yearly.at_max_f.years) == (6, 6)


def test_a_year_without_fishing_takes_the_last_selection_pattern():
    by_year = replace(INPUTS, fleets=(fleet([[0.1, 0.4], [0, 0], [0.1, 0.2]]),))
    assert selection_pattern(by_year) == pytest.approx(np.array([[0.25, 1], [0.5, 1], [0.5, 1]]))
    with pytest.raises(InputError, match="Expected fishing at the Fbar ages"):
        selection_pattern(replace(INPUTS, fleets=(fleet([0.1, 0]),)))


def test_joined_fleets_weigh_by_their_partial_fs():
    first = fleet([0, 0.1], [0.1, 0], landed_weight=[9, 2], discarded_weight=[0.5, 9])
    second = fleet([0, 0.3], [0.4, 0], landed_weight=[9, 4], discarded_weight=[1, 9])
    (joined,) = join_fleets(replace(INPUTS, fleets=(first, second))).fleets
    assert joined.landings_selection[0] == pytest.approx([0, 0.4])
    assert joined.discards_selection[0] == pytest.approx([0.5, 0])
    assert joined.landings_weight[0] == pytest.approx([0, (0.2 + 1.2) / 0.4])
    assert joined.discards_weight[0] == pytest.approx([(0.05 + 0.4) / 0.5, 0])


def test_the_first_years_recruits_can_be_kept_from_the_model():
    modelled = replace(INPUTS, numbers=np.array([400.0, 1000]), recruits={})
    population = build_population(modelled, YEARS, Uncertainty(noise=False)).population
    options = EvaluationOptions(seed=1, simulations=1)
    for start, first in ((population, 1000), (keep_first_recruits(population), 400)):
        (outcome,) = evaluate_rules(replace(system(), population=start), constant_fs(0.2), options).outcomes
        assert outcome.single_runs["recruitment"][0, :2] == pytest.approx([first, 1000])


def test_catch_weights_follow_the_new_stock_weights_in_whatever_order_they_are_given():
    catch_weight = density_effect("catchweight", FBAR_AGES, {"alpha": [2], "beta": [0], "min": [1]}, AGES)
    stock_weight = density_effect("stockweight", FBAR_AGES, {"alpha": [0], "beta": [5], "max": [3]}, AGES)
    options = EvaluationOptions(seed=1, simulations=1)
    (outcome,) = evaluate_rules(system(density=[catch_weight, stock_weight]), constant_fs(0.2), options).outcomes
    assert outcome.performance["short"].catch.mean == pytest.approx(2 * 3 * 1000 * (1 - math.exp(-0.2)))


@pytest.mark.parametrize(
    ("function", "ages", "parameters", "message"),
    [
        ("stockwieght", AGES, {}, "Did you mean stockweight"),
        ("stockweight", AGES, {"alpha": [1]}, "expected alpha, beta"),
        ("stockweight", AGES, {"alpha": [1], "beta": [1, 2, 3]}, "each one number or 2"),
        ("stockweight", range(2, 4), {"alpha": [1], "beta": [1]}, "it needs ages 2-3"),
        ("biomass6and7", AGES, {"alpha": [1], "beta": [1]}, "it needs ages 6-7"),
    ],
)
def test_density_effects_that_are_refused(function, ages, parameters, message):
    with pytest.raises(InputError, match=message):
        density_effect(function, ages, parameters, AGES)

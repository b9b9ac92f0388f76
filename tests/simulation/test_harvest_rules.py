"""Harvest rules, built from their options and asked directly, on a stock whose catch is F times SSB."""

from dataclasses import dataclass, fields, replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from icestools.commands.hcr.settings import ALL
from icestools.errors import IcesWarning, InputError
from icestools.simulation.blocks import Block
from icestools.simulation.management.base_rules import FRule
from icestools.simulation.management.candidates import RuleOptions, build_rule, rule_grid
from icestools.simulation.management.decision import Memory, Step
from icestools.simulation.management.error_models import AssessmentOptions, ImplementationOptions
from icestools.simulation.management.evaluation import EvaluationOptions
from icestools.simulation.management.rules import Rule
from icestools.simulation.management.simulation_summary import SummaryOptions
from icestools.simulation.management.stages import ChangeLimit


@dataclass
class LinearStock:
    """Stands in for a PerceivedStock. What is caught is missing from next year's SSB."""

    ssb: np.ndarray
    last_quota: np.ndarray
    current_numbers: np.ndarray
    current_ssb: float = 1e9
    current_f: None = None
    alive_at_spawning: float = 1.0
    year: int = 2021
    estimated_recruits: None = None
    keeps_quota: None = None

    def catch(self, f):
        return f * self.ssb

    def f_for(self, catch, guess=None):
        return catch / self.ssb

    def ssb_next(self, f):
        return self.ssb * (1 - f)

    def ssb_of(self, ahead, numbers, f):
        return np.full_like(self.ssb, self.current_ssb)

    def forecast(self, f, years):
        ssbs = [self.ssb * (1 - f) ** ahead for ahead in range(years)]
        return [f * ssb for ssb in ssbs], [self.alive_at_spawning * ssb for ssb in ssbs]

    def copy(self):
        return replace(self)


def decisions(rule, *ssbs, recruits=(), **stock):
    """One for each year's SSB, which is a number or a list by simulation."""
    memory = Memory(last_quota=np.full(np.size(ssbs[0]), rule.first_quota))
    made = []
    for turn, ssb in enumerate(ssbs):
        ssb = np.array(ssb, dtype=float, ndmin=1)
        numbers = np.full((1, len(ssb)), recruits[turn] if recruits else 1.0)
        made.append(rule.decide(turn, LinearStock(ssb, memory.last_quota, numbers, year=2021 + turn, **stock), memory))
    return made


def decide(ssb, target_f=0.4, trigger=1000, **options):
    return decisions(build_rule(RuleOptions(**options), target_f, trigger), ssb)[0]


def quotas(rule, *ssbs, **more):
    return [decision.quota[0] for decision in decisions(rule, *ssbs, **more)]


def test_the_options_have_the_defaults_of_the_settings():
    prefixes = {
        RuleOptions: "",
        SummaryOptions: "",
        AssessmentOptions: "assessment_",
        ImplementationOptions: "implementation_",
    }
    settings = {setting.key: setting.default for setting in ALL if setting.key != "years"}
    for options, prefix in prefixes.items():
        for field in fields(options):
            key = prefix + field.name if prefix + field.name in settings else field.name
            if key in settings:
                assert field.default == settings[key], key
    assert EvaluationOptions(seed=1).simulations == 2000


def test_the_ices_rule_lowers_f_in_proportion_below_the_trigger():
    decision = decide([250, 999, 1000, 3000])
    assert decision.f == pytest.approx([0.1, 0.3996, 0.4, 0.4])
    assert decision.quota == pytest.approx([25, 399.2004, 400, 1200])
    assert decision.step.tolist() == [Step.BELOW_TRIGGER, Step.BELOW_TRIGGER, Step.TARGET, Step.TARGET]


def test_a_hockey_stick_falls_to_its_floor():
    decision = decide([100, 400, 700, 1000], rule="hockey", closure_ssb=400, floor_f=0.1)
    assert decision.f == pytest.approx([0.1, 0.1, 0.25, 0.4])


def test_the_corners_of_a_step_lie_on_both_its_sides():
    rule = FRule(target_f=0.4, trigger=1000, closure_ssb=1000, floor_f=0.1)
    assert rule.corners(3000) == pytest.approx([0, 1000, 1000, 3000])
    assert rule.f_at(rule.corners(3000)).tolist() == [0.1, 0.1, 0.4, 0.4]


def test_a_constant_f_only_notes_the_trigger():
    decision = decide([10, 1000], rule="constant_f")
    assert decision.f.tolist() == [0.4, 0.4]
    assert decision.below_trigger.tolist() == [True, False]
    assert decision.step.tolist() == [Step.TARGET, Step.TARGET]


def test_a_lookahead_takes_the_mean_catch():
    # SSBs of 2000, 1200 and 720 give catches of 800, 480 and 288.
    decision = decide(2000, lookahead=3)
    assert decision.quota == pytest.approx([1568 / 3])
    assert decision.f == pytest.approx([1568 / 3 / 2000])
    assert decision.lowest_ssb == pytest.approx([720])


def test_each_constant_catch_holds_until_the_next():
    rule = build_rule(RuleOptions(rule="constant_catch", catch={2020: 50, 2023: 70}))
    assert quotas(rule, 100, 100, 100, 100) == [50, 50, 70, 70]


@pytest.mark.parametrize("cap", [{"cap_f": 0.5, "max_f": 0.9}, {"max_f": 0.5}])
def test_escapement_takes_the_surplus_up_to_its_cap(cap):
    decision = decide([500, 800, 2000], trigger=0, rule="escapement", escapement=600, **cap)
    assert decision.quota == pytest.approx([0, 200, 1000])
    assert decision.step.tolist() == [Step.BELOW_TRIGGER, Step.TARGET, Step.CAP_F]
    assert not decision.below_trigger.any()


def test_a_function_is_a_rule_to_which_the_limits_apply():
    assert decide([1000, 4000], rule=lambda stock: stock.ssb / 10, max_tac=300).quota.tolist() == [100, 300]


@pytest.mark.parametrize(
    ("limits", "expected"),
    [
        ({"max_increase": 25, "max_decrease": 10}, [720, 800, 1000]),
        ({"max_increase": 25}, [400, 800, 1000]),
        ({"max_decrease_tonnes": 30}, [770, 800, 1600]),
        (
            {"max_increase": 25, "max_increase_tonnes": 50, "max_decrease": 10, "max_decrease_tonnes": 99},
            [720, 800, 850],
        ),
    ],
)
def test_the_tighter_change_limit_counts(limits, expected):
    # Unlimited, the quotas would be 400, 800 and 1600.
    assert decide([1000, 2000, 4000], tac=800, **limits).quota == pytest.approx(expected)


def test_a_change_limit_is_recorded_only_where_it_acted():
    decision = decide([500, 1000, 1800, 2500, 4000], tac=800, max_increase=25, max_decrease=10)
    steps = [Step.BELOW_TRIGGER, Step.DECREASE_LIMIT, Step.TARGET, Step.TARGET, Step.INCREASE_LIMIT]
    assert decision.step.tolist() == decision.label.tolist() == steps


@pytest.mark.parametrize(
    ("when", "expected"),
    [("always", [720, 648, 583.2]), ("above", [100, 110, 121]), ("stays_above", [100, 400, 400])],
)
def test_when_the_change_limits_hold(when, expected):
    rule = build_rule(RuleOptions(tac=800, max_increase=10, max_decrease=10, limit_when=when), 0.4, 1000)
    assert quotas(rule, 500, 1000, 1000) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("lookahead", "current_ssb", "expected"), [(0, 1000, 1800), (0, 999, 800), (2, 1000, 1800), (3, 1000, 1568 / 3)]
)
def test_a_limit_may_need_every_forecast_ssb_above_the_trigger(lookahead, current_ssb, expected):
    options = RuleOptions(tac=2000, max_decrease=10, limit_when="forecast_above", lookahead=lookahead)
    assert quotas(build_rule(options, 0.4, 1000), 2000, current_ssb=current_ssb) == pytest.approx([expected])


def test_that_forecast_covers_the_quota_year_at_the_rules_f_even_without_a_lookahead():
    rule = build_rule(RuleOptions(tac=2000, max_decrease=10, limit_when="forecast_above"), 0.4, 1000)
    assert quotas(rule, 2000, alive_at_spawning=0.4) == [800]


@pytest.mark.parametrize(("strictly", "expected"), [(False, 440), (True, 800)])
def test_prosts_constant_f_needs_last_years_ssb_off_the_trigger(strictly, expected):
    limit = ChangeLimit(trigger=1000, when="stays_above", increase=0.1, strictly=strictly)
    assert quotas(Rule(base=FRule(target_f=0.4), stages=(limit,)), 1000, 2000)[1] == pytest.approx(expected)


@pytest.mark.parametrize("tac", [None, 0])
def test_the_quota_is_free_without_a_last_one_and_after_a_closure(tac):
    assert decide(2000, tac=tac, max_increase=10).quota == [800]


def test_poor_recruitment_is_judged_on_the_last_known_years():
    options = RuleOptions(low_recruits=100, low_years=3, low_factor=0.25, past_recruits=[900, 50, 0, np.nan, 100])
    # The means are (50 + 100 + 120) / 3 = 90, (100 + 120 + 80) / 3 = 100 and (120 + 80 + 70) / 3 = 90.
    found = quotas(build_rule(options, 0.4), 1000, 1000, 1000, recruits=[120, 80, 70])
    assert found == pytest.approx([100, 400, 100])


def test_the_lowest_f_stops_below_the_trigger():
    assert decide([500, 1000], min_f=0.6).f == pytest.approx([0.2, 0.6])


@pytest.mark.parametrize(
    ("options", "quota", "step"),
    [
        ({}, 550, Step.INCREASE_LIMIT),
        ({"low_recruits": 5}, 275, Step.POOR_RECRUITMENT),
        ({"low_recruits": 5, "max_tac": 250}, 250, Step.MAX_TAC),
        ({"max_tac": 250, "min_f": 0.2}, 400, Step.MIN_F),
        ({"cap_f": 0.1}, 200, Step.CAP_F),
    ],
)
def test_a_later_stage_overrules_an_earlier(options, quota, step):
    decision = decide(2000, tac=500, max_increase=10, **options)
    assert (decision.quota[0], decision.step[0]) == (pytest.approx(quota), step)
    assert decision.label[0] == Step.INCREASE_LIMIT


def test_the_cap_has_the_last_word():
    with pytest.warns(IcesWarning, match="overrules"):
        assert decide(2000, min_f=0.5, cap_f=0.3).f == pytest.approx([0.3])


def test_advice_holds_for_its_interval():
    made = decisions(build_rule(RuleOptions(advice_interval=2), 0.4, 1000), 500, 2000, 3000, 100)
    assert [decision.quota[0] for decision in made] == pytest.approx([100, 100, 1200, 1200])
    assert [decision.step[0] for decision in made] == [Step.BELOW_TRIGGER, Step.HELD, Step.TARGET, Step.HELD]
    assert [decision.below_trigger[0] for decision in made] == [True, True, False, False]


@pytest.mark.parametrize(("scheme", "tonnes"), [("bank", [-80, -80]), ("borrow", [80, 80]), ("alternate", [-80, 80])])
def test_banking_and_borrowing_stop_below_the_trigger(scheme, tonnes):
    rule = build_rule(RuleOptions(banking=10, banking_scheme=scheme), 0.4, 1000)
    (decision,) = decisions(rule, [2000, 500])
    borrowed = np.array([rule.borrowed(turn, decision, None) for turn in (0, 1)])
    assert borrowed == pytest.approx(np.array([tonnes, [0, 0]]).T)
    assert rule.swings == (scheme == "alternate")


def test_random_banking_goes_either_way_equally_often():
    rule = build_rule(RuleOptions(banking=10, banking_scheme="random"), 0.4)
    (decision,) = decisions(rule, [2000] * 2000)
    borrowed = rule.borrowed(0, decision, Block(seed=1, start=0, size=2000).stream("borrowing"))
    assert np.abs(borrowed) == pytest.approx(80)
    assert np.mean(borrowed > 0) == pytest.approx(0.5, abs=0.04)


@given(st.floats(1, 1e6), st.floats(1, 1e6), st.floats(0, 100), st.floats(0, 100))
def test_a_limited_quota_stays_within_its_limits(ssb, tac, increase, decrease):
    quota = decide(ssb, tac=tac, max_increase=increase, max_decrease=decrease, limit_when="always").quota[0]
    assert 1 - decrease / 100 - 1e-9 <= quota / tac <= 1 + increase / 100 + 1e-9


def test_a_grid_is_named_by_what_varies():
    grid = rule_grid(RuleOptions(), [0.2, 0.3], [1000.0, 2500.0])
    assert [candidate.name for candidate in grid] == ["0.2 / 1000", "0.2 / 2500", "0.3 / 1000", "0.3 / 2500"]
    assert [quotas(candidate.rule, 2000)[0] for candidate in grid] == pytest.approx([400, 320, 600, 480])
    assert [candidate.name for candidate in rule_grid(RuleOptions(), [0.2], [1.0, 2.0])] == ["1", "2"]
    assert [candidate.name for candidate in rule_grid(RuleOptions(), [0.2])] == [""]


@pytest.mark.parametrize(
    ("options", "target_fs", "message"),
    [
        ({"rule": "hockey", "closure_ssb": 1001}, [0.4], "at or below the trigger"),
        ({"rule": "hockey", "floor_f": 0.41}, [0.4], "at or below the trigger"),
        ({"rule": "hokey"}, [0.4], "Did you mean hockey"),
        ({"rule": "escapement"}, [None], "expected escapement"),
        ({"rule": "constant_catch"}, [None], "expected catch"),
        ({}, [None], "expected target_f"),
        ({}, [], "at least one target_f"),
        ({}, [0.4] * 1001, "rules"),
    ],
)
def test_rules_that_cannot_be_built(options, target_fs, message):
    with pytest.raises(InputError, match=message):
        rule_grid(RuleOptions(**options), target_fs, [1000])

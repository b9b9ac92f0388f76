"""The three simulation loops, called directly on a stock that can be followed by hand.

It has two ages that weigh 1 kg, and only the older is mature. M = ln 2 halves it each year, and F = ln 2 does so
again, of which deaths half are caught. Each tonne of SSB gives two recruits.
"""

from dataclasses import replace
from math import log

import numpy as np
import pytest

from icestools.core.recruitment import ParameterSets
from icestools.core.targets import Scenario, Target
from icestools.reference_points import equilibrium
from icestools.reference_points.pools import Pools
from icestools.simulation.blocks import Block
from icestools.simulation.errors import CommonError, NoError
from icestools.simulation.management.base_rules import CatchRule, FRule, PythonRule
from icestools.simulation.management.density import Effect
from icestools.simulation.management.fleet import fish_numbers_at_age
from icestools.simulation.management.loop import manage
from icestools.simulation.management.record import Extent
from icestools.simulation.management.rules import Rule
from icestools.simulation.management.system import Assessment, Cycle, Implementation, System
from icestools.simulation.population import Population
from icestools.simulation.projection import Keep, project
from icestools.simulation.recruitment import Median
from icestools.simulation.recruitment_timing import expected_recruits
from icestools.simulation.tables import Fixed, yearly_values

HALF = log(2)
BLOCK = Block(seed=1, start=0, size=2)
CURVE = ParameterSets.single("segreg", a=2, b=1e9)
YEARS = range(2000, 2005)


def table(*by_age):
    return Fixed(np.array([by_age], dtype=float))


def stock(lag=1, tables=None, **changes):
    usual = {
        "m": table(HALF, HALF),
        "maturity": table(0, 1),
        "stock_weight": table(1, 1),
        "ssb_weight": "stock_weight",
        "selection": table((1, 1)),
        "landings_weight": "stock_weight",
    }
    population = Population(
        years=YEARS,
        ages=range(lag, lag + 2),
        fleets=("all",),
        start=table(600, 200),
        tables=usual | (tables or {}),
        pf=np.zeros((1, 1)),
        pm=np.zeros((1, 1)),
        recruitment=Median(CURVE),
        lag=lag,
        known_recruits={},
        fbar_ages=range(lag, lag + 2),
    )
    return replace(population, **changes)


def projected(population, *targets):
    scenario = Scenario("", dict.fromkeys(YEARS, targets or (Target("fbar", HALF),)))
    keep = Keep(totals=("recruitment", "ssb", "catch", "landings", "f"))
    found = project(population, [scenario], keep, BLOCK)
    return {name: values[0, :, 0] for name, values in {**found.totals, "shortfall": found.shortfall}.items()}


def managed(population, rule=None, **changes):
    system = System(
        population=population,
        first_fishing=(Target("fbar", HALF),),
        assessment=Assessment(selection=np.ones(2), beyond_f=10),
        implementation=Implementation(),
        ahead=max(population.lag, 1),
    )
    record = manage(replace(system, **changes), rule or Rule(base=FRule(target_f=HALF)), BLOCK, Extent.YEARS)
    return {name: values[: len(YEARS), 0] for name, values in record.totals.items()}


def quota(tonnes):
    return Rule(base=CatchRule({2000: tonnes}))


@pytest.mark.parametrize("loop", [projected, managed])
@pytest.mark.parametrize(
    ("changes", "recruits", "ssb"),
    [
        # Next year's SSB is a quarter of this year's recruits and SSB.
        ({"lag": 1, "known_recruits": {2000: 0}}, [600, 400, 400, 300, 275], [200, 200, 150, 137.5, 109.375]),
        ({"lag": 1, "known_recruits": {2002: 50}}, [400, 400, 50, 275, 93.75], [200, 150, 137.5, 46.875, 80.46875]),
        ({"lag": 2, "past_ssb": (7, 100, 50)}, [200, 100, 400, 200, 100], [200, 100, 50, 112.5, 78.125]),
        ({"lag": 3, "past_ssb": (100, 50)}, [200, 200, 100, 400, 200], [200, 100, 75, 43.75, 110.9375]),
        ({"lag": 2}, [400, 400, 400, 300, 275], [200, 150, 137.5, 134.375, 108.59375]),
    ],
)
def test_recruits_come_from_the_ssb_of_their_year_of_birth(loop, changes, recruits, ssb):
    found = loop(stock(**changes))
    assert found["recruitment"] == pytest.approx(recruits)
    assert found["ssb"] == pytest.approx(ssb)
    assert found["catch"] == pytest.approx(3 / 8 * (np.array(recruits) + ssb))


@pytest.mark.parametrize("loop", [projected, managed])
def test_mature_fish_of_age_zero_count_in_ssb_but_are_not_their_own_parents(loop):
    found = loop(stock(lag=0, tables={"maturity": table(0.5, 1)}))
    assert found["recruitment"][:2] == pytest.approx([400, 300])
    assert found["ssb"][:2] == pytest.approx([200 + 200, 150 + 150])


def test_age_zero_and_the_f_of_a_quota_are_found_together():
    # At F = ln 2, all of it before spawning, 100 t spawn 200 recruits, and 3/8 of the 400 t are caught.
    population, target = stock(lag=0, pf=np.ones((1, 1))), Target("catch", 150)
    for found in (projected(population, target), managed(population, first_fishing=(target,))):
        assert (found["f"][0], found["recruitment"][0]) == pytest.approx((HALF, 200), rel=1e-8)


def test_year_classes_can_be_listed_under_the_year_of_their_birth():
    found = projected(stock(steps_by_year_class=True, lists_year_classes=True))
    assert found["ssb"][:3] == pytest.approx([200, 200, 150])
    assert found["recruitment"] == pytest.approx(2 * found["ssb"])


def test_known_recruits_have_a_lognormal_error():
    population = stock(known_recruits={2000: 0, 2001: 50}, known_sd=0.3)
    found = project(population, [Scenario("", {})], Keep(("recruitment",), years=2), Block(1, 0, 5000))
    first, second = found.totals["recruitment"][0]
    assert (first == 600).all()
    assert (np.log(second / 50).mean(), np.log(second).std()) == pytest.approx((0, 0.3), abs=0.015)


def test_a_quota_counts_discards_only_if_it_is_on_the_catch():
    # Of 225 thousand fish caught, a third are discarded at 0.4 kg: 150 t landed and 30 t discarded.
    population = stock(tables={"discard_share": table((1 / 3, 1 / 3)), "discards_weight": table((0.4, 0.4))})
    for target in (Target("catch", 180), Target("landings", 150)):
        found = projected(population, target)
        assert [found[name][0] for name in ("f", "catch", "landings")] == pytest.approx([HALF, 180, 150])
        assert found["shortfall"][0] == pytest.approx(0, abs=1e-6)


def test_a_quota_out_of_reach_is_fished_at_max_f():
    found = projected(stock(max_f=HALF), Target("catch", 1000))
    assert (found["f"][0], found["shortfall"][0]) == pytest.approx((HALF, 1000 - 225))


def test_a_target_for_the_whole_fishery_includes_the_other_fleets():
    population = stock(fleets=("a", "b"), tables={"selection": table((1, 1), (0.2, 0.2))})
    for target in (Target("fbar", HALF), Target("catch", 225)):
        found = projected(population, target, Target("fmult", 2, fleets=(1,)))
        assert (found["f"][0], found["catch"][0]) == pytest.approx((HALF, 225))


def test_a_manager_takes_unborn_year_classes_as_the_mean_of_the_last_three():
    estimates = [np.array([value]) for value in (999.0, 1.0, 8.0, 27.0)]
    assert [expected_recruits(estimates, ahead)[0] for ahead in (3, 4, 9)] == pytest.approx([27, 6, 6])


def test_the_rule_sees_next_years_stock_with_the_assessments_error():
    seen = []

    def no_fishing(perceived):
        forecast = perceived.forecast(HALF, 2)
        figures = (perceived.ssb, perceived.tsb, perceived.f_for(412.5), perceived.ssb_next(0.0), forecast.catches[1])
        seen.append([perceived.year, *(values[0] for values in figures)])
        return 0

    assessment = Assessment(selection=np.ones(2), beyond_f=10, common=CommonError(bias=1))
    managed(stock(), Rule(base=PythonRule(function=no_fishing)), assessment=assessment)
    # The true stock of 2001 is 400 recruits and 150 spawners. It is seen as twice that, and so is the last year class.
    assert seen[0] == pytest.approx([2001, 300, 1100, HALF, 550, 3 / 8 * (800 + 275)])


@pytest.mark.parametrize("at_age", [None, NoError()])
def test_the_catch_is_the_quota_times_the_implementation_error(at_age):
    found = managed(stock(), quota(100), implementation=Implementation(CommonError(bias=0.2), at_age))
    assert (found["quota"][1], found["catch"][1]) == pytest.approx((100, 120))
    assert (found["at_max_f"][1], found["beyond_stock"][1]) == (0, 0)


@pytest.mark.parametrize("at_age", [None, NoError()])
@pytest.mark.parametrize(("tonnes", "beyond_stock"), [(300, 0), (551, 1)])
def test_the_true_f_is_held_to_max_f(at_age, tonnes, beyond_stock):
    found = managed(stock(max_f=HALF), quota(tonnes), implementation=Implementation(at_age=at_age))
    assert (found["f"][1], found["catch"][1]) == pytest.approx((HALF, 3 / 8 * 550))
    assert (found["at_max_f"][1], found["beyond_stock"][1]) == (1, beyond_stock)


@pytest.mark.parametrize("at_age", [None, NoError()])
def test_what_is_borrowed_waits_through_a_closure(at_age):
    rule = Rule(base=CatchRule({2001: 50, 2002: 0, 2003: 20}), flexibility=0.1, scheme="borrow")
    found = managed(stock(), rule, implementation=Implementation(at_age=at_age))
    assert found["catch"][1:] == pytest.approx([50 + 5, 0, 20 + 2 - 5, 20 + 2 - 2])


def test_cannibalism_follows_the_ssb_of_three_years_before():
    # The SSB of 1998 is 100 t, and doubles the recruits' M in 2001. So an eighth of those 400 survive.
    parameters = {"alpha": np.array([HALF / 100]), "beta": np.zeros(1)}
    effect = Effect("ssblag3", ages=range(1, 2), parameters=parameters, low=np.zeros(1), high=np.ones(1))
    found = managed(stock(past_ssb=(7, 100, 200)), density=(effect,))
    assert found["ssb"][:3] == pytest.approx([200, 150, 400 / 8 + 150 / 4])


def test_a_cycle_acts_on_recruits_by_their_year_and_the_spawners_weight():
    cycle = Cycle(level=np.log([1, 3, 1, 1, 1, 1]), slope=np.full(6, log(5) / 2))
    found = managed(stock(tables={"stock_weight": table(1, 2)}, known_recruits={2000: 0}), cycle=cycle)
    assert found["recruitment"][:2] == pytest.approx([600, 2 * 400 * 3 * 5])


def at_equilibrium(lag, block=BLOCK, curve=CURVE, pf=0.0, **changes):
    """The 50 years from the start, at a target of ln 2, by (year, replicate)."""
    ones = np.ones((1, 2))
    pools = Pools(
        ages=range(2),
        fbar_ages=range(2),
        plus_group=True,
        m=HALF * ones,
        maturity=np.array([[0.0, 1.0]]),
        stock_weight=ones,
        catch_weight=ones,
        landings_weight=2 * ones,
        selection=ones,
        landed_share=ones / 4,
        pf=np.full(2, pf),
        pm=np.zeros(2),
    )
    model = equilibrium.Equilibrium(
        pools=pools, sets=curve, rho=np.zeros(1), lag=lag, start_recruits=600, years=50 + lag, trim=(-3, 3)
    )
    found = equilibrium.simulate(replace(model, **changes), np.array([HALF]), block)
    return {name: values[0] for name, values in found.items()}


@pytest.mark.parametrize(
    ("lag", "recruits"),
    [(0, [600, 400, 300, 225, 168.75]), (1, [600, 400, 400, 300, 275]), (2, [600, 400, 400, 400, 300])],
)
def test_the_equilibrium_simulation_has_the_same_timing(lag, recruits):
    # It starts with 600 recruits and 600 (1/4 + 1/16 + ...) = 200 spawners.
    found = at_equilibrium(lag)
    assert found["recruitment"][:5, 0] == pytest.approx(recruits)
    assert (found["catch"][0, 0], found["landings"][0, 0]) == pytest.approx((300, 150))


def test_the_advice_rule_sees_the_ssb_under_last_years_f():
    # Under the F of the start, 100 t would spawn. That halves F, and then 200 / sqrt(2) t do.
    found = at_equilibrium(1, pf=1.0, trigger=200)
    assert (found["f"][0, 0], found["ssb"][0, 0]) == pytest.approx((HALF / 2, 200 / np.sqrt(2)))


def test_the_errors_of_the_equilibrium_simulation():
    block, curve = Block(1, 0, 400), ParameterSets.single("geomean", a=600, cv=0.5)
    found = at_equilibrium(1, block, curve, f_cv=0.24, f_phi=0.6, trim=(-2, 1))
    advice = np.log(found["f"] / HALF)
    assert advice.std() == pytest.approx(0.24 / 0.8, rel=0.03)
    assert np.corrcoef(advice[1:].ravel(), advice[:-1].ravel())[0, 1] == pytest.approx(0.6, abs=0.03)
    assert (found["recruitment"].min(), found["recruitment"].max()) == pytest.approx(600 * np.exp([-1, 0.5]))
    found = at_equilibrium(1, block, curve, ssb_cv=0.2, trigger=1e4)
    assert np.log(found["f"] / found["ssb"]).std() == pytest.approx(0.2, rel=0.03)


def test_the_manager_counts_on_last_years_f_before_spawning():
    # The stock of 2000 is 400 recruits and 200 adults. A quarter are adults in 2001, and the same F would halve them.
    found = managed(stock(pf=np.ones((1, 1))), Rule(base=PythonRule(function=lambda perceived: perceived.ssb)))
    assert found["quota"][1] == pytest.approx(150 / 2)


def test_the_manager_knows_a_density_dependent_weight_up_to_the_quota_year():
    seen = []

    def no_fishing(perceived):
        tables = [perceived.biology(ahead) for ahead in (0, 1)]
        seen.append([year[name].flat[0] for name in ("m", "stock_weight", "landings_weight") for year in tables])
        return 0

    def constant(function, weight):
        parameters = {"alpha": np.zeros(1), "beta": np.array([weight])}
        return Effect(function, ages=range(1, 3), parameters=parameters, low=np.zeros(1), high=np.array([9.0]))

    assumed = {"m": np.full((1, 2), 0.1), "stock_weight": np.full((1, 2), 5.0), "landings_weight": np.full((1, 2), 6.0)}
    managed(
        stock(),
        Rule(base=PythonRule(function=no_fishing)),
        assessment=Assessment(selection=np.ones(2), beyond_f=10, assumed=assumed),
        density=(constant("stockweight", 2.0), constant("catchweight", 3.0)),
    )
    assert seen[0] == [0.1, 0.1, 2, 5, 3, 3]


def test_f_at_age_is_scaled_to_max_f_unless_an_age_was_emptied():
    # Without M, taking half of one age and 7/8 of the other needs F = ln 2 and 3 ln 2. Taking all is beyond any F.
    population = stock(max_f=1.5 * HALF, tables={"m": table(0, 0)})
    fished = fish_numbers_at_age(
        np.full((2, 2), 800.0),
        catch=np.array([[400.0, 400.0], [700.0, 900.0]]),
        quota=np.zeros(2),
        intended_f=np.zeros(2),
        population=population,
        tables=next(yearly_values(population.tables, BLOCK)),
    )
    assert fished.f / HALF == pytest.approx(np.array([[0.75, 1], [2.25, 2]]))
    assert fished.beyond_stock.tolist() == [False, True]

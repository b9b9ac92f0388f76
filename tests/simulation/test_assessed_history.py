"""Recruitment from the same replicate as the starting numbers, and a state-space fit's error in survival."""

from dataclasses import replace

import numpy as np
import pytest
from forecast_stocks import AGES, one_fleet, stock_of
from support import DATA, DATASETS

import icestools
from icestools.assessment.stock_recruit import StockRecruitOptions
from icestools.core import history
from icestools.core.aligned import Aligned
from icestools.core.stock import Role
from icestools.core.targets import Scenario
from icestools.core.uncertainty import Replicates, StoredReplicates, Uncertainty
from icestools.forecast.averaging import Averaging, from_history
from icestools.simulation import uncertainty as simulated
from icestools.simulation.assessed_start import AssessedErrors
from icestools.simulation.blocks import BLOCK_SIZE, Block, small_blocks_of
from icestools.simulation.population_building import StockPast, build_population
from icestools.simulation.projection import Keep, project

pytestmark = pytest.mark.filterwarnings("ignore::icestools.errors.IcesWarning")

# Only age 2 is mature, and weighs 1 kg. Recruits are twice the SSB of the year before.
SSB = np.array([10.0, 20, 30, 40, 50, 60, 70, 80, 90])
N = np.column_stack([2 * np.roll(SSB, 1), SSB])
ONES = np.ones_like(N)
TABLES = {"m": 0.2 * ONES, "stock_wt": ONES, "catch_wt": ONES, "maturity": ONES * [0, 1], "pf": 0 * ONES}
STOCK = Aligned(stock_of(n=N, f=0.3 * ONES, pm=0 * ONES, **TABLES), AGES, plus_group=True)
PAST = history.from_assessment(STOCK, AGES)
PROPORTIONAL = StockRecruitOptions(models=("segreg",), fixed_break=1000)


def population_of(other_n, *, years=9, curves=True, **recruitment):
    """One replicate is the estimate, and the other has `other_n`."""
    n = np.stack([N, other_n], axis=-1)[-years:]
    stored = Replicates(years=range(2010 - years, 2010), ages=AGES, tables={Role.N: n, Role.F: np.full(n.shape, 0.3)})
    errors = AssessedErrors(
        uncertainty=Uncertainty(estimates=StoredReplicates(stored=stored)), assessment=STOCK, first_year=2010
    )
    options = simulated.RecruitmentOptions(model=PROPORTIONAL, **recruitment)
    uncertainty = simulated.Uncertainty(
        numbers=errors, recruitment=options, replicate_ssb=True, replicate_curves=curves
    )
    inputs = from_history(STOCK, 2010, AGES, Averaging())
    past = StockPast(pairs=PAST.pairs(), history=PAST)
    return build_population(inputs, range(2010, 2013), uncertainty, past=past).population


def numbers_of(population, size):
    found = project(population, [Scenario("", {})], Keep(totals=(), numbers=True), Block(seed=1, start=0, size=size))
    return found.numbers[0]


@pytest.mark.parametrize("error", ["lognormal", "residuals"])
@pytest.mark.parametrize(("curves", "slope"), [(True, 12), (False, 2)])
def test_a_simulation_recruits_as_its_replicate_did(error, curves, slope):
    """The other replicate has three times the recruits from half the SSB."""
    numbers = numbers_of(population_of(N * [3, 0.5], curves=curves, error=error), BLOCK_SIZE + 7)
    is_other = numbers[0, 1] > numbers[0, 1].mean()
    assert is_other.mean() == pytest.approx(0.5, abs=0.001)
    assert numbers[0, 0] == pytest.approx(np.where(is_other, slope * 45, 2 * 90))
    assert numbers[1, 0] / numbers[0, 1] == pytest.approx(np.where(is_other, slope, 2))


def test_a_small_block_keeps_each_simulations_curve():
    choice = population_of(N * [3, 0.5]).recruitment.choice
    in_parts = np.concatenate([choice(block) for block in small_blocks_of(seed=1, count=20, size=7)])
    assert in_parts.tolist() == choice(Block(seed=1, start=0, size=20)).tolist()


def test_each_replicate_has_its_own_scatter():
    swings = np.column_stack([np.exp(0.3 * (-1) ** np.arange(9)), np.ones(9)])
    model = population_of(N * swings, parameter_uncertainty=False).recruitment
    assert model.sets.cv == pytest.approx([0, 0.3])
    assert model.rho == pytest.approx([0, -0.999])
    assert model.last_residual == pytest.approx([0, 0.3])
    resampled = population_of(N * swings).recruitment.sets.a.reshape(2, 500)
    assert np.log(resampled).std(axis=1) == pytest.approx([0, 0.3 / 8**0.5], rel=0.1, abs=1e-9)


@pytest.mark.parametrize(("years", "other_slope"), [(1, 2 * 3 ** (1 / 8)), (2, 2 * (3 * 6) ** (1 / 8))])
def test_years_that_a_replicate_lacks_keep_the_estimate(years, other_slope):
    model = population_of(N * [3, 0.5], years=years, parameter_uncertainty=False).recruitment
    assert model.sets.a == pytest.approx([2, other_slope])


def test_the_settings_reach_the_fit():
    stock = icestools.read_stock(DATASETS / "assessed_cod")
    years, ages = stock.tables[Role.N].years, stock.tables[Role.N].ages
    n, f = (stock.tables[role].at(years, ages) for role in (Role.N, Role.F))
    tables = {Role.N: np.stack([n, 2 * n], axis=-1), Role.F: np.stack([f, f], axis=-1)}
    estimates = StoredReplicates(stored=Replicates(years=years, ages=ages, tables=tables))
    stock = replace(stock, uncertainty=Uncertainty(estimates=estimates))
    options = {"simulations": 20, "years": 4, "seed": 1, "recruit_cv": 0, "parameter_uncertainty": False}
    options |= {"recruitment": "geomean", "lag": 2, "remove_years": [2000]}
    joint = icestools.mtp(stock, **options).recruitment.iloc[-1]
    alone = icestools.mtp(stock, replicate_recruitment=False, **options).recruitment.iloc[-1]
    assert (joint.p05, joint.p95) == pytest.approx((alone.p05, 2 * alone.p95))


def test_survivors_have_the_process_error_and_recruits_do_not():
    uncertainty = simulated.Uncertainty(
        numbers=0.0, recruitment=simulated.RecruitmentOptions(model="mean", cv=0), survival_sd=np.array([0.9, 0.2])
    )
    numbers = numbers_of(build_population(one_fleet(), range(2020, 2023), uncertainty).population, 4000)
    errors = np.log(numbers[1:, 1] / (numbers[:-1].sum(axis=1) * np.exp(-0.4)))
    assert numbers[1:, 0] == pytest.approx(800)
    assert errors.mean(axis=1) == pytest.approx(0, abs=0.01)
    assert np.cov(errors) == pytest.approx(0.04 * np.eye(2), abs=0.003)


def test_mtp_and_hcr_meet_the_same_process_error_of_a_fit():
    fit = DATA / "r/sam_gadoid.rds"
    options = {"simulations": 50, "years": 2, "seed": 1, "start_sd": 0, "recruitment": "geomean", "recruit_cv": 0}
    options["parameter_uncertainty"] = False
    rule = {"fmsy": 0.3, "btrigger": 1}

    def spread(result):
        return result.figures.array("tsb", year=result.ssb.index[-1][1], statistic="sd")

    managed = icestools.hcr(fit, **rule, **options)
    assert spread(managed) == pytest.approx(spread(icestools.mtp(fit, **options)))
    assert spread(icestools.hcr(fit, survival_noise=False, **rule, **options)) < 1e-9 * spread(managed)
    assert "process error" in managed._repr_html_()


def test_year_classes_before_the_replicates_keep_the_estimate():
    early = PAST.pairs().without(range(2005, 2010))
    model = population_of(N * [3, 0.5], years=3, parameter_uncertainty=False, fitted_pairs=early).recruitment
    assert model.sets.a == pytest.approx([2, 2])

"""F at age from the same replicate as the starting numbers."""

from dataclasses import replace

import numpy as np
import pytest
from forecast_stocks import AGES, stock_of
from support import DATASETS

import icestools
from icestools.core.aligned import Aligned
from icestools.core.stock import Role
from icestools.core.targets import Scenario, Target
from icestools.core.uncertainty import LogNormalStates, Replicates, StoredReplicates, Uncertainty
from icestools.forecast.averaging import Averaging, from_history
from icestools.simulation import uncertainty as simulated
from icestools.simulation.assessed_start import AssessedErrors
from icestools.simulation.blocks import BLOCK_SIZE, Block
from icestools.simulation.population_building import build_population
from icestools.simulation.projection import Keep, project

pytestmark = pytest.mark.filterwarnings("ignore::icestools.errors.IcesWarning")

N, F = np.array([[100.0, 50]] * 3), np.array([[0.1, 0.3], [0.2, 0.2], [0.3, 0.7]])
ONES = np.ones((3, 2))
BIOLOGY = {"m": 0.2 * ONES, "stock_wt": ONES, "catch_wt": ONES, "maturity": ONES, "pf": 0 * ONES, "pm": 0 * ONES}
STOCK = Aligned(stock_of(n=N, f=F, **BIOLOGY), AGES, plus_group=True)
# Has half the numbers. Its mean F at age is 0.4 and 0.6, where that of the estimates is 0.2 and 0.4.
OTHER_F = np.array([[0.1, 0.3], [0.2, 0.8], [0.9, 0.7]])
BLOCK = Block(seed=1, start=0, size=2)


def two_replicates(years=3):
    tables = {Role.N: np.stack([N, N / 2], axis=-1)[-years:], Role.F: np.stack([F, OTHER_F], axis=-1)[-years:]}
    return StoredReplicates(stored=Replicates(years=range(2004 - years, 2004), ages=AGES, tables=tables))


def built(estimates, *, rescale_f=False, change=lambda inputs: inputs, **options):
    averaging = Averaging(rescale_f=rescale_f)
    inputs = change(replace(from_history(STOCK, 2004, AGES, averaging), mean_recruits=100))
    errors = AssessedErrors(uncertainty=Uncertainty(estimates=estimates), assessment=STOCK, first_year=2004)
    recruitment = simulated.RecruitmentOptions(model="mean")
    uncertainty = simulated.Uncertainty(numbers=errors, f_averaging=averaging, recruitment=recruitment, **options)
    return build_population(inputs, range(2004, 2007), uncertainty)


def projected(population, target, block=BLOCK):
    keep = Keep(totals=("f", "landings", "discards"), fleets=("f",), numbers=True, tables=True)
    return project(population, [Scenario("", {2004: (target,)})], keep, block)


@pytest.mark.parametrize(
    ("years", "rescale_f", "expected", "words"),
    [
        (3, False, [0.4, 0.6], "2001-2003"),
        (3, True, [0.4 * 0.8 / 0.5, 0.6 * 0.8 / 0.5], "2001-2003"),
        (2, False, [0.2 * 0.9 / 0.3, 0.4], "in 2003"),
    ],
)
def test_the_replicate_with_fewer_fish_has_its_own_f(years, rescale_f, expected, words):
    population, assumptions = built(two_replicates(years), rescale_f=rescale_f)
    found = projected(population, Target("fmult", 2))
    fewer = found.numbers[0, 0, 1].argmin()
    for tables in found.tables:
        assert tables["selection"][0, :, fewer] == pytest.approx(expected)
    assert found.totals["f"][0, :, fewer] == pytest.approx(2 * np.mean(expected))
    assert found.totals["f"][0, :, 1 - fewer] == pytest.approx(2 * (0.5 if rescale_f else 0.3))
    assert words in assumptions[-1]


def test_an_fbar_is_met_and_fleets_and_discards_keep_their_shares():
    def two_fleets(inputs):
        whole = inputs.fleets[0]
        quarter = whole.selection / 4
        trawl = replace(
            whole, landings_selection=2 * quarter, discards_selection=quarter, discards_weight=whole.landings_weight
        )
        return replace(inputs, fleets=(trawl, replace(whole, name="nets", landings_selection=quarter)))

    found = projected(built(two_replicates(), change=two_fleets).population, Target("fbar", 0.4, fleets=(0, 1)))
    assert found.totals["f"] == pytest.approx(0.4)
    assert found.fleets["f"][:, :, 1] == pytest.approx(0.1)
    assert found.totals["landings"] == pytest.approx(3 * found.totals["discards"])


def test_a_selection_with_a_cv_takes_only_the_error_of_fbar():
    population, assumptions = built(two_replicates(), selection_cv=1e-9)
    found = projected(population, Target("fmult", 1))
    fewer = found.numbers[0, 0, 1].argmin()
    assert found.tables[1]["selection"][0, :, fewer] == pytest.approx(np.array([0.2, 0.4]) * 0.5 / 0.3)
    assert "replicate's Fbar" in assumptions[-1]


def test_n_and_f_stay_joint_in_blocks_that_run_as_one():
    """The errors of ln N and ln F are equal and opposite."""
    errors = np.array([0.2, 0.2, -0.2, -0.2])
    states = LogNormalStates(
        years=range(2003, 2004),
        ages=AGES,
        f_states=(0, 1),
        mean=np.log([[*N[-1], *F[-1]]]),
        covariance=np.outer(errors, errors)[None],
    )
    found = projected(built(states).population, Target("fmult", 1), Block(seed=1, start=0, size=BLOCK_SIZE + 9))
    error = found.totals["f"][0, 0] / 0.3
    survivors = (100 * np.exp(-0.2 - 0.3 * error) + 50 * np.exp(-0.2 - 0.7 * error)) / error
    assert np.log(error).std() == pytest.approx(0.2, rel=0.05)
    assert found.numbers[0, 0, 1] == pytest.approx(survivors, rel=1e-6)


@pytest.fixture(scope="module")
def cod():
    """One replicate has 0.8 times the F, and the other a steeper selection."""
    stock = icestools.read_stock(DATASETS / "assessed_cod")
    years, ages = stock.tables[Role.N].years, stock.tables[Role.N].ages
    n, f = (stock.tables[role].at(years, ages) for role in (Role.N, Role.F))
    steeper = f * np.linspace(1, 2, len(ages))
    tables = {Role.N: np.stack([n, n], axis=-1), Role.F: np.stack([0.8 * f, steeper], axis=-1)}
    estimates = StoredReplicates(stored=Replicates(years=years, ages=ages, tables=tables))
    return replace(stock, uncertainty=Uncertainty(estimates=estimates))


def f_by_year(result, statistic):
    rows = result.to_frame().query("quantity == 'f' and statistic == @statistic").dropna(subset="year")
    return rows.sort_values("year").value.to_numpy()


OPTIONS = {"simulations": 40, "years": 4, "seed": 1, "recruitment": "mean"}


def test_mtp_takes_the_replicates_f_unless_told_otherwise(cod):
    joint, alone = icestools.mtp(cod, **OPTIONS), icestools.mtp(cod, replicate_f=False, **OPTIONS)
    assert f_by_year(alone, "p05") == pytest.approx(f_by_year(alone, "p95"))
    assert f_by_year(joint, "p05") == pytest.approx(0.8 * f_by_year(alone, "p50"))
    assert "Selection and status quo F" in joint._repr_html_()
    assert "Selection and status quo F" not in alone._repr_html_()


def test_hcr_starts_at_the_replicates_f_and_a_perfect_manager_meets_the_target(cod):
    options = {**OPTIONS, "fmsy": 0.3, "btrigger": 1, "blim": 1, "assessment_cv": 0, "draw_filled_in": False}
    joint, alone = icestools.hcr(cod, **options), icestools.hcr(cod, replicate_f=False, **options)
    assert f_by_year(joint, "p05")[0] == pytest.approx(0.8 * f_by_year(alone, "p50")[0])
    for statistic in ("p05", "p95"):
        assert f_by_year(joint, statistic)[1:] == pytest.approx(0.3)

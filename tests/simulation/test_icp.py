"""Projections and all else that follows from the covariance of a fit of ICA."""

import numpy as np
import pytest
from support import DATASETS

import icestools
from icestools.commands.mtp import own_inputs
from icestools.core.targets import Scenario
from icestools.errors import IcesWarning
from icestools.simulation.blocks import Block
from icestools.simulation.projection import Keep, project

pytestmark = pytest.mark.filterwarnings("ignore::icestools.errors.IcesWarning")

FIT = {"sep_years": 6, "ref_age": 4, "retro": 0}
FEW = {"simulations": 50, "years": 3, "seed": 1, "recruitment": "mean"}


@pytest.fixture(scope="module")
def fit():
    return icestools.ica(DATASETS / "simulated_cod", **FIT)


@pytest.fixture(scope="module")
def drawn(fit):
    """Ln N in the first year and ln F at status quo, by (age, simulation), of the population that `mtp` projects."""
    populations, project_medium_term = [], own_inputs.project_medium_term

    def noting(population, *others):
        populations.append(population)
        return project_medium_term(population, *others)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(own_inputs, "project_medium_term", noting)
        icestools.mtp(fit, selection_years=1, **FEW)
    keep = Keep(totals=(), numbers=True, tables=True, years=1)
    found = project(populations[0], [Scenario("", {})], keep, Block(seed=1, start=0, size=10_000))
    return np.log(found.numbers[0, 0]), np.log(found.tables[0]["selection"][0])


def gradients(fit):
    """By hand, and by (age, parameter): those of ln N in the year after the last, and of ln F in the last."""
    year, ages, names = fit.f.index[-1], list(fit.f.columns), fit.covariance.index
    n, f = fit.n.loc[year].to_numpy(), fit.f.loc[year].to_numpy()
    survivors = fit.n.loc[year + 1].to_numpy()
    z = np.full_like(f, np.nan)
    z[:-2] = np.log(n[:-2] / survivors[1:-1])
    z[-2:] = f[-2:] + z[-3] - f[-3]  # M is the same at the oldest ages.

    of_f = np.array([(names == f"ln f in {year}") + 1.0 * (names == f"ln selection at age {age}") for age in ages])
    of_n = np.array([1.0 * (names == f"ln N at age {age} in {year}") for age in ages])
    # The plus group is C Z / (F (1 - exp(-Z))), with C known.
    of_n[-1] = (f[-1] / z[-1] - 1 - f[-1] / np.expm1(z[-1])) * of_f[-1]
    of_survivors = of_n - f[:, None] * of_f
    shares = n[-2:] * np.exp(-z[-2:]) / survivors[-1]
    assert shares.sum() == pytest.approx(1)
    return np.vstack([of_survivors[:-2], shares @ of_survivors[-2:]]), of_f


def test_the_spread_is_that_of_the_delta_method(fit, drawn):
    (log_n, log_f), covariance = drawn, fit.covariance.to_numpy()
    for values, gradient in zip((log_n[1:], log_f), gradients(fit), strict=True):
        assert values.std(axis=1) == pytest.approx(np.sqrt(np.diag(gradient @ covariance @ gradient.T)), rel=0.04)
    assert np.median(log_n[1:], axis=1) == pytest.approx(np.log(fit.n.iloc[-1, 1:]), abs=0.02)


def test_fewer_survivors_go_with_a_higher_f(fit, drawn):
    (log_n, log_f), (of_n, of_f) = drawn, gradients(fit)
    for place in range(len(of_n)):
        both = np.array([of_n[place], of_f[place]])
        covariance = both @ fit.covariance.to_numpy() @ both.T
        expected = covariance[0, 1] / np.sqrt(covariance[0, 0] * covariance[1, 1])
        assert expected < -0.3
        assert np.corrcoef(log_n[place + 1], log_f[place])[0, 1] == pytest.approx(expected, abs=0.03)


def test_the_commands_chain_and_agree_with_python(use, run, fit):
    use("simulated_cod")
    assert run("ica index.txt --sep-years 6 --ref-age 4 --retro 0", out="fit").status == 0
    assert run("stf fit").status == 0
    projection = run("mtp fit --simulations 50 --years 3 --seed 1 --recruitment mean", out="icp")
    assert "error of that replicate's F at age" in " ".join(projection.stdout.split())
    assert run("report icp --format txt").status == 0
    from_folder = icestools.mtp("fit", **FEW)
    assert from_folder.ssb.to_numpy() == pytest.approx(icestools.mtp(fit, **FEW).ssb.to_numpy())


def test_a_stock_from_python_reruns_with_its_uncertainty(run, fit, tmp_path):
    result = icestools.mtp(icestools.read_stock(fit), out=tmp_path / "icp", **FEW)
    assert (result.f["sd"] > 0.01).all()
    again = run("rerun icp/mtp.log")
    assert "The figures agree" in again.stdout + again.stderr


def spread(result, quantity):
    """The 95th over the 5th percentile in the first year."""
    rows = result.to_frame().query("quantity == @quantity and statistic in ('p05', 'p95')")
    first = rows[rows.year == rows.year.min()].groupby("statistic").value.first()
    return first["p95"] / first["p05"]


def test_stf_and_hcr_start_with_the_spread_of_mtp(fit):
    options = {"simulations": 600, "seed": 1}
    projection = icestools.mtp(fit, years=2, recruitment="mean", **options)
    forecast = icestools.stf(fit, **options)
    managed = icestools.hcr(fit, years=3, recruitment="mean", fmsy=0.3, btrigger=250_000, blim=180_000, **options)
    for quantity in ("ssb", "f"):
        assert spread(projection, quantity) > 1.1
        for result in (forecast, managed):
            assert spread(result, quantity) == pytest.approx(spread(projection, quantity), rel=0.04)


def test_stf_says_when_it_starts_before_the_separable_years(fit, recwarn):
    icestools.stf(fit, simulations=5, seed=1, first_year=2015)
    assert not [warning for warning in recwarn if "uncertainty" in str(warning.message)]
    with pytest.warns(IcesWarning, match="uncertainty starts in 2015"):
        icestools.stf(fit, simulations=5, seed=1, first_year=2014)


def test_sag_does_not_publish_a_lower_bound_as_an_interval(fit, tmp_path):
    icestools.sag(fit, stock_code="cod.27.x", category=3, contact="a@example.org", out=tmp_path / "sag")
    (path,) = (tmp_path / "sag").glob("*.xml")
    xml = path.read_text(encoding="utf-8")
    assert "<StockSize>" in xml
    assert "<Low_StockSize>" not in xml


def test_refpts_keeps_the_usual_sigma_over_a_smaller_one(fit):
    last = fit.summary.iloc[-1]
    assert np.log(last.ssb_high / last.ssb) / 2 < 0.1
    points = icestools.refpts(fit, blim=70_000, simulations=20, seed=1, models="segreg").points
    assert points.value["bpa"] == pytest.approx(70_000 * np.exp(1.645 * 0.2))

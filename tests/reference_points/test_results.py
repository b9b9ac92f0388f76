"""The tables of the results of `sr`, `ypr`, `eqsim` and `refpts`, and the defaults of their options."""

import math
from dataclasses import fields

import numpy as np
import pytest
from reference_point_stocks import HOCKEY_SSB, spawners_per_recruit
from support import write

import icestools
from icestools.assessment.stock_recruit import StockRecruitOptions
from icestools.commands.base import load
from icestools.reference_points.eqsim import EqsimOptions
from icestools.reference_points.equilibrium_model import EquilibriumOptions
from icestools.reference_points.ices.biomass import BiomassOptions
from icestools.reference_points.ices.fishing import FishingOptions
from icestools.reference_points.replacement import OlderPointOptions
from icestools.reference_points.scan import USUAL_SCANS
from icestools.reference_points.yield_per_recruit import PerRecruitOptions
from icestools.settings.values import GRID

pytestmark = pytest.mark.filterwarnings("ignore::icestools.errors.IcesWarning")

STOCK = {"fbar": (1, 2), "stock_recruit": "pairs.csv"}
EXACT = {**STOCK, "models": ["segreg"], "simulations": 1, "f_cv": 0, "f_scan": "0:0.6:0.01", "seed": 1}


@pytest.fixture(autouse=True)
def hockey_files(tmp_path, monkeypatch):
    """The stock of `reference_point_stocks.hockey_data`."""
    monkeypatch.chdir(tmp_path)
    write("inputs.csv", "age,n,m,mat,pf,pm,stock_wt,sel_land,land_wt\n1,,0.2,1,0.5,0,1,1,1\n2,,0.2,1,0.5,0,1,1,1\n")
    rows = [f"{2000 + place},{ssb},{0.5 * min(ssb, 1000)}\n" for place, ssb in enumerate(HOCKEY_SSB)]
    write("pairs.csv", "year_class,ssb,recruits\n" + "".join(rows))


def test_sr_tables():
    """Without the first pair, the geometric mean is (300 x 400 x 500^6)^(1/8)."""
    result = icestools.sr("pairs.csv", models=["geomean", "segreg"], remove_years=[2000], bootstraps=20, seed=1)
    mean = (300 * 400 * 500**6) ** (1 / 8)
    assert (result.best_model, result.fits.index.tolist()) == ("segreg", ["segreg", "geomean"])
    assert result.fits["a"].tolist() == pytest.approx([0.5, mean])
    assert result.pairs.loc[2000].tolist() == [400, 200, False]
    assert result.residuals.loc[2000].tolist() == pytest.approx([0, math.log(200 / mean)], abs=1e-12)
    assert result.intervals.loc[("segreg", "p50"), "b"] == pytest.approx(1000)
    assert icestools.sr("pairs.csv", models=["geomean"], bootstraps=0).intervals.empty


def test_ypr_tables():
    result = icestools.ypr("inputs.csv", **STOCK)
    assert result.curves.loc[0.3, ["f", "landings", "ssb"]].tolist() == pytest.approx(
        [0.3, 0.6, spawners_per_recruit(0.3)]
    )
    assert result.points.loc["F0.1", "f"] == pytest.approx(0.2 * (math.sqrt(10) - 1))
    assert result.points.loc["Fmax"].isna().all()
    assert result.fleet_curves.empty


def test_ypr_by_fleet():
    header = "age,n,m,mat,pf,pm,stock_wt,sel_land_a,land_wt_a,sel_land_b,land_wt_b\n"
    write("inputs.csv", header + "".join(f"{age},,0.2,1,0,0,1,0.3,1,0.2,1\n" for age in (1, 2)))
    landings = icestools.ypr("inputs.csv", fbar=(1, 2)).fleet_curves["landings"]
    assert [landings["a", 2], landings["b", 2]] == pytest.approx([0.6, 0.2])


def test_eqsim_tables():
    """SSB passes 2000 t between an F of 0.07 and 0.08."""
    result = icestools.eqsim("inputs.csv", blim=2000, **EXACT)
    assert result.curves.loc[0.1].to_dict() == pytest.approx(
        {
            "recruitment": 500,
            "ssb": 500 * spawners_per_recruit(0.1),
            "catch": 500 / 3,
            "landings": 500 / 3,
            "f": 0.1,
            "p_below_blim": 1,
        }
    )
    assert result.statistics.loc[(0.1, "p95"), "catch"] == pytest.approx(500 / 3)
    assert result.points.loc["f50", "f"] == pytest.approx(0.075)
    assert "fmsy_loess" not in result.points.index
    assert result.shares["share"].to_dict() == {"segreg": 1}


def test_refpts_tables():
    result = icestools.refpts("inputs.csv", stock_type=6, **EXACT)
    assert result.points.loc["bpa"].tolist() == [400, "Bloss, the lowest SSB of the pairs; later SSBs are not counted"]
    assert math.isnan(result.points.loc["flim", "value"])
    assert result.blim_candidates.loc[3, "blim"] == 3000
    assert result.blim_candidates["chosen"].idxmax() == 6
    assert spawners_per_recruit(result.older_points.loc["fcrash", "value"]) == pytest.approx(2)
    assert result.curves.loc[("fmsy", 0.1), "landings"] == pytest.approx(500 / 3)


@pytest.mark.parametrize(
    ("command", "options"),
    [
        ("sr", StockRecruitOptions()),
        ("ypr", PerRecruitOptions()),
        ("eqsim", EquilibriumOptions()),
        ("eqsim", EqsimOptions()),
        ("refpts", BiomassOptions()),
        ("refpts", FishingOptions()),
        ("refpts", OlderPointOptions()),
    ],
)
def test_the_options_have_the_defaults_of_the_settings(command, options):
    names = {field.name for field in fields(options)}
    defaults = {
        setting.key: setting.kind.parse(setting.default)
        for setting in load(command).settings
        if setting.key in names and setting.default not in (None, "estimate")
    }
    assert defaults
    assert {key: getattr(options, key) for key in defaults} == defaults


def test_the_usual_scans_are_those_that_a_user_would_write():
    for scan, text in zip(USUAL_SCANS, ("0:1:0.025", "0:2:0.04", "0:4:0.05"), strict=True):
        assert np.array_equal(scan, GRID.parse(text))

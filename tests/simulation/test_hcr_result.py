"""The tables of what `icestools.hcr` returns."""

import numpy as np
import pytest
from hcr_model import MODEL, YEARS
from support import edit, read

import icestools

pytestmark = pytest.mark.filterwarnings("ignore::icestools.errors.IcesWarning")


def test_the_tables_of_a_grid_hold_the_reference_models_figures(run):
    MODEL.write()
    result = icestools.hcr("inputs.csv", noise=False, rule="constant_f", target_f=[0.1, 0.3, 1.5])
    rows = MODEL.run(lambda n, *_: MODEL.catch(n, 0.3))
    catch, ssb = (np.array([row[key] for row in rows]) for key in ("catch", "ssb"))

    assert result.best_rule == "0.3"
    assert result.rules.loc["0.3"].tolist() == [0.3, 800, True]
    assert result.performance.index.names == ["rule", "period"]
    short = result.performance.loc["0.3", "short"]
    assert short[["catch_median", "ssb_mean", "risk3"]].tolist() == pytest.approx(
        [np.median(catch[:5]), ssb[:5].mean(), 0]
    )
    assert result.performance.loc[("1.5", "medium"), "risk3"] == 1
    assert result.set_by.loc[("0.3", "short"), "target"] == 1

    assert result.summary.index.names == ["rule", "year"]
    assert result.summary.loc["0.3"].loc[YEARS, "ssb"].tolist() == pytest.approx(ssb)
    assert result.ssb.loc["0.3"].loc[YEARS, "p05"].tolist() == pytest.approx(ssb)
    assert result.catch.loc["0.3"].loc[YEARS, "mean"].tolist() == pytest.approx(catch)
    assert result.quota.loc["0.3", "p50"].to_dict() == pytest.approx(dict(zip(YEARS, catch, strict=True)))
    assert result.f.loc[("0.3", 2020), "mean"] == pytest.approx(0.4)
    assert result.recruitment.loc[("0.3", 2022), "p95"] == pytest.approx(MODEL.recruits(ssb[0]))
    assert list(result.risks.columns) == ["p_below_blim"]
    assert result.risks.loc[("1.5", 2029), "p_below_blim"] == 1


def test_the_tables_of_a_prost_deck_hold_prosts_figures(use):
    result = icestools.hcr(use("prost/layout") / "stock.dat", simulations=2)
    written = next(line for line in read(use("prost/layout") / "written/summary.csv").splitlines() if "Mean," in line)
    catch, ssb = map(float, written.split(",")[3:5])
    assert result.best_rule is None
    assert result.performance.loc["", "summary"][["catch_mean", "ssb_mean"]].tolist() == pytest.approx(
        [catch, ssb], rel=1e-5
    )


def test_without_reference_points_there_are_no_risks(run):
    MODEL.write()
    edit("icestools.toml", "blim = 600\n", "")
    result = icestools.hcr("inputs.csv", noise=False, target_f=[0.1, 0.3])
    assert result.best_rule is None
    assert result.risks.empty
    assert "risk3" not in result.performance

"""The tables of `icestools.mtp`, and the modules that each kind of input loads."""

import math
import subprocess
import sys

import pytest
from support import DATA, DATASETS, write

import icestools

STATISTICS = ["mean", "sd", "p05", "p25", "p50", "p75", "p95"]


@pytest.fixture
def small(tmp_path, monkeypatch):
    """The stock of small_stock.py, with 400 or 700 thousand adults in 2020."""
    monkeypatch.chdir(tmp_path)
    write("inputs.csv", "age,n,m,mat,pf,pm,stock_wt,sel_land,land_wt\n1,1000,0.2,0,0,0,1,0,1\n2,500,0.2,1,0,0,1,0.3,1")
    write("boot.txt", "1000 400\n1000 700\n")
    stock = {"fbar": (2, 2), "plus_group": False, "first_year": 2020, "mean_recruits": 1000}
    errors = {"numbers_bootstrap": "boot.txt", "recruitment": "mean", "recruit_cv": 0}
    return lambda **more: icestools.mtp("inputs.csv", years=3, simulations=2, seed=1, **stock, **errors, **more)


def test_tables_by_scenario_and_year(small):
    result = small(f_levels=[0.1, 0.5], blim=500, pstar=[0.1], pstar_f=0.5)
    adults = 1000 * math.exp(-0.2)
    catch = adults * 0.5 / 0.7 * (1 - math.exp(-0.7))
    assert result.summary.index.names == ["scenario", "year"]
    assert result.summary.loc[("0.5", 2021)].to_dict() == pytest.approx(
        {
            "recruitment": 1000,
            "ssb": adults,
            "tsb": 1000 + adults,
            "catch": catch,
            "landings": catch,
            "discards": 0,
            "f": 0.5,
        }
    )
    assert list(result.ssb.columns) == STATISTICS
    assert result.ssb.loc[("0.1", 2020), ["mean", "p05"]].tolist() == pytest.approx([550, 415])
    assert result.catch.loc[("P* = 0.1", 2021), "p50"] == pytest.approx(catch)
    assert result.f.loc["0.1", "mean"].to_dict() == pytest.approx({2020: 0.3, 2021: 0.1, 2022: 0.1})
    assert result.recruitment["p95"].tolist() == pytest.approx([1000] * 9)
    assert result.risks.loc["0.5"].to_dict() == {"p_below_blim": {2020: 0.5, 2021: 0, 2022: 0}}
    assert result.searches["value"].tolist() == pytest.approx([catch])


def test_tables_that_a_run_lacks_are_empty(small):
    result = small()
    assert result.risks.empty
    assert result.searches.empty
    assert result.missed_targets.loc["", "share"].tolist() == [0, 0, 0]


def test_the_comparison_has_the_last_and_the_worst_risk(small, run):
    flags = "--fbar 2-2 --no-plus-group --first-year 2020 --mean-recruits 1000 --recruitment mean --recruit-cv 0"
    printed = run(f"mtp inputs.csv {flags} --numbers-bootstrap boot.txt --years 3 --f-levels 0,0.3 --blim 500").stdout
    row = next(line for line in printed.splitlines() if line.startswith("0.3 "))
    # The catch is 0.236 of 550, 819 and 819 t.
    assert row.split() == ["0.3", "0.300", "193", "819", "172", "0.0", "50.0"]


def test_tables_of_an_agepro_file():
    """The figures are AGEPRO 4.25's."""
    result = icestools.mtp(DATA / "agepro/det_discards/case.inp")
    assert result.risks.loc[("", 2034), "p_above_threshold"] == 0.4
    result = icestools.mtp(DATA / "agepro/det_f_only/case.inp")
    assert result.recruitment.loc[("", 2031), ["mean", "p05"]].tolist() == pytest.approx([8391935, 8051567], rel=2e-5)


@pytest.mark.parametrize(
    ("path", "unwanted"),
    [
        ("agepro_projection/case.inp", ["icestools.simulation.medium_term", "icestools.commands.loading.population"]),
        ("haddock/index.txt", ["icestools.compat.agepro"]),
    ],
)
def test_only_the_path_that_is_taken_is_loaded(tmp_path, path, unwanted):
    command = ["icestools", "mtp", DATASETS / path, "--simulations", "20", "--workers", "1", "--out", tmp_path / "out"]
    done = subprocess.run([sys.executable, "-X", "importtime", "-m", *command], capture_output=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.decode(errors="replace").splitlines()}
    assert "icestools.simulation.simulator" in loaded
    assert loaded & {"scipy", "pandas", *unwanted} == set()

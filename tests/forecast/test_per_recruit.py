"""Per-recruit analysis against closed forms, and result files of other programs."""

import math

import pytest
from support import write

from icestools.commands.report.foreign import read_standard_run
from icestools.formats.text.file import TextFile


@pytest.fixture
def flat(run):
    """Equal weight, M = 0.2 and F at all ages: yield is F / Z, and SSB is 1 / (1 - exp(-Z))."""
    write("inputs.csv", "age,n,m,mat,pf,pm,stock_wt,sel_land,land_wt\n1,,0.2,1,0,0,1,0.5,1\n2,,0.2,1,0,0,1,0.5,1\n")
    write("pairs.csv", "year_class,ssb,recruits\n" + "".join(f"{2000 + i},100,{5 * i + 10}\n" for i in range(11)))
    return run("ypr inputs.csv --fbar 1-2 --spr 47.5,5 --stock-recruit pairs.csv")


def test_curves_and_points_have_their_closed_forms(flat):
    value = flat.figures.value
    assert value("landings", scenario="1") == pytest.approx(0.5 / 0.7, rel=1e-13)
    assert value("f", scenario="F0.1") == pytest.approx(0.2 * (math.sqrt(10) - 1), rel=1e-7)
    assert value("f", scenario="F47.5%SPR") == pytest.approx(-math.log(1 + math.expm1(-0.2) / 0.475) - 0.2, rel=1e-9)
    assert value("f", scenario="Fmed") == pytest.approx(-math.log(1 - 0.35) - 0.2, rel=1e-9)
    assert value("f", scenario="Fhigh") == pytest.approx(-math.log(1 - 0.55) - 0.2, rel=1e-9)


def test_points_that_do_not_exist_are_not_defined(flat):
    for point in ("Fmax", "F5%SPR", "Flow"):
        assert math.isnan(flat.figures.value("f", scenario=point))
        assert [point, "not", "defined"] in [line.split() for line in flat.stdout.splitlines()]


def test_published_files_give_their_own_figures(haddock, run):
    forecast = (run("report published/forecast.txt haddock.sum --format txt").folder / "report.txt").read_text(
        encoding="utf-8"
    )
    assert "2 170804 0.2000 0.1351 21044 7709 9183 37936 220475" in " ".join(forecast.split())
    assert (
        read_standard_run(TextFile.read(haddock / "published" / "ypr.txt")).figures.value("tsb", scenario="2")
        == 0.07249
    )
    assert " 137200 " in forecast


def test_the_standard_file_holds_the_results(haddock, run):
    outcome = run("ypr --multipliers 0.5,1")
    stored = read_standard_run(TextFile.read(outcome.folder / "ypr.txt")).figures
    assert stored.value("discards", scenario="2", name="Hcons") == outcome.figures.value("discards", scenario="1")

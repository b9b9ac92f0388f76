"""A last year without catches, and a maturity a little above 1."""

import numpy as np
import pytest
from forecast_stocks import AGES, stock_of

from icestools.assessment.checks import serious_findings
from icestools.commands.loading.first_year import derive_first_year
from icestools.commands.settings_file import former_years
from icestools.core.aligned import Aligned
from icestools.core.data_years import default_first_year
from icestools.errors import IcesWarning, InputError
from icestools.forecast.averaging import Averaging, from_history
from icestools.reference_points.pooling import PoolOptions, pools_from_history, usual_pool_years
from icestools.settings.inputs import FIRST_YEAR
from icestools.settings.model import Settings
from icestools.simulation.uncertainty import Uncertainty
from icestools.simulation.varying_tables import varying_tables

NONE, SOME = [np.nan, np.nan], [20, 10]
TABLES = {
    name: [row] * 3
    for name, row in {
        "n": [100, 50],
        "f": [0.2, 0.3],
        "m": [0.2, 0.2],
        "maturity": [0.5, 1],
        "pf": [0, 0],
        "pm": [0, 0],
        "stock_wt": [1, 2],
        "catch_wt": [1, 2],
        "catch_n": SOME,
    }.items()
}


def stock_with(**tables):
    return stock_of(**(TABLES | tables))


@pytest.mark.parametrize(
    ("catches", "year"), [([SOME, SOME, NONE], 2003), ([SOME, SOME, [0, 0]], 2003), ([SOME, NONE, NONE], 2002)]
)
def test_an_f_without_catches_starts_the_forecast(catches, year):
    stock = stock_with(catch_n=catches)
    with pytest.warns(IcesWarning, match=f"starts in {year}"):
        assert default_first_year(stock) == year
    assert usual_pool_years(Aligned(stock, AGES, plus_group=True)) == range(2001, year)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("tables", "year"),
    [
        ({"catch_n": [SOME, NONE, [np.nan, 3]]}, 2004),
        ({"catch_n": [SOME, SOME, [0, 0]], "f": [[0.2, 0.3], [0.2, 0.3], [0, 0]]}, 2004),
        ({"catch_n": [NONE] * 3, "landings_n": [SOME] * 3}, 2004),
        ({"catch_n": [SOME, SOME, NONE], "f": [[0.2, 0.3], [0.2, 0.3], NONE]}, 2003),
    ],
)
def test_gaps_closures_and_survivors_need_no_warning(tables, year):
    assert default_first_year(stock_with(**tables)) == year


def test_maturity_a_little_above_1_is_kept():
    stock = stock_with(maturity=[[0.5, 1.002]] * 3)
    aligned = Aligned(stock, AGES, plus_group=True)
    assert not any("maturity" in finding for finding in serious_findings(stock))
    inputs = from_history(aligned, 2004, AGES, Averaging())
    inputs.require_valid()
    assert inputs.maturity[0, 1] == pytest.approx(1.002)
    assert pools_from_history(aligned, AGES, PoolOptions()).maturity.max() == 1.002
    tables, _ = varying_tables(inputs, Uncertainty(maturity_cv=0.1))
    assert tables["maturity"].limit == pytest.approx(1.002)


def test_maturity_in_percent_is_refused():
    aligned = Aligned(stock_with(maturity=[[50, 100]] * 3), AGES, plus_group=True)
    with pytest.raises(InputError, match="percentages"):
        from_history(aligned, 2004, AGES, Averaging()).require_valid()
    with pytest.raises(InputError, match="percentages"):
        pools_from_history(aligned, AGES, PoolOptions())


@pytest.fixture
def export(tmp_path):
    """An FLR table of 2001-2012 whose last year has no catches."""
    slots = {"harvest": 0.3, "m": 0.2, "mat": 1, "stock.wt": 1, "harvest.spwn": 0, "m.spwn": 0, "catch.wt": 1}
    rows = ["slot,age,year,data"]
    for year in range(2001, 2013):
        n = 100 + 10 * (year % 5)
        catch = "NA" if year == 2012 else 0.236 * n
        cells = slots | {"stock.n": n, "catch.n": catch}
        rows += [f"{slot},{age},{year},{value}" for slot, value in cells.items() for age in (1, 2)]
        rows.append(f"catch,all,{year},{catch if year == 2012 else 2 * catch}")
    (tmp_path / "stock.csv").write_text("\n".join(rows), encoding="utf-8")


@pytest.mark.parametrize(
    ("command", "words"), [("stf", "starts in 2012"), ("eqsim --simulations 10 --seed 1", "is that of 2007-2011")]
)
def test_commands_say_it_once(run, export, command, words):
    done = run(f"{command} stock.csv --fbar 1-2")
    (warning,) = [line for line in done.stderr.splitlines() if "2012" in line]
    assert words in warning


def test_an_older_log_keeps_its_first_year():
    logged = {FIRST_YEAR.name: {"value": 2013, "from": "the years of F", "derived": True}}
    assert former_years(logged, [FIRST_YEAR], (0, 3, 0)) == {}
    settings = Settings([FIRST_YEAR], former_years(logged, [FIRST_YEAR], (0, 2, 0)))
    with pytest.warns(IcesWarning, match="A new run would start in 2003"):
        derive_first_year(stock_with(catch_n=[SOME, SOME, NONE]), settings)
    assert settings[FIRST_YEAR] == 2013

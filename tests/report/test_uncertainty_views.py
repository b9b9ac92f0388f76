"""What a reader sees of an assessment's intervals and of a forecast's uncertainty."""

import math
from dataclasses import replace
from statistics import NormalDist

import numpy as np
import pytest
from support import DATA, DATASETS

import icestools
from icestools.core.history import History
from icestools.core.intervals import with_intervals
from icestools.core.uncertainty import Interval, Uncertainty
from icestools.report import rounding, text
from icestools.report.chart import Band, Line, Whiskers

pytestmark = pytest.mark.filterwarnings("ignore::icestools.IcesWarning")

FIT = DATA / "r" / "sam_gadoid.rds"
WHO = {"stock_code": "cod.27.0", "category": 3, "contact": "me@example.org", "model_name": "SAM"}


def blocks(result):
    return {block.key: block for block in result.views.reported(result) if hasattr(block, "key")}


def notes(table):
    return " ".join(note for _, note in table.notes)


def marks(chart, title, kind):
    (panel,) = (panel for panel in chart.panels if panel.title.startswith(title))
    return {mark.label: mark for mark in panel.marks if isinstance(mark, kind)}


@pytest.fixture(scope="module")
def assessed():
    return icestools.read_stock(FIT).uncertainty.intervals


@pytest.fixture(scope="module")
def simulated(assessed):
    ssb = round(math.sqrt(assessed["ssb"].low[-1] * assessed["ssb"].high[-1]))
    points = {"blim": 0.8 * ssb, "btrigger": 0.9 * ssb, "fmsy": 0.3, "tac": ssb / 4, "advice": ssb / 4}
    return icestools.stf(FIT, simulations=400, seed=1, multipliers=[0, 1], tac_changes=[0], **points)


@pytest.mark.parametrize(
    ("share", "shown"),
    [(0, "0"), (1e-9, "<0.1"), (0.001, "0.100"), (0.0504, "5.0"), (0.1234, "12.3"), (0.997, ">99"), (1, "100")],
)
def test_a_probability_is_never_rounded_to_certainty(share, shown):
    assert rounding.probability(share).text == shown


def test_the_risk_from_a_stated_error_is_in_both_tables():
    result = icestools.stf(DATASETS / "haddock", ssb_sd=0.2, multipliers=[1])
    for table, ssb_column in ((blocks(result)["catch_scenarios"], -5), (blocks(result)["options"], -2)):
        for row in table.cell_rows:
            assert row[-1].value == pytest.approx(100 * NormalDist().cdf(math.log(1e5 / row[ssb_column].value) / 0.2))
        assert "SSB in 2000 is below Blim (100000 t), from a log s.d. of SSB of 0.2" in notes(table)
        assert "median" not in notes(table)
    assert result.options.loc["1", "p_below_blim"] == result.risks.loc[("1", 2000), "p_below_blim"] > 0
    assert (result.statistics.empty, result.advice_catch_se) == (True, None)


def test_a_plain_forecast_says_nothing_of_them():
    result = icestools.stf(DATASETS / "haddock", multipliers=[1])
    shown = text.as_text("", "", result.views.printed(result))
    assert not any(word in shown for word in ("prob.", "median", "Monte Carlo"))
    assert result.risks.empty
    assert not marks(blocks(result)["standard_graphs"], "Spawning", Band)


def test_the_tables_of_a_simulated_forecast(simulated):
    shown = blocks(simulated)
    for key in ("interim", "options", "advice_assumptions", "catch_scenarios"):
        assert "medians of 400 simulations" in notes(shown[key])
    assert "not quite the medians" in notes(shown["by_age"])
    table = shown["catch_scenarios"]
    assert f"advised catch: {simulated.advice_catch_se:.0f} t" in notes(table)
    assert next(row[-1].text for row in table.cell_rows if row[0].text.endswith("= Blim")) == "50"
    assert text.layout(table).width <= 120
    recruits = [row[2].text for row in shown["advice_assumptions"].cell_rows if row[0].text.startswith("Recruit")]
    assert recruits[0] == "The fit's estimate; median of the draws; thousands"
    assert recruits[1].startswith("Resampled from")


def test_only_a_table_that_is_too_wide_is_set_closer(simulated):
    table = blocks(simulated)["catch_scenarios"]
    for heading, saved in (("Basis", 0), ("Basis" * 20, 3)):
        narrow = replace(table, headings=[heading, *table.headings[1:4]], rows=[table.cell_rows[0][:4]])
        assert text.layout(replace(narrow, may_be_tight=False)).width - text.layout(narrow).width == saved


def test_the_statistics_as_frames(simulated):
    ssb = simulated.statistics.loc["ssb"]
    assert ssb["p50"].to_dict() == simulated.summary["ssb"].to_dict()
    assert (ssb["p2.5"] < ssb["p97.5"]).all()
    assert simulated.advice["p_below_blim"].between(0, 1).all()


def test_the_graphs_carry_the_advice_into_the_forecast(simulated, assessed):
    chart, year = blocks(simulated)["standard_graphs"], simulated.advice_year
    advised = simulated.advice.index[0]
    bands, fan = marks(chart, "Fishing", Band), marks(chart, "Fishing", Line)["Forecast: median"]
    past = bands["95% interval"]
    assert past.high == pytest.approx(assessed["f"].high[: len(past.x)])
    assert (fan.x[0], fan.x[-1]) == (past.x[-1], year)
    assert fan.y[-1] == pytest.approx(simulated.advice.loc[advised, "f"])
    assert bands["Forecast: 95%"].low[-1] == simulated.statistics.loc[("f", advised, year), "p2.5"]
    assert marks(chart, "Spawning", Line)["Forecast: median"].x[-1] == year + 1
    assert marks(chart, "Recruitment", Whiskers).keys() == {"95% interval"}
    assert "Forecast: 50%" in marks(chart, "Catches", Band)


def test_a_forecast_of_one_year_without_advice_is_drawn():
    result = icestools.stf(FIT, simulations=50, seed=1, multipliers=[1], years=2)
    chart = blocks(result)["standard_graphs"]
    assert "status quo" in chart.caption
    assert marks(chart, "Catches", Whiskers)
    (figure,) = result.plot("standard_graphs")
    assert len(figure.axes) == 4


def test_other_reports_and_the_upload_have_the_intervals(simulated, assessed):
    summary = blocks(icestools.ypr(FIT))["summary"]
    assert summary.headings[2:7] == ["Low", "High", "SSB", "Low", "High"]
    assert summary.cell_rows[0][5].value == pytest.approx(assessed["ssb"].low[0])

    alone = icestools.sag(FIT, **WHO).summary
    assert alone["ssb_high"].tolist() == pytest.approx(assessed["ssb"].high)
    year = alone.index[-1]
    assert alone.loc[year, ["tsb", "catch", "f", "f_low"]].isna().all()
    with_forecast = icestools.sag(FIT, simulated, **WHO).summary
    assert with_forecast.loc[year, "ssb_low"] == simulated.statistics.loc[("ssb", "1", year), "p2.5"]
    # A forecast that takes the fit's figure as it is leaves its interval alone.
    plain = icestools.sag(FIT, icestools.stf(FIT, noise=False, multipliers=[1]), **WHO).summary
    assert plain.loc[year, "recruitment_low"] == alone.loc[year, "recruitment_low"]


def test_an_interval_is_laid_by_year_and_only_around_its_series():
    history = History("", range(2000, 2003), 1, None, {"ssb": np.array([5.0, 6, 7]), "tsb": np.array([5.0, 6, 70])})
    interval = Interval(years=range(2001, 2004), low=np.array([1.0, 2, 3]), high=np.full(3, 9.0), log_se=np.ones(3))
    found = with_intervals(history, Uncertainty(estimates=None, intervals={"ssb": interval, "tsb": interval})).intervals
    assert list(found) == ["ssb"]
    np.testing.assert_equal(found["ssb"].low, [np.nan, 1, 2])

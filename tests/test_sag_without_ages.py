"""Runs of `production` and `dls` from DataFrames, and as inputs of `sag` and `report`."""

from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from mutations import fuzz
from support import read, write

import icestools

pytestmark = pytest.mark.filterwarnings("ignore::icestools.IcesWarning")

WHO = {"stock_code": "xxx.27.0", "category": 3, "contact": "me@example.org"}
YEARS = list(range(2018, 2024))
STOCK = pd.DataFrame(
    {
        "year": [*YEARS, 2024],
        "index": [2, 4, 3, 5, 4, 5, np.nan],
        "landings": [80, 90, 100, 110, 90, 80, np.nan],
        "discards": [20, 10, 20, 40, 10, 20, np.nan],
        "advice": [np.nan] * 6 + [100],
    }
)
LENGTHS = pd.DataFrame({"year": [2022, 2022, 2023, 2023], "length": [20, 30, 20, 30], "numbers": [10, 10, 30, 10]})
# Lmean is 25 and 22.5. The advice is 100 x 4.5 / 4 x 22.5 / 25 x 0.95.
RFB = {"rule": "rfb", "lc": 20, "lref": 25, "k": 0.1, "trigger_years": "2018-2023"}
ADVICE = 96.1875


def schaefer_data(r=0.4, k=1000.0):
    """A stock that is fished down and recovers, seen with errors of 1%."""
    catch = [50, 100, 150, 200, 200, 150, 100, 50, 30, 30, 30, 50, 70, 90]
    biomass = [k]
    for caught in catch[:-1]:
        biomass.append(biomass[-1] + r * biomass[-1] * (1 - biomass[-1] / k) - caught)
    cpue = np.array(biomass) / 100 * np.resize([1.01, 0.99], len(catch))
    return pd.DataFrame({"year": range(2010, 2024), "catch": catch, "cpue": cpue}), np.array(biomass)


CATCHES, BIOMASS = schaefer_data()
QUICK = {"bootstraps": 0, "retro": 0}


@pytest.fixture(scope="module")
def fit():
    return icestools.production(CATCHES, bootstraps=40, seed=1, retro=2)


def upload_of(result, **keywords):
    upload = icestools.sag(result, **{**WHO, **keywords})
    root = ElementTree.fromstring(upload.xml)
    years = {int(row.findtext("Year")): {each.tag: float(each.text) for each in row} for row in root.iter("Fish_Data")}
    return upload, {each.tag: each.text for each in root}, years


def dated(frame):
    return frame.assign(year=pd.to_datetime(frame["year"].astype(str)))


BY_YEAR = {
    "column": lambda frame: frame,
    "index": lambda frame: frame.set_index("year"),
    "unnamed index": lambda frame: frame.set_index("year").rename_axis(index=None),
    "dates": dated,
    "index of dates": lambda frame: dated(frame).set_index("year").rename_axis(index=None),
    "newest first, nullable": lambda frame: frame[::-1].convert_dtypes(),
}
WIDE = LENGTHS.pivot(index="length", columns="year", values="numbers")
BY_LENGTH = {
    "long": LENGTHS,
    "year as index": LENGTHS.set_index("year").rename_axis(index=None),
    "grouped": LENGTHS.groupby(["year", "length"])["numbers"].sum(),
    "wide": WIDE,
    "wide with a column": WIDE.reset_index(),
    "wide without names": WIDE.rename_axis(index=None, columns=None),
    "pivot": LENGTHS.pivot(index="length", columns="year"),
    "years down": WIDE.T,
}


@pytest.mark.parametrize("form", BY_YEAR)
def test_frames_by_year(form, fit):
    shaped = BY_YEAR[form]
    catches, survey = shaped(STOCK.drop(columns="index")), shaped(STOCK[["year", "index"]])
    advice = icestools.dls(catches, index_file=survey, lengths=LENGTHS, **RFB)
    assert advice.figures.value("catch", year=2025) == pytest.approx(ADVICE)
    assert icestools.production(shaped(CATCHES), **QUICK).figures.value("k") == pytest.approx(fit.figures.value("k"))


@pytest.mark.parametrize("form", BY_LENGTH)
def test_frames_of_lengths(form):
    advice = icestools.dls(STOCK, lengths=BY_LENGTH[form], **RFB)
    assert advice.figures.array("lmean", year=[2022, 2023]).tolist() == [25, 22.5]


def test_runs_on_frames_are_rerun_and_reported_with_others(run, haddock):
    survey = pd.Series([2, 4, 3, 5, 4, 5], index=YEARS)
    icestools.dls(STOCK.drop(columns="index"), index_file=survey, lengths=WIDE, out="advice", **RFB)
    icestools.production(CATCHES.set_index("year"), out="fit", **QUICK)
    assert run("rerun advice/dls.log", out="again").figures.value("catch", year=2025) == pytest.approx(ADVICE)
    assert run("rerun fit/production.log", out="refit").figures.value("k") == pytest.approx(1000, rel=0.02)
    run("check index.txt", out="checked")
    assert run("report fit advice checked --format md", out="all").status == 0
    assert all(title in read("all/report.md") for title in ("Schaefer", "Category 3 advice", "Check of input files"))


def test_production_gives_relative_values_without_a_unit(fit):
    upload, heading, years = upload_of(fit, category=2, catch_unit="kt", blim=0.3)
    assert not upload.warnings
    assert "StockSizeUnits" not in heading
    wanted = {"StockSizeDescription": "B/Bmsy", "FishingPressureDescription": "F/Fmsy", "FMSY": "1", "Blim": "0.3"}
    wanted |= {"ConfidenceIntervalDefinition": "90%", "AssessmentYear": "2024", "ModelType": "B"}
    assert wanted.items() <= heading.items()
    row = years[2015]
    assert row["Catches"] == 150_000
    assert row["StockSize"] == pytest.approx(BIOMASS[5] / 500, rel=0.02)
    assert row["FishingPressure"] == pytest.approx(150 / BIOMASS[5] / 0.2, rel=0.02)
    assert row["Low_StockSize"] == pytest.approx(fit.figures.value("b_over_bmsy", year=2015, statistic="p05"))
    assert set(years[2024]) == {"Year", "Low_StockSize", "StockSize", "High_StockSize"}
    rho = float(upload.elements.loc["SSBrho", "text"])
    assert rho == pytest.approx(fit.figures.value("b_over_bmsy", statistic="mohn_rho"))
    assert {"stock_size", "stock_size_low", "fishing_pressure"} <= set(upload.summary)
    assert not upload.figures.has("ssb")


def test_limits_of_95_percent_are_taken_if_the_run_has_them():
    wide = icestools.production(CATCHES, bootstraps=40, seed=1, retro=0, percentiles=[2.5, 97.5])
    _, heading, years = upload_of(wide)
    assert heading["ConfidenceIntervalDefinition"] == "95%"
    assert years[2015]["High_StockSize"] > wide.figures.value("b_over_bmsy", year=2015, statistic="p95")


def test_an_unstated_unit_and_absolute_points_get_warnings(fit):
    upload, heading, _ = upload_of(fit, btrigger=250, fmsy=0.2)
    assert "up to 200, are written as tonnes" in upload.warnings[0]
    assert "The btrigger and fmsy of the settings are not used" in upload.warnings[1]
    assert (heading["FMSY"], heading.get("MSYBtrigger")) == ("1", None)


def test_a_fit_at_a_bound_gets_a_warning():
    rising = icestools.production(CATCHES.assign(cpue=np.linspace(1, 2, 14), catch=50), **QUICK)
    assert "ended at a bound" in upload_of(rising, catch_unit="t")[0].warnings[0]


@pytest.mark.parametrize(
    ("data", "keywords", "message"),
    [
        (CATCHES.assign(year=range(1, 15)).rename(columns={"year": "week"}), {}, r"calendar year, found one by week"),
        (CATCHES.assign(year=range(1, 15)), {}, r"calendar year, found one by year \(1-14\)"),
        (CATCHES, {"model": "constant_recruitment", "m": 0.2}, "found the depletion model"),
        (CATCHES.assign(weight=2), {}, "turned into numbers"),
    ],
)
def test_production_runs_that_do_not_fit_are_refused(data, keywords, message):
    result = icestools.production(data, **QUICK, **keywords)
    with pytest.raises(icestools.InputError, match=message):
        upload_of(result)


def test_rfb_gives_the_index_the_catches_and_the_length_proxy():
    upload, heading, years = upload_of(icestools.dls(STOCK, lengths=LENGTHS, **RFB))
    assert not upload.warnings
    assert "StockSizeUnits" not in heading
    wanted = {"StockSizeDescription": "Biomass Index", "MSYBtrigger": "2.8", "FMSY": "1", "AssessmentYear": "2024"}
    assert wanted.items() <= heading.items()
    assert list(years) == YEARS
    assert years[2023] == pytest.approx(
        {"Year": 2023, "StockSize": 5, "Catches": 100, "Landings": 80, "Discards": 20, "FishingPressure": 25 / 22.5}
    )


def test_chr_gives_the_harvest_rate_and_2over3_no_fishing_pressure():
    _, heading, years = upload_of(icestools.dls(STOCK, rule="chr", harvest_rate=28, itrigger=3))
    assert (heading["FishingPressureDescription"], heading["FMSY"]) == ("Relative harvest rate", "28")
    assert years[2021]["FishingPressure"] == 30
    upload, heading, _ = upload_of(icestools.dls(STOCK, rule="2over3"), blim=1)
    assert not {"FishingPressureDescription", "FMSY", "MSYBtrigger", "Blim"} & set(heading)
    assert "The blim of the settings are not used" in upload.warnings[0]


def test_a_relative_run_takes_no_forecast_and_dls_no_other_unit(run, use):
    advice = icestools.dls(STOCK, rule="2over3")
    with pytest.raises(icestools.InputError, match="catch_unit: expected t"):
        upload_of(advice, catch_unit="kt")
    use("haddock")
    forecast = icestools.stf("index.txt", multipliers=[1])
    with pytest.raises(icestools.InputError, match="expected no forecast beside"):
        icestools.sag(advice, forecast, **WHO)


def test_the_views_of_a_relative_upload_speak_of_no_ssb(run, fit):
    icestools.sag(fit, out="upload", report="md", catch_unit="t", **WHO)
    (report,) = Path("upload").glob("*.md")
    text = read(report)
    assert "90% interval" in text
    assert "SSB " not in text


@pytest.mark.parametrize(
    "command", ["production catches.csv --bootstraps 0 --retro 0", "dls stock.csv --rule rfb --lengths lengths.csv"]
)
def test_fuzz_commands(run, command):
    for name, frame in {"catches": CATCHES, "stock": STOCK, "lengths": LENGTHS}.items():
        frame.to_csv(f"{name}.csv", index=False, na_rep="NA")
    write("icestools.toml", '[dls]\nlc = 20\nlref = 25\nk = 0.1\ntrigger_years = "2018-2023"\n')
    fuzz(run, command, [word for word in command.split() if word.endswith(".csv")], 8, gaps_show=True)

"""The draft advice sheet: what it says, and in which order."""

import io
import math
from dataclasses import replace

import docx
import pytest
from support import DATASETS

import icestools
from icestools.commands.advise.sheet import Steps, advice_sentence, advice_sheet, sheet_files
from icestools.reference_points.status import position
from icestools.report.table import Subheading
from icestools.runs.stored import StoredRun

pytestmark = pytest.mark.filterwarnings("ignore::icestools.errors.IcesWarning")

HEADINGS = [
    "Stock development over time",
    "Stock and exploitation status",
    "Catch scenarios",
    "Reference points",
    "Summary of the assessment",
    "Basis of the advice",
    "Warnings",
    "Sources",
]
HADDOCK = DATASETS / "haddock" / "index.txt"
FLATFISH = DATASETS / "index_and_lengths" / "stock.csv"


@pytest.fixture(scope="module")
def forecast():
    return icestools.stf(HADDOCK, name="Had <b>&dock")


def block(sheet, key):
    items = [item for section in sheet.sections for item in section.items]
    return next(item.block for item in items if getattr(item.block, "key", "") == key)


def texts(table):
    return {row[0].text: [cell.text for cell in row[1:]] for row in table.rows if not isinstance(row, Subheading)}


def step(command, like, *warnings):
    return StoredRun(command, f"{command}-1", like.figures, {}, warnings)


@pytest.mark.parametrize(
    ("value", "expected"),
    [(0.31, "above"), (0.29, "below"), (0.1 + 0.2, "at"), (0.30001, "above"), (math.nan, "unknown")],
)
def test_position_against_a_point(value, expected):
    assert position(value, 0.3) == expected


def test_the_sentence_has_the_figures_of_the_advised_row(forecast):
    row = forecast.advice.loc["MSY approach"]
    assert advice_sentence(Steps(advice=forecast)) == (
        f"When the MSY approach is applied (FMSY), catches in 1999 should be no more than {row.catch:.0f} tonnes, "
        f"with projected landings of {row.landings:.0f} tonnes and discards of {row.discards:.0f} tonnes."
    )


def test_zero_catch_is_said_with_its_reason():
    sentence = advice_sentence(Steps(advice=icestools.stf(HADDOCK, blim=9e5, bpa=1e6, btrigger=1e6)))
    assert sentence.startswith(
        "When the MSY approach is applied, there should be zero catch in 1999. SSB is below Blim"
    )


def test_a_target_out_of_reach_is_said_with_the_advice():
    assert "TARGET NOT REACHED" in advice_sentence(Steps(advice=icestools.stf(HADDOCK, interim="catch=9000000")))


@pytest.mark.parametrize(("mark", "words"), [("unconverged", "NOT CONVERGED"), ("at_bound", "AT A BOUND")])
def test_a_doubtful_fit_is_said_with_the_advice_and_listed_once(haddock, mark, words):
    settings = haddock / "icestools.toml"
    settings.write_text(settings.read_text("utf-8").replace("[stock]", f'[stock]\n{mark} = "sam-1"'), "utf-8")
    marked = icestools.stf(haddock / "index.txt")
    assert words in advice_sentence(Steps(advice=marked))
    sheet = advice_sheet(Steps(assessment=step("sam", marked, "Its own words."), advice=marked))
    assert [caution.partition(":")[0] for caution in sheet.cautions] == [words]
    assert sheet.sections[-2].items[0].block.items == ["sam: Its own words."]


def test_the_sheet_says_what_the_forecast_assumed(forecast):
    basis = advice_sheet(Steps(advice=forecast)).sections[-3].items[0].block.items
    assert any(line.startswith("Weights: mean of 1995-1997") for line in basis)


def test_a_warning_of_several_steps_is_listed_once(forecast):
    steps = Steps(check=step("check", forecast, "Odd.", "Other."), advice=replace(forecast, warnings=("Odd.",)))
    sheet = advice_sheet(steps)
    assert sheet.sections[-2].items[0].block.items == ["check, stf: Odd.", "check: Other."]
    assert "2 warnings" in sheet.pointer
    assert not advice_sheet(Steps(advice=forecast)).pointer


def test_status_has_f_up_to_the_last_catches_and_ssb_a_year_further(forecast):
    sheet = advice_sheet(Steps(advice=forecast))
    status, summary = block(sheet, "status"), texts(block(sheet, "summary"))
    values, msy, _, limit = ([cell.text.strip() for cell in row] for row in status.rows)
    assert status.headings == ["", "1995", "1996", "1997", "", "1996", "1997", "1998"]
    ssb = f"{forecast.summary.ssb['MSY approach', 1998]:.0f}"
    assert values == ["F ages 2-6", "0.690", "0.793", "0.630", "SSB (tonnes)", "192700", "210900", ssb]
    assert summary["1998"][1] == ssb
    assert msy == ["FMSY (0.3)", *["Above"] * 3, "MSY Btrigger (140000 t)", *["Above"] * 3]
    assert limit == ["Flim (1)", *["Below"] * 3, "Blim (100000 t)", *["Above"] * 3]


def test_the_status_of_an_autumn_spawner_ends_with_its_last_spawning():
    sheet = advice_sheet(Steps(advice=icestools.stf(HADDOCK, pf=0.67, pm=0.67)))
    assert block(sheet, "status").headings[-3:] == ["1995", "1996", "1997"]


def test_both_files_have_the_order_of_ices_advice_and_are_marked_as_drafts(forecast):
    files = sheet_files(Steps(advice=forecast))
    word, page = docx.Document(io.BytesIO(files["advice.docx"])), files["advice.html"].decode()
    headings = [paragraph.text for paragraph in word.paragraphs if paragraph.style.name == "Heading 1"]
    assert headings == ["Advice on fishing opportunities", *HEADINGS]
    places = [page.index(f"<h2>{heading}</h2>") for heading in headings]
    assert places == sorted(places)
    assert [section.header.paragraphs[0].text for section in word.sections] == ["DRAFT - not an ICES product"]
    assert word.paragraphs[0].text == "Draft advice: Had <b>&dock"
    assert "Had &lt;b&gt;&amp;dock" in page and "<b>" not in page
    for text in ("DRAFT - not an ICES product.", advice_sentence(Steps(advice=forecast)), forecast.run_id):
        assert text in page
        assert any(text in paragraph.text for paragraph in word.paragraphs)


def test_why_the_advice_changed_follows_the_catch_scenarios(forecast):
    sheet = advice_sheet(Steps(advice=icestools.stf(HADDOCK, name="Had <b>&dock", previous=forecast)))
    assert [section.heading for section in sheet.sections] == [*HEADINGS[:3], "Why the advice changed", *HEADINGS[3:]]
    labels = [item.label for item in sheet.sections[3].items]
    assert labels == ["Table 4", "Figure 2", "Table 5", "Table 6", "Figure 3"]


def test_a_category_3_sheet():
    result = icestools.dls(FLATFISH)
    sheet = advice_sheet(Steps(advice=result))
    assert [section.heading for section in sheet.sections] == HEADINGS
    assert f"no more than {result.catch:.0f} tonnes in each of the years 2025 and 2026" in sheet.advice
    rows = texts(block(sheet, "status"))
    pressure = 1 / result.summary.length_ratio.dropna().iloc[-3:]
    assert rows["FMSY proxy (1.00)"][:3] == ["Above" if f > 1 else "Below" for f in pressure]
    assert list(texts(block(sheet, "reference_points"))) == ["Itrigger", "Lref", "Lc"]


def test_by_catch_is_in_the_summary_although_the_upload_has_none(forecast):
    summary = block(advice_sheet(Steps(advice=forecast)), "summary")
    assert texts(summary)["1963"][summary.headings.index("By-catch") - 1] == "13800"

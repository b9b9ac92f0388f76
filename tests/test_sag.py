"""The upload file of the Stock Assessment Graphs."""

import json
import math
import shutil
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import DATA, DATASETS, edit, read, write

import icestools
from icestools.formats import sag

pytestmark = pytest.mark.filterwarnings("ignore::icestools.IcesWarning")

WHO = "--stock-code cod.27.0 --category 1 --contact me@example.org"
GIVEN = "--model-name XSA --retro peels=3,f=0.1,ssb=-0.2,recruitment=0.3"


def root_of(outcome):
    assert outcome.status == 0, outcome.stderr
    (path,) = outcome.folder.glob("*.xml")
    return ElementTree.parse(path).getroot()


def children(element):
    return {child.tag: child.text for child in element}


def years_of(root):
    return {int(row.findtext("Year")): children(row) for row in root.iter("Fish_Data")}


def retro_of(root):
    return children(root.find("Assessment_retro-bias"))


def refusal(outcome):
    assert outcome.status in (1, 2)
    assert not outcome.folder.exists()
    return outcome.stderr


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    """An assessment of the simulated cod, its forecast, and those of another setting."""
    folder = tmp_path_factory.mktemp("runs")
    cod = DATASETS / "simulated_cod"
    icestools.xsa(cod, retro=2, out=folder / "a")
    icestools.stf(folder / "a", multipliers=[1], fmsy=0.3, out=folder / "f")
    icestools.xsa(cod, retro=0, fse=0.1, out=folder / "other")
    icestools.refpts(folder / "a", stock_type=2, simulations=5, seed=1, workers=1, out=folder / "p")
    return folder


@pytest.fixture
def runs(made, tmp_path):
    shutil.copytree(made, tmp_path, dirs_exist_ok=True)


def change_description(folder, **changes):
    stored = json.loads(read(f"{folder}/run.json"))
    stored["about"] = {key: value for key, value in (stored["about"] | changes).items() if value is not None}
    write(f"{folder}/run.json", json.dumps(stored))


def description(folder):
    return json.loads(read(f"{folder}/run.json"))["about"]


def test_every_element_is_as_r_wrote_it(use, run):
    use("sag")
    outcome = run("sag stock.rds")
    found, expected = list(root_of(outcome).iter()), list(ElementTree.parse(DATA / "sag/expected.xml").iter())
    assert [(each.tag, each.text, each.attrib) for each in found] == [
        (each.tag, each.text, each.attrib) for each in expected
    ]
    assert read(outcome.folder / "xxx.27.0_2031.xml").splitlines()[:3] == read("expected.xml").splitlines()[:3]
    assert outcome.stderr.count("Warning") == outcome.stderr.count("Flim") == 1


def test_an_assessment_with_its_forecast(runs, run):
    outcome = run(f"sag f a {WHO}")
    root = root_of(outcome)
    assert "Warning" not in outcome.stderr
    assert [root.findtext(tag) for tag in ("AssessmentYear", "ModelName", "FMSY")] == ["2021", "XSA", "0.3"]
    assert root.find("ConfidenceIntervalDefinition") is None
    years, forecast = years_of(root), run("rerun f").figures
    # FLXSA's figure.
    assert float(years[2020]["FishingPressure"]) == pytest.approx(0.40048455, rel=1e-6)
    assert list(years[2021]) == ["Year", "Recruitment", "StockSize"]
    assert float(years[2021]["StockSize"]) == pytest.approx(forecast.value("ssb", scenario=1, year=2021))
    retro = retro_of(root)
    assert [retro[tag] for tag in ("TerminalYear", "RetroAssessment", "SSBrhoYear")] == ["2020", "2", "N"]
    assert f"ssb,mohn_rho,{retro['SSBrho'][:8]}" in read("a/results.csv")
    assert "The figures agree" in run(f"rerun {outcome.folder.name}").stdout


def test_a_forecast_alone_brings_its_history(runs, run):
    assert list(years_of(root_of(run(f"sag f {WHO} {GIVEN}")))) == list(range(1985, 2022))


def test_a_forecast_from_a_year_with_preliminary_catches(runs, run):
    run("stf a --first-year 2020 --multipliers 1", out="early")
    root = root_of(run(f"sag a early {WHO}"))
    years = years_of(root)
    assert (root.findtext("AssessmentYear"), "Catches" in years[2020], max(years)) == ("2020", True, 2021)


def test_two_interim_years_each_get_a_row(runs, run):
    run("stf a --years 4 --multipliers 1", out="long")
    root = root_of(run(f"sag a long {WHO}"))
    assert (root.findtext("AssessmentYear"), list(years_of(root))[-3:]) == ("2022", [2020, 2021, 2022])


def test_a_given_retro_wins_and_comments_alone_are_added(runs, run):
    assert retro_of(root_of(run(f"sag a {WHO} {GIVEN},ssb_in_interim=true"))) == {
        **{"TerminalYear": "2020", "RetroAssessment": "3", "Fbarrho": "0.1", "SSBrhoYear": "Y", "SSBrho": "-0.2"},
        **{"RecruitmentrhoYear": "N", "Recruitmentrho": "0.3"},
    }
    retro = retro_of(root_of(run(f"sag a {WHO} --retro 'comments=Fine, so far'")))
    assert (retro["RetroAssessment"], retro["Comments"]) == ("2", "Fine, so far")


def test_only_categories_1_and_2_need_a_retro(runs, run):
    assert "retro" in refusal(run(f"sag other {WHO} --category 2.11"))
    assert root_of(run(f"sag other {WHO} --category 3")).find("Assessment_retro-bias") is None


def test_the_points_of_refpts_win_over_the_file_and_a_flag_over_them(runs, run):
    edit("a/icestools.toml", "[stock]", "[stock]\nblim = 123456")
    outcome = run(f"sag a p {WHO} --fpa 0.77 --bmgt 400000 --fmgt 0.25")
    root = root_of(outcome)
    assert f"blim = {root.findtext('Blim')}\n" in read("p/stock.toml")
    assert f"fmsy_lower = {root.findtext('FMGT_lower')}\n" in read("p/stock.toml")
    assert [root.findtext(tag) for tag in ("Fpa", "BMGT", "FMGT")] == ["0.77", "400000", "0.25"]
    assert "The blim of p replace" in outcome.stderr
    assert "another assessment" not in outcome.stderr
    assert "The figures agree" in run(f"rerun {outcome.folder.name}").stdout


@pytest.mark.parametrize(
    ("arguments", "warning"),
    [
        (f"other p {GIVEN}", "rest on another assessment"),
        ("a f --fmsy 0.25", "made with another fmsy"),
        ("a --assessment-year 2020", "left over from another year"),
        ("a --retro peels=5,f=0.1,ssb=8,recruitment=0.2", "rho of ssb is above 100%"),
        ("a --bmgt 400", "bmgt (400)"),
        ("a --n a/n.txt", "--n had no effect"),
    ],
)
def test_warnings(runs, run, arguments, warning):
    outcome = run(f"sag {arguments} {WHO}")
    assert (outcome.status, warning in outcome.stderr) == (0, True), outcome.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (f"other f {GIVEN}", "another stock or assessment"),
        ("a other", "Expected one assessment"),
        ("p", "expected an assessment among the inputs"),
        ("a --assessment-year 2019", "expected 2020"),
        ("a f --assessment-year 2022", "expected 2021"),
        ("a --retro ssb=0.1", "found no peels, f and recruitment"),
        ("a --retro peel=5", "peels"),
        ("a --retro peels=5,f=-12,ssb=0,recruitment=0", "f must be a number from -1"),
        ("a/index.txt", "Expected model_name"),
        (f"a/index.txt {GIVEN} --fbar 3-5", "fbar: expected 3-6"),
        ("f/inputs.csv", "the history of an assessed stock"),
        ("a --contact me", "an e-mail address"),
        *(
            (f"a --stock-code '{code}'", "expected a code like")
            for code in ("../x", "a/b", "a\\b", "C:x", "..", "", "nul.27", "cod\n")
        ),
    ],
)
def test_refusals(runs, run, arguments, message):
    first, _, flags = arguments.partition(" --")
    assert message in refusal(run(f"sag {first} {WHO} {'--' + flags if flags else ''}"))


def test_runs_that_do_not_belong_together(runs, run):
    run(f"stf '{(DATASETS / 'haddock').as_posix()}' --multipliers 1", out="haddock")
    assert "joins the years of a (1985-2020)" in refusal(run(f"sag a haddock {WHO}"))
    run("stf f --multipliers 1", out="same")
    same = run(f"sag a same {WHO}")
    assert (same.status, "Warning" in same.stderr) == (0, False)
    assert "have another SSB than other" in run(f"sag other same {WHO} {GIVEN}").stderr
    run("stf f --multipliers 1 --name Sole", out="sole")
    assert "found one on 'Sole'" in refusal(run(f"sag a sole {WHO}"))
    run("prepare a", out="inputs")
    assert "found one of prepare" in refusal(run(f"sag inputs {WHO}"))

    history = description("p")["history"]
    change_description("p", fbar="2-6")
    assert "for ages 2-6" in refusal(run(f"sag a p {WHO}"))
    history["series"]["ssb"] = [3 * ssb for ssb in history["series"]["ssb"]]
    change_description("p", history=history)
    assert "another stock" in refusal(run(f"sag a p {WHO}"))
    change_description("f", years=None)
    assert "damaged" in refusal(run(f"sag a f {WHO}"))


def test_a_run_of_any_command_feeds_it(run):
    """As a production model would: no ages, relative figures, and intervals."""
    rows = ["2019,ssb,,1.5", "2019,ssb,low,1", "2019,ssb,high,2", "2019,catch,,0.00001", "2019,f,,0.7", "2020,ssb,,1.6"]
    rows += [",ssb,mohn_rho,0.1", ",f,mohn_rho,-0.1"]
    terms = {"stock_size": "B/Bmsy", "stock_size_units": "", "fishing_pressure": "F/Fmsy", "model_name": "SPiCT"}
    about = {"title": "Production: Ling", "sag": terms, "peels": ["peel 1"]}
    Path("r").mkdir()
    write("r/results.csv", "run_id,year,quantity,statistic,value\n" + "".join(f"id,{row}\n" for row in rows))
    write("r/run.json", json.dumps({"run_id": "id", "format": 1, "command": "new", "warnings": [], "about": about}))
    root = root_of(run(f"sag r {WHO} --model-type P --purpose bench --component North --report txt"))
    assert list(years_of(root)[2019].items())[1:] == [
        *(("Low_StockSize", "1"), ("StockSize", "1.5"), ("High_StockSize", "2")),
        *(("Catches", "0.00001"), ("FishingPressure", "0.7")),
    ]
    tags = ("StockSizeDescription", "ConfidenceIntervalDefinition", "ModelType", "Purpose", "AssessmentComponent")
    assert [root.findtext(tag) for tag in tags] == ["B/Bmsy", "95%", "P", "Bench", "North"]
    assert not {"Fage", "RecruitmentAge", "StockSizeUnits"} & children(root).keys()
    assert retro_of(root) == {
        **{"TerminalYear": "2019", "RetroAssessment": "1", "Fbarrho": "-0.1", "SSBrhoYear": "Y", "SSBrho": "0.1"}
    }


def test_an_assessment_without_catches_is_warned_of(runs, run):
    write("a/results.csv", "".join(line for line in read("a/results.csv").splitlines(True) if ",catch," not in line))
    assert "a has no catches" in run(f"sag a {WHO}").stderr


def test_results_in_python(made):
    forecast = icestools.stf(made / "a", multipliers=[1])
    upload = icestools.sag(made / "a", forecast, stock_code="cod.27.0", category=1, contact="me@example.org")
    assert upload.file_name == "cod.27.0_2021.xml"
    assert upload.summary.loc[2021, "ssb"] == forecast.summary.loc[("1", 2021), "ssb"]
    assert upload.elements.loc["Fage", "text"] == ElementTree.fromstring(upload.xml).findtext("Fage") == "3-6"


def written(comments="", ssb=1.0):
    heading = sag.Heading(
        **{"stock_code": "a", "assessment_year": 2, "component": comments, "category": 1, "points": {}, "fbar": ""},
        **{"recruit_age": None, "contact": "", "has_intervals": False, "purpose": "", "terms": sag.Terms()},
    )
    text = sag.write_upload(heading, years=range(1, 2), series={"ssb": np.array([ssb])}, intervals={}, retro=None)
    return ElementTree.fromstring(text.encode("utf-8"))


@given(st.text(st.sampled_from("<>&;]\"'#x\r\n\t\x00\x07\x1b\x85\ud800\uffffø鱈"), max_size=12))
def test_text_stays_text(text):
    kept = "".join(char for char in text if char not in "\x00\x07\x1b\ud800\uffff")
    assert written(f"a{text}b").findtext("AssessmentComponent") == f"a{kept}b"


@given(st.floats(1e-30, 1e30))
def test_a_number_has_no_exponent(number):
    text = written(ssb=number).findtext("Fish_Data/StockSize")
    assert set(text) <= set("0123456789.")
    assert math.isclose(float(text), number, rel_tol=1e-9)


def test_a_later_input_that_did_not_converge_is_warned_of(runs, run):
    edit("f/icestools.toml", "[stock]", '[stock]\nunconverged = "a run"')
    assert "did not converge" in run(f"sag a f {WHO}").stderr


def test_f_points_of_a_forecast_on_other_ages_are_refused(runs, run):
    icestools.stf("a", multipliers=[1], fbar="3-4", fmsy=0.2, out="young")
    assert "expected fmsy for Fbar over ages 3-6, as in a, found it for ages 3-4" in refusal(run(f"sag a young {WHO}"))
    assert "found it for ages 3-4" in refusal(run(f"sag young a {WHO}"))
    assert root_of(run(f"sag a young {WHO} --fmsy 0.3")).findtext("FMSY") == "0.3"


def test_it_says_that_the_forecast_was_corrected(runs, run):
    icestools.stf("a", multipliers=[1], mohn_rho=0.25, out="corrected")
    assert "divided by 1 + Mohn's rho of 0.25" in " ".join(run(f"sag a corrected {WHO}").stdout.split())
    assert "divided by" not in " ".join(run(f"sag a f {WHO}").stdout.split())

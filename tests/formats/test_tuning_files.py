"""Tuning files as SAM and FLR leave them, and the setting for a timing that they lack."""

import re
from pathlib import Path

import pytest
from assessment.invented import warnings_given
from support import read, write

import icestools
from icestools.errors import InputError
from icestools.formats.text.file import TextFile
from icestools.formats.tuning import read_tuning, write_tuning

FLEETS = "Spring\n2028 2029\n1 1 0.1 0.2\n1 2\n1 41 12\n1 30 17\nAutumn\n2029 2030\n1 1 NA NA\n1 2\n1 8 3\n1 11 2\n"


def surveys_of(name, count, fleets=FLEETS):
    with warnings_given() as warnings:
        return read_tuning(TextFile(Path(name), f"Title\n{count}\n{fleets}")), warnings


@pytest.mark.parametrize(
    ("name", "count"), [*(("survey.dat", count) for count in (666, 0, 2, -1, 1.5, 101, 103)), ("fleet.txt", 666)]
)
def test_the_headers_decide(name, count):
    surveys, (warning,) = surveys_of(name, count)
    assert [survey.index.tolist() for survey in surveys] == [[[41, 12], [30, 17]], [[8, 3], [11, 2]]]
    assert warning.startswith(f"{name}, line 2")
    assert surveys_of(name, 102)[1] == []


def test_a_lowestoft_count_decides_but_not_in_silence():
    surveys, (warning,) = surveys_of("fleet.txt", 101)
    assert len(surveys) == 1
    assert "is not used" in warning
    with pytest.raises(InputError, match="fleet 3 of 3"):
        surveys_of("fleet.txt", 103)


@pytest.mark.parametrize("lines", range(1, 12))
def test_a_cut_survey_file_is_refused_or_warned_of(lines):
    cut = "".join(FLEETS.splitlines(keepends=True)[:lines])
    if lines in (6, 7):
        assert "holds 1" in surveys_of("survey.dat", 102, cut)[1][0]
    else:
        with pytest.raises(InputError):
            surveys_of("survey.dat", 102, cut)


def test_fleets_without_a_name_or_a_timing_are_read_and_written_back():
    surveys, warnings = surveys_of("fleet.txt", 102, FLEETS.replace("Spring", " ").replace("Autumn", " "))
    assert [(each.name, each.has_timing) for each in surveys] == [("Fleet 1", True), ("Fleet 2", False)]
    assert warnings == []
    assert write_tuning("Title", surveys) == "Title\n102\n" + FLEETS.replace("Spring", "Fleet 1").replace(
        "Autumn", "Fleet 2"
    )


@pytest.mark.parametrize("period", ["0.6 0.5", "NA 7", "-1 NA"])
def test_a_period_outside_the_year_is_refused(period):
    with pytest.raises(InputError, match="fractions of the year"):
        surveys_of("fleet.txt", 102, FLEETS.replace("NA NA", period))


@pytest.fixture
def untimed(use, run):
    """The cod's SSB, and its first fleet with the period that is then taken out of the file."""
    use("simulated_cod")
    ssb = run("xsa --retro 0").figures.value("ssb", year=2020)
    first = read_tuning(TextFile.read(Path("fleet.txt")))[0]
    lines = read("fleet.txt").splitlines()
    lines[4] = "1\t1\tNA\tNA\t"
    write("fleet.txt", "\n".join(lines) + "\n")
    return ssb, first


def test_xsa_asks_for_the_timing_and_takes_it(untimed, run):
    ssb, first = untimed
    refused = run("xsa")
    assert refused.status == 1
    assert re.search(rf"NA for {first.name} \(fleet.txt:1\)\.\n.*survey_timing", refused.stderr)
    assert run("xsa --retro 0 --fleets 2").status == 0
    for label in ("", "1=", f"{first.name.upper()}="):
        done = run(f"xsa --retro 0 --survey-timing '{label}{first.start}-{first.end}'")
        assert (done.figures.value("ssb", year=2020), done.stderr.count("survey_timing")) == (ssb, 0)
    assert "1 1 NA NA" in read(done.folder / "tuning.txt")
    assert run(f"xsa {done.folder.name}").figures.value("ssb", year=2020) == ssb
    assert run("xsa --retro 0 --survey-timing 1=0.9-1").figures.value("ssb", year=2020) != ssb


def test_a_period_for_all_has_no_effect_on_fleets_with_their_own(use, run):
    use("simulated_cod")
    assert "survey_timing had no effect" in run("xsa --retro 0 --survey-timing 0-1").stderr
    assert run("xsa --survey-timing 0.6-0.5").status == 2


def test_a_stock_in_python_may_lack_a_timing(untimed):
    ssb, first = untimed
    stock, period = icestools.read_stock(), {first.name: (first.start, first.end)}
    timing = {survey.name: (survey.start, survey.end) for survey in stock.surveys}
    for given in (stock, stock.with_frames(surveys=stock.survey_frames(), survey_timing=timing | {first.name: None})):
        with pytest.raises(InputError, match="survey_timing"):
            icestools.xsa(given)
    fits = [
        icestools.xsa(stock, retro=0, survey_timing=period),
        icestools.xsa(stock.with_frames(survey_timing=period), retro=0),
    ]
    assert [fit.summary.ssb[2020] for fit in fits] == [ssb, ssb]


@pytest.mark.parametrize("count", [0, 1, 12, 666])
def test_check_knows_a_survey_file_by_its_first_fleet(run, count):
    write("survey.dat", f"Title\n{count}\n{FLEETS}")
    done = run("check survey.dat")
    assert done.figures.value("value", name="survey.dat:2", year=2030, age=1) == 11
    assert "Autumn, with no timing" in done.stdout

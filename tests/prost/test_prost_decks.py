"""What the readers accept, warn of and refuse."""

import math
from pathlib import Path

import pytest
from support import edit, read, write

SECOND = "error none [RecruitmentGenerator] firstyear 2021 type ockham a 1 b 1 error none"


@pytest.fixture(autouse=True)
def deck(use):
    use("prost/layout")


@pytest.mark.parametrize(
    ("name", "old", "new", "said"),
    [
        ("stock.dat", "lastyear 2026", "lastyear 9000", "line 2: expected a whole number from 2021 to 2219"),
        ("stock.dat", "extrayears", "extrayear", "line 2: expected extrayears or minage, found 'extrayear'"),
        ("stock.dat", "minage 2", "minage 2.0", "found '2.0'"),
        ("stock.dat", "summarystart 2021", "summarystart 2020", "line 6: expected a whole number from 2021 to 2026"),
        ("stock.dat", "summaryend 2026", "summaryend 2027", "for summaryend"),
        ("stock.dat", "flim 0.42", "flim 0,42", "decimal point"),
        ("stock.dat", "flim 0.42", "flim NaN", "for flim"),
        ("stock.dat", "pop.dat", "none.dat", "line 7: expected the name of a file that exists"),
        ("stock.dat", "extrayears 3", "extrayears 4", "needs exactly 13 rows (2018-2030)"),
        ("stock.dat", "extrayears 3", "extrayears 2", "needs exactly 11 rows (2018-2028)"),
        ("pop.dat", "0.1 0.5 0.9 1", "10 50 90 100", "expected a number from 0 to 1.05 for [maturity]"),
        ("pop.dat", "1000 600", "1000;600", "semicolon"),
        ("pop.dat", "distortion none", "distortion normal cv 1 1 1 -1 trunk 1", "for cv, found '-1'"),
        ("pop.dat", "distortion none", "distortion multivariate covariance" + " 1 9" * 8, "semi-definite"),
        ("rec.dat", "error none", "error normal cv 0.1 trunk -1", "line 4: expected a number of 0 or more for trunk"),
        ("rec.dat", "error none", "", "found the end of the file"),
        ("rec.dat", "firstyear 2021", "firstyear 2023", "leaves 2021-2022 without recruits"),
        ("rec.dat", "firstyear 2021", "firstyear 2019", "to start in 2021, or in 2020"),
        ("rec.dat", "years 8 numbers 1500", "years 7 numbers", "none for 2028"),
        ("rec.dat", "generators 1", "generators 2 " + SECOND[11:], "2021 twice"),
        ("manage.dat", "Bzero 100", "Bzero 900", "Bzero below bpa"),
        ("manage.dat", "0.7 1.1", "0 0", "only zeros"),
        ("manage.dat", "MaxTAC -1", "MaxTAC -0.5", "write -1"),
        ("pop.dat", "[fishingmortality]", "[maturity]", "Keywords come in a fixed order"),
        ("manage.dat", "Maxinc 10", "Maxinc -1", "without a sign; for none, 1000"),
        ("pop.dat", "distortion none\n", "", "[numbers] needs exactly 3 distortions"),
        ("pop.dat", "distortion none\n", "distortion none\n" * 2, "[numbers] needs exactly 3 distortions"),
        ("pop.dat", "0.4 0.9 1.6 2.5", "0.4 0.9 1.6", "line 45: this line of [stockweight] has 3 numbers"),
        ("pop.dat", "0.4 0.9 1.6 2.5", "0.4 0.9 1.6 2 2.5", "line 45: this line of [stockweight] has 5 numbers"),
    ],
)
def test_refusals(name, old, new, said, run):
    edit(name, old, new)
    outcome = run("hcr stock.dat")
    assert outcome.status == 1
    assert said in outcome.stderr


@pytest.mark.parametrize(
    ("name", "old", "new", "said"),
    [
        ("rec.dat", "error none", SECOND, "'[RecruitmentGenerator]' and all that follows is not read"),
        ("rec.dat", "error none", "error normal cv 0.6 trunk 2", "push the recruits below 0"),
        ("pop.dat", "0.9 1\ndistortion none", "0.9 1\ndistortion normal cv 0 0 0 .1 trunk 2", "[maturity] above 1"),
        ("pop.dat", "distortion none", "distortion multivariate covariance" + " .01" * 16, "not lognormal"),
        ("manage.dat", "years 2", "years 3", "Prost sets them to 1"),
        ("manage.dat", "lookahead years 2", "constantF", "FirstYearTAC limits"),
        ("manage.dat", "MaxTAC -1", "MaxTAC 400", "MaxTAC also holds below Bpa"),
        ("manage.dat", "Maxinc", "FlowRec LowRec 5 LowYears 1 Freduction .5 HistoricRec Maxinc", "After FlowRec"),
        ("pop.dat", "0.4 0.9 1.6 2.5\n" * 3, ".4 .9 1.6\n.4 .9 1.6 2.5\n.4 .9 1.6 2.5 3\n", "line 45: this line of"),
        ("manage.dat", "Maxinc 10", "Maxinc 0.1", "this is 0.1%. Was 10 meant?"),
        ("stock.dat", "blim 800", "blim 1000", "blim (1000) is above bpa (900)"),
        ("stock.dat", "blim 800", "blim 0.8", "blim (0.8) is out of scale with the SSB of 2020 (1242)"),
        ("rec.dat", "numbers 1500", "numbers 1.5e6", "(1500000) is out of scale with the recruits of [numbers] (1000)"),
        ("rec.dat", "error none", "error lognormal cv 30 trunk 0.1", "is 3000%"),
    ],
)
def test_warnings(name, old, new, said, run):
    edit(name, old, new)
    outcome = run("hcr stock.dat -i 2")
    assert outcome.status == 0
    assert said in outcome.stderr


def test_a_generator_in_the_first_year_changes_its_catch(run):
    edit("rec.dat", "firstyear 2021", "firstyear 2020")
    edit("rec.dat", "years 8 numbers", "years 9 numbers 3000")
    ours, before = (
        float(read(Path(folder, "catch.csv")).split("\n")[2].split(",")[3])
        for folder in (run("hcr stock.dat -i 1").folder, "written")
    )
    assert ours == pytest.approx(before + 2000 * 0.1 / 0.4 * (1 - math.exp(-0.4)) * 0.5, rel=1e-6)


def test_age_0_comes_from_the_same_years_ssb(run):
    edit("stock.dat", "extrayears 3", "extrayears 5")
    edit("stock.dat", "minage 2  maxage 5  fbarmin 3  fbarmax 4", "minage 0 maxage 3 fbarmin 1 fbarmax 2")
    for row in ("1000 600 300 200\n", "0.1 0.3 0.45 0.5\n"):
        edit("pop.dat", row * 3 + "distortion none\n" * 2, row)
    write("pop.dat", read("pop.dat").replace("0.1 0.5 0.9 1", "0 0.5 0.9 1"))
    write(
        "rec.dat", "[Recruitment] generators 1 [RecruitmentGenerator] firstyear 2021 type ockham a 1e9 b 1e9 error none"
    )
    figures = run("hcr stock.dat -i 2").figures
    recruits, ssb = (figures.array(name, statistic="mean", year=range(2021, 2027)) for name in ("recruitment", "ssb"))
    assert recruits == pytest.approx(ssb)


def test_any_encoding_and_letter_case(run):
    before = run("hcr stock.dat -i 1").figures.array("ssb", statistic="mean", year=range(2020, 2027))
    for name in ("stock.dat", "pop.dat", "rec.dat", "manage.dat"):
        Path(name).write_bytes(read(name).upper().replace("\n", ";på\r\n").encode("utf-16"))
    assert (run("hcr -i 1").figures.array("ssb", statistic="mean", year=range(2020, 2027)) == before).all()


def test_flags(run, use):
    assert "[maturity]: 12 years read, 2018-2029" in run("hcr stock.dat -v").stdout
    assert "values in out.csv" in run("hcr stock.dat -o -i 2000000").stderr
    assert "Prost deck Small" in run("check stock.dat").stdout
    use("prost/d14_tac_ockham_cyclic")
    assert "found the type tac" in run("hcr stock.dat -f 0.3").stderr


def test_a_covariance_of_logarithms_is_noticed_though_one_age_has_few_fish(run):
    edit("pop.dat", "1000 600 300 200", "1000 600 300 2")
    edit("pop.dat", "distortion none", "distortion multivariate covariance" + " .01" * 16)
    assert "not lognormal" in run("hcr stock.dat -i 2").stderr


@pytest.mark.parametrize("rows", ["0.4 0.9\n1.6 2.5\n0.4 0.9 1.6\n2.5\n", "0.4 0.9 1.6 2.5 " * 2 + "\n"])
def test_wrapped_and_joined_rows_are_no_slip(rows, run):
    edit("pop.dat", "0.4 0.9 1.6 2.5\n" * 2, rows)
    outcome = run("hcr stock.dat -i 1")
    assert (outcome.status, "Warning" in outcome.stderr) == (0, False)


def test_the_summary_years_can_be_chosen_by_name(run):
    for period, stored in (("summary", ""), ("short", "short")):
        folder = run(f"hcr stock.dat -i 1 -f 0.1,0.2 --choose-by {period}").folder
        assert f'"choose_by": "{stored}"' in read(folder / "run.json")
    assert "short, medium, summary." in run("hcr stock.dat -f 0.1,0.2 --choose-by x").stderr


def test_slips_in_typing_f_are_pointed_out(run):
    assert "FROM:TO:STEP" in run("hcr stock.dat -f 0.2 0.6 0.05").stderr
    assert "For one F, write 0.35" in run("hcr stock.dat -i 1 -f 0,35").stderr


def test_a_covariance_for_the_scarce_ages_alone_is_taken_as_meant(run):
    edit("pop.dat", "1000 600 300 200", "1000 600 300 2")
    edit("pop.dat", "distortion none", "distortion multivariate covariance" + " 0" * 15 + " .04")
    outcome = run("hcr stock.dat -i 2")
    assert (outcome.status, "not lognormal" in outcome.stderr) == (0, False)

"""`vpa`: figures worked out from the textbook equations, zero catches, and F files that do not fit the analysis."""

from math import exp, log

import numpy as np
import pytest
from support import edit, read, write


@pytest.fixture
def catch(use, run):
    use("simulated_cod")
    return np.loadtxt("canum.txt", skiprows=5)


def set_catch(catch):
    np.savetxt("canum.txt", catch, header="\n".join(read("canum.txt").splitlines()[:5]), comments="")


def test_cohort_analysis_is_popes(catch, run):
    found = run("vpa --first-age 3 --last-f 1=0.1,5=0.4 --oldest-ages 2 --oldest-factor 1.5").figures
    last = catch[-1, 5] * 0.6 / 0.4 / (1 - exp(-0.6))
    before = last * exp(0.2) + catch[-2, 4] * exp(0.1)
    assert found.value("n", year=2019, age=5) == pytest.approx(before)
    assert found.value("f", year=2019, age=5) == pytest.approx(log(before / last) - 0.2)
    assert [found.value("f", year=2020, age=age) for age in (3, 9)] == pytest.approx([0.1, 0.6])


def test_an_unknown_f_stays_out_of_the_oldest_age(catch, run):
    catch[-1, 8] = 0
    set_catch(catch)
    outcome = run("vpa --last-f 1=0.4 --oldest-ages 1")
    last = catch[-1, 7] * 0.6 / 0.4 / (1 - exp(-0.6))
    assert outcome.figures.value("f", year=2019, age=9) == pytest.approx(log(1 + catch[-2, 6] * exp(-0.1) / last))
    assert "In 2019 some fish" in outcome.stderr
    assert "shrinkage" not in outcome.stderr


SEPARABLE = "--separable --ref-age 4 --terminal-f 0.4"


@pytest.mark.parametrize(
    ("cells", "flags", "status", "words"),
    [
        (np.s_[-1, 0], "", 0, "no catch to estimate age 1 from"),
        (np.s_[-1, 0], SEPARABLE, 0, "no catch to estimate age 1 from"),
        (np.s_[:, 0], SEPARABLE, 1, "starts at age 1."),
        (np.s_[15], SEPARABLE, 1, "starts in 1999-2000."),
        (np.s_[:0], "--last-year 2005", 0, "F of 2020, but is used for 2005"),
        (np.s_[:0], "--last-age 7", 0, "F of age 9, but is used for 6"),
        (np.s_[:0], "--last-f 1=0.1,9=2", 0, "no effect at age 9"),
        (np.s_[:0], "--oldest-ages 9", 1, "at most 8"),
    ],
)
def test_what_cannot_be_estimated_is_named(cells, flags, status, words, catch, run):
    catch[cells] = 0
    set_catch(catch)
    outcome = run(f"vpa {flags}")
    assert (outcome.status, words in outcome.stderr) == (status, True), outcome.stderr


def test_a_gap_in_an_f_file_is_named(catch, run):
    edit("fold.txt", "0.57", "0")
    assert "found none for 1986 at age 9" in run("vpa").stderr
    edit("fnew.txt", "0.293", "0")
    assert "found none for 2020 at age 3" in run("vpa").stderr


def test_the_folder_can_be_assessed_again(catch, run):
    first, again = run("vpa", out="a"), run("vpa a")
    assert "Warning" not in first.stderr + again.stderr
    assert again.figures.value("ssb", year=2010) == pytest.approx(first.figures.value("ssb", year=2010))


def test_fleets_keep_their_shares_in_the_forecast(catch, run):
    def block(name, values):
        return f"{name}\n1985 2020\n1 10\n1\n" + "".join(" ".join(map(str, row)) + "\n" for row in values)

    whole = run("vpa --last-age 8 --oldest-f 0.4").figures
    fleets = {"trawl": {"total": 0.7, "land": 0.5, "disc": 0.2}, "nets": {"total": 0.3}}
    for name, parts in fleets.items():
        for kind, values in ((2, catch), (3, np.ones_like(catch))):
            blocks = "".join(block(f"{name}_{part}", values * share) for part, share in parts.items())
            write(f"{name}{kind}.txt", f"{name}\n1 {kind}\n{min(len(parts), 2)}\n{blocks}")
    edit("index.txt", "canum.txt", "trawl2.txt\ntrawl3.txt\nnets2.txt\nnets3.txt")
    split = run("vpa --last-age 8 --oldest-f 0.4", out="a").figures
    assert split.value("ssb", year=2020) == pytest.approx(whole.value("ssb", year=2020))
    forecast = run("stf a", out="b")
    assert not forecast.status, forecast.stderr
    inputs = np.genfromtxt("b/inputs.csv", delimiter=",", names=True)
    mean_f = [np.mean([whole.value("f", year=year, age=age) for year in (2018, 2019, 2020)]) for age in range(1, 9)]
    selection = [inputs[name] for name in inputs.dtype.names if "sel_" in name]
    assert np.array(selection) == pytest.approx(np.outer([0.5, 0.2, 0.3, 0], mean_f))
    weights = [inputs[name][-1] for name in inputs.dtype.names if "land_wt" in name or "disc_wt" in name]
    assert weights == pytest.approx([0.5, 0.2, 0.3, 0])

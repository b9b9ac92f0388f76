"""The refusals of an assessment's data name ways out that work, and its checks cover what it uses."""

import numpy as np
import pytest
from assessment.invented import stock, table
from support import read, write

from icestools.assessment.catch_data import catch_data
from icestools.assessment.xsa.options import XsaOptions
from icestools.errors import InputError

CATCH, FBAR = np.ones((8, 5)), range(2, 4)


@pytest.mark.parametrize(
    ("missing", "way_out", "bounds"),
    [
        (np.s_[:3], "Fill it in, or analyse 2004-2008 only, with first_year", {"years": range(2004, 2009)}),
        (np.s_[3], "analyse 2001-2003 or 2005-2008 only", {"years": range(2001, 2004)}),
        (np.s_[:, 0], "Fill it in, or analyse ages 2-5 only, with first_age", {"ages": range(2, 6)}),
        (np.s_[:, 4], "ages 1-4 only", {"ages": range(1, 5)}),
        (np.s_[::2], r"\nFill it in\.$", None),
    ],
)
def test_a_missing_m(missing, way_out, bounds):
    m = np.full(CATCH.shape, 0.2)
    m[missing] = np.nan
    with pytest.raises(InputError, match=way_out):
        catch_data(stock(catch_n=CATCH, m=m), fbar_ages=FBAR)
    if bounds:
        assert (catch_data(stock(catch_n=CATCH, m=m), fbar_ages=FBAR, **bounds).catches.m == 0.2).all()


def test_biology_that_starts_at_an_older_age():
    cod = stock(catch_n=CATCH, maturity=table(np.ones((8, 4)), first_age=2))
    with pytest.raises(InputError, match="set first_age to 2"):
        catch_data(cod, fbar_ages=FBAR)
    assert catch_data(cod, fbar_ages=FBAR, ages=range(2, 6)).catches.ages == range(2, 6)


def test_no_setting_makes_up_for_too_few_years():
    with pytest.raises(InputError, match="Give catches of more years"):
        catch_data(stock(catch_n=CATCH[:2]), fbar_ages=FBAR)


@pytest.mark.parametrize(("rage", "ending"), [(2, r"or raise qage to 3\.$"), (4, r"power model\)\.$")])
def test_qage_is_raised_only_where_it_can_be(rage, ending):
    with pytest.raises(InputError, match=ending):
        XsaOptions(rage=rage, qage=2).for_ages(range(1, 5))


def test_a_stray_index_is_warned_of_where_it_is_used(use, run):
    use("simulated_cod")
    lines = read("fleet.txt").splitlines()
    effort, first, *others = lines[12].split()
    lines[12] = " ".join([effort, str(float(first) * 1e5), *others])
    write("other.txt", "\n".join(lines) + "\n")
    assert "other.txt:1" in run("xsa --retro 0 --tuning other.txt").stderr
    assert "other.txt:1" not in run("xsa --retro 0 --tuning other.txt --fleets 2").stderr

"""Each check of a stock or an assessment, just on either side of its documented limit."""

import math
from dataclasses import replace

import numpy as np
import pytest
from assessment.invented import stock, table

from icestools.assessment.catch_data import catch_data
from icestools.assessment.checks import all_findings, serious_findings
from icestools.assessment.checks.adding_up import parts_add_up
from icestools.assessment.checks.estimates import assessment_findings
from icestools.assessment.checks.values import implausible_maturity, tally
from icestools.assessment.cohorts import NumbersAndF
from icestools.core.stock import Summary, SummaryColumn

ONES = np.ones((3, 2))


def with_total(factor):
    """The sum of products is 200 t, and `factor` times the reported catch."""
    return {"catch_n": 100 * ONES, "catch_wt": ONES, "catch": [200 / factor] * 3}


def with_numbers(factor):
    """N and F imply `factor` times the reported catch."""
    return {"n": 1000 * ONES, "f": 0.3 * ONES, "catch_n": 600 * (1 - math.exp(-0.5)) / factor * ONES}


@pytest.mark.parametrize(
    ("tables", "passes", "fails", "words"),
    [
        (lambda x: {"maturity": x}, 1.05, 1.06, "must lie within 0-1"),
        (lambda x: {"m": x}, 10, 10.1, "Is this the right file?"),
        (lambda x: {"f_last_year": x}, 1.1e-5, 0.9e-5, "stock numbers of a VPA huge"),
        (lambda x: {"stock_wt": x}, 1000, 1001, "Grams instead of kg"),
        (lambda x: {"catch": [5, x, 5]}, 5, math.nan, "no value for 2002"),
        (lambda x: {"catch_n": [[1, 2], [3, x]]}, 2990, 3010, "3010 at age 2 in 2002 is over 1000 times"),
        (lambda x: {"stock_wt": [[1, 2], [3, x]]}, 89, 91, "over 30 times"),
        (lambda x: {"stock_wt": [[1, 2], [x, 2 * x], [1, 2]]}, 1 / 29, 1 / 31, "of 2002 seem to be in other units"),
        (with_total, 1.049, 1.051, "by more than 5%"),
        (with_total, 0.951, 0.949, "by more than 5%"),
        (with_total, 29, 32, "about 100 times catch"),
        (lambda x: {"stock_wt": x * ONES, "catch_wt": ONES}, 1 / 29, 1 / 32, "about 0.01 times catch_wt"),
        (with_numbers, 29.9, 30.1, "imply is about 10 times catch_n"),
    ],
)
def test_limits(tables, passes, fails, words):
    def is_found(value):
        return any(words in finding for finding in all_findings(stock(**tables(value))))

    assert (is_found(passes), is_found(fails)) == (False, True)


def test_a_unit_error_is_serious_and_a_small_difference_is_not():
    assert not list(serious_findings(stock(**with_total(1.2))))
    assert len(list(serious_findings(stock(**with_total(1000))))) == 1


@pytest.mark.parametrize(("added", "count"), [(101.9, 0), (102.1, 1), (98.1, 0), (97.9, 1)])
def test_parts_may_differ_by_one_percent_of_the_cell_and_a_ten_thousandth_of_the_year(added, count):
    parts = [table([[60, 9000]]), table([[added - 60, 900]])]
    assert len(list(parts_add_up(table([[100, 9900]]), parts, "They"))) == count


@pytest.mark.parametrize(("factor", "count"), [(4.9, 0), (5.1, 1), (1 / 4.9, 0), (1 / 5.1, 1)])
def test_a_summary_may_differ_fivefold_from_n(factor, count):
    columns = {
        "recruitment": SummaryColumn("Recruits", np.full(3, 100 / factor), scale=1000),
        "tsb": SummaryColumn("TSB", np.full(3, 200.0)),
    }
    summary = Summary("cod.sum", "Cod", range(2001, 2004), 1, columns)
    assert len(list(serious_findings(replace(stock(n=100 * ONES), summary=summary)))) == count


def test_only_n_may_run_a_year_longer():
    findings = " ".join(all_findings(stock(catch_n=ONES, n=np.ones((4, 2)), stock_wt=np.ones((4, 2)), m=0.2 * ONES)))
    assert "Ranges disagree: stock_wt: years 2001-2004 against 2001-2003" in findings


def test_maturity_by_age_and_the_tally():
    assert [len(list(implausible_maturity("a.sen", np.array([0, top])))) for top in (1.002, 1.06)] == [0, 1]
    assert vars(tally(np.array([1, math.nan, 2.5]))) == {"sum": 3.5, "missing": 1}


def findings_of(f=0.3, n=100, catch=10, weight=1):
    """The findings of an assessment with these values at age 2 in 2002."""

    def around(value, usual, years=3):
        values = np.full((years, 3), float(usual))
        values[1, 1] = value
        return values

    data = catch_data(stock(catch_n=around(catch, 10), stock_wt=around(weight, 1)), fbar_ages=range(1, 3))
    estimates = NumbersAndF(years=range(2001, 2004), ages=range(1, 4), n=around(n, 100, years=4), f=around(f, 0.3))
    return " ".join(assessment_findings(data.assessment(estimates), data.catches.catch, "Try this."))


def test_a_finished_assessment():
    assert findings_of(f=5) == findings_of(f=0, catch=0) == ""
    assert "F reaches 5.1, and is above 5 in 2002 at age 2" in findings_of(f=5.1)
    assert findings_of(f=0) == findings_of(n=0)
    assert findings_of(f=0).startswith("In 2002 some fish were caught from a cohort with no estimate")
    assert findings_of(weight=math.nan).startswith("SSB is missing in 2002,")

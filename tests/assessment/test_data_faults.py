"""Faults in a stock's data that would change a result: each is reported, and its sound look-alike is not."""

from dataclasses import replace

import numpy as np
import pytest
from assessment.invented import population, stock, survey, table
from support import write

from icestools.assessment.checks import all_findings, serious_findings
from icestools.assessment.checks.strays import stray_recruit_indices
from icestools.core.stock import FleetHistory

F = np.tile([0.1, 0.3, 0.5, 0.5], (6, 1))
N, CATCH = population(F, [1000, 1500, 800, 1200, 900, 1100])
WEIGHT = np.tile([0.2, 0.5, 1.0, 2.0], (6, 1))
TONNES = (CATCH * WEIGHT).sum(axis=1)
SOUND = {
    "n": N,
    "f": F,
    "m": np.full((6, 4), 0.2),
    "catch_n": CATCH,
    "catch_wt": WEIGHT,
    "catch": TONNES,
    "stock_wt": WEIGHT,
    "maturity": np.tile([0, 0.6, 1, 1], (6, 1)),
    "pf": np.full((6, 4), 0.25),
}
UNASSESSED = {"n": None, "f": None}
DISCARDING = {"landings_n": 0.3 * CATCH, "discards_n": 0.7 * CATCH, "landings_wt": WEIGHT, "discards_wt": WEIGHT}
LAST_YEAR, FIRST_AGE = np.s_[-1], np.s_[:, 0]


def times(values, where, factor):
    changed = np.array(values, dtype=float)
    changed[where] *= factor
    return changed


def scaled(key, where, factor):
    return {key: times(SOUND[key], where, factor)}


def findings(changes, **parts):
    return list(serious_findings(replace(stock(**SOUND | changes), **parts)))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (scaled("maturity", LAST_YEAR, 0), "maturity: no fish of any age are mature in 2006"),
        (scaled("n", (5, 0), 100), "N at age 1 in 2006 (110000) is out of scale with the earlier recruits"),
        (scaled("n", (5, 0), 0.001), "N at age 1 in 2006 (1.1) is out of scale"),
        (scaled("n", (5, 0), 0), "a forecast from 2007 has no fish of that year class"),
        (scaled("stock_wt", (5, 0), 100), "stock_wt: the weight at age 1 in 2006 is over 7 times more or less"),
        (scaled("stock_wt", (3, 2), 0.1), "stock_wt: the weight at age 3 in 2004 is over 7 times more or less"),
        (scaled("catch_n", (5, 2), 0), "catch_n: the catch at age 3 in 2006 is under 1/20"),
        (scaled("catch_n", (2, 1), 0.01), "catch_n: the catch at age 2 in 2003 is under 1/20"),
        (scaled("maturity", (5, 3), 0), "maturity is 0 at age 4 in 2006"),
        (scaled("m", LAST_YEAR, 0), "natural mortality is 0 at age 1-4 in 2006"),
        (scaled("pf", LAST_YEAR, 0), "before spawning is 0 at age 1-4 in 2006"),
        (scaled("f", LAST_YEAR, 0), "F is 0 at age 1-4 in 2006, where catch_n has catches"),
        (scaled("f", LAST_YEAR, 0) | {"catch_n": None, "catch": None}, "F is 0 at every age in 2006"),
        (scaled("stock_wt", (5, 2), 0), "stock_wt: the weight is 0 at age 3 in 2006"),
        (scaled("stock_wt", np.s_[:, 3], 0) | UNASSESSED, "stock_wt: the weight is 0 at age 4 in 2001-2006"),
        (scaled("catch_wt", (5, 0), 0), "catch_wt: the weight is 0 at age 1 in 2006"),
        (DISCARDING | {"discards_wt": times(WEIGHT, (5, 0), 0)}, "discards_wt: the weight is 0 at age 1 in 2006"),
        (scaled("catch", 2, 2.1), "catch_n is more than a factor of 2 from catch in 2003"),
        (scaled("catch", 2, 1 / 2.1), "catch_n is more than a factor of 2 from catch in 2003"),
        (scaled("catch", 2, 0), "against 0 t in 2003"),
        (scaled("catch_n", LAST_YEAR, 0) | UNASSESSED, "from catch in 2006: 0 t"),
        (scaled("catch_n", (5, 1), 100) | {"catch": None}, "the catch at age 2 in 2006 is over 20 times"),
        ({"n": N * 10}, "imply is about 10 times catch_n"),
        ({"n": N / 10}, "imply is about 0.1 times catch_n"),
        ({"n": N / 10, "catch_n": None}, "imply is about 0.1 times catch."),
        (scaled("n", LAST_YEAR, 10), "N in 2006 is over 5 times more or less"),
        (scaled("n", (5, 3), 20), "N at age 4 in 2006 is over 8 times"),
        (scaled("n", (5, 1), 0), "N at age 2 in 2006 is over 8 times"),
        ({"stock_wt": table(WEIGHT, "west", first_year=2002)}, "west: years 2002-2007 against 2001-2006"),
    ],
)
def test_a_fault_is_reported_once(changes, words):
    (finding,) = findings(changes)
    assert words in finding


@pytest.mark.parametrize(
    "changes",
    [
        {},
        scaled("catch", 2, 1.9),
        scaled("stock_wt", FIRST_AGE, 0),
        scaled("maturity", (5, 1), 0),
        DISCARDING,
        DISCARDING | {"catch": 0.3 * TONNES},
        DISCARDING | {"landings_n": times(0.3 * CATCH, FIRST_AGE, 0), "landings_wt": times(WEIGHT, FIRST_AGE, 0)}
        | {"discards_n": times(0.7 * CATCH, FIRST_AGE, 1 / 0.7)},
        scaled("catch_n", LAST_YEAR, 0) | scaled("catch_wt", LAST_YEAR, 0) | scaled("f", LAST_YEAR, 0)
        | scaled("catch", LAST_YEAR, 0.001),
        scaled("catch_n", FIRST_AGE, 0) | scaled("catch_wt", FIRST_AGE, 0) | scaled("f", FIRST_AGE, 0),
        scaled("catch_n", np.s_[:5, 0], 0.001),
        {"stock_wt": np.vstack([WEIGHT, WEIGHT[-1]])},
    ],
)  # fmt: skip
def test_sound_data_are_quiet(changes):
    assert findings(changes) == []


def test_fleets_are_checked_against_the_total_and_for_weights():
    def found(numbers=CATCH / 2, weight=WEIGHT):
        own = table(numbers, "nets.n")
        other = table(CATCH / 2, "trawl.n")
        fleets = (
            FleetHistory("nets", own, own, table(weight, "nets.w")),
            FleetHistory("trawl", other, other, table(WEIGHT, "trawl.w")),
        )
        return " ".join(findings({"catch_n": None, "catch_wt": None}, fleets=fleets))

    assert found() == ""
    assert "nets.n + trawl.n is more than a factor of 2" in found(numbers=times(CATCH / 2, LAST_YEAR, 5))
    assert "nets.w: the weight is 0 at age 2 in 2006" in found(weight=times(WEIGHT, (5, 1), 0))


@pytest.mark.parametrize(
    ("last", "effort", "words"),
    [
        ([9, 49 * 9], 1, ""),
        ([9, 51 * 9], 1, "at age 1 in 2006 is over 50 times"),
        ([9999, 9999], 1, "at age 1 in 2005-2006 is over 50 times"),
        ([9, 2 / 99], 1, ""),
        ([9, 2 / 101], 1, "at age 1 in 2006 is under 1/100"),
        ([9, 5], 1000, "at age 1 in 2006 is under 1/100"),
        ([9, 5000], 1000, ""),
        ([0, np.nan], 1, ""),
    ],
)
def test_stray_indices(last, effort, words):
    fleet = survey(np.array([2, 5, 3, 8, *last])[:, None], effort=[1] * 5 + [effort])
    found = findings({}, surveys=(fleet,))
    assert [words in finding for finding in found] == ([True] if words else [])


def test_check_names_recruits_of_zero():
    assert "N is 0 at age 1 in 2006" in " ".join(all_findings(stock(**SOUND | scaled("n", (5, 0), 0))))


def test_a_gap_in_the_catches_of_long_ago_is_quiet():
    assert findings(UNASSESSED | {"catch": None} | scaled("catch_n", (0, 2), 0)) == []


def test_a_failed_year_class_is_no_lost_catch():
    n, catch = population(F, [1000, 1500, 8, 1200, 900, 1100])
    assert findings({"n": n, "catch_n": catch, "catch": (catch * WEIGHT).sum(axis=1)}) == []


@pytest.mark.parametrize(
    ("indices", "is_named"),
    [([5, 8, 6000], True), ([5, 8, 7, 9999, 9999, 9999], True), ([5, 8, 7, 900, 1200, 1500], False), ([5, 900], False)],
)
def test_strays_of_short_series_and_codes_for_missing(indices, is_named):
    assert stray_recruit_indices(np.array(indices, dtype=float)[:, None]).any() == is_named


@pytest.mark.parametrize("command", ["rct3", "check"])
def test_a_stray_index_in_an_rct3_file(run, command):
    rows = "year_class,vpa,autumn\n2001,500,52\n2002,900,85\n2003,300,33\n2004,700,{}\n2005,400,38\n2006,,60\n"
    write("r.csv", rows.format(74))
    assert "far from all other" not in run(f"{command} r.csv").stderr
    write("r.csv", rows.format(7400))
    assert "autumn of year class 2004" in " ".join(run(f"{command} r.csv").stderr.split())

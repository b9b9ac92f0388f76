"""The untuned and the separable VPA as functions on data."""

import math
from dataclasses import replace

import numpy as np
import pytest
from assessment.invented import population, stock, table, warnings_given

from icestools.assessment.catch_data import catch_data
from icestools.assessment.vpa import terminal_f
from icestools.assessment.vpa.separable import SeparableOptions, separable_vpa
from icestools.assessment.vpa.untuned import VpaOptions, untuned_vpa
from icestools.errors import InputError

LEVEL, SELECTION = np.array([0.3, 0.5, 0.4, 0.7, 0.6]), np.array([0.2, 1, 1.3, 0.8, 0.8])
RECRUITS = [900, 500, 1200, 700, 1000]
N, CATCH = population(np.outer(LEVEL, SELECTION), RECRUITS)
VARYING_M = np.outer([1, 1.2, 0.9, 1.1, 0.8], [0.6, 0.4, 0.3, 0.2, 0.1])
TRUE = SeparableOptions(ref_age=2, terminal_f=0.6, terminal_s=0.8, maxit=600)


def data_of(catch=CATCH, ranges=None, **tables):
    return catch_data(stock(catch_n=catch, **tables), fbar_ages=range(2, 4), **(ranges or {}))


def test_cohort_analysis_by_hand():
    data = data_of([[10, 20, 5], [30, 40, 6], [50, 60, 7]])
    found = untuned_vpa(data, VpaOptions(last_f={1: 0.1}, oldest_f=0.3)).assessment
    # In 2003, age 1 is 50 x 0.3 / (0.1 x 0.259182) and age 2 is 60 x 0.5 / (0.3 x 0.393469).
    assert found.n[2, :2] == pytest.approx([578.7444, 254.1494])
    # A year earlier, the second of those was 254.1494 x 1.221403 + 30 x 1.105171.
    assert found.n[1, 0] == pytest.approx(343.5739)
    assert found.f[1] == pytest.approx([math.log(343.5739 / 254.1494) - 0.2, 0.3, 0.3], rel=1e-5)
    assert found.retrospective is None


def test_exact_vpa_from_the_tables_of_terminal_f_gives_back_the_population():
    f = np.outer(LEVEL, SELECTION)
    n, catch = population(f, RECRUITS, VARYING_M)
    found = untuned_vpa(data_of(catch, m=VARYING_M, f_last_year=f, f_oldest_age=f), VpaOptions(exact=True))
    assert found.assessment.n[:-1] == pytest.approx(n)
    assert (found.last_f.source, found.oldest_f.source) == ("f_last_year", "f_oldest_age")


def test_a_given_f_holds_for_the_older_ages():
    assert terminal_f.last_year_f(data_of(), {0: 0.1, 3: 0.4}).values.tolist() == [0.1, 0.1, 0.4, 0.4]
    with warnings_given() as warnings:
        terminal_f.last_year_f(data_of(), {1: 0.1, 4: 0.4})
    assert "no effect at age 4" in warnings[0]
    with pytest.raises(InputError, match="expected a value for age 1"):
        terminal_f.last_year_f(data_of(), {2: 0.1})


def test_the_mean_of_younger_ages_passes_over_an_unknown_f_but_not_a_true_zero():
    rule, f = terminal_f.mean_of_younger_ages(range(1, 5), count=2, factor=1.5), np.array([0.2, 0.6, 0])
    assert rule.oldest_f(f, catch=np.array([5, 5, 5])) == pytest.approx(1.5 * 0.4)
    assert rule.oldest_f(f, catch=np.array([5, 5, 0])) == pytest.approx(1.5 * 0.3)
    assert terminal_f.mean_of_younger_ages(range(1, 5), count=3).source == "1 x the mean F of ages 1-3"
    with pytest.raises(InputError, match="at most 3"):
        terminal_f.mean_of_younger_ages(range(1, 5), count=4)


@pytest.mark.parametrize("f", [None, 0, 20.1])
def test_a_table_without_a_usable_f_is_refused(f):
    with pytest.raises(InputError, match="above 0 and up to 20, for 2001-2005 at age 4"):
        terminal_f.oldest_age_f(data_of(f_oldest_age=f))


def test_a_table_is_for_the_end_of_the_catches():
    tables = {"f_last_year": 0.4, "f_oldest_age": replace(table([0.4] * 5, "fold"), every_age=True)}
    with warnings_given() as warnings:
        untuned_vpa(data_of(**tables), VpaOptions())
        assert not warnings
        untuned_vpa(data_of(ranges={"years": range(2001, 2005), "ages": range(1, 5)}, **tables), VpaOptions())
    assert [warning.split(". ")[0] for warning in warnings] == [
        "f_last_year is the F of 2005, but is used for 2004",
        "fold is the F of age 4, but is used for 3",
    ]


def test_separable_catches_give_back_their_f_and_n():
    n, catch = population(np.outer(LEVEL, SELECTION), RECRUITS, VARYING_M)
    with warnings_given():
        found = separable_vpa(data_of(catch, m=VARYING_M), TRUE)
    assert found.model.f_level == pytest.approx(LEVEL, rel=1e-3)
    assert found.model.selection == pytest.approx(SELECTION[:-1], rel=1e-3)
    assert found.assessment.n[:-1] == pytest.approx(n, rel=1e-3)


def test_one_sweep_and_its_sum_of_squares_by_hand():
    catch = CATCH[:4, [0, 1, 2, 4]]
    with warnings_given() as warnings:
        found = separable_vpa(data_of(catch), SeparableOptions(ref_age=2, terminal_f=0.5, maxit=1))
    # There are 4 years and 3 true ages. At the start F is 0.5, so a cohort's catch should fall by exp(-0.7) a year.
    start = np.log(catch[1:, 1:3] / catch[:-1, :2]) + 0.7
    level = np.append(0.5 / np.exp(start.sum(axis=1) / 6), 0.5)
    selection = np.array([1 / math.exp(start[:, 0].sum() / 8), 1, 1])
    assert found.model.f_level == pytest.approx(level)
    assert found.model.selection == pytest.approx(selection)

    f = np.outer(level, selection)
    caught = f / (f + 0.2) * (1 - np.exp(-f - 0.2))
    expected_ratio = caught[1:, 1:] * np.exp(-f - 0.2)[:-1, :-1] / caught[:-1, :-1]
    residuals = np.log(catch[1:, 1:3] / catch[:-1, :2] / expected_ratio)
    assert found.model.residuals == pytest.approx(residuals)
    assert found.model.sum_of_squares == pytest.approx((residuals**2).sum())
    assert not found.converged
    assert "did not converge in 1 sweeps" in warnings[0]


def test_the_reference_age_lies_below_the_oldest_true_age():
    with pytest.raises(InputError, match="ref_age: expected an age of 1-3"):
        separable_vpa(data_of(), replace(TRUE, ref_age=4))


def test_an_age_without_a_catch_in_the_last_year_is_named():
    catch = CATCH.copy()
    catch[-1, 0] = 0
    with warnings_given() as warnings:
        untuned_vpa(data_of(catch), VpaOptions(last_f={1: 0.4}, oldest_f=0.4))
    assert [warning.split(" from")[0] for warning in warnings] == ["In 2005 there is no catch to estimate age 1"]

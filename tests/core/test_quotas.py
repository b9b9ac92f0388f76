"""The solvers: their answers are put back into the catch equation, written out here."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from icestools.core.quotas import Quotas, fishing_at_age
from icestools.core.solve import solve_rising


@given(st.integers(0, 10**6), st.integers(1, 4), st.floats(0.01, 8))
def test_quotas_are_taken_or_the_fleet_is_at_its_limit(seed, fleets, pressure):
    rng = np.random.default_rng(seed)
    numbers, m = rng.lognormal(5, 1, (6, 100)), rng.uniform(0, 0.5, (6, 1))
    selection = rng.random((fleets, 6, 100)) ** 3
    weighted = selection * rng.uniform(0.5, 2, (fleets, 6, 1))
    quota = pressure * rng.integers(0, 150, (fleets, 1)).astype(float)
    k = Quotas(
        numbers=numbers,
        other_mortality=m,
        selection=selection,
        weighted_selection=weighted,
        quota=quota,
        largest=np.full((fleets, 1), 5.0),
    ).multipliers()
    z = m + (selection * k[:, None]).sum(axis=0)
    taken = k * (weighted * numbers * (1 - np.exp(-z)) / z).sum(axis=1)
    assert (np.isclose(taken, quota, rtol=1e-9) | ((k == 5) & (taken < quota))).all()


def test_bycatch_counts_against_the_quota():
    # M = 0.2, and another fleet has F = 0.1. At k = 0.7, Z = 1, and the two take 0.8 of the deaths, at 2 kg each.
    quotas = Quotas(
        numbers=np.array([[1000.0]]),
        other_mortality=np.array([[0.3]]),
        selection=np.ones((1, 1, 1)),
        weighted_selection=np.full((1, 1, 1), 2.0),
        quota=np.array([[0.8 * 1000 * (1 - np.exp(-1)) * 2]]),
        largest=np.array([[5.0]]),
        bycatch=np.array([[0.1 * 2]]),
    )
    assert quotas.multipliers()[0, 0] == pytest.approx(0.7, rel=1e-9)


@given(st.integers(0, 10**6), st.floats(0, 6))
def test_f_at_age_inverts_the_catch_equation(seed, highest_m):
    rng = np.random.default_rng(seed)
    f, m, numbers = rng.random((5, 200)) ** 3 * 8, rng.uniform(0, highest_m, (5, 1)), rng.lognormal(5, 2, (5, 200))
    f[0, :9] = 0
    with np.errstate(invalid="ignore"):
        catch = np.nan_to_num(numbers * f / (f + m) * -np.expm1(-f - m))
    catch[1, :9], f[1, :9] = 1.5 * numbers[1, :9], 20
    assert fishing_at_age(catch, numbers, m, largest=20.0) == pytest.approx(f, rel=1e-6)


def test_a_step_that_overshoots_is_caught_by_the_bracket():
    # From more than 1.4 away, Newton's method alone swings ever wider about the root of an arctangent.
    roots = np.array([5.0, -3.0, 200.0])
    found = solve_rising(lambda x: (np.arctan(x - roots), 1 / (1 + (x - roots) ** 2)), np.full(3, 9.0), 100.0)
    assert found == pytest.approx([5, 0, 100])


def test_a_batch_is_solved_as_if_alone():
    def solved(squares, batch=None):
        return solve_rising(lambda x: (x * x - squares, 2 * x), np.ones(len(squares)), 1e9, 1e-3, batch).tolist()

    easy, hard = np.array([1.001, 1.2]), np.array([900.0, 2.0])
    assert solved(np.append(easy, hard), 2) == solved(easy) + solved(hard) != solved(np.append(easy, hard))

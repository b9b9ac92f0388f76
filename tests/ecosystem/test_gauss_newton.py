"""Gauss-Newton, on sums of squares whose minimum is known."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import lsq_linear

from icestools.ecosystem.gauss_newton import GaussNewtonOptions, gauss_newton
from icestools.ecosystem.problem import Problem, Squares


def search(residuals, start, lower=-np.inf, upper=np.inf, margins=lambda *x: [], batches=None, **options):
    """`residuals` and `margins` are functions of the switches. A residual of NaN breaks the model."""
    lower, upper = np.full(len(start), lower, dtype=float), np.full(len(start), upper, dtype=float)

    def squares(points):
        assert ((lower <= points) & (points <= upper)).all()
        if batches is not None:
            batches.append(len(points))
        terms = np.array([residuals(*point) for point in points], dtype=float)
        values = np.nan_to_num((terms**2).sum(axis=1), nan=np.inf)
        return Squares(values, terms, np.array([margins(*point) for point in points], dtype=float))

    problem = Problem(values=lambda points: squares(points).values, squares=squares, lower=lower, upper=upper)
    return gauss_newton(problem, np.array(start, dtype=float), GaussNewtonOptions(**options))


def valley(x, y):
    """Rosenbrock's, with its minimum at (1, 1). Along the floor y = x^2."""
    return [1 - x, 10 * (y - x**2)]


@pytest.mark.parametrize("start", [[-1.2, 1], [0, 0], [0.5, 5]])
@pytest.mark.parametrize(("highest", "best"), [(5, [1, 1]), (0.5, [0.5, 0.25])])
def test_a_curved_valley_is_followed_within_the_bounds(start, highest, best):
    minimum = search(valley, start, lower=-5, upper=[highest, 5])
    assert minimum.converged
    assert minimum.point == approx(best, abs=1e-6)
    assert (minimum.point[0] == highest) == (highest == 0.5)


@settings(max_examples=15)
@given(st.integers(0, 1000))
def test_a_linear_problem_in_any_units_has_scipys_bounded_solution(seed):
    random = np.random.default_rng(seed)
    matrix, data, units = random.normal(size=(12, 5)), 3 * random.normal(size=12), 10 ** random.uniform(-8, 8, 5)
    expected = lsq_linear(matrix, data, bounds=(-0.5, 1), method="bvls").x
    minimum = search(lambda *x: matrix @ (x / units) - data, 0.7 * units, lower=-0.5 * units, upper=units)
    assert minimum.converged
    assert minimum.point / units == approx(expected, abs=1e-5)


def test_large_residuals_take_few_batches():
    """Brown and Dennis's function, with the minimum of More, Garbow and Hillstrom (1981), problem 16."""
    t, batches = np.arange(1, 21) / 5, []

    def residuals(a, b, c, d):
        return (a + t * b - np.exp(t)) ** 2 + (c + d * np.sin(t) - np.cos(t)) ** 2

    minimum = search(residuals, [25, 5, -5, -1], batches=batches)
    assert minimum.converged
    assert (residuals(*minimum.point) ** 2).sum() == approx(85822.2, abs=0.01)
    assert (batches[0], len(batches) < 60) == (5, True)


@pytest.mark.parametrize(("start", "lower"), [(1e-5, -np.inf), (1e-10, 1e-10)])
def test_a_switch_that_starts_far_too_small_gets_there(start, lower):
    minimum = search(lambda x, y, z: [x - 1, y - 2, z - 3, 30], [start, 2, 3], lower=lower, upper=10)
    assert minimum.point == approx([1, 2, 3], abs=1e-4)


def test_a_switch_without_effect_stays_where_it_is():
    assert search(lambda x, y, idle: valley(x, y), [-1.2, 1, 7]).point.tolist() == [approx(1), approx(1), 7]
    assert search(lambda idle: [3], [7]).point.tolist() == [7]


def test_switches_that_only_act_together_find_their_product():
    minimum = search(lambda x, y: [x * y - 5, x * y - 7], [1, 2])
    assert (minimum.converged, minimum.point.prod()) == (True, approx(6))


@pytest.mark.parametrize("start", [0.1, 3])
def test_points_that_break_the_model_are_left_alone(start):
    """From 0.1 the first steps pass 3, and from 3 the forward difference does."""
    minimum = search(lambda x: [x**3 - 8 if x <= 3 else np.nan], [start])
    assert (minimum.converged, minimum.point[0]) == (True, approx(2))


def circle(x, y):
    return [1 - x**2 - y**2]


def walled(x, y):
    """The nearest point to (3, 4) within the unit circle is (0.6, 0.8)."""
    return [x - 3, y - 4, 1e9 * min(*circle(x, y), 0)]


def test_a_curved_wall_is_followed_by_its_margin():
    minimum = search(walled, [0.9, -0.3], margins=circle)
    assert minimum.converged
    assert minimum.point == approx([0.6, 0.8], abs=2e-3)


def test_stopping_on_a_slope_where_the_model_breaks_is_no_convergence():
    minimum = search(lambda x, y: [x - 3, y - 4 if circle(x, y)[0] > 0 else np.nan], [0.9, -0.3])
    assert (minimum.converged, minimum.stalled) == (False, True)


def test_a_low_wall_is_passed():
    minimum = search(lambda x: [x - 3, min(1 - x, 0)], [0.5], margins=lambda x: [1 - x])
    assert (minimum.converged, minimum.point[0]) == (True, approx(2))


def test_running_out_is_neither_converging_nor_stalling():
    minimum = search(valley, [-1.2, 1], max_iterations=2)
    assert (minimum.converged, minimum.stalled) == (False, False)


def test_a_loose_tolerance_ends_sooner():
    tight, loose = [], []
    for batches, tolerance in ((tight, 1e-8), (loose, 0.1)):
        search(lambda x, y: [*valley(x, y), 10], [-1.2, 1], batches=batches, tolerance=tolerance)
    assert len(loose) < len(tight)

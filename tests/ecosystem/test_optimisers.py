"""The optimisers, on functions whose minimum is known."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from icestools.commands.multispecies import optimiser_loading
from icestools.commands.multispecies import settings as s
from icestools.ecosystem.estimation import EstimationOptions
from icestools.ecosystem.optimisers import (
    AnnealingOptions,
    HookeJeevesOptions,
    Problem,
    QuasiNewtonOptions,
    minimise,
    step_adjustment,
)
from icestools.settings.model import FLAG, Entry, Settings

THOROUGH = {
    "bfgs": QuasiNewtonOptions(max_iterations=500),
    "hooke": HookeJeevesOptions(smallest_step=1e-8, max_simulations=20_000),
    "annealing": AnnealingOptions(
        seed=1,
        max_simulations=20_000,
        temperature=1,
        cooling_factor=0.5,
        adjustments_per_temperature=3,
        rounds_per_adjustment=10,
        tolerance=1e-9,
    ),
}
START = np.array([-1.2, 1])


def valley(highest=5):
    """Rosenbrock's, with its minimum at (1, 1). Along the floor y = x^2."""

    def values(points):
        assert (points[:, 0] <= highest).all()
        return (1 - points[:, 0]) ** 2 + 10 * (points[:, 1] - points[:, 0] ** 2) ** 2

    return Problem(values=values, lower=np.array([-5, -5]), upper=np.array([highest, 5]))


def flat(visited):
    """A function of one switch that is 0 everywhere, and notes where it was asked."""

    def values(points):
        visited.extend(points[:, 0])
        return np.zeros(len(points))

    return Problem(values=values, lower=np.array([-np.inf]), upper=np.array([np.inf]))


@pytest.mark.parametrize("method", THOROUGH)
@pytest.mark.parametrize(("highest", "best"), [(5, [1, 1]), (0.5, [0.5, 0.25])])
def test_a_curved_valley_is_followed_within_the_bounds(method, highest, best):
    minimum = minimise(valley(highest), START, THOROUGH[method])
    assert minimum.converged
    assert minimum.point == pytest.approx(best, abs=2e-2 if method == "annealing" else 1e-5)


@pytest.mark.parametrize(
    "options",
    [
        QuasiNewtonOptions(max_iterations=2),
        HookeJeevesOptions(max_simulations=10),
        AnnealingOptions(seed=1, max_simulations=10),
    ],
)
def test_running_out_is_not_converging(options):
    assert not minimise(valley(), START, options).converged


@pytest.mark.parametrize(("first_step", "steps"), [(0, [5, 2.5, 1.25]), (0.3, [3, 1.5])])
def test_hooke_and_jeeves_halves_its_steps_down_to_the_smallest(first_step, steps):
    visited = []
    minimise(flat(visited), np.array([10.0]), HookeJeevesOptions(first_step=first_step, smallest_step=0.1))
    assert visited == pytest.approx([10] + [10 + sign * step for step in steps for sign in (1, -1)])


def test_annealing_stops_when_four_temperatures_agree():
    visited = []
    options = AnnealingOptions(seed=1, adjustments_per_temperature=2, rounds_per_adjustment=3)
    assert minimise(flat(visited), np.array([10.0]), options).converged
    assert len(visited) == 1 + 4 * 2 * 3


def test_annealing_lengthens_steps_that_are_often_accepted():
    factors = step_adjustment(np.array([0, 0.2, 0.4, 0.6, 0.8, 1]), strength=2)
    assert_allclose(factors, [1 / 3, 1 / 2, 1, 1, 2, 3])


def test_the_defaults_are_those_of_the_settings(tmp_path):
    assert optimiser_loading.estimation_options(Settings(s.SETTINGS, {}), tmp_path) == EstimationOptions()
    given = {s.METHOD.name: Entry(["hooke", "annealing"], FLAG), s.SEED.name: Entry(3, FLAG)}
    options = optimiser_loading.estimation_options(Settings(s.SETTINGS, given), tmp_path)
    assert options.optimisers == (HookeJeevesOptions(), AnnealingOptions(seed=3))

"""Processes that only move fish keep their number and biomass."""

import numpy as np
import pytest
from bormicon_decks import Deck
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

pytestmark = pytest.mark.usefixtures("run")


@pytest.mark.parametrize("processes", ["age", "migrate", "grow", "mature", "move", "migrate grow mature move"])
@settings(max_examples=12)
@given(st.tuples(st.integers(1, 3), st.integers(1, 3), st.integers(1, 5)), st.integers(1, 6), st.integers(0, 999))
def test_numbers_and_biomass_are_kept(processes, shape, jumps, seed):
    (areas, ages, count), rng = shape, np.random.default_rng(seed)
    deck = Deck(3, (4, 8), (1,) * areas)
    tops = np.sort(rng.integers(1, count + 1, ages))
    numbers = rng.integers(0, 100, shape) * (np.arange(count) < tops[:, None])
    weights = rng.uniform(5, 6, shape)
    matrices = [rng.dirichlet(np.ones(areas), areas).T for _ in range(ages)]
    options = {
        "migrate": deck.migration(*matrices, ages=[[age + 1] for age in range(ages)]),
        "grow": deck.growth(rng.dirichlet(np.ones(jumps)), count, power=0.2),
        "mature": "maturitytype 3 nameofmaturestocksandratio b .3 c .7 coefficients .3 13 .5 2 minmatureage 1",
        "move": f"transitionstep {rng.integers(1, 3)} transitionstock b",
    }
    does = {key: text for key, text in options.items() if key in processes}
    deck.stock("a", numbers, weights, bands=[(10, 10 + 2 * top) for top in tops], **does)
    deck.stock("b", np.zeros((areas, ages + 1, 1)), dl=2 * count)
    deck.stock("c", np.zeros((areas, ages, 2 * count)), dl=1)
    done = deck.simulate()
    totals = sum(fish.sum(axis=(1, 2, 3)) for fish in done.final.values())
    assert_allclose(totals, [numbers.sum(), (numbers * weights).sum()], rtol=1e-12)
    assert all((fish >= 0).all() for fish in done.final.values())
    assert not done.warnings

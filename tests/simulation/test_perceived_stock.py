"""The manager's forecast of the SSB that a quota leaves."""

from math import exp

import numpy as np
import pytest
from small_stock import YEARS, prediction

from icestools.simulation.blocks import Block
from icestools.simulation.management.perceived_stock import PerceivedStock
from icestools.simulation.population_building import build_population
from icestools.simulation.tables import yearly_values
from icestools.simulation.uncertainty import Uncertainty


def test_the_ssb_after_the_quota_year_counts_the_mature_recruits_of_that_year():
    inputs = prediction(maturity=np.array([[0.5, 1.0]]))
    population = build_population(inputs, YEARS, Uncertainty(noise=False)).population
    tables = next(yearly_values(population.tables, Block(seed=1, start=0, size=1)))
    stock = PerceivedStock(
        year=2021,
        numbers=np.array([[200.0], [80.0]]),
        last_quota=np.zeros(1),
        current_numbers=np.array([[100.0], [500.0]]),
        current_f=np.zeros((2, 1)),
        recruits=[np.array([100.0]), np.array([200.0]), np.array([700.0])],  # Of 2020, 2021 and 2022.
        biology=lambda ahead: tables,
        selection=np.array([[0.5], [1.0]]),
        population=population,
        beyond_f=10,
    )
    # Half of the 700 recruits of 2022, and those of 2021 after M = 0.2 and half of an Fbar of 0.4. All weigh 1 kg.
    assert stock.ssb_next(0.4) == pytest.approx([0.5 * 700 + 200 * exp(-0.2 - 0.5 * 0.4)])

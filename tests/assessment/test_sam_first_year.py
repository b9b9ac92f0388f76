"""Fits in which the data hardly hold some states, such as year classes that the first year does not show."""

from dataclasses import replace

import numpy as np
import pytest
from sam_stocks import simulated

from icestools.assessment.sam.fitting import fit_sam
from icestools.assessment.sam.optimiser import minimise
from icestools.errors import InputError


def without(cells, *, seed, plus_group=True):
    """A stock of ages 1-5 from 2005, in which no fleet has these (year, age)."""
    stock, model = simulated(seed, 20)
    fleets = []
    for fleet in stock.data.fleets:
        values = fleet.values.copy()
        for year, age in cells:
            if year in fleet.years and age in fleet.ages:
                values[fleet.years.index(year), fleet.ages.index(age)] = np.nan
        fleets.append(replace(fleet, values=values))
    if not plus_group:
        model = replace(model, fleets=tuple(replace(fleet, plus_group=False) for fleet in model.fleets))
    return replace(stock.data, fleets=tuple(fleets)), model


@pytest.mark.parametrize(
    ("cells", "plus_group", "ages", "way_out"),
    [
        ([(2005, 4), (2005, 5)], True, "4-5", "last_age = 3 or first_year = 2006"),
        ([(2005, 3), (2005, 4), (2006, 4), (2006, 5)], True, "3-4", "last_age = 2 or first_year = 2007"),
        ([(2005, 4), (2005, 5)], False, "5", "first_year = 2006"),
    ],
)
def test_the_refusal_names_the_ages_and_the_way_out(cells, plus_group, ages, way_out):
    with pytest.raises(InputError, match=rf"at age {ages} in 2005, the first year: .*\nTry {way_out}\."):
        fit_sam(*without(cells, seed=0, plus_group=plus_group))


def test_a_search_in_which_the_first_plus_group_runs_to_0_ends_at_once():
    iterations = []
    with pytest.raises(InputError, match="at age 5 in 2005"):
        fit_sam(*without([(2005, 5)], seed=17), progress=lambda iteration, _: iterations.append(iteration))
    assert 0 < len(iterations) < 10


def test_a_first_plus_group_that_is_known_as_a_difference_is_fitted():
    fit = fit_sam(*without([(2005, 5)], seed=0))
    assert fit.converged
    assert fit.errors is not None


def test_a_search_that_creeps_along_an_edge_ends():
    calls = []

    def falls_without_end(point):
        # As Laplace's approximation does where the states' Hessian becomes singular.
        calls.append(point)
        gap, curvature = 1 - point @ point, np.array([1.0, 2.0])
        if gap <= 0:
            return np.inf, np.full(2, np.nan)
        return np.log(gap) / 2 + curvature @ (point - 1) ** 2, -point / gap + 2 * curvature * (point - 1)

    assert not minimise(falls_without_end, np.zeros(2)).converged
    assert len(calls) < 100

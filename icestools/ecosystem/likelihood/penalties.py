"""The components without data: understocking and the penalty on bounds."""

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem import aggregation
from icestools.ecosystem.description.outputs import StockShortfall, Understocking
from icestools.ecosystem.likelihood.comparison import Comparison, Score, area_axis
from icestools.ecosystem.state import State


def understocking(state: State, data: Understocking) -> Comparison:
    """The sum over steps and area groups of the squared biomass that the fleets together could not catch.

    Source: manual, section 7.6.
    """
    by_area = aggregation.area_aggregation(state, data.areas)

    def not_caught() -> Array:
        by_fleet = [state.consumption.predator_overconsumption(fleet).sum(axis=-1) for fleet in data.fleets]
        return np.asarray(np.sum(by_fleet, axis=0) @ by_area.T)

    def score(biomass: Array) -> Score:
        return Score.of_squares(biomass, observed=np.zeros(biomass.shape[1:]), fitted=biomass)

    return Comparison(
        kind="understocking",
        quantity="Catch not taken",
        times=data.times,
        axes=[area_axis(state, data.areas)],
        sample=not_caught,
        score=score,
    )


def stock_shortfall(state: State, data: StockShortfall) -> Comparison:
    """The sum over all steps and single areas of U^power, where U is the biomass asked of all preys beyond the cap.

    A fleet that finds no fish at all adds nothing. Source: Gadget's user guide, "Understocking".
    """
    area_count = len(state.world.sizes)

    def beyond_the_cap() -> Array:
        biomass = np.zeros((len(state.sets), area_count))
        for prey in state.consumption.share_demanded:
            biomass += state.consumption.prey_overconsumption(prey).sum(axis=-1)
        return biomass

    def score(biomass: Array) -> Score:
        return Score.of_squares(biomass ** (data.power / 2), observed=np.zeros(biomass.shape[1:]), fitted=biomass)

    return Comparison(
        kind="understocking",
        quantity="Catch not taken",
        times=range(len(state.world.times)),
        axes=[area_axis(state, tuple((area,) for area in range(area_count)))],
        sample=beyond_the_cap,
        score=score,
    )


def bounds_penalty(state: State) -> Comparison:
    """A comparison at no time, which scores 0: no switch is ever simulated outside its bounds."""
    nothing = np.zeros((len(state.sets), 0))
    return Comparison(
        kind="penalty",
        quantity="Penalty",
        times=(),
        axes=(),
        sample=lambda: nothing,
        score=lambda samples: Score.of_squares(samples, observed=np.zeros(0), fitted=samples),
    )

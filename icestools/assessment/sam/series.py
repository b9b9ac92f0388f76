"""The yearly series of a fit. The variance of the log of each is g' C g, with g its gradient by the year's states."""

import numpy as np

from icestools.assessment.sam.configuration import Configuration
from icestools.assessment.sam.data import SamData
from icestools.assessment.sam.population import Population
from icestools.assessment.sam.predictions import LogSum, Prediction, times
from icestools.assessment.sam.result import Series
from icestools.core.arrays import Array, Indices, within


def yearly_series(
    data: SamData, configuration: Configuration, states: Array, covariance: Array | None
) -> dict[str, Series]:
    """Recruitment, SSB, Fbar, total biomass on 1 January, and the predicted catch in the years that have a catch."""
    population = Population(data, configuration.f_states, states)
    ages, fished = population.ages, population.fished_ages
    fbar_ages = np.intersect1d(ages[within(configuration.fbar_ages, data.ages)], fished)
    catch_years_only = np.where(np.isin(data.years, data.fleets[0].years), 0.0, np.nan)[:, None]

    def series(terms: Prediction, of_ages: Indices) -> Series:
        with np.errstate(invalid="ignore"):
            total = LogSum(terms)
        shares = np.zeros((len(states), len(ages)))
        shares[:, of_ages] = total.shares
        values = np.where(np.isneginf(terms.value).all(axis=1), 0.0, np.exp(total.value))
        if covariance is None:
            return Series(values=values, shares=shares)
        variance = (total.gradient * times(covariance, total.gradient)).sum(axis=1)
        return Series(values=values, shares=shares, log_se=np.sqrt(variance))

    return {
        "recruitment": series(population.states(ages[:1]), ages[:1]),
        "ssb": series(population.spawning_biomass(), ages),
        "f": series(population.log_f(fbar_ages).plus(-np.log(len(configuration.fbar_ages))), fbar_ages),
        "tsb": series(population.biomass(time=0), ages),
        "catch": series(population.catch_biomass().plus(catch_years_only), fished),
    }

"""The processes that lead from one year's states to the next: recruitment, survival and the walk of F."""

from functools import partial

import numpy as np

from icestools.assessment.sam.configuration import NO_KEY, Configuration, FCorrelation
from icestools.assessment.sam.correlations import Correlation, FSteps, Independent
from icestools.assessment.sam.parameters import Kind, Parameters
from icestools.assessment.sam.parts import Part
from icestools.assessment.sam.population import Population
from icestools.assessment.sam.predictions import Prediction, joined, summed
from icestools.assessment.sam.spread import Spread
from icestools.core.arrays import Indices


def recruitment(population: Population, *, walks: bool) -> Prediction:
    """Next year's ln recruits: this year's in a random walk. Otherwise 0, to which their period's mean is added."""
    return population.states(population.ages[:1]) if walks else population.nothing()


def survival(population: Population, ages: Indices) -> Prediction:
    """ln N - Z: next year's ln N, one age older."""
    return population.alive(ages, time=1)


def plus_group(population: Population) -> Prediction:
    """Next year's ln N in the plus group: the survivors of the last two ages."""
    return summed(survival(population, population.ages[-2:]))


def next_numbers(population: Population, *, recruitment_walks: bool, has_plus_group: bool) -> Prediction:
    """Next year's ln N at every age."""
    recruits = recruitment(population, walks=recruitment_walks)
    if has_plus_group:
        return joined([recruits, survival(population, population.ages[:-2]), plus_group(population)])
    return joined([recruits, survival(population, population.ages[:-1])])


def f_walk(population: Population) -> Prediction:
    """Next year's ln F states: this year's."""
    return population.states(population.f_columns)


def numbers_part(configuration: Configuration, years: range, parameters: Parameters) -> Part:
    """ln N about `next_numbers`, with independent errors."""
    shape = (len(years) - 1, len(configuration.ages))
    breaks = configuration.recruitment_breaks
    periods = np.full(shape, NO_KEY)
    if breaks is not None:
        periods[:, 0] = [sum(last < year for last in breaks) for year in years[1:]]
    return Part(
        rows=slice(len(years) - 1),
        columns=np.arange(len(configuration.ages)),
        predict=partial(next_numbers, recruitment_walks=breaks is None, has_plus_group=configuration.plus_group),
        observed=None,
        offset=parameters.places(Kind.LOG_RECRUITS, periods),
        log_power=np.full(shape, NO_KEY),
        spread=Spread.plain(np.broadcast_to(parameters.places(Kind.LOG_SD_N, configuration.n_sd_keys), shape)),
        correlation=Independent(len(configuration.ages)),
    )


def f_part(configuration: Configuration, years: range, parameters: Parameters) -> Part:
    """The ln F states about `f_walk`. A state's steps have the s.d. of its youngest age."""
    f_states = configuration.f_states.tolist()
    youngest = [f_states.index(state) for state in range(max(f_states) + 1)]
    shape = (len(years) - 1, len(youngest))
    log_sigma = parameters.places(Kind.LOG_SD_F, configuration.f_sd_keys[youngest])
    correlation: Correlation = Independent(len(youngest))
    if configuration.f_correlation is not FCorrelation.NONE:
        correlation = FSteps(len(youngest), configuration.f_correlation, parameters.places(Kind.F_CORRELATION, [0]))
    return Part(
        rows=slice(len(years) - 1),
        columns=len(configuration.ages) + np.arange(len(youngest)),
        predict=f_walk,
        observed=None,
        offset=np.full(shape, NO_KEY),
        log_power=np.full(shape, NO_KEY),
        spread=Spread.plain(np.broadcast_to(log_sigma, shape)),
        correlation=correlation,
    )

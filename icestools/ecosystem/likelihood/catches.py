"""The components that look at the fleets: catch distribution, catch statistics and understocking."""

import math
from collections.abc import Callable

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem import aggregation
from icestools.ecosystem.description.outputs import CatchDistribution, CatchSample, CatchStatistics, Understocking
from icestools.ecosystem.likelihood.comparison import (
    Comparison,
    Score,
    age_labels,
    area_labels,
    length_labels,
    sum_by_set,
)
from icestools.ecosystem.numerics import length_moments, membership, proportions, ratio_or_zero
from icestools.ecosystem.state import NUMBERS, State

# A catch of one length has a variance of 0, which rounding must not turn into a tiny divisor.
_SMALLEST_SQUARED_CV = 1e-20


def _model_catch(state: State, sample: CatchSample) -> Callable[[], Array]:
    """A function that gives the step's catch: the opening fish x the share that the fleets took of their prey group.

    It is by (NUMBERS or BIOMASS, set, area group, age group, the prey groups of the stocks in a row).
    """
    by_area = aggregation.area_aggregation(state, sample.areas)
    by_age = {name: membership(sample.ages, state.stocks[name].ages) for name in sample.stocks}

    def catch_of(name: str) -> Array:
        by_fleet = [state.consumption.share_eaten_by(fleet, name, capped=sample.capped) for fleet in sample.fleets]
        share = np.sum(by_fleet, axis=0).sum(axis=2, keepdims=True)
        return aggregation.pool_areas(by_area, by_age[name] @ aggregation.opening_prey(state, name) * share)

    return lambda: np.concatenate([catch_of(name) for name in sample.stocks], axis=-1)


def catch_distribution(state: State, data: CatchDistribution) -> Comparison:
    """-2 x the multinomial log-likelihood of the numbers of fish in samples of the catch.

    A sample with counts n, their sum m, and the model's shares pi of the catch in numbers has

        ln L = ln m! - sum of ln n! + sum of n ln pi

    With one age group a sample runs over the lengths; with several, over the ages at each length. pi is raised to at
    least 1 / (minimum probability x m), without rescaling.

    Source: manual, sections 7.3 and 7.3.1, which give that floor in three ways; the factor -2 is Gadget's.
    """
    sample, counts = data.sample, data.counts
    catch = _model_catch(state, sample)
    by_length = np.concatenate([aggregation.prey_aggregation(state, name, data.lengths) for name in sample.stocks])
    sample_axis = -1 if len(sample.ages) == 1 else -2
    sizes = counts.sum(axis=sample_axis, keepdims=True)
    log_combinations = _sum_of_log_factorials(sizes) - _sum_of_log_factorials(counts)
    lowest_share = ratio_or_zero(1, data.minimum_probability * sizes)

    def score(caught: Array) -> Score:
        shares = proportions(caught, axis=sample_axis)
        log_shares = np.log(np.where(counts > 0, np.maximum(shares, lowest_share), 1))
        log_likelihood = log_combinations + sum_by_set(counts * log_shares)
        return Score(value=-2 * log_likelihood, observed=counts, fitted=shares * sizes)

    return Comparison(
        quantity="Fish in the sample",
        times=sample.times,
        axes=[area_labels(state, sample.areas), age_labels(sample.ages), length_labels(data.lengths)],
        sample=lambda: catch()[NUMBERS] @ by_length,
        score=score,
    )


def _sum_of_log_factorials(counts: Array) -> float:
    return sum(math.lgamma(count + 1) for count in counts.flat)


def catch_statistics(state: State, data: CatchStatistics) -> Comparison:
    """The sum of n (x - mu)^2 / v, where n fish had the mean x, and mu is the mean of the model's catch.

    Function 1: length, and v is the variance of length in the model's catch.
    Function 2: length, and v is given.
    Function 3: weight, and v is given.
    Function 4: weight, and v is 1.

    A term whose x, mu or v is not above 0 is left out. Source: manual, sections 7.4 and 7.4.1.
    """
    sample, is_of_length = data.sample, data.function in (1, 2)
    catch = _model_catch(state, sample)
    lengths = np.concatenate([aggregation.prey_lengths(state, name).midpoints for name in sample.stocks])

    def mean_and_variance() -> Array:
        numbers, biomass = catch()
        moments = length_moments(numbers, lengths)
        mean = moments.mean if is_of_length else ratio_or_zero(biomass.sum(axis=-1), moments.number)
        variance = np.where(moments.variance > _SMALLEST_SQUARED_CV * moments.mean**2, moments.variance, 0)
        return np.stack([mean, variance], axis=-1)

    def score(samples: Array) -> Score:
        mean = samples[..., 0]
        if data.function == 1:
            variance = samples[..., 1]
        elif data.variance is not None:
            variance = data.variance
        else:
            variance = np.ones(1)
        terms = ratio_or_zero(data.numbers * (data.mean - mean) ** 2, variance) * (data.mean > 0) * (mean > 0)
        return Score(value=sum_by_set(terms), observed=np.where(data.mean > 0, data.mean, np.nan), fitted=mean)

    return Comparison(
        quantity="Mean length" if is_of_length else "Mean weight",
        times=sample.times,
        axes=[area_labels(state, sample.areas), age_labels(sample.ages)],
        sample=mean_and_variance,
        score=score,
    )


def understocking(state: State, data: Understocking) -> Comparison:
    """The sum over steps and area groups of the squared biomass that the fleets together could not catch.

    Source: manual, section 7.6.
    """
    by_area = aggregation.area_aggregation(state, data.areas)

    def not_caught() -> Array:
        by_fleet = [state.consumption.predator_overconsumption(fleet).sum(axis=-1) for fleet in data.fleets]
        return np.asarray(np.sum(by_fleet, axis=0) @ by_area.T)

    def score(biomass: Array) -> Score:
        return Score(value=sum_by_set(biomass**2), observed=np.zeros(biomass.shape[1:]), fitted=biomass)

    return Comparison(
        quantity="Catch not taken",
        times=data.times,
        axes=[area_labels(state, data.areas)],
        sample=not_caught,
        score=score,
    )

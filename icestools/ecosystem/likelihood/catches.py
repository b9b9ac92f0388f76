"""The components that sample the fleets' catch: catch distribution, stock distribution and catch statistics."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem import aggregation
from icestools.ecosystem.description.outputs import CatchDistribution, CatchSample, CatchStatistics, StockDistribution
from icestools.ecosystem.likelihood.comparison import Axis, Comparison, Score, age_axis, area_axis, length_axis
from icestools.ecosystem.likelihood.distributions import multinomial, squares_of_shares
from icestools.ecosystem.numerics import length_moments, membership, ratio_or_zero
from icestools.ecosystem.state import BIOMASS, NUMBERS, State

# A catch of one length has a variance of 0, which rounding must not turn into a tiny divisor.
_SMALLEST_SQUARED_CV = 1e-20
_FUNCTIONS_OF_LENGTH = (1, 2, 5)


def _model_catch(state: State, sample: CatchSample, name: str, measure: int = NUMBERS) -> Callable[[], Array]:
    """A function that gives the step's catch of a stock: the opening fish x the share that each fleet took of them.

    It is in NUMBERS or BIOMASS, by (set, area group, age group, prey group).
    """
    stock, consumption = state.stocks[name], state.consumption
    to_prey_groups = aggregation.summing(state.length_conversion(stock.lengths, aggregation.prey_lengths(state, name)))
    # Areas and ages are pooled in one product.
    pooling = np.kron(aggregation.area_aggregation(state, sample.areas), membership(sample.ages, stock.ages))
    shape = (len(state.sets), len(sample.areas), len(sample.ages), -1)

    def catch() -> Array:
        numbers = to_prey_groups(state.opening[name][NUMBERS])
        fish = numbers if measure == NUMBERS else to_prey_groups(state.opening[name][measure])
        by_fleet = []
        for fleet in sample.fleets:
            share = consumption.share_eaten_by(fleet, name, capped=sample.capped).sum(axis=2, keepdims=True)
            caught = fish * share
            if sample.negligible:
                caught[(caught if measure == NUMBERS else numbers * share) < sample.negligible] = 0
            by_fleet.append(caught)
        total = sum(by_fleet[1:], start=by_fleet[0])
        return np.asarray(pooling @ total.reshape(len(total), pooling.shape[1], -1)).reshape(shape)

    return catch


def _catch_at_length(state: State, data: CatchDistribution | StockDistribution, name: str) -> Callable[[], Array]:
    """A function that gives the numbers caught of a stock, by (set, area group, age group, length group)."""
    catch, prey_groups = _model_catch(state, data.sample, name), aggregation.prey_lengths(state, name)
    by_length = aggregation.length_aggregation(prey_groups, data.lengths, by_midpoint=data.sample.by_midpoint)
    to_data_groups = aggregation.summing(by_length)
    return lambda: to_data_groups(catch())


def _score_samples(data: CatchDistribution | StockDistribution, counts: Array, caught: Array) -> Score:
    if data.function == "sum of squares":
        return squares_of_shares(counts, caught)
    by_cells = data.function == "multinomial by cells"
    return multinomial(counts, caught, minimum_probability=data.minimum_probability, by_cells=by_cells)


def _quantity(data: CatchDistribution | StockDistribution) -> str:
    return "Share of the sample" if data.function == "sum of squares" else "Fish in the sample"


def catch_distribution(state: State, data: CatchDistribution) -> Comparison:
    """The ages and lengths of the fish in samples of the catch, against the model's catch in numbers.

    For `squares_of_shares`, a sample is all cells of a time and area group. For the `multinomial` it runs over the
    lengths if there is one age group, and otherwise over the ages at each length.

    Source: manual, section 7.3; Gadget's user guide, "CatchDistribution".
    """
    sample = data.sample
    catches = [_catch_at_length(state, data, name) for name in sample.stocks]

    def score(caught: Array) -> Score:
        if data.function == "sum of squares" or len(sample.ages) == 1:
            shape = (*data.counts.shape[:2], -1)
            return _score_samples(data, data.counts.reshape(shape), caught.reshape(len(caught), *shape))
        by_age = _score_samples(data, data.counts.swapaxes(-1, -2), caught.swapaxes(-1, -2))
        return replace(by_age, observed=data.counts, fitted=by_age.fitted.swapaxes(-1, -2))

    return Comparison(
        kind="catch distribution",
        quantity=_quantity(data),
        times=sample.times,
        axes=[area_axis(state, sample.areas), age_axis(sample.ages), length_axis(data.lengths)],
        sample=lambda: sum((catch() for catch in catches[1:]), start=catches[0]()),
        score=score,
    )


def stock_distribution(state: State, data: StockDistribution) -> Comparison:
    """The stocks of the fish in samples of the catch, such as immature and mature, against the model's catch.

    A sample runs over the stocks, for each age and length group. Source: Gadget's user guide, "StockDistribution",
    but for the shares, which the program takes within each cell.
    """
    sample = data.sample
    catches = [_catch_at_length(state, data, name) for name in sample.stocks]
    return Comparison(
        kind="stock distribution",
        quantity=_quantity(data),
        times=sample.times,
        axes=[
            area_axis(state, sample.areas),
            age_axis(sample.ages),
            length_axis(data.lengths),
            Axis("stock", sample.stocks),
        ],
        sample=lambda: np.stack([catch() for catch in catches], axis=-1),
        score=lambda caught: _score_samples(data, data.counts, caught),
    )


def catch_statistics(state: State, data: CatchStatistics) -> Comparison:
    """The sum of n (x - mu)^2 / v, where n fish had the mean x, and mu is the mean of the model's catch.

    Function 1: length, and v is the variance of length in the model's catch.
    Function 2: length, and v is given.
    Function 3: weight, and v is given.
    Function 4: weight, and v is 1.
    Function 5: length, and v is 1.

    A term whose v is not above 0 is left out, and so with `skips_zeros` is one whose x or mu is not. Otherwise an age
    that the model does not catch has mu = 0, and counts.

    Source: manual, sections 7.4 and 7.4.1; Gadget's user guide, "CatchStatistics".
    """
    sample, is_of_length = data.sample, data.function in _FUNCTIONS_OF_LENGTH
    numbers_caught = [_model_catch(state, sample, name) for name in sample.stocks]
    biomass_caught = [] if is_of_length else [_model_catch(state, sample, name, BIOMASS) for name in sample.stocks]
    lengths = np.concatenate([aggregation.prey_lengths(state, name).midpoints for name in sample.stocks])

    def mean_and_variance() -> Array:
        """By (set, area group, age group, 1 or 2): the variance is there only for function 1."""
        numbers = np.concatenate([catch() for catch in numbers_caught], axis=-1)
        if data.function == 1:
            moments = length_moments(numbers, lengths)
            variance = np.where(moments.variance > _SMALLEST_SQUARED_CV * moments.mean**2, moments.variance, 0)
            return np.stack([moments.mean, variance], axis=-1)
        total = numbers @ lengths if is_of_length else sum(catch().sum(axis=-1) for catch in biomass_caught)
        return ratio_or_zero(total, numbers.sum(axis=-1))[..., None]

    def score(samples: Array) -> Score:
        mean = samples[..., 0]
        if data.function == 1:
            variance = samples[..., 1]
        elif data.variance is not None:
            variance = data.variance
        else:
            variance = np.ones(1)
        residuals = np.sqrt(ratio_or_zero(data.numbers, variance)) * (data.mean - mean)
        has_data = data.mean > 0 if data.skips_zeros else data.numbers > 0
        if data.skips_zeros:
            residuals *= has_data & (mean > 0)
        return Score.of_squares(residuals, observed=np.where(has_data, data.mean, np.nan), fitted=mean)

    return Comparison(
        kind="catch statistics",
        quantity="Mean length" if is_of_length else "Mean weight",
        times=sample.times,
        axes=[area_axis(state, sample.areas), age_axis(sample.ages)],
        sample=mean_and_variance,
        score=score,
    )

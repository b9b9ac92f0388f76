"""The components that look at the fleets: catch distribution, catch statistics and understocking."""

import math
from collections.abc import Callable

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem import diet
from icestools.ecosystem.description.outputs import CatchDistribution, CatchSample, CatchStatistics, Understocking
from icestools.ecosystem.likelihood.comparison import Comparison, Score, area_labels, group_labels, total
from icestools.ecosystem.state import State
from icestools.ecosystem.sums import length_moments, members, per


def _catches(state: State, sample: CatchSample) -> Callable[[], Array]:
    """What gives the catch by (2, set, area group, age group, the prey groups of the stocks in a row)."""
    by_area = diet.area_sums(state, sample.areas)
    by_age = {name: members(sample.ages, state.stocks[name].ages) for name in sample.stocks}

    def of(name: str) -> Array:
        share = np.sum([state.meal.share(fleet, name, sample.capped) for fleet in sample.fleets], axis=0)
        caught = by_age[name] @ diet.prey_cells(state, name) * share.sum(axis=2, keepdims=True)
        return np.asarray(np.einsum("gr,ksral->ksgal", by_area, caught))

    return lambda: np.concatenate([of(name) for name in sample.stocks], axis=-1)


def catch_distribution(state: State, data: CatchDistribution) -> Comparison:
    sample, counts = data.sample, data.counts
    catches = _catches(state, sample)
    by_length = np.concatenate([diet.grouping(state, name, True, data.lengths) for name in sample.stocks])
    axis = -1 if len(sample.ages) == 1 else -2
    sizes = counts.sum(axis=axis, keepdims=True)

    def score(caught: Array) -> Score:
        shares = per(caught, caught.sum(axis=axis, keepdims=True))
        floored = np.where(counts > 0, np.maximum(shares, per(1, data.minimum_probability * sizes)), 1)
        ways = sum(map(math.lgamma, (sizes + 1).flat)) - sum(map(math.lgamma, (counts + 1).flat))
        return Score(-2 * (ways + total(counts * np.log(floored))), counts, shares * sizes)

    axes = [area_labels(state, sample.areas), group_labels(sample.ages), group_labels(data.lengths)]
    return Comparison("Fish in the sample", sample.times, axes, lambda: catches()[0] @ by_length, score)


def catch_statistics(state: State, data: CatchStatistics) -> Comparison:
    sample, catches = data.sample, _catches(state, data.sample)
    lengths = np.concatenate([diet.own_lengths(state, name, True).midpoints for name in sample.stocks])

    def moments() -> Array:
        numbers, biomass = catches()
        count, mean, variance = length_moments(numbers, lengths)
        # A catch of one length has a variance of 0, which rounding must not turn into a tiny divisor.
        variance *= variance > 1e-20 * mean**2
        return np.stack([mean if data.function < 3 else per(biomass.sum(axis=-1), count), variance], axis=-1)

    def score(found: Array) -> Score:
        mean, own = found[..., 0], found[..., 1]
        variance = own if data.function == 1 else np.ones(1) if data.variance is None else data.variance
        terms = per(data.numbers * (data.mean - mean) ** 2, variance) * (data.mean > 0) * (mean > 0)
        return Score(total(terms), np.where(data.mean > 0, data.mean, np.nan), mean)

    axes = [area_labels(state, sample.areas), group_labels(sample.ages)]
    return Comparison("Mean length" if data.function < 3 else "Mean weight", sample.times, axes, moments, score)


def understocking(state: State, data: Understocking) -> Comparison:
    by_area = diet.area_sums(state, data.areas)
    return Comparison(
        "Catch not taken",
        data.times,
        [area_labels(state, data.areas)],
        lambda: np.sum([state.meal.refused(fleet).sum(axis=-1) for fleet in data.fleets], axis=0) @ by_area.T,
        lambda refused: Score(total(refused**2), np.zeros(refused.shape[1:]), refused),
    )

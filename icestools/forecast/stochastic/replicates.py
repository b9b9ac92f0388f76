"""The draws of a forecast without process error: replicates of the assessment, and resampled recruits."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from icestools.core.aligned import Aligned
from icestools.core.arrays import Array, overlap, within
from icestools.core.prediction import Prediction, Rates
from icestools.core.stock import Role
from icestools.core.uncertainty import JointDistribution, Replicates, StoredReplicates
from icestools.errors import collecting_warnings
from icestools.forecast.stochastic.draws import (
    Draws,
    RecruitPool,
    Sampling,
    Source,
    arrays_of,
    drawn_recruits,
    starting_numbers,
    with_arrays,
)


def draw_recruits_only(
    inputs: Prediction, years: range, *, pool: RecruitPool | None, sampling: Sampling, start_sd: float | None = None
) -> Draws:
    """For a stock without replicates. `start_sd` is the s.d. of one lognormal error of the numbers at all ages."""
    sampling.require_room(inputs, years)
    estimated = inputs.starting_numbers()
    drawn = estimated[:, None]
    if start_sd and sampling.has_noise:
        drawn = drawn * sampling.generator(Source.ESTIMATES).lognormal(0, start_sd, sampling.simulations)
    numbers = starting_numbers(inputs, drawn=drawn, estimated=estimated, pool=pool, sampling=sampling)
    return _without_process_error(inputs, numbers, [inputs.rates(year) for year in years], pool, sampling)


def draw_replicates(
    inputs: Prediction,
    years: range,
    *,
    aligned: Aligned,
    estimates: JointDistribution,
    average: Callable[[Aligned], Prediction],
    pool: RecruitPool | None,
    sampling: Sampling,
) -> Draws:
    """Each simulation starts from one replicate of the assessment, which gets the ordinary averaging.

    Parameters
    ----------
    inputs
        What `average` gives for the `aligned` point estimates, with any recruits and numbers laid over it.
    estimates
        The replicates of those estimates.
    pool
        The recruits to resample in the years that have none of their own. Without it they are the mean of `inputs`.
    """
    sampling.require_room(inputs, years)
    distinct, is_exhaustive = sampling.simulations, False
    if isinstance(estimates, StoredReplicates):
        stored = estimates.stored.tables[Role.N].shape[-1]
        distinct = min(distinct, stored)
        is_exhaustive = pool is None and sampling.simulations % stored == 0
    last_year = min(inputs.first_year, estimates.years[-1])
    replicates = estimates.draw(last_year, sampling.generator(Source.ESTIMATES), distinct)
    with collecting_warnings([]):  # They would repeat those of the point estimates.
        estimated = average(aligned).numbers
        averaged = [average(_replicate(aligned, replicates, place)) for place in range(distinct)]
    chosen = np.arange(sampling.simulations) % distinct

    def stacked(columns: Sequence[Array]) -> Array:
        joined = np.concatenate(columns, axis=-1)
        return columns[0] if (joined == columns[0]).all() else joined[..., chosen]

    def rates(year: int) -> Rates:
        each = [arrays_of(replicate.rates(year)) for replicate in averaged]
        return with_arrays(inputs.rates(year), {name: stacked([one[name] for one in each]) for name in each[0]})

    drawn = stacked([replicate.numbers[:, None] for replicate in averaged])
    numbers = starting_numbers(inputs, drawn=drawn, estimated=estimated, pool=pool, sampling=sampling)
    draws = _without_process_error(inputs, numbers, [rates(year) for year in years], pool, sampling)
    return replace(draws, is_exhaustive=is_exhaustive)


def _replicate(aligned: Aligned, replicates: Replicates, place: int) -> Aligned:
    """The stock, with one replicate's values in the years and ages that it has."""
    tables = dict(aligned.stock.tables)
    for role in replicates.tables.keys() & tables.keys():
        table = tables[role]
        if table.every_year or table.every_age:  # A setting has replaced it.
            continue
        years, ages = overlap(table.years, replicates.years), overlap(table.age_range, replicates.ages)
        values = table.values.copy()
        drawn = replicates.tables[role][within(years, replicates.years), within(ages, replicates.ages), place]
        values[within(years, table.years), within(ages, table.age_range)] = drawn
        tables[role] = table.holding(values)
    return replace(aligned, stock=replace(aligned.stock, tables=tables))


def _without_process_error(
    inputs: Prediction, numbers: Array, rates: Sequence[Rates], pool: RecruitPool | None, sampling: Sampling
) -> Draws:
    later_years = range(inputs.first_year + 1, inputs.first_year + len(rates))
    return Draws(
        numbers=numbers,
        rates=rates,
        survival_rates=rates[:-1],
        survival_errors=[np.ones((1, 1)) for _ in later_years],
        recruits=[drawn_recruits(inputs, year, pool, sampling) for year in later_years],
    )

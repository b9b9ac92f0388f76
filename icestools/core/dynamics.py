"""Survival, the catch equation and biomass: the equations that all methods share.

Age is the first axis of every array, and any further axes (years, scenarios, simulations) broadcast.
F, M and Z = F + M are rates per year. Numbers in thousands and weights in kg give biomass in tonnes.
The equations are those of the ICES short-term forecast (MFDP), which docs/methods/forecast.md lists.
"""

import numpy as np

from icestools.core.arrays import Array, within

# Added to Z, it keeps 0/0 out of the catch equation without changing any rate that matters.
_TINY_Z = 1e-30


def survivors(numbers: Array, z: Array) -> Array:
    """The numbers left after total mortality `z`: N exp(-Z)."""
    return numbers * np.exp(-z)


def mean_survival(z: Array) -> Array:
    """The share of the fish that is alive, on average over the year: (1 - exp(-Z)) / Z, and 1 at Z = 0."""
    exponent = -_TINY_Z - z
    return np.expm1(exponent) / exponent


def mean_numbers(numbers: Array, z: Array) -> Array:
    """The `numbers` of 1 January, averaged over a year of total mortality `z`: N (1 - exp(-Z)) / Z."""
    return numbers * mean_survival(z)


def mean_numbers_slope(numbers: Array | float, mean: Array, z: Array) -> Array:
    """The derivative by Z of the `mean` that `mean_numbers` gave: (N - mean) / Z - mean. It serves the solvers."""
    return (numbers - mean) / (z + _TINY_Z) - mean


def catch_numbers(numbers: Array, f: Array, z: Array) -> Array:
    """Baranov's catch equation.

    Parameters
    ----------
    numbers : by (age, ...)
        Numbers on 1 January, in thousands.
    f : by (age, ...), or by (fleet, age, ...)
        The part of the mortality whose deaths are counted, per year.
    z : by (age, ...)
        Total mortality, per year.

    Returns
    -------
    The numbers caught in the year, in thousands.

    Notes
    -----
    C = F N (1 - exp(-Z)) / Z
    """
    return f * mean_numbers(numbers, z)


def next_numbers(numbers: Array, z: Array, recruits: Array | float, plus_group: bool = True) -> Array:
    """Numbers on 1 January of the next year.

    Parameters
    ----------
    numbers : by (age, ...)
        Numbers on 1 January, in thousands.
    z : by (age, ...)
        Total mortality, per year.
    recruits
        Next year's numbers at the youngest age, in thousands.
    plus_group
        Whether the oldest age keeps its own survivors. If not, they leave the stock.

    Returns
    -------
    Numbers by (age, ...), in thousands.

    Notes
    -----
    N[a + 1, y + 1] = N[a, y] exp(-Z[a, y])
    """
    alive = survivors(numbers, z)
    following = np.empty(alive.shape)
    following[0] = recruits
    following[1:] = alive[:-1]
    if plus_group:
        following[-1] += alive[-1]
    return following


def numbers_per_recruit(z: Array, plus_group: bool = True) -> Array:
    """The equilibrium numbers at age from one recruit, under total mortality `z` by (age, ...).

    N[a] = exp(-(the sum of Z over the younger ages)). A plus group is that divided by 1 - exp(-Z).
    """
    numbers = survivors(np.ones_like(z), np.cumsum(z, axis=0) - z)
    if plus_group:
        numbers[-1] /= -np.expm1(-z[-1])
    return numbers


def biomass(numbers: Array, weight: Array) -> Array:
    """Numbers (thousands) times weight (kg), summed over the ages: tonnes."""
    total: Array = np.einsum("a...,a...->...", numbers, weight)
    return total


def mature_biomass(numbers: Array, weight: Array, maturity: Array) -> Array:
    """The biomass of the mature share of these numbers. For those of 1 January, it is the SSB on that day."""
    return biomass(numbers, weight * maturity)


def ssb_at_spawning(
    numbers: Array, weight: Array, maturity: Array, *, f: Array | float, m: Array, pf: Array | float, pm: Array | float
) -> Array:
    """Spawning stock biomass at the time of spawning.

    Parameters
    ----------
    numbers : by (age, ...)
        Numbers on 1 January, in thousands.
    weight : by (age, ...)
        Weight in the stock, in kg. Weights of 1 give the number of spawners.
    maturity : by (age, ...)
        The proportion mature.
    f, m : by (age, ...)
        The whole year's fishing and natural mortality.
    pf, pm : by (age, ...)
        The proportions of F and of M that come before spawning.

    Returns
    -------
    SSB in tonnes, by the axes after age.

    Notes
    -----
    SSB = the sum over ages of N exp(-pf F - pm M) weight maturity
    """
    return mature_biomass(survivors(numbers, pf * f + pm * m), weight, maturity)


def over_fleets(table: Array, multipliers: Array) -> Array:
    """A table by (fleet, age, ...) times multipliers by (fleet, ...), summed over the fleets."""
    total: Array = np.einsum("va...,v...->a...", table, multipliers)
    return total


def by_fleet(table: Array, numbers: Array) -> Array:
    """A table by (fleet, age, ...) times numbers by (age, ...), summed over the ages."""
    total: Array = np.einsum("va...,a...->v...", table, numbers)
    return total


def mean_f(f: Array, ages: range, reference_ages: range) -> Array:
    """Fbar: the plain mean over the `reference_ages` of F, whose first axis runs over `ages`."""
    mean: Array = f[within(reference_ages, ages)].mean(axis=0)
    return mean


def levelled(f: Array, ages: range, reference_ages: range, fbar: float) -> Array:
    """F by (age, simulation), cut at the common ceiling that brings a higher Fbar down to `fbar`."""
    rising = np.sort(f[within(reference_ages, ages)], axis=0)
    sum_of_lower = rising.cumsum(axis=0) - rising
    ages_cut = np.arange(len(rising), 0, -1)[:, None]
    # Each row has the ceiling if all ages from that one up are cut. Every wrong guess at those ages gives a lower one.
    ceilings = (len(rising) * fbar - sum_of_lower) / ages_cut
    cut: Array = np.minimum(f, ceilings.max(axis=0))
    return cut

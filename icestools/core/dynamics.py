"""Survival, the catch equation and biomass.

Age is the first axis of every array. Any further axes (scenarios, simulations) broadcast.
"""

import numpy as np

from icestools.core.arrays import Array, within

# Keeps 0/0 out of the catch equation without changing any rate that matters.
_NO_MORTALITY = 1e-30
# Up to this Z, taking the dead from the living leaves 13 good digits.
_MILD_Z = 5.0


def times(scratch: Array, factor: Array) -> Array:
    """The product, made in `scratch` if it fits: in a simulation, moving memory costs more than arithmetic."""
    return np.multiply(scratch, factor, out=scratch if factor.shape in (scratch.shape, (1,)) else None)


def survivors(numbers: Array, z: Array, out: Array | None = None) -> Array:
    """Numbers left after total mortality `z`."""
    share = np.negative(z, out=out if out is not None and out.shape == z.shape else None)
    np.exp(share, out=share)
    return times(share, numbers) if out is None else np.multiply(share, numbers, out=out)


def mean_share(z: Array) -> Array:
    """The share of the fish that is alive on average over the year: (1 - exp(-Z)) / Z."""
    loss = -_NO_MORTALITY - z
    share = np.expm1(loss)
    share /= loss
    return share


def mean_numbers(numbers: Array, z: Array) -> Array:
    """Numbers averaged over the year."""
    return times(mean_share(z), numbers)


def mean_numbers_slope(numbers: Array, mean: Array, z: Array) -> Array:
    """How the `mean` of `mean_numbers` changes with Z."""
    slope = numbers - mean
    slope /= z + _NO_MORTALITY
    slope -= mean
    return slope


def over_fleets(table: Array, multipliers: Array) -> Array:
    """A table by (fleet, age, ...) times multipliers by (fleet, ...), summed over the fleets."""
    total: Array = table[0] * multipliers[0] if len(table) == 1 else np.einsum("va...,v...->a...", table, multipliers)
    return total


def by_fleet(table: Array, numbers: Array) -> Array:
    """A table by (fleet, age, ...) times numbers by (age, ...), summed over the ages."""
    total: Array = np.einsum("va...,a...->v...", table, numbers)
    return total


def catch_numbers(numbers: Array, f: Array, z: Array) -> Array:
    """Baranov's catch equation for the part `f` of total mortality `z`."""
    return times(mean_numbers(numbers, z), f)


def next_numbers(
    numbers: Array, z: Array, recruits: Array | float, plus_group: bool = True, mean: Array | None = None
) -> Array:
    """Numbers at the start of next year: survivors one age older, and the recruits.

    The year's `mean` numbers, if at hand, spare the exponential.
    """
    ages, *others = np.broadcast(numbers, z).shape
    following = np.empty((ages + 1, *others))
    alive = following[1:]
    if mean is not None and z.max() <= _MILD_Z:
        np.subtract(numbers, np.multiply(mean, z, out=alive), out=alive)
    else:
        survivors(numbers, z, alive)
    following[0] = recruits
    if plus_group:
        following[-2] += following[-1]
    return following[:-1]


def biomass(numbers: Array, weight: Array) -> Array:
    """Numbers times weight, summed over ages."""
    total: Array = np.einsum("a...,a...->...", numbers, weight)
    return total


def spawning_biomass(numbers: Array, weight: Array, maturity: Array, z_before_spawning: Array | None = None) -> Array:
    """SSB at spawning time; on 1 January if no mortality comes before it."""
    spawners = numbers if z_before_spawning is None else survivors(numbers, z_before_spawning)
    return biomass(spawners, weight * maturity)


def before_spawning(f: Array, m: Array, pf: Array | float, pm: Array | float) -> Array:
    """The mortality that comes before spawning."""
    return pf * f + pm * m


def mean_f(f: Array, ages: range, reference_ages: range) -> Array:
    """Fbar: the plain mean of F over the reference ages."""
    chosen = f[within(reference_ages, ages)]
    mean: Array = np.add.reduce(chosen) / len(chosen)
    return mean


def numbers_per_recruit(z: Array, plus_group: bool = True) -> Array:
    """The equilibrium numbers at age from one recruit."""
    numbers = survivors(np.ones_like(z), np.cumsum(z, axis=0) - z)
    if plus_group:
        numbers[-1] /= -np.expm1(-z[-1])
    return numbers

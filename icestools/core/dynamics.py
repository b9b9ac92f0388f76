"""Survival, the catch equation and biomass.

Age is the first axis of every array. Any further axes (scenarios, simulations) broadcast.
"""

import numpy as np

from icestools.core.arrays import Array, within

# Keeps 0/0 out of the catch equation without changing any rate that matters.
_NO_MORTALITY = 1e-30
# From this Z up, exp(-Z) - 1 keeps 14 digits, and is quicker than expm1.
_AMPLE_Z = 0.01


def times(scratch: Array, factor: Array) -> Array:
    """The product, made in `scratch` if it fits: in a simulation, moving memory costs more than arithmetic."""
    return np.multiply(scratch, factor, out=scratch if factor.shape in (scratch.shape, (1,)) else None)


class Mortality:
    """A year's mortality Z by age. It is held as -Z, the form that every use needs."""

    def __init__(self, loss: Array, is_ample: bool = False) -> None:
        self._loss, self._is_ample = loss, is_ample

    @classmethod
    def of(cls, z: Array) -> "Mortality":
        return cls(-_NO_MORTALITY - z)

    def survivors(self, numbers: Array) -> Array:
        return times(np.exp(self._loss), numbers)

    def mean_share(self) -> Array:
        """The share of the fish that is alive on average over the year: (1 - exp(-Z)) / Z."""
        if self._is_ample:
            share = np.exp(self._loss)
            share -= 1
        else:
            share = np.expm1(self._loss)
        share /= self._loss
        return share

    def mean_numbers(self, numbers: Array) -> Array:
        return times(self.mean_share(), numbers)

    def slope(self, numbers: Array | float, mean: Array) -> Array:
        """How the `mean` numbers change with Z."""
        slope = mean - numbers
        slope /= self._loss
        slope -= mean
        return slope

    def next_numbers(self, numbers: Array, recruits: Array | float, plus_group: bool) -> Array:
        """Numbers at the start of next year: survivors one age older, and the recruits."""
        return _aged(self._one_row_down(numbers), recruits, plus_group)

    def mean_and_next(self, numbers: Array, recruits: Array | float, plus_group: bool) -> tuple[Array, Array]:
        """Both from one exponential, where that keeps the digits: the mean is the deaths over Z."""
        table = self._one_row_down(numbers)
        if self._is_ample:
            mean = table[1:] - numbers
            mean /= self._loss
        else:
            mean = self.mean_numbers(numbers)
        return mean, _aged(table, recruits, plus_group)

    def _one_row_down(self, numbers: Array) -> Array:
        """The survivors, each in the row of the next age."""
        ages, *others = np.broadcast(numbers, self._loss).shape
        table = np.empty((ages + 1, *others))
        left = table[1:]
        np.multiply(np.exp(self._loss, out=left if self._loss.shape == left.shape else None), numbers, out=left)
        return table


class Background:
    """The mortality `z` that is there already, such as M, for one F after another to be added to."""

    def __init__(self, z: Array) -> None:
        self.z, self._loss, self._is_ample = z, -_NO_MORTALITY - z, bool(z.min() >= _AMPLE_Z)

    def plus(self, f: Array, out: Array | None = None) -> Mortality:
        return Mortality(np.subtract(self._loss, f, out=out), self._is_ample)


def _aged(table: Array, recruits: Array | float, plus_group: bool) -> Array:
    table[0] = recruits
    if plus_group:
        table[-2] += table[-1]
    return table[:-1]


def survivors(numbers: Array, z: Array) -> Array:
    """Numbers left after total mortality `z`."""
    return Mortality.of(z).survivors(numbers)


def mean_numbers(numbers: Array, z: Array) -> Array:
    """Numbers averaged over the year."""
    return Mortality.of(z).mean_numbers(numbers)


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


def next_numbers(numbers: Array, z: Array, recruits: Array | float, plus_group: bool = True) -> Array:
    return Mortality.of(z).next_numbers(numbers, recruits, plus_group)


def biomass(numbers: Array, weight: Array) -> Array:
    """Numbers times weight, summed over ages."""
    total: Array = np.einsum("a...,a...->...", numbers, weight)
    return total


def spawning_biomass(
    numbers: Array, weight: Array, maturity: Array | None, z_before_spawning: Array | None = None
) -> Array:
    """SSB at spawning time; on 1 January if no mortality comes before it. With no `maturity`, `weight` has it."""
    spawners = numbers if z_before_spawning is None else survivors(numbers, z_before_spawning)
    return biomass(spawners, weight if maturity is None else weight * maturity)


def before_spawning(f: Array, m: Array, pf: Array | float, pm: Array | float) -> Array:
    """The mortality that comes before spawning."""
    return pf * f + pm * m


def mean_f(f: Array, ages: range, reference_ages: range) -> Array:
    """Fbar: the plain mean of F over the reference ages."""
    chosen = f[within(reference_ages, ages)]
    mean: Array = np.add.reduce(chosen) / len(chosen)
    return mean


def levelled(f: Array, ages: range, reference_ages: range, fbar: float) -> Array:
    """F by (age, simulation), cut at the common ceiling that brings a higher Fbar down to `fbar`."""
    rising = np.sort(f[within(reference_ages, ages)], axis=0)
    # The ceiling, if all ages from this one up are cut. Every wrong guess at those ages gives a lower one.
    ceilings = (len(rising) * fbar - (rising.cumsum(axis=0) - rising)) / np.arange(len(rising), 0, -1)[:, None]
    cut: Array = np.minimum(f, ceilings.max(axis=0))
    return cut


def numbers_per_recruit(z: Array, plus_group: bool = True) -> Array:
    """The equilibrium numbers at age from one recruit."""
    numbers = survivors(np.ones_like(z), np.cumsum(z, axis=0) - z)
    if plus_group:
        numbers[-1] /= -np.expm1(-z[-1])
    return numbers

"""All that is random in a simulated forecast. It is drawn once, so that every scenario meets the same chances."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import TYPE_CHECKING, Any

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array, ratio, span
from icestools.core.prediction import Prediction, Rates
from icestools.core.stock import Role, Stock
from icestools.errors import warn

if TYPE_CHECKING:
    from numpy.random import Generator


class Source(IntEnum):
    """What random numbers are drawn for. Each has its own, so that switching one off leaves the others as they were."""

    ESTIMATES = 0
    RECRUITS = 1
    SURVIVAL = 2
    FISHING = 3
    STOCK_WT = 4
    CATCH_WT = 5
    MATURITY = 6


@dataclass(frozen=True, kw_only=True)
class Sampling:
    """The number of simulations and their seed. Without a seed there is no noise."""

    simulations: int = 1
    seed: int | None = None

    @property
    def has_noise(self) -> bool:
        """Whether anything is drawn."""
        return self.seed is not None

    def generator(self, source: Source, year: int = 0) -> "Generator":
        """The random numbers of one source in one year."""
        return np.random.default_rng(np.random.SeedSequence(self.seed, spawn_key=(int(source), year)))

    def require_room(self, inputs: Prediction, years: range) -> None:
        """Refuse more simulations than one scenario can hold in memory."""
        limits.require_within(
            self.simulations * len(years) * len(inputs.ages) * len(inputs.fleets),
            limits.SIMULATED_CELLS,
            "simulations x years x ages x fleets",
            "Ask for fewer simulations.",
        )


@dataclass(frozen=True, eq=False, kw_only=True)
class Draws:
    """The last axis of every array is the simulation, or has length 1 where all are alike.

    Attributes
    ----------
    numbers
        Thousands on 1 January of the first year, by (age, simulation).
    rates
        The inputs of each year.
    survival_rates
        For each year but the last, the selection and M under which its fish survive to the next.
    survival_errors
        For each year but the first, the factors on the numbers that enter it, by (age, simulation).
    recruits
        For each year but the first, thousands by simulation.
    is_exhaustive
        Whether they are all the stored replicates, equally often, and nothing else. No seed then changes a median.
    """

    numbers: Array
    rates: Sequence[Rates]
    survival_rates: Sequence[Rates]
    survival_errors: Sequence[Array]
    recruits: Sequence[Array]
    is_exhaustive: bool = False

    def part(self, simulations: slice) -> "Draws":
        """Some of the simulations."""

        def cut(values: Array) -> Array:
            return values if values.shape[-1] == 1 else values[..., simulations]

        def cut_rates(rates: Rates) -> Rates:
            return with_arrays(rates, {name: cut(values) for name, values in arrays_of(rates).items()})

        return Draws(
            numbers=cut(self.numbers),
            rates=[cut_rates(rates) for rates in self.rates],
            survival_rates=[cut_rates(rates) for rates in self.survival_rates],
            survival_errors=[cut(errors) for errors in self.survival_errors],
            recruits=[cut(recruits) for recruits in self.recruits],
        )


def arrays_of(rates: Rates) -> dict[str, Array]:
    """A year's tables, by name."""
    return {name: values for name, values in vars(rates).items() if isinstance(values, np.ndarray)}


def with_arrays(rates: Rates, arrays: Mapping[str, Any]) -> Rates:
    """A year's inputs with other tables."""
    return replace(rates, **arrays)


@dataclass(frozen=True, eq=False, kw_only=True)
class RecruitPool:
    """The estimated recruits (thousands) of some past years, to be drawn with replacement."""

    years: Sequence[int]
    recruits: Array

    @classmethod
    def of(cls, stock: Stock, years: Sequence[int]) -> "RecruitPool":
        """The numbers at the youngest age in these years, all of which have some."""
        n = stock.need(Role.N)
        return cls(years=years, recruits=n.values[[n.years.index(year) for year in years], 0])

    @property
    def mean(self) -> float:
        """The recruits of a forecast without noise."""
        return float(self.recruits.mean())

    def warn_if_even(self) -> None:
        """The median of draws from an even number of values is the lower or the upper middle one, by chance."""
        half, is_odd = divmod(len(self.recruits), 2)
        rising = np.sort(self.recruits)
        if not is_odd and rising[half - 1] < rising[half]:
            warn(
                f"recruit_years: {span(self.years)} is an even number of years, so the median recruitment jumps "
                f"between {rising[half - 1]:.0f} and {rising[half]:.0f} with the seed. Choose an odd number of years."
            )


def drawn_recruits(inputs: Prediction, year: int, pool: RecruitPool | None, sampling: Sampling) -> Array:
    """Thousands by simulation: the year's own recruits if it has any, else draws from the pool, else the mean."""
    if pool is None or year in inputs.recruits or not sampling.has_noise:
        return np.array([inputs.recruitment(year)])
    return sampling.generator(Source.RECRUITS, year).choice(pool.recruits, sampling.simulations)


def starting_numbers(
    inputs: Prediction, *, drawn: Array, estimated: Array, pool: RecruitPool | None, sampling: Sampling
) -> Array:
    """Thousands by (age, simulation), from those `drawn` about the assessment's `estimated` numbers at age.

    Where the inputs have other numbers than were estimated, the draws are scaled to them and keep their relative error.
    With a pool, recruits that are not among those of the inputs are drawn like those of later years.
    """
    errors = np.nan_to_num(ratio(drawn, estimated[:, None]), nan=1.0)
    numbers: Array = inputs.starting_numbers()[:, None] * errors * np.ones(sampling.simulations)
    if pool and inputs.first_year not in inputs.recruits:
        numbers[0] = drawn_recruits(inputs, inputs.first_year, pool, sampling)
    return numbers

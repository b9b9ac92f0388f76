"""Which year's SSB gives which year's recruits. Every simulation takes this timing from here.

Years count from 0 for the first simulated year, and the lag is the age of the recruits.

- The recruits of year t come from the SSB at spawning of year t - lag.
- An SSB from before the known past is taken as the earliest that is known.
- At a lag of 0 they come from the same year's SSB without them. Any that are mature count in the reported SSB.
- A manager has estimates of this year's recruits and of those on their way, and takes later ones as their mean.
"""

from collections.abc import Callable, Sequence

import numpy as np

from icestools.core.arrays import Array
from icestools.simulation.blocks import Block
from icestools.simulation.population import RECRUITMENT_STREAM, Population

_YEAR_CLASSES_AVERAGED = 3


class SsbHistory:
    """The SSB of the years so far, in tonnes by (..., simulation).

    `past` ends with the year before the first. `stand_in` serves only while no SSB at all is known.
    """

    def __init__(self, lag: int, stand_in: Array, past: Sequence[Array] = ()) -> None:
        self._lag = lag
        self._stand_in = stand_in
        self._by_year = dict(enumerate(past, start=-len(past)))

    def add(self, t: int, ssb: Array) -> None:
        """Note the SSB at spawning of year `t`."""
        self._by_year[t] = ssb

    def in_year(self, t: int) -> Array:
        """The SSB of year `t`, or the earliest known if `t` lies before it."""
        if not self._by_year:
            return self._stand_in
        return self._by_year[max(t, min(self._by_year))]

    def parents_of(self, t: int) -> Array:
        """The SSB that gives the recruits of year `t`, at a lag of 1 or more."""
        return self.in_year(t - self._lag)

    def forget_parents_of(self, t: int) -> None:
        """Free the memory of an SSB whose recruits have entered."""
        self._by_year.pop(t - self._lag, None)


class Recruiting:
    """A population's recruits in one block of simulations: the known ones where there are any, else the model's.

    Parameters
    ----------
    population, block
        The stock, and the simulations to run.
    years
        How many years get recruits, from the first.
    start : by (age, simulation)
        Numbers on 1 January of the first year, in thousands.
    unfished_ssb : by simulation
        The first year's SSB before any fishing, in tonnes. It stands in for a past that is not known.

    Attributes
    ----------
    start
        Those numbers, with any ages above the first that the model gives.
    """

    def __init__(self, population: Population, block: Block, *, years: int, start: Array, unfished_ssb: Array) -> None:
        past = list(population.earlier_ssb(block))
        self.history = SsbHistory(population.lag, stand_in=unfished_ssb, past=past)
        self._population = population
        self._first_recruits: Array = start[0].copy()
        self._year_of_first_step = 1 if population.steps_by_year_class else 0
        years_back = max(population.survival_from_model, default=0)
        self._year_of_first_step -= years_back
        self._model = population.recruitment.start(block, years - self._year_of_first_step, RECRUITMENT_STREAM)
        self._known_errors = np.ones((years, block.size))
        if population.known_sd or population.own_sds:
            sd = np.array(
                [population.own_sds.get(population.years.start + t, population.known_sd) for t in range(years)]
            )
            self._known_errors = np.exp(sd[:, None] * block.stream("known recruits").normal(years))
        self.start = start.copy()
        for place in range(years_back, 0, -1):
            recruits = self._model(years_back - place, self.history.parents_of(-place))
            if place in population.survival_from_model:
                self.start[place] = recruits * population.survival_from_model[place]

    def from_ssb(self, t: int, ssb: Array, factor: Array | float = 1.0) -> Array:
        """The recruits of year `t`, in thousands, if this is their parents' SSB. `factor` acts on the model alone."""
        # The model steps in every year, so that its autocorrelation runs on through the known ones.
        modelled = self._model(t - self._year_of_first_step, ssb) * factor
        known = self._population.known_recruits.get(self._population.years.start + t)
        if known is None:
            return modelled
        if t == 0:
            return self._first_recruits
        with_error: Array = known * self._known_errors[t]
        return with_error

    def in_year(self, t: int, factor: Array | float = 1.0) -> Array:
        """The recruits of year `t` at a lag of 1 or more. Ask for the years in order."""
        return self.from_ssb(t, self.history.parents_of(t), factor)


def with_age_zero(numbers: Array, recruits_of: Callable[[Array], Array]) -> Array:
    """The numbers by (age, ...), with the fish of age 0 that `recruits_of` the stock without that age gives."""
    recruited = numbers.copy()
    recruited[0] = 0
    recruited[0] = recruits_of(recruited)
    return recruited


def settle_age_zero(
    numbers: Array,
    recruits_of: Callable[[Array, Array | None], Array],
    fishing: Callable[[Array], Array],
    *,
    guess: Array | None,
    most_passes: int,
    tolerance: float,
) -> tuple[Array, Array]:
    """The numbers with age 0, and F at age, where each depends on the other.

    Fishing before spawning lowers the SSB, and so the fish of age 0, and so changes the F that takes a quota.
    They are found in turn, until a pass changes the recruits by less than a relative `tolerance`.

    `recruits_of` takes the stock without age 0 and F at age, which is the `guess` at first (None: no fishing).
    `fishing` gives F at age for the whole stock.
    """
    f = guess

    def under_latest_f(spawners: Array) -> Array:
        return recruits_of(spawners, f)

    numbers = with_age_zero(numbers, under_latest_f)
    for _ in range(most_passes):
        f = fishing(numbers)
        previous_recruits = numbers[0]
        numbers = with_age_zero(numbers, under_latest_f)
        if np.allclose(numbers[0], previous_recruits, rtol=tolerance, atol=0):
            break
    assert f is not None
    return numbers, f


def recruiting_years_born_by(t: int, lag: int) -> range:
    """The years, from `t` on, whose recruits have been spawned by the end of year `t`."""
    return range(t, t + lag + 1)


def expected_recruits(estimates: Sequence[Array], years_ahead: int) -> Array:
    """The recruits that a manager expects so many years after that of the first of the `estimates`.

    Year classes not yet born are taken as the geometric mean of the last three estimates, or of as many as there are.
    """
    if years_ahead < len(estimates):
        return estimates[years_ahead]
    latest = np.broadcast_arrays(*estimates[-_YEAR_CLASSES_AVERAGED:])
    mean: Array = np.prod(latest, axis=0) ** (1 / len(latest))
    return mean

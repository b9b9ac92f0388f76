"""The description of a stock to simulate, whichever file it came from, and the timing of its recruitment."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array
from icestools.simulation.blocks import Block
from icestools.simulation.recruitment import Recruitment
from icestools.simulation.tables import Table
from icestools.simulation.year_tables import YearTables

RECRUITMENT_STREAM = "recruitment"


@dataclass(frozen=True, eq=False)
class Population:
    """Numbers are in thousands and weights in kg, so biomass is in tonnes.

    `tables` has m, maturity, stock_weight and ssb_weight (and mean_weight, for mean biomass) by age,
    and selection and landings_weight (and discard_share and discards_weight) by fleet and age. A name
    instead of a table shares that table's values. `pf` and `pm` are by (year, age), either of length 1
    if it does not matter.

    Recruits come from the SSB of `lag` years before; `past_ssb` ends with the year before the first.
    The model's step is the year in which they recruit, or with `steps_by_year_class` the year before.
    `known_recruits`, by year, replace the model's, with a lognormal s.d. of `known_sd`; if the first year
    is among them, `start` gives that value. With `lists_year_classes`, recruitment is reported under the
    year before it enters.

    Reported F is the mean over `fbar_ages`, or without them the sum of the fleets' multipliers. No quota
    raises a fleet's above `max_f`. `fleet_fbar_ages` serve F targets that name one fleet.
    """

    years: range
    ages: range
    fleets: tuple[str, ...]
    start: Table
    tables: Mapping[str, Table | str]
    pf: Array
    pm: Array
    recruitment: Recruitment
    lag: int
    known_recruits: Mapping[int, float]
    known_sd: float = 0.0
    past_ssb: tuple[float, ...] = ()
    steps_by_year_class: bool = False
    lists_year_classes: bool = False
    plus_group: bool = True
    fbar_ages: range | None = None
    fleet_fbar_ages: Mapping[int, range] = field(default_factory=dict)
    max_f: float = 5.0

    @cached_property
    def is_fished_before_spawning(self) -> bool:
        return bool(self.pf.any())

    @cached_property
    def _dies_before_spawning(self) -> bool:
        return self.is_fished_before_spawning or bool(self.pm.any())

    def starting_numbers(self, block: Block) -> Array:
        return np.broadcast_to(next(self.start.draws(block, "start")), (len(self.ages), block.size))

    def known_errors(self, block: Block, steps: int) -> Array:
        """Factors on the known recruits, by (step, simulation)."""
        if not self.known_sd:
            return np.ones((steps, 1))
        return np.exp(self.known_sd * block.stream("known recruits").normal(steps))

    def spawning_biomass(self, t: int, numbers: Array, drawn: YearTables, f: Array | None) -> Array:
        """SSB at spawning under F at age; with no F, as if there were no fishing."""
        weight, maturity = drawn["ssb_weight"], drawn["maturity"]
        if not self._dies_before_spawning:
            return dynamics.mature_biomass(numbers, weight, maturity)
        pf, pm = (table[min(t, len(table) - 1), :, None] for table in (self.pf, self.pm))
        return dynamics.ssb_at_spawning(
            numbers, weight, maturity, f=0.0 if f is None else f, m=drawn["m"], pf=pf, pm=pm
        )


class Recruiting:
    """Puts recruits into one scenario's stock at the right time. Years count from 0."""

    def __init__(self, population: Population, block: Block) -> None:
        self.population = population
        steps = len(population.years) + 1
        self._model = population.recruitment.start(block, steps - population.steps_by_year_class, RECRUITMENT_STREAM)
        self._ssb: list[Array] = [np.full(block.size, ssb) for ssb in population.past_ssb]
        self._errors = population.known_errors(block, steps)

    def _recruits(self, t: int, ssb: Array, at_start: Array | None = None) -> Array:
        """The model steps every year, so that its autocorrelation runs on through the known ones."""
        modelled = self._model(t - self.population.steps_by_year_class, ssb)
        known = self.population.known_recruits.get(self.population.years.start + t)
        if known is None:
            return modelled
        return at_start if at_start is not None else np.broadcast_to(known * self._errors[t], modelled.shape)

    def _parents(self, years_back: int, otherwise: Array) -> Array:
        """An SSB from before the known past is taken as the earliest that is known."""
        return self._ssb[-min(years_back, len(self._ssb))] if self._ssb else otherwise

    def open_year(self, t: int, numbers: Array, drawn: YearTables) -> None:
        """Recruit what must be there before the fishing is set: a first guess, if the lag is 0."""
        population = self.population
        if population.lag == 0:
            self.settle(t, numbers, drawn, None)
        elif t == 0 and not population.steps_by_year_class:
            own = population.spawning_biomass(0, numbers, drawn, None)
            numbers[0] = self._recruits(0, self._parents(population.lag, own), numbers[0])

    def settle(self, t: int, numbers: Array, drawn: YearTables, f: Array | None) -> bool:
        """Recruit age 0 from this year's SSB, to which it adds nothing. True if that changed nothing."""
        before = numbers[0].copy()
        numbers[0] = 0
        numbers[0] = self._recruits(
            t, self.population.spawning_biomass(t, numbers, drawn, f), before if t == 0 else None
        )
        return bool(np.allclose(numbers[0], before, rtol=1e-11, atol=0))

    def spawned(self, ssb: Array) -> None:
        self._ssb.append(ssb)

    def next_year(self, t: int, ssb: Array) -> Array:
        """The recruits of year t + 1; zeros if they must wait for that year's own SSB."""
        lag = self.population.lag
        return self._recruits(t + 1, self._parents(lag, ssb)) if lag else np.zeros_like(ssb)

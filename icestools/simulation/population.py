"""The description of a stock to simulate, whichever file it came from."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array
from icestools.simulation.assessed_fishing import AssessedFishing
from icestools.simulation.assessed_history import AssessedHistory
from icestools.simulation.assessed_start import START_STREAM
from icestools.simulation.blocks import Block
from icestools.simulation.recruitment import Recruitment
from icestools.simulation.tables import Table
from icestools.simulation.year_tables import YearTables, row_of_year

# In `known_recruits`, the first year's value is not read. This one says so.
AS_IN_START = 0.0
RECRUITMENT_STREAM = "recruitment"


@dataclass(frozen=True, eq=False)
class Population:
    """A stock and its fleets, with all that varies between simulations.

    Where a `Prediction` holds one value, this holds a model to draw values from. Numbers are in thousands
    and weights in kg, so biomass is in tonnes.

    Parameters
    ----------
    years, ages, fleets
        The years to simulate, the ages of the stock, and the names of the fleets.
    start
        Its first draw is the numbers at age on 1 January of the first year.
    tables
        The tables that `YearTables` lists. A name instead of a table shares that table's values.
    pf, pm : by (year, age)
        The proportions of F and of M before spawning. Either axis may have length 1.
    recruitment
        The model of recruits from SSB.
    lag
        Recruits come from the SSB of so many years before.
    known_recruits
        By year. They replace the model's. If the first year is among them, `start` gives that value.
    known_sd
        The s.d. of the lognormal error of the known recruits.
    own_sds
        By year: that s.d. for the known recruits that have their own.
    survival_from_model
        By the place of an age above the first: `start` does not give it, but the model's recruits of so many years
        before, of which this share survives.
    first_assumed
        What a manager takes for unknown year classes in the first year, in thousands. The key is their year of
        recruitment, counted from the first.
    past_ssb
        The SSB of earlier years, ending with the year before the first.
    steps_by_year_class
        The recruitment model's step is the year before the fish recruit, as in AGEPRO, and not that year itself.
    lists_year_classes
        Recruitment is reported under the year before it enters.
    plus_group
        The oldest age keeps its own survivors.
    fbar_ages
        Reported F is the mean over these ages. Without them it is the sum of the fleets' multipliers.
    fleet_fbar_ages
        By the place of a fleet: the ages of an F target that names that fleet alone.
    max_f
        No quota raises a fleet's reported F above this.
    assessed_fishing
        The errors from the assessment's replicates that the table of selection holds, if it has any.
    assessed_history
        The errors of `past_ssb`, if it has any.
    survival_sd : by age
        The s.d. of a yearly lognormal error on the survivors, if there is one.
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
    own_sds: Mapping[int, float] = field(default_factory=dict)
    survival_from_model: Mapping[int, float] = field(default_factory=dict)
    first_assumed: Mapping[int, float] = field(default_factory=dict)
    past_ssb: tuple[float, ...] = ()
    steps_by_year_class: bool = False
    lists_year_classes: bool = False
    plus_group: bool = True
    fbar_ages: range | None = None
    fleet_fbar_ages: Mapping[int, range] = field(default_factory=dict)
    max_f: float = 5.0
    assessed_fishing: AssessedFishing | None = None
    assessed_history: AssessedHistory | None = None
    survival_sd: Array | None = None

    @cached_property
    def is_fished_before_spawning(self) -> bool:
        """Whether a year's F changes the same year's SSB."""
        return bool(self.pf.any())

    @cached_property
    def spawns_on_1_january(self) -> bool:
        """Whether no mortality comes before spawning."""
        return not (self.pf.any() or self.pm.any())

    def starting_numbers(self, block: Block) -> Array:
        """By (age, simulation), on 1 January of the first year."""
        numbers = next(self.start.draws(block, START_STREAM))
        return np.broadcast_to(numbers, (len(self.ages), block.size))

    def earlier_ssb(self, block: Block) -> Array:
        """`past_ssb` by (year, simulation)."""
        ssb = np.outer(self.past_ssb, np.ones(block.size))
        if self.assessed_history is None:
            return ssb
        return ssb * self.assessed_history.ssb_factors(block, range(self.years.start - len(ssb), self.years.start))

    def survival_errors(self, block: Block) -> Iterator[Array]:
        """For each year, the factors exp(sd z) by (age, simulation) on the next 1 January's numbers, as in SAM.

        The z are standard normal and independent. Recruits have the error of their own model, and so none here.
        """
        stream = block.stream("survival")
        while self.survival_sd is not None:
            errors = np.exp(self.survival_sd[:, None] * stream.normal(len(self.ages)))
            errors[0] = 1
            yield errors

    def fbar(self, f: Array) -> Array:
        """The mean of F by (age, ...) over the `fbar_ages`, or over all ages if there are none."""
        return dynamics.mean_f(f, self.ages, self.fbar_ages or self.ages)

    def spawning_biomass(self, t: int, numbers: Array, tables: YearTables, f: Array | None) -> Array:
        """SSB at spawning in year `t`, counted from 0, under F at age; with no F, as if there were no fishing."""
        weight, maturity = tables["ssb_weight"], tables["maturity"]
        if self.spawns_on_1_january:
            return dynamics.mature_biomass(numbers, weight, maturity)
        pf, pm = row_of_year(self.pf, t), row_of_year(self.pm, t)
        fishing = 0.0 if f is None else f
        return dynamics.ssb_at_spawning(numbers, weight, maturity, f=fishing, m=tables["m"], pf=pf, pm=pm)

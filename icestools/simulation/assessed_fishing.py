"""F at age from the same replicate of an assessment as a simulation's starting numbers."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from icestools.core import dynamics
from icestools.core.aligned import Aligned
from icestools.core.arrays import Array, covers, known_mean, ratio, span, within
from icestools.core.prediction import Prediction
from icestools.core.stock import Role
from icestools.core.uncertainty import Replicates
from icestools.errors import collecting_warnings
from icestools.forecast.averaging import Averaging
from icestools.forecast.means import last_years
from icestools.simulation.assessed_start import AssessedErrors
from icestools.simulation.blocks import Block
from icestools.simulation.tables import Table


@dataclass(frozen=True, eq=False, kw_only=True)
class AssessedFishing:
    """The relative errors of the F at age of `inputs`, which `averaging` made from the assessment of `errors`.

    With `level_only`, all ages take the error of Fbar, so that the pattern stays as it is.

    Notes
    -----
    A replicate that has all the years of that mean is averaged in the same way, and divided by the assessment's own
    mean. Any other gives the relative error of its last year. The errors hold for all years of a simulation, and for
    all fleets, landings and discards alike.
    """

    errors: AssessedErrors
    inputs: Prediction
    averaging: Averaging
    level_only: bool = False

    def factors(self, block: Block) -> Array:
        """By (age, simulation): a replicate's F over the assessment's own."""
        factors = self._relative_errors(self.errors.replicates(block))
        factors = np.where(np.isfinite(factors), factors, 1.0)
        if not self.level_only:
            return factors
        usual = np.sum([fleet.selection[0] for fleet in self.inputs.fleets], axis=0)[:, None]
        return np.broadcast_to(ratio(self._fbar(usual * factors), self._fbar(usual), otherwise=1.0), factors.shape)

    def in_words(self) -> str:
        """For the assumptions of a run."""
        years = self._averaged_years if self._is_averaged else [self._last_year]
        error = f"takes the error of that replicate's {'Fbar' if self.level_only else 'F at age'} in {span(years)}"
        if self.level_only:
            return f"Status quo F: each simulation {error}. The pattern varies only by year, as stated."
        return f"Selection and status quo F: each simulation {error}."

    def _relative_errors(self, replicates: Replicates) -> Array:
        drawn = replicates.tables[Role.F]
        if self._is_averaged:
            estimated = self._assessment.values(Role.F, replicates.years)[..., None]
            mean, estimated_mean = (self._status_quo(f, replicates.years) for f in (drawn, estimated))
            return ratio(mean, estimated_mean, otherwise=1.0)
        # A replicate of the survivors' year alone holds the F that led to them.
        year = self._last_year if self._last_year in replicates.years else self.errors.year
        estimated = self._assessment.values(Role.F, range(self._last_year, self._last_year + 1)).T
        return ratio(drawn[replicates.years.index(year)], estimated, otherwise=1.0)

    def _status_quo(self, f: Array, years: range) -> Array:
        """From F by (year, age, replicate) to its mean by (age, replicate), rescaled if that of the inputs was."""
        mean = known_mean(f[within(self._averaged_years, years)])
        if not self.averaging.rescale_f:
            return mean
        return mean * ratio(self._fbar(f[years.index(self._level_year)]), self._fbar(mean), otherwise=1.0)

    def _fbar(self, f: Array) -> Array:
        return dynamics.mean_f(f, self.inputs.ages, self.inputs.fbar_ages)

    @property
    def _assessment(self) -> Aligned:
        return self.errors.assessment

    @cached_property
    def _averaged_years(self) -> range:
        with collecting_warnings([]):  # They would repeat those of the inputs.
            table = self._assessment.stock.need(Role.F)
            return last_years(table, self.averaging.selection_years, before=self.inputs.first_year)

    @property
    def _level_year(self) -> int:
        """The year to whose Fbar the mean is rescaled."""
        return min(self.inputs.first_year, self._assessment.stock.need(Role.F).years.stop) - 1

    @cached_property
    def _is_averaged(self) -> bool:
        joint_years = self.errors.joint_years
        has_level = self._level_year in joint_years or not self.averaging.rescale_f
        return has_level and covers(joint_years, self._averaged_years)

    @cached_property
    def _last_year(self) -> int:
        """The last year with fishing, up to that of the replicate."""
        year = self.errors.year
        is_fished = (self._assessment.stock.need(Role.F).at(range(year, year + 1)) > 0).any()
        return year if is_fished else min(year, self._level_year)


@dataclass(frozen=True, eq=False)
class AssessedSelection:
    """A `table` of selection by fleet, times the errors of each simulation's replicate."""

    table: Table
    fishing: AssessedFishing

    def draws(self, block: Block, name: str) -> Iterator[Array]:
        factors, last = self.fishing.factors(block), None
        for values in self.table.draws(block, name):
            if values is not last:
                last, with_errors = values, values * factors
            yield with_errors

"""Starting numbers that are drawn from an assessment's own uncertainty."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import repeat

import numpy as np

from icestools.core import dynamics
from icestools.core.aligned import Aligned
from icestools.core.arrays import Array, ratio
from icestools.core.prediction import Prediction
from icestools.core.stock import Role
from icestools.core.uncertainty import Replicates, Uncertainty
from icestools.forecast.means import recent_mean
from icestools.simulation.blocks import Block

# Whatever draws replicates first from this stream gets those behind the starting numbers.
START_STREAM = "start"


@dataclass(frozen=True, eq=False, kw_only=True)
class AssessedErrors:
    """The relative errors of the numbers on 1 January of `first_year`, from one joint replicate a simulation.

    The replicate is of that year if the `assessment` has its numbers. Otherwise it is of N and F in the year before,
    and its survivors are taken, with a state-space model's process error. Their youngest age is then beyond the
    assessment, and has a log s.d. of `recruits_sd`.
    """

    uncertainty: Uncertainty
    assessment: Aligned
    first_year: int
    recruits_sd: float = 0.0

    @property
    def year(self) -> int:
        """The year of the replicates."""
        n = self.assessment.stock.need(Role.N)
        has_numbers = (n.at(range(self.first_year, self.first_year + 1)) > 0).any()
        return self.first_year if has_numbers else self.first_year - 1

    @property
    def can_be_drawn(self) -> bool:
        """Whether the uncertainty covers that year and the stock's ages."""
        estimates = self.uncertainty.estimates
        return self.year in estimates.years and estimates.ages == self.assessment.ages

    @cached_property
    def joint_years(self) -> range:
        """The years that one replicate holds. They are the same in every draw."""
        return self.uncertainty.estimates.draw(self.year, np.random.default_rng(0), 1).years

    def replicates(self, block: Block) -> Replicates:
        """For each simulation of the block, the replicate that gives its starting numbers."""
        stream = block.stream(START_STREAM)
        parts = stream.by_part(partial(self.uncertainty.estimates.draw, self.year))
        tables = {role: stream.join([part.tables[role] for part in parts]) for role in parts[0].tables}
        return replace(parts[0], tables=tables)

    def factors(self, generator: np.random.Generator, count: int) -> Array:
        """By (age, simulation): a replicate's numbers over the assessment's own."""
        replicates = self.uncertainty.estimates.draw(self.year, generator, count)
        drawn = {role: values[replicates.years.index(self.year)] for role, values in replicates.tables.items()}
        if self.year == self.first_year:
            factors = ratio(drawn[Role.N], self._estimate(Role.N), otherwise=1.0)
            return np.where(np.isnan(factors), 1.0, factors)

        m = recent_mean(self.assessment, Role.M, 1, before=self.first_year).T
        estimated = self._survivors(self._estimate(Role.N), self._estimate(Role.F) + m)
        factors = ratio(self._survivors(drawn[Role.N], drawn[Role.F] + drawn.get(Role.M, m)), estimated, otherwise=1.0)
        process = self.uncertainty.process
        sd = process.n_sd.copy() if process else np.zeros(len(factors))
        sd[0] = self.recruits_sd
        return factors * np.exp(sd[:, None] * generator.standard_normal(factors.shape))

    def _estimate(self, role: Role) -> Array:
        return self.assessment.values(role, range(self.year, self.year + 1)).T

    def _survivors(self, numbers: Array, z: Array) -> Array:
        return dynamics.next_numbers(numbers, z, recruits=1.0, plus_group=self.assessment.plus_group)

    def in_words(self, inputs: Prediction) -> str:
        """For the assumptions of a run."""
        words = "the assessment's own uncertainty: each simulation takes"
        if self.year == self.first_year:
            return f"{words} one joint replicate of N in {self.year}"
        words += f" the survivors of one joint replicate of N and F in {self.year}"
        if self.uncertainty.process:
            words += ", with process error"
        if self.first_year in inputs.recruits:
            words += f"; the recruits with a log s.d. of {self.recruits_sd:.3g}"
        return words


@dataclass(frozen=True, eq=False, kw_only=True)
class AssessedStart:
    """`numbers` by age, times the `errors`. A number that replaces the assessment's keeps that age's error."""

    numbers: Array
    errors: AssessedErrors

    def draws(self, block: Block, name: str) -> Iterator[Array]:
        """The same array for every year."""
        return repeat(self.numbers[:, None] * block.stream(name).drawn_by(self.errors.factors))

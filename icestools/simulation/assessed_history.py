"""Past SSB and recruits from the same replicate of an assessment as a simulation's starting numbers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from icestools.core import history
from icestools.core.arrays import Array, Indices, overlap, ratio, within
from icestools.core.history import Pairs
from icestools.core.stock import Role
from icestools.core.uncertainty import Replicates, StoredReplicates
from icestools.errors import collecting_warnings
from icestools.simulation.assessed_start import START_STREAM, AssessedErrors
from icestools.simulation.blocks import Block


@dataclass(frozen=True, eq=False)
class AssessedHistory:
    """The relative errors of the past, by the replicates of `errors`. A year that they lack has no error.

    All replicates take the stock's own weights, maturity and M, as the simulated years do.
    """

    errors: AssessedErrors

    def ssb_factors(self, block: Block, years: range) -> Array:
        """By (year, simulation): its replicate's SSB over the assessment's own."""
        return self.relative_ssb(self.errors.replicates(block), years)

    def relative_ssb(self, replicates: Replicates, years: range) -> Array:
        """By (year, replicate): SSB at spawning over the assessment's own."""
        drawn, assessment = overlap(years, replicates.years), self.errors.assessment
        if not drawn:
            return np.ones((len(years), replicates.tables[Role.N].shape[-1]))
        n, f = (replicates.tables[role][within(drawn, replicates.years)] for role in (Role.N, Role.F))
        with collecting_warnings([]):  # They would repeat those of the inputs.
            own_n, own_f = (assessment.values(role, drawn)[..., None] for role in (Role.N, Role.F))
            ssb = history.ssb_of_replicates(assessment, drawn, n=n, f=f)
            own_ssb = history.ssb_of_replicates(assessment, drawn, n=own_n, f=own_f)
        return _in_years(ratio(ssb, own_ssb), drawn, years)

    def relative_recruits(self, replicates: Replicates, years: range) -> Array:
        """By (year, replicate): the numbers at the first age over the assessment's own."""
        drawn = overlap(years, replicates.years)
        if not drawn:
            return np.ones((len(years), replicates.tables[Role.N].shape[-1]))
        recruits = replicates.tables[Role.N][within(drawn, replicates.years), 0]
        return _in_years(ratio(recruits, self.errors.assessment.values(Role.N, drawn)[:, :1]), drawn, years)


def _in_years(factors: Array, drawn: range, years: range) -> Array:
    """The factors of the `drawn` years among all `years`, with 1 wherever there is none above 0."""
    whole = np.ones((len(years), factors.shape[-1]))
    whole[within(drawn, years)] = np.where(factors > 0, factors, 1.0)
    return whole


@dataclass(frozen=True, eq=False, kw_only=True)
class ReplicatePairs:
    """The stock-recruit pairs of each of the `estimates`, whose recruits follow their SSB by `lag` years."""

    history: AssessedHistory
    estimates: StoredReplicates
    lag: int

    def each(self, pairs: Pairs) -> Sequence[Pairs]:
        """For each replicate, its own values for the year classes of the assessment's `pairs`."""
        stored, classes = self.estimates.stored, range(min(pairs.years), max(pairs.years) + 1)
        recruiting = range(classes.start + self.lag, classes.stop + self.lag)
        rows = np.array(pairs.years) - classes.start
        ssb = self.history.relative_ssb(stored, classes)[rows]
        recruits = self.history.relative_recruits(stored, recruiting)[rows]
        return [
            replace(pairs, ssb=pairs.ssb * of_ssb, recruits=pairs.recruits * of_recruits)
            for of_ssb, of_recruits in zip(ssb.T, recruits.T, strict=True)
        ]


@dataclass(frozen=True, eq=False, kw_only=True)
class SetOfReplicate:
    """Gives each simulation a parameter set of its own replicate. Each replicate has `sets_each` neighbouring ones."""

    estimates: StoredReplicates
    sets_each: int

    def __call__(self, block: Block) -> Indices:
        """By simulation, the row of its set."""
        stream = block.stream(START_STREAM)
        replicate = stream.join(stream.by_part(self.estimates.places))
        rows: Indices = replicate * self.sets_each + block.numbers // self.estimates.count % self.sets_each
        return rows

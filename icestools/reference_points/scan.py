"""A scan: the equilibrium simulation at each of a range of target Fs."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial

import numpy as np

from icestools.core.arrays import Array, ratio
from icestools.core.statistics import describe, share_of
from icestools.errors import InputError, warn
from icestools.reference_points.equilibrium import POOLED_YEARS, QUANTITIES, REPLICATES_A_BLOCK, Equilibrium, simulate
from icestools.reference_points.equilibrium_model import EquilibriumOptions
from icestools.simulation.blocks import Runner, blocks_of
from icestools.simulation.statistics import Totals, require_room

PERCENTS = (2.5, 5, 25, 50, 75, 95, 97.5)
# Without an f_scan, these are tried in turn: to 1 by 0.025, to 2 by 0.04, and to 4 by 0.05.
USUAL_SCANS = (np.arange(41) / 40, np.arange(51) / 25, np.arange(81) / 20)
_FEWEST_TARGETS, _MOST_TARGETS = 2, 1000
# A mean SSB of this many times the median comes from replicates that grow without bound.
_UNBOUNDED = 100
# Median recruitment has no equilibrium at this many times the observed mean; or at the second, if it is still rising.
_RUNAWAY_RECRUITS, _RAISED_RECRUITS = 100, 3
# Rising is growth by this factor from the first ten pooled years to the last ten: half a percent a year.
_STILL_RISING, _YEARS_COMPARED = 1.2, 10
# A first guess at the time for one age, year, target and replicate.
_SECONDS_A_CELL = 1e-8


@dataclass(frozen=True, eq=False)
class Scan:
    """The target Fs, in rising order, and the QUANTITIES by (target, pooled year, replicate).

    Recruitment is in thousands and biomass in tonnes. Each method gives arrays by target.
    `observed_recruits` is the mean of the past, if that is known.
    """

    targets: Array
    series: Mapping[str, Array]
    observed_recruits: float | None = None
    _statistics: dict[str, dict[str, Array]] = field(default_factory=dict, init=False, repr=False)

    def statistics(self, quantity: str) -> dict[str, Array]:
        """Mean, sd and PERCENTS over the pooled years of all replicates, under their names in results.csv."""
        if quantity not in self._statistics:
            self._statistics[quantity] = describe(self._pooled(quantity), PERCENTS)
        return self._statistics[quantity]

    def median(self, quantity: str) -> Array:
        """Over the pooled years of all replicates."""
        return self.statistics(quantity)["p50"]

    def risk(self, ssb: float) -> Array:
        """The share of those years with an SSB at or below this one."""
        return share_of(self._pooled("ssb") <= ssb)

    def trimmed_mean(self, quantity: str, percents: Sequence[float]) -> Array:
        """The mean of the values from a low to a high percentile, as with msy's `extreme.trim`."""
        values = self._pooled(quantity)
        low, high = np.percentile(values, percents, axis=1, keepdims=True)
        inside = (values >= low) & (values <= high)
        return ratio(np.where(inside, values, 0.0).sum(axis=1), inside.sum(axis=1))

    @cached_property
    def has_unbounded_median(self) -> bool:
        """Whether the median stock has no equilibrium at some target, as when most curves never level off."""
        if self.observed_recruits is None:
            return False
        level = self.median("recruitment") / self.observed_recruits
        recruits = self.series["recruitment"]
        early = np.median(recruits[:, :_YEARS_COMPARED], axis=(1, 2))
        late = np.median(recruits[:, -_YEARS_COMPARED:], axis=(1, 2))
        is_rising = (level > _RAISED_RECRUITS) & (late > _STILL_RISING * early)
        # A level that has overflowed is NaN.
        return bool((is_rising | ~(level <= _RUNAWAY_RECRUITS)).any())

    def _pooled(self, quantity: str) -> Array:
        return self.series[quantity].reshape(len(self.targets), -1)


@dataclass(frozen=True, eq=False, kw_only=True)
class Scanner:
    """Runs scans, all on the same random numbers. Without a `runner` they run in this process."""

    options: EquilibriumOptions
    seed: int
    runner: Runner | None = None

    def at(self, model: Equilibrium, targets: Array, stage: str) -> Scan:
        """The scan at these target Fs. `stage` names it in the progress bar."""
        count = self.options.simulations
        _require_room(count, len(targets))
        blocks = blocks_of(self.seed, count, REPLICATES_A_BLOCK)
        task = partial(simulate, model, targets)
        seconds = _SECONDS_A_CELL * model.years * len(targets) * len(model.pools.ages) * blocks[0].size
        parts = self.runner.map(task, blocks, stage, seconds) if self.runner else map(task, blocks)
        totals = Totals(count)
        for block, part in zip(blocks, parts, strict=True):
            totals.take(block, part)
        return Scan(targets, totals.arrays, observed_recruits=model.start_recruits)

    def until(self, model: Equilibrium, is_long_enough: Callable[[Scan], bool], stage: str) -> Scan:
        """The scan of the options; without one, the first of USUAL_SCANS that is long enough, or else the last."""
        given = self.options.f_scan
        if given is not None:
            if not _FEWEST_TARGETS <= len(given) <= _MOST_TARGETS:
                raise InputError(
                    f"f_scan: expected {_FEWEST_TARGETS} to {_MOST_TARGETS} values, found {len(given)}.\nTry 0:1:0.025."
                )
            return self.at(model, np.sort(given), stage)
        for targets in USUAL_SCANS:
            scan = self.at(model, targets, stage)
            if is_long_enough(scan):
                break
        return scan


def require_room_for(options: EquilibriumOptions) -> None:
    """Refuse a scan that cannot fit in memory, before time is spent on its bootstrap."""
    target_count = len(options.f_scan) if options.f_scan else _FEWEST_TARGETS
    _require_room(options.simulations, min(target_count, _MOST_TARGETS))


def _require_room(simulations: int, target_count: int) -> None:
    require_room(simulations, target_count * POOLED_YEARS * len(QUANTITIES))


def warn_of_unbounded_median() -> None:
    """Say why a scan that `has_unbounded_median` gives no FMSY."""
    warn(
        "The median stock grows without bound, since most curves have recruitment in proportion to SSB. The yield has "
        "no equilibrium, so FMSY and its range are left empty, and the risks are in doubt. Use a model that levels "
        "off, like segreg with a fixed break."
    )


def warn_if_unbounded(scan: Scan) -> None:
    """Warn if the highest mean SSB is over 100 times the highest median."""
    if scan.statistics("ssb")["mean"].max() > _UNBOUNDED * scan.median("ssb").max():
        warn(
            "In some simulations the stock grows without bound, since their recruitment is in proportion to SSB. "
            "Means and upper percentiles say nothing, and medians are raised; use a model that levels off, like segreg."
        )

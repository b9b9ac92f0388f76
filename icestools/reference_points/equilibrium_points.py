"""A whole equilibrium run, and the reference points that are read off its curves."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from icestools.core.arrays import Array, ratio
from icestools.reference_points.equilibrium import POOLED_YEARS, QUANTITIES, REPLICATES_A_BLOCK, Equilibrium, simulate
from icestools.reference_points.smoothing import local_regression
from icestools.simulation.blocks import Runner, blocks_of
from icestools.simulation.statistics import Totals, describe, require_room, share_of

PERCENTS = (2.5, 5, 25, 50, 75, 95, 97.5)
_RANGE_SHARE = 0.95
_SECONDS_A_CELL = 1e-8


@dataclass(frozen=True)
class Peak:
    """The F of the highest yield, and the range that gives 95% of it. What lies past the scan is NaN."""

    f: float
    lower: float
    upper: float


@dataclass(frozen=True, eq=False)
class Scan:
    """`series` are by (target F, pooled year, replicate)."""

    targets: Array
    series: Mapping[str, Array]

    @staticmethod
    def require_room(count: int, target_count: int) -> None:
        require_room(count, target_count * POOLED_YEARS * len(QUANTITIES))

    @classmethod
    def run(cls, model: Equilibrium, targets: Array, seed: int, count: int, runner: Runner, stage: str) -> "Scan":
        cls.require_room(count, len(targets))
        blocks, totals = blocks_of(seed, count, REPLICATES_A_BLOCK), Totals(count)
        seconds = _SECONDS_A_CELL * model.years * len(targets) * len(model.pools.ages) * blocks[0].size
        for block, part in zip(
            blocks, runner.map(partial(simulate, model, targets), blocks, stage, seconds), strict=True
        ):
            totals.take(block, part)
        return cls(targets, totals.arrays)

    def pooled(self, quantity: str) -> Array:
        return self.series[quantity].reshape(len(self.targets), -1)

    @cached_property
    def _described(self) -> dict[str, dict[str, Array]]:
        return {}

    def statistics(self, quantity: str) -> dict[str, Array]:
        if quantity not in self._described:
            self._described[quantity] = describe(self.pooled(quantity), PERCENTS)
        return self._described[quantity]

    def risk(self, ssb: float) -> Array:
        return share_of(self.pooled("ssb") <= ssb)

    def peak(self, quantity: str) -> Peak:
        """Of the median yield, interpolated onto 200 values of F."""
        fine = np.linspace(self.targets[0], self.targets[-1], 200)
        curve = np.interp(fine, self.targets, self.statistics(quantity)["p50"])
        return _peak(fine, curve, curve.max())

    def smooth_peak(self) -> Peak:
        """Of the median landings, smoothed by local quadratics over a fifth of the scan."""
        fine, median = np.linspace(self.targets[0], self.targets[-1], 1000), self.statistics("landings")["p50"]
        return _peak(fine, local_regression(self.targets, fine, 0.2, 2) @ median, median.max())

    def trimmed_mean(self, quantity: str, percents: tuple[float, ...]) -> Array:
        values = self.pooled(quantity)
        low, high = np.percentile(values, percents, axis=1, keepdims=True)
        inside = (values >= low) & (values <= high)
        return ratio((values * inside).sum(axis=1), inside.sum(axis=1))

    def best_target(self, yields: Array) -> float:
        """The target with the highest yield; NaN if that is the last."""
        return float(self.targets[best]) if (best := yields.argmax()) < len(self.targets) - 1 else np.nan

    def replicate_median(self) -> float:
        """The median over the replicates of the target with the replicate's highest mean catch."""
        median = float(np.median(self.targets[self.series["catch"].mean(axis=1).argmax(axis=0)]))
        return median if median < self.targets[-1] else np.nan

    def f_at_risk(self, ssb: float, level: float) -> float:
        """From the last target with a lower risk, linearly toward the next."""
        risk = self.risk(ssb)
        lower = np.flatnonzero(risk < level)
        if not lower.size or lower[-1] == len(risk) - 1:
            return np.nan
        around = slice(lower[-1], lower[-1] + 2)
        return float(np.interp(level, risk[around], self.targets[around]))

    def crash(self, statistic: str) -> float:
        """The first target past the peak at which this catch percentile is below 5% of it."""
        catch = self.statistics("catch")[statistic]
        past = np.flatnonzero((catch < 0.05 * catch.max()) & (np.arange(len(catch)) > catch.argmax()))
        return float(self.targets[past[0]]) if past.size else np.nan


def _peak(f: Array, yields: Array, highest: float) -> Peak:
    good, best = np.flatnonzero(yields >= _RANGE_SHARE * highest), int(yields.argmax())
    if not (highest > 0 and good.size) or best == len(f) - 1 or (best == 0 and f[0] > 0):
        return Peak(np.nan, np.nan, np.nan)
    lower = np.nan if good[0] == 0 and f[0] > 0 else float(f[good[0]])
    return Peak(float(f[best]), lower, np.nan if good[-1] == len(f) - 1 else float(f[good[-1]]))

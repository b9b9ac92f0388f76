"""The points that are read off the curves of a scan, as `eqsim_run()` of the R package msy defines them.

`targets` are the target Fs in rising order, and the other arrays are by target. A point past the scan is NaN.
"""

from dataclasses import dataclass

import numpy as np

from icestools.core.arrays import Array
from icestools.errors import warn
from icestools.reference_points.smoothing import local_regression

# Shares of the highest yield.
_RANGE_SHARE = 0.95
_CRASH_SHARE = 0.05
_INTERPOLATED_FS = 200
_SMOOTHED_FS = 1000
_SMOOTHER_SPAN = 0.2
_FEWEST_TO_SMOOTH = 25
_FEWEST_STEPS = 4


@dataclass(frozen=True, kw_only=True)
class Peak:
    """The F of the highest yield, and the lowest and highest F that give 95% of it."""

    f: float
    lower: float
    upper: float


NO_PEAK = Peak(f=np.nan, lower=np.nan, upper=np.nan)


def yield_peak(targets: Array, yields: Array) -> Peak:
    """FMSY and its range, from median yields that are interpolated linearly onto 200 equally spaced Fs."""
    f = np.linspace(targets[0], targets[-1], _INTERPOLATED_FS)
    interpolated = np.interp(f, targets, yields)
    return _peak(f, interpolated, highest=interpolated.max())


def smoothed_yield_peak(targets: Array, yields: Array) -> Peak:
    """FMSY from yields smoothed by local quadratics with span 0.2. The range is of the highest unsmoothed yield."""
    if len(targets) < _FEWEST_TO_SMOOTH:
        warn(f"With only {len(targets)} target Fs, the smoother does little more than join the points.")
    f = np.linspace(targets[0], targets[-1], _SMOOTHED_FS)
    smoothed = local_regression(targets, f, span=_SMOOTHER_SPAN, degree=2) @ yields
    return _peak(f, smoothed, highest=yields.max())


def _peak(f: Array, yields: Array, highest: float) -> Peak:
    def inside_scan(place: int) -> float:
        # Nothing lies below an F of 0, so that end of a scan hides nothing.
        is_open_end = place == len(f) - 1 or (place == 0 and f[0] > 0)
        return np.nan if is_open_end else float(f[place])

    in_range = np.flatnonzero(yields >= _RANGE_SHARE * highest)
    best = inside_scan(int(yields.argmax()))
    if np.isnan(best) or not (highest > 0 and in_range.size):
        return NO_PEAK
    return Peak(f=best, lower=inside_scan(in_range[0]), upper=inside_scan(in_range[-1]))


def lowest_f_near_yield(targets: Array, yields: Array, f: float) -> float:
    """The lowest F that gives 95% of the yield at `f`, on straight lines between the targets."""
    wanted = _RANGE_SHARE * np.interp(f, targets, yields)
    first = int(np.argmax(yields >= wanted))
    if first == 0:
        return 0.0 if targets[0] == 0 else np.nan
    around = slice(first - 1, first + 1)
    return float(np.interp(wanted, yields[around], targets[around]))


def best_target(targets: Array, yields: Array) -> float:
    """The target with the highest yield."""
    best = yields.argmax()
    return float(targets[best]) if best < len(targets) - 1 else np.nan


def median_best_target(targets: Array, yields: Array) -> float:
    """The median over the replicates of the target with the highest mean yield, from (target, year, replicate)."""
    median = float(np.median(targets[yields.mean(axis=1).argmax(axis=0)]))
    return median if median < targets[-1] else np.nan


def f_at_risk(targets: Array, risk: Array, level: float) -> float:
    """The F with this `level` of risk, from 0 to 1: from the last target with a lower one, linearly toward the next."""
    safer = np.flatnonzero(risk < level)
    if not safer.size or safer[-1] == len(risk) - 1:
        return np.nan
    around = slice(safer[-1], safer[-1] + 2)
    return float(np.interp(level, risk[around], targets[around]))


def f_at_crash(targets: Array, catch: Array) -> float:
    """The first target past the peak at which the catch is below 5% of that peak."""
    is_past_peak = np.arange(len(catch)) > catch.argmax()
    crashed = np.flatnonzero(is_past_peak & (catch < _CRASH_SHARE * catch.max()))
    return float(targets[crashed[0]]) if crashed.size else np.nan


def warn_if_rough(targets: Array, f: float, name: str) -> None:
    """A point is read off straight lines between the targets, so warn if it is under four times their step there."""
    if f > 0:
        step = np.diff(targets)[np.searchsorted(targets[1:-1], f)]
        # The extra percent lets a point at exactly four steps pass.
        if step * _FEWEST_STEPS > f * 1.01:
            warn(f"{name} ({f:.3g}) is rough, since the F scan has a step of {step:.3g} there. Refine f_scan.")


def warn_of_no_safe_f(targets: Array, level: float, name: str) -> None:
    """Say that a point does not exist because no target has a risk below its level."""
    warn(f"The risk is {level:.0%} or more even at F = {targets[0]:g}, so there is no {name}.")

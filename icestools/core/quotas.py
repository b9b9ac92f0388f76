"""The catch equation solved for F: the fishing that takes given catches, for many simulations at once.

The solvers stop at tolerances near that within which a stored run must repeat. Another first guess or
another step therefore changes the figures of stored runs, even if it is more exact.
"""

from dataclasses import dataclass

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array, Indices, Mask
from icestools.core.solve import solve_rising

# Newton's error after a relative step this small is of the order of its square.
_NEWTON_TOLERANCE = 1e-5
_NEWTON_STEPS = 30
# For several fleets, plain iteration takes over where Newton's method has not settled.
_ITERATION_TOLERANCE = 1e-12
_ITERATION_STEPS = 2000
_SMALLEST_PIVOT = 1e-6
# A step this small with an approximate slope leaves an error of about a hundredth of it.
_F_AT_AGE_TOLERANCE = 1e-6
_TINY = 1e-100


@dataclass(frozen=True, eq=False)
class Quotas:
    """One year's quotas, and the stock that they are taken from.

    The last axis of every array is the simulation, or has length 1.

    Parameters
    ----------
    numbers : by (age, simulation)
        Numbers on 1 January, in thousands.
    other_mortality : by (age, simulation)
        M, and the F of any fleets that are not solved for.
    selection : by (fleet, age, simulation)
        F at a multiplier of 1.
    weighted_selection : by (fleet, age, simulation)
        The selection times the weight, in kg, that counts against the quota for each fish caught.
    quota : by (fleet, simulation)
        In tonnes.
    largest : by (fleet, simulation)
        The highest multiplier.
    bycatch : by (age, simulation)
        F times weight of other fleets whose catch counts against the quota too. It needs a single fleet.

    Notes
    -----
    With multipliers k, Z = other_mortality + the sum over fleets of k selection. A fleet takes its quota if

        k = quota / (the sum over ages of weighted_selection N (1 - exp(-Z)) / Z)

    The right side is nearly straight in k, so Newton's method needs few steps on this form.
    """

    numbers: Array
    other_mortality: Array
    selection: Array
    weighted_selection: Array
    quota: Array
    largest: Array
    bycatch: Array | None = None

    def multipliers(
        self, guess: Array | None = None, tolerance: float = _NEWTON_TOLERANCE, batch: int | None = None
    ) -> Array:
        """By (fleet, simulation). A fleet that cannot take its quota fishes at its largest multiplier.

        `tolerance` and `batch` are those of `solve_rising`, which serves a single fleet.
        """
        simulations = max(array.shape[-1] for array in self._arrays().values())
        start = np.full((len(self.selection), simulations), 0.0 if guess is None else np.minimum(guess, self.largest))
        if len(self.selection) > 1:
            return self._solve_together(start)

        def residual(multipliers: Array) -> tuple[Array, Array]:
            needed, slopes = self._needed(multipliers)
            return multipliers - needed, 1 - slopes[0]

        return solve_rising(residual, start, self.largest, tolerance=tolerance, batch=batch)

    def _needed(self, multipliers: Array) -> tuple[Array, Array]:
        """The right side of the equation for k, by (fleet, simulation), and its slopes in each fleet's
        multiplier, by (fleet, fleet, simulation).
        """
        z = self.other_mortality + dynamics.over_fleets(self.selection, multipliers)
        mean = dynamics.mean_numbers(self.numbers, z)
        mean_slope = dynamics.mean_numbers_slope(self.numbers, mean, z)

        unit_catch = np.maximum(dynamics.by_fleet(self.weighted_selection, mean), _TINY)
        unit_catch_slopes = np.einsum("vas,was->vws", self.weighted_selection * mean_slope, self.selection)
        to_take = self.quota if self.bycatch is None else self.quota - dynamics.biomass(mean, self.bycatch)

        needed = np.minimum(to_take / unit_catch, 1 / _TINY)
        slopes = -(needed / unit_catch)[:, None] * unit_catch_slopes
        if self.bycatch is not None:
            slopes -= dynamics.by_fleet(self.selection, self.bycatch * mean_slope) / unit_catch
        return needed, slopes

    def _solve_together(self, multipliers: Array) -> Array:
        """The multipliers of several fleets. The few simulations that are slow to settle go on alone."""
        solved = multipliers.copy()
        active, problem = np.arange(multipliers.shape[1]), self
        for step in range(_NEWTON_STEPS + _ITERATION_STEPS):
            if step < _NEWTON_STEPS:
                following, tolerance = problem._newton_step(multipliers), _NEWTON_TOLERANCE
            else:
                needed, _ = problem._needed(multipliers)
                following, tolerance = np.minimum(needed, problem.largest), _ITERATION_TOLERANCE
            moving = np.flatnonzero((np.abs(following - multipliers) > tolerance * following).any(axis=0))
            multipliers = following
            solved[:, active] = multipliers
            if not moving.size:
                break
            if moving.size < 0.5 * active.size:
                problem, active, multipliers = problem._only(moving), active[moving], multipliers[:, moving]
        return solved

    def _newton_step(self, multipliers: Array) -> Array:
        needed, slopes = self._needed(multipliers)
        is_free = needed < self.largest
        needed = np.minimum(needed, self.largest)
        shift, is_stable = _newton_shift(slopes * is_free[:, None], needed - multipliers)
        # Without a stable step the quotas outrun the stock here, so head for the limit.
        following: Array = np.clip(np.where(is_stable, multipliers + shift, 2 * needed), 0, self.largest)
        return following

    def _arrays(self) -> dict[str, Array]:
        names = ("numbers", "other_mortality", "selection", "weighted_selection", "quota", "largest")
        return {name: getattr(self, name) for name in names}

    def _only(self, simulations: Indices) -> "Quotas":
        """The same problem of several fleets for some of the simulations."""
        arrays = {
            name: array.take(simulations, axis=-1) if array.shape[-1] > 1 else array
            for name, array in self._arrays().items()
        }
        return Quotas(**arrays)


def _newton_shift(slopes: Array, gap: Array) -> tuple[Array, Mask]:
    """Solve (I - slopes) x = gap for each simulation, and say where that step is stable.

    This is Gaussian elimination. It is written out because its pivots tell whether the step is stable, and
    because a library would treat each of the thousands of tiny matrices separately.
    """
    fleets = len(gap)
    matrix, x = np.eye(fleets)[..., None] - slopes, gap.copy()
    is_stable = np.ones(gap.shape[1], dtype=bool)
    for row in range(fleets):
        later = slice(row + 1, None)
        is_stable &= matrix[row, row] > _SMALLEST_PIVOT
        scale = np.where(is_stable, 1 / np.maximum(matrix[row, row], _SMALLEST_PIVOT), 0.0)
        matrix[row, later] *= scale
        x[row] *= scale
        matrix[later, later] -= matrix[later, row, None] * matrix[row, later]
        x[later] -= matrix[later, row] * x[row]
    for row in range(fleets - 1, 0, -1):
        x[:row] -= matrix[:row, row] * x[row]
    return x, is_stable


def fishing_at_age(catch: Array, numbers: Array, m: Array, largest: float) -> Array:
    """The F that takes a given number of fish of each age.

    Parameters
    ----------
    catch, numbers : by (age, simulation)
        The numbers to catch, and those on 1 January, in thousands.
    m : by (age, simulation)
        Natural mortality, per year.
    largest
        The F of an age that has too few fish for its catch.

    Returns
    -------
    F by (age, simulation), with a relative error of at most about 1e-8.

    Notes
    -----
    The catch equation is solved in the form F = (C / N) Z / (1 - exp(-Z)), by Newton's method. Two steps with
    the slope of the first guess settle nearly every value. The others go on with the exact slope.
    """
    share = np.minimum(catch / (numbers + _TINY), 1.0)
    f, slope = _approximate_f(share, m)
    f = np.maximum(f + (_needed_f(share, f + m) - f) / slope, 0.0)
    last_step = (_needed_f(share, f + m) - f) / slope
    f = f + last_step

    unsettled = np.flatnonzero(np.abs(last_step) > _F_AT_AGE_TOLERANCE * f)
    if unsettled.size:
        their_m = np.broadcast_to(m, f.shape).flat[unsettled]
        f.flat[unsettled] = _solved_f(share.flat[unsettled], their_m, guess=f.flat[unsettled], largest=largest)
    return np.minimum(f, largest)


def _needed_f(share: Array, z: Array) -> Array:
    """The F that would take this `share` of the fish if total mortality stayed at `z`."""
    return share / dynamics.mean_survival(z)


def _approximate_f(share: Array, m: Array) -> tuple[Array, Array]:
    """A first guess at the F that takes this `share` of the fish, and the slope there of F less the F needed.

    Z / (1 - exp(-Z)) is nearly 1 + Z/2 + Z^2/12, which leaves the quadratic (share / 12) Z^2 - b Z + c = 0.
    The limits keep it where it has a root.
    """
    share, m = np.minimum(share, 0.75), np.minimum(m, 3.0)
    b, c = 1 - share / 2, share + m
    slope = np.sqrt(np.maximum(b**2 - share * c / 3, 0.01))
    z = 2 * c / (b + slope)
    return z - m, slope


def _solved_f(share: Array, m: Array, guess: Array, largest: float) -> Array:
    def residual(f: Array) -> tuple[Array, Array]:
        z = f + m
        mean = dynamics.mean_survival(z)
        needed = share / mean
        return f - needed, 1 + needed * dynamics.mean_numbers_slope(1.0, mean, z) / mean

    return solve_rising(residual, guess, largest, tolerance=_NEWTON_TOLERANCE)

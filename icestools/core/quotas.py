"""The fishing that takes given catches, for many simulations at once."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array, Indices
from icestools.core.dynamics import Background, Mortality
from icestools.core.solve import solve_rising

# Newton's error after a step this small is of the order of its square.
_LAST_STEP = 1e-5
_LAST_PLAIN_STEP = 1e-12
# A correction this small leaves an error of about a hundredth of it.
_LAST_CORRECTION = 1e-6
_NEWTON_STEPS = 30
_PLAIN_STEPS = 2000
_TINY = 1e-100


@dataclass(frozen=True, eq=False)
class Quotas:
    """The last axis of every array is the simulation, or has length 1.

    By age: `numbers`, and the `other` mortality, from M and any fleets not solved for. By (fleet, age): `selection`,
    and `catch_weight`, the selection times the weight that counts against the quota. By fleet: `quota`,
    and `largest`, the highest multiplier. `bycatch` is like `catch_weight` for other fleets' catch that
    counts against the quota too; it needs a single fleet.
    """

    numbers: Array
    other: Background
    selection: Array
    catch_weight: Array
    quota: Array
    largest: Array
    bycatch: Array | None = None

    def multipliers(self, guess: Array | None = None, last_step: float = _LAST_STEP, batch: int | None = None) -> Array:
        """By (fleet, simulation). A fleet that cannot take its quota fishes at its largest multiplier.

        `last_step` and `batch` are the tolerance and batch of `solve_rising`, which serves a single fleet.
        """
        shape = (len(self.selection), max(array.shape[-1] for array in self._arrays))
        start = np.full(shape, 0.0 if guess is None else np.minimum(guess, self.largest))
        if len(start) > 1:
            return self._together(start)

        def residual(k: Array) -> tuple[Array, Array]:
            needed, change = self._needed(k)
            return k - needed, 1 - change[0]

        return solve_rising(residual, start, self.largest, last_step, batch)

    def _needed(self, k: Array) -> tuple[Array, Array]:
        """The multipliers that would take the quotas if `k` set the mortality, and their slopes in `k`.

        The solution is where they equal `k`. This form is nearly straight, so Newton's method needs few steps.
        """
        f = dynamics.over_fleets(self.selection, k)
        total = self.other.plus(f, out=f)
        mean = total.mean_numbers(self.numbers)
        slope = total.slope(self.numbers, mean)
        per_unit = np.maximum(dynamics.by_fleet(self.catch_weight, mean), _TINY)
        left = self.quota if self.bycatch is None else self.quota - dynamics.biomass(mean, self.bycatch)
        needed = np.minimum(left / per_unit, 1 / _TINY)
        if len(k) == 1:
            change = dynamics.by_fleet(self._weighted_selection, slope)[None]
        else:
            change = np.einsum("vas,was->vws", self.catch_weight * slope, self.selection)
        change *= -(needed / per_unit)[:, None]
        if self.bycatch is not None:
            change -= dynamics.by_fleet(self.selection, self.bycatch * slope) / per_unit
        return needed, change

    @property
    def _arrays(self) -> tuple[Array, ...]:
        return self.numbers, self.other.z, self.selection, self.catch_weight, self.quota, self.largest

    @cached_property
    def _weighted_selection(self) -> Array:
        return self.catch_weight * self.selection

    def _part(self, chosen: Indices) -> "Quotas":
        n, z, selection, weight, quota, largest = (
            a.take(chosen, axis=-1) if a.shape[-1] > 1 else a for a in self._arrays
        )
        return Quotas(n, Background(z), selection, weight, quota, largest)

    def _together(self, k: Array) -> Array:
        """Newton's method for several fleets. The few simulations that are slow to settle go on alone."""
        solved, active, problem = k.copy(), np.arange(k.shape[1]), self
        for step in range(_NEWTON_STEPS + _PLAIN_STEPS):
            needed, change = problem._needed(k)
            free = needed < problem.largest
            needed = np.minimum(needed, problem.largest)
            if step < _NEWTON_STEPS:
                shift, is_stable = _solve_shift(change * free[:, None], needed - k)
                # Without a stable step the quotas outrun the stock here, so head for the limit.
                following = k + shift if is_stable.all() else np.where(is_stable, k + shift, 2 * needed)
                following = np.minimum(np.maximum(following, 0), problem.largest)
            else:
                following = needed
            tolerance = _LAST_STEP if step < _NEWTON_STEPS else _LAST_PLAIN_STEP
            moving = np.flatnonzero((np.abs(following - k) > tolerance * following).any(axis=0))
            solved[:, active] = k = following
            if not moving.size:
                break
            if moving.size < 0.5 * active.size:
                problem, active, k = problem._part(moving), active[moving], k[:, moving]
        return solved


def _solve_shift(change: Array, gap: Array) -> tuple[Array, Array]:
    """Solve (I - change) x = gap for each simulation. Elimination by hand, since its pivots also tell
    whether the step is stable, and a library would treat each tiny matrix separately.
    """
    count = len(gap)
    matrix, x = -change, gap.copy()
    matrix[range(count), range(count)] += 1
    is_stable = np.ones(gap.shape[1], dtype=bool)
    for row in range(count):
        is_stable &= matrix[row, row] > 1e-6
        scale = is_stable / np.maximum(matrix[row, row], 1e-6)
        matrix[row, row + 1 :] *= scale
        x[row] *= scale
        below = matrix[row + 1 :, row]
        matrix[row + 1 :, row + 1 :] -= below[:, None] * matrix[row, row + 1 :]
        x[row + 1 :] -= below * x[row]
    for row in range(count - 1, 0, -1):
        x[:row] -= matrix[:row, row] * x[row]
    return x, is_stable


def fishing_at_age(catch: Array, numbers: Array, natural: Background, largest: float) -> Array:
    """The F, cell by cell, that takes these numbers; `largest` where there are not that many fish to take."""
    share = _at_most(np.divide(catch, numbers + _TINY, order="C"), 1.0)
    f, slope = _nearly(share, natural.z)
    # Two corrections settle nearly every cell, at a fraction of the solver's cost.
    _correct(f, share, natural, slope)
    f = _at_least(f, 0.0)
    step = _correct(f, share, natural, slope)
    np.abs(step, out=step)
    step *= 1 / _LAST_CORRECTION
    if (slow := np.flatnonzero(step > f)).size:
        wanted, own_m = share.take(slow), np.broadcast_to(natural.z, share.shape).take(slow)

        def residual(trial: Array) -> tuple[Array, Array]:
            total = Mortality.of(trial + own_m)
            mean = total.mean_share()
            needed = wanted / mean
            return trial - needed, 1 + needed * total.slope(1.0, mean) / mean

        f.put(slow, solve_rising(residual, f.take(slow), largest, _LAST_STEP))
    return _at_most(f, largest)


def _correct(f: Array, share: Array, natural: Background, slope: Array) -> Array:
    """Take a step in `f`, and return it."""
    step = natural.plus(f).mean_share()
    np.divide(share, step, out=step)
    step -= f
    step /= slope
    f += step
    return step


def _at_most(values: Array, high: float) -> Array:
    """Looking is quicker than cutting, and there is seldom anything to cut."""
    return values if values.max() <= high else np.minimum(values, high)


def _at_least(values: Array, low: float) -> Array:
    return values if values.min() >= low else np.maximum(values, low)


def _nearly(share: Array, m: Array) -> tuple[Array, Array]:
    """A first F for taking this `share` of the fish, and the slope for its corrections.

    F = share x Z / (1 - exp(-Z)), and that factor is nearly 1 + Z/2 + Z^2/12. That leaves the quadratic
    (share / 12) Z^2 - 2 b Z + c = 0. It is worked in place, since a new array costs as much as the arithmetic.
    """
    share, m = _at_most(share, 0.75), _at_most(m, 3.0)
    c, b = share + m, share * -0.25
    b += 0.5
    root = share * (-1 / 12)
    root *= c
    root += np.square(b)
    np.sqrt(_at_least(root, 0.0025), out=root)
    b += root
    c /= b
    c -= m
    root *= 2
    return c, root

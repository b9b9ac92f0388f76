"""What is searched: the parameters' logarithms by (parameter, set), their bounds, and the likelihood with its slope."""

from dataclasses import dataclass, replace

import numpy as np

from icestools.assessment.production.likelihood import Points, fitted_points, misfit
from icestools.assessment.production.models import Dynamics, Trajectory
from icestools.assessment.production.options import LEAST_PROPORTION, MOST_PROPORTION, ProductionOptions
from icestools.core.arrays import Array, Indices, Mask
from icestools.core.catch_rates import CatchSeries

_R_BOUNDS = (0.01, 2.0)
# As multiples of the largest catch, of the total catch, and of the total catch.
_LEAST_STOCK, _LEAST_RECRUITMENT, _MOST_STOCK = 0.5, 1e-6, 1000.0
_NEAR_BOUND = 0.01
# A step this small along the imaginary axis gives derivatives that are exact to rounding (Squire and Trapp 1998).
# Differences do not: in a depleted stock, the sixth digit of K can decide the last years.
_COMPLEX_STEP = 1e-30


@dataclass(frozen=True, eq=False, kw_only=True)
class Slope:
    """By set: the log-likelihood's gradient and its expected curvature, and S(t) in the period that is most at risk.

    That `period` is the one in which ln S changes fastest with the stock's size; `remaining_gradient` is of ln S.
    """

    gradient: Array
    information: Array
    period: Indices
    remaining: Array
    remaining_gradient: Array


@dataclass(frozen=True, eq=False, kw_only=True)
class Problem:
    """A model and its points. The first of the `names` sets the stock's size. The bounds are logarithms, as columns."""

    data: CatchSeries
    options: ProductionOptions
    points: tuple[Points, ...]
    names: tuple[str, ...]
    lower: Array
    upper: Array

    @classmethod
    def of(cls, data: CatchSeries, options: ProductionOptions) -> "Problem":
        """The problem of fitting these data. Its bounds follow the catches, so the unit does not matter."""
        total = data.catch.sum()
        bounds = {"k" if options.has_k else "first_stock": (_LEAST_STOCK * data.catch.max(), _MOST_STOCK * total)}
        if options.is_production:
            bounds["r"] = _R_BOUNDS
        if options.initial_proportion is None:
            bounds["initial_proportion"] = (LEAST_PROPORTION, MOST_PROPORTION)
        if options.model == "indexed_recruitment" and data.recruits is not None:
            per_index = total / data.recruits.mean()
            bounds["lambda"] = (_LEAST_RECRUITMENT * per_index, _MOST_STOCK * per_index)
        logs = np.log(list(bounds.values()))
        points = fitted_points(data, options)
        return cls(data=data, options=options, points=points, names=tuple(bounds), lower=logs[:, :1], upper=logs[:, 1:])

    def of_samples(self, chosen: Indices) -> "Problem":
        """The problem of some of the sets."""
        return replace(self, points=tuple(points.of_samples(chosen) for points in self.points))

    def dynamics(self, logs: Array) -> Dynamics:
        """The model with these parameters."""
        return Dynamics(self.data, self.options, dict(zip(self.names, np.exp(logs), strict=True)))

    def near_bound(self, logs: Array) -> Mask:
        """Which parameters are within 1% of a bound."""
        return np.asarray(np.minimum(logs - self.lower, self.upper - logs) <= np.log1p(_NEAR_BOUND))

    def log_likelihood(self, trajectory: Trajectory) -> Array:
        """The sum over the series; minus infinity for a stock that could not have given the catches."""
        with np.errstate(all="ignore"):
            seen = trajectory.seen(self.options.timing)
            total = np.sum([misfit(points, seen).log_likelihood for points in self.points], axis=0)
        return np.where(trajectory.is_possible & np.isfinite(total), total, -np.inf)

    def slope(self, logs: Array) -> Slope:
        """The Gauss-Newton terms at possible parameters, with each q at its best."""
        count, sets = logs.shape
        nudged = self.dynamics(logs[:, None, :] + 1j * _COMPLEX_STEP * np.eye(count)[:, :, None]).trajectory()
        seen, seen_change = _value_and_log_gradient(nudged.seen(self.options.timing))
        gradient, information = np.zeros((sets, count)), np.zeros((sets, count, count))
        for points in self.points:
            fit = misfit(points, seen)
            slope, change = fit.slope[:, None, :], seen_change[points.places]
            # q takes up the part of a change that all periods share.
            jacobian = slope * (change - (slope**2 * change).sum(axis=0) / (slope**2).sum(axis=0))
            gradient += np.einsum("tis,ts->si", jacobian, fit.residual / fit.variance)
            information += np.einsum("tis,tjs->sij", jacobian, jacobian / fit.variance)
        remaining, remaining_change = _value_and_log_gradient(nudged.remaining)
        period, each = np.abs(remaining_change[:, 0]).argmax(axis=0), np.arange(sets)
        return Slope(
            gradient=gradient,
            information=information,
            period=period,
            remaining=remaining[period, each],
            remaining_gradient=remaining_change[period, :, each],
        )


def _value_and_log_gradient(nudged: Array) -> tuple[Array, Array]:
    return nudged.real[:, 0], nudged.imag / nudged.real / _COMPLEX_STEP

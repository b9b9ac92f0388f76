"""The three error models. Each series' q and variance have a closed form, so the search need not look for them."""

from dataclasses import dataclass, replace

import numpy as np

from icestools.assessment.production.options import ProductionOptions
from icestools.core.arrays import Array, Indices
from icestools.core.catch_rates import CatchRate, CatchSeries

# Scatter below this part of the values is rounding. It keeps the likelihood of an exact fit finite.
_LEAST_SCATTER = 1e-8


@dataclass(frozen=True, eq=False, kw_only=True)
class Points:
    """The fitted points of a series, by (point, sample), and their places among the periods.

    `weight` is w of normal errors. There is one sample, or one for each set of parameters.
    """

    series: CatchRate
    error: str
    places: Indices
    values: Array
    weight: Array

    def of_samples(self, chosen: Indices) -> "Points":
        """The points that go with some of the sets of parameters."""
        return self if self.values.shape[1] == 1 else replace(self, values=self.values[:, chosen])


@dataclass(frozen=True, eq=False, kw_only=True)
class Misfit:
    """A series against a stock, by set of parameters. `slope` is how fast a residual falls with ln(q x)."""

    q: Array
    residual: Array
    variance: Array
    slope: Array

    @property
    def log_likelihood(self) -> Array:
        """-(n/2) (ln(2 pi sigma^2) + 1)."""
        return np.asarray(-len(self.residual) / 2 * (np.log(2 * np.pi * self.variance) + 1))


def fitted_points(data: CatchSeries, options: ProductionOptions) -> tuple[Points, ...]:
    """Each series without its gaps, the removed periods and, unless errors are normal, its zeros."""
    is_kept = ~np.isin(data.periods, options.remove_years)
    points = []
    for series in data.series:
        is_usable = series.values >= 0 if options.error == "normal" else series.values > 0
        places = np.flatnonzero(is_kept & is_usable)
        weight = np.ones(len(places))
        if series.effort is not None and options.fit_to == "catch":
            weight = series.effort[places]
        values = series.values[places, None]
        points.append(Points(series=series, error=options.error, places=places, values=values, weight=weight[:, None]))
    return tuple(points)


def misfit(points: Points, seen: Array) -> Misfit:
    """The best q of a series, its residuals and sigma^2 = deviance / n, for a stock by (period, set of parameters)."""
    y, x, w = points.values, seen[points.places], points.weight
    slope, size = np.ones_like(x), 1.0
    if points.error == "normal":
        q = (w**2 * x * y).sum(axis=0) / (w**2 * x**2).sum(axis=0)
        residual = w * (y - q * x)
        deviances = residual**2
        slope, size = w * q * x, np.abs(w * y).mean(axis=0)
    elif points.error == "log":
        logs = np.log(y / x)
        q = np.exp(logs.mean(axis=0))
        residual = logs - np.log(q)
        deviances = residual**2
    else:
        q = (y / x).mean(axis=0)
        residual = y / (q * x) - 1
        deviances = 2 * (residual - np.log1p(residual))
    return Misfit(q=q, residual=residual, variance=deviances.mean(axis=0) + (_LEAST_SCATTER * size) ** 2, slope=slope)


def with_residuals(points: Points, fitted: Array, residual: Array) -> Points:
    """The points that would leave these residuals around the `fitted` values."""
    if points.error == "normal":
        return replace(points, values=fitted + residual / points.weight)
    return replace(points, values=fitted * (np.exp(residual) if points.error == "log" else 1 + residual))

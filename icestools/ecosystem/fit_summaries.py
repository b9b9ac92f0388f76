"""Samples of fish beside the model's, summed so that the eye can compare them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.likelihood.comparison import cell_labels
from icestools.ecosystem.likelihood.components import ComponentFit


@dataclass(frozen=True, eq=False)
class Samples:
    """The fish `observed` in samples, and as many `fitted` by the model, by the named `axes`.

    Both are numbers or both are shares of a sample, as the component has them; so sums weigh samples as it does.
    """

    axes: Sequence[str]
    observed: Array
    fitted: Array

    def where_sampled(self) -> "Samples":
        """Without the samples that hold no fish, whose model shares would otherwise enter the sums.

        A sample runs over the stocks, if they are an axis, or else over ages and lengths.
        """
        within = ("stock",) if "stock" in self.axes else ("age", "length")
        places = tuple(place for place, name in enumerate(self.axes) if name in within)
        has_fish = np.nansum(self.observed, axis=places, keepdims=True) > 0
        return replace(self, observed=np.where(has_fish, self.observed, np.nan))

    def summed_to(self, *kept: str) -> "Samples":
        """The sums over all other axes, with these in the order given. A cell without data adds nothing."""
        places = [self.axes.index(name) for name in kept]
        has_data = ~np.isnan(self.observed)

        def summed(values: Array) -> Array:
            in_front = np.moveaxis(np.where(has_data, values, 0), places, range(len(kept)))
            return np.asarray(in_front.sum(axis=tuple(range(len(kept), values.ndim))))

        return Samples(axes=kept, observed=summed(self.observed), fitted=summed(self.fitted))

    def by_year(self, years: Sequence[int]) -> "Samples":
        """Of samples by (time, group) with the year of each time: the sums for each of those years, rising."""
        in_year = (np.unique(years)[:, None] == np.array(years)).astype(float)
        return Samples(axes=self.axes, observed=in_year @ self.observed, fitted=in_year @ self.fitted)

    def shares(self) -> "Samples":
        """Percentages along the last axis. They are NaN where it has no fish."""
        return Samples(axes=self.axes, observed=_percentages(self.observed), fitted=_percentages(self.fitted))

    def mean_of(self, positions: Sequence[float]) -> "Samples":
        """The mean length or age, where `positions` are those of the groups of the last axis."""
        shares, at = self.shares(), np.array(positions) / 100
        return Samples(axes=self.axes[:-1], observed=shares.observed @ at, fitted=shares.fitted @ at)

    @property
    def residuals(self) -> Array:
        """Observed less fitted."""
        return self.observed - self.fitted


def _percentages(numbers: Array) -> Array:
    totals = numbers.sum(axis=-1, keepdims=True)
    return np.asarray(100 * numbers / np.where(totals > 0, totals, np.nan))


def _samples_of(fit: ComponentFit) -> Samples:
    axes = ["time", *(axis.name for axis in fit.axes)]
    return Samples(axes=axes, observed=fit.by_axes(fit.observed), fitted=fit.by_axes(fit.fitted)).where_sampled()


def sums_by_age_and_by_length(fit: ComponentFit) -> list[ComponentFit]:
    """A fit by age and length as two: summed over all lengths, and over all ages."""
    samples, parts = _samples_of(fit), []
    for summed in ("length", "age"):
        axes = tuple(axis for axis in fit.axes if axis.name != summed)
        sums = samples.summed_to("time", *(axis.name for axis in axes))
        cells = [f"{cell}, all {summed}s" for cell in cell_labels(axes)]
        observed, fitted = sums.observed.reshape(-1, len(cells)), sums.fitted.reshape(-1, len(cells))
        parts.append(replace(fit, axes=axes, cells=cells, observed=observed, fitted=fitted))
    return parts


def follows_sampled_lengths(fit: ComponentFit) -> bool:
    """Whether the model only shares out the fish of each length among the ages, so that its lengths show no fit."""
    by_length = _samples_of(fit).summed_to("time", "area", "length")
    has_fish = by_length.fitted > 0
    return bool(has_fish.any()) and np.allclose(by_length.fitted[has_fish], by_length.observed[has_fish], rtol=1e-9)


def evenly_spread(count: int, most: int) -> list[int]:
    """At most so many of the indexes below `count`, with the first and the last."""
    return [round(place) for place in np.linspace(0, count - 1, min(count, most))]


def percent_of_total(weighted: Array) -> Array:
    """Each component's part of the likelihood. NaN if one is negative or all are 0, since parts then mean nothing."""
    if (weighted < 0).any():
        return np.full(len(weighted), np.nan)
    return _percentages(weighted)

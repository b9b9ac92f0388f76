"""A run's `observed` and `fitted` rows, read back as arrays and tables."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from icestools.commands.multispecies.description import FitFacts
from icestools.core.arrays import Array
from icestools.ecosystem.fit_summaries import Samples
from icestools.runs.figures import Figures, Labels

if TYPE_CHECKING:
    import pandas as pd


class StoredFit(NamedTuple):
    """By (time, cell); NaN where there are no data."""

    observed: Array
    fitted: Array


def by_time(figures: Figures, quantity: str, times: Sequence[tuple[int, int]], **labels: Labels) -> Array:
    return np.array([figures.array(quantity, year=year, step=step, **labels) for year, step in times])


def stored_fit(figures: Figures, fit: FitFacts) -> StoredFit:
    return StoredFit(
        observed=by_time(figures, "observed", fit.times, name=fit.name, statistic=fit.cells),
        fitted=by_time(figures, "fitted", fit.times, name=fit.name, statistic=fit.cells),
    )


def stored_samples(figures: Figures, fit: FitFacts) -> Samples:
    axes = fit.axes or ()
    shape = (len(fit.times), *(len(axis.labels) for axis in axes))
    observed, fitted = stored_fit(figures, fit)
    names = ["time", *(axis.name for axis in axes)]
    return Samples(axes=names, observed=observed.reshape(shape), fitted=fitted.reshape(shape)).where_sampled()


def distributions(figures: Figures, fits: Sequence[FitFacts], by: str) -> "pd.DataFrame":
    """Percentages by "length", "age" or "stock" at each time with a sample, of the components that compare them."""
    import pandas as pd

    kind = "stock distribution" if by == "stock" else "catch distribution"
    rows: dict[tuple[str, int, int, float | str], tuple[float, float]] = {}
    for fit in fits:
        axis = fit.axis(by)
        if fit.kind != kind or not axis or len(axis.labels) < 2 or (by == "length" and fit.lengths_given):
            continue
        shares = stored_samples(figures, fit).summed_to("time", by).shares()
        groups: Sequence[float | str] = axis.positions or axis.labels
        for time, group in np.argwhere(~np.isnan(shares.observed)):
            year, step = fit.times[time]
            rows[fit.name, year, step, groups[group]] = shares.observed[time, group], shares.fitted[time, group]
    index = pd.MultiIndex.from_tuples(list(rows), names=["component", "year", "step", by])
    return pd.DataFrame(list(rows.values()), index=index, columns=["observed", "fitted"], dtype=float).sort_index()

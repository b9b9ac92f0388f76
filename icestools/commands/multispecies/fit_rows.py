"""The `observed` and `fitted` rows of results.csv, and the labels by which the views find them."""

from collections.abc import Sequence

import numpy as np

from icestools.commands.multispecies.description import AxisFacts, FitFacts
from icestools.ecosystem.fit_summaries import follows_sampled_lengths, sums_by_age_and_by_length
from icestools.ecosystem.likelihood.comparison import Axis
from icestools.ecosystem.likelihood.components import ComponentFit
from icestools.runs.figures import Figures

# The age-length tables of a real stock have 200,000 cells, mostly empty: 40 MB of results.csv for each component.
MOST_CELLS = 5000


def add_fits(figures: Figures, fits: Sequence[ComponentFit], *, all_cells: bool) -> list[FitFacts]:
    """A large component by both age and length is stored in two parts, its sums by each, unless `all_cells`."""
    facts = []
    for fit in fits:
        by_both = sum(axis.name in ("age", "length") and len(axis) > 1 for axis in fit.axes) == 2
        lengths_given = by_both and fit.kind == "catch distribution" and follows_sampled_lengths(fit)
        is_summed = by_both and fit.observed.size > MOST_CELLS and not all_cells
        for part in sums_by_age_and_by_length(fit) if is_summed else [fit]:
            _add_rows(figures, part)
            facts.append(_facts(part, lengths_given=lengths_given))
    return facts


def _add_rows(figures: Figures, fit: ComponentFit) -> None:
    for (year, step), observed, fitted in zip(fit.times, fit.observed, fit.fitted, strict=True):
        with_data = np.flatnonzero(~np.isnan(observed))
        cells = [fit.cells[index] for index in with_data]
        figures.add("observed", observed[with_data], name=fit.name, year=year, step=step, statistic=cells)
        figures.add("fitted", fitted[with_data], name=fit.name, year=year, step=step, statistic=cells)
    if fit.lines:
        figures.add("slope", fit.lines.slopes.ravel(), name=fit.name, statistic=fit.cells)
        figures.add("intercept", fit.lines.intercepts.ravel(), name=fit.name, statistic=fit.cells)


def _facts(fit: ComponentFit, *, lengths_given: bool) -> FitFacts:
    return FitFacts(
        name=fit.name,
        quantity=fit.quantity,
        times=fit.times,
        cells=fit.cells,
        kind=fit.kind,
        axes=[AxisFacts(name=axis.name, labels=axis.labels, positions=_positions(axis)) for axis in fit.axes],
        lengths_given=lengths_given or None,
    )


def _positions(axis: Axis) -> list[float] | None:
    if axis.lengths is not None:
        return [float(length) for length in axis.lengths.midpoints]
    if axis.ages is not None:
        return [float(min(group, default=np.nan)) for group in axis.ages]
    return None

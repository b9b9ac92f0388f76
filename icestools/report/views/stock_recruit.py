"""The chart of stock-recruit curves, for every command that fits or uses them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from icestools.core.arrays import Array
from icestools.core.recruitment import CURVES
from icestools.report.chart import Band, Chart, Line, Mark, Points
from icestools.report.descriptions import StockFacts
from icestools.report.views.history import pair_axes, stock_pairs, stock_recruit_panel
from icestools.runs.plain import stored_as


@dataclass(frozen=True, eq=False, kw_only=True)
class CurveLines:
    """Recruits (thousands) at each of `ssb`: the predictive band, and by model any curves that the run fitted."""

    ssb: Array
    low: Array
    median: Array
    high: Array
    fits: Mapping[str, Array]


@dataclass(frozen=True, eq=False, kw_only=True)
class CurveFacts:
    """A run's stock-recruit curves, and the year classes that were left out of their fit."""

    removed_years: Sequence[int]
    lines: CurveLines = field(metadata=stored_as("sr_curves"))


def curves_chart(stock: StockFacts, curves: CurveFacts, caption: str) -> Chart:
    """The pairs, over the curves and their predictive band."""
    axes = pair_axes(stock)
    per_ssb, per_fish = axes.ssb_divisor, axes.recruits_divisor
    lines = curves.lines
    ssb = lines.ssb / per_ssb
    marks: list[Mark] = [Band(x=ssb, low=lines.low / per_fish, high=lines.high / per_fish, label="90% of recruitments")]
    by_title = {CURVES[model].title: recruits for model, recruits in lines.fits.items()} or {"Median": lines.median}
    for series, (title, recruits) in enumerate(by_title.items(), 1):
        marks.append(Line(ssb, recruits / per_fish, label=title, series=series))
    panel = stock_recruit_panel(stock, "", marks)

    pairs = stock_pairs(stock)
    removed = np.isin(pairs.years, curves.removed_years)
    if removed.any():
        left_out = Points(
            pairs.ssb[removed] / per_ssb, pairs.recruits[removed] / per_fish, label="Left out of the fit", series=6
        )
        panel = replace(panel, marks=[*panel.marks, left_out])
    return Chart("sr_curves", caption, [panel])

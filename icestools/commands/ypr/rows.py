"""The rows of results.csv for a per-recruit analysis."""

from collections.abc import Mapping

from icestools.core.prediction import Prediction
from icestools.reference_points.yield_per_recruit import YieldPerRecruit
from icestools.runs.figures import Figures


def add_curves(figures: Figures, analysis: YieldPerRecruit, inputs: Prediction, grid: Mapping[str, float]) -> None:
    """A scenario for each multiplier of the `grid`, under its label, and one for each reference point."""
    fleets = [fleet.name for fleet in inputs.fleets]
    for multipliers, curves in ((grid, analysis.on_grid), (analysis.points, analysis.at_points)):
        scenarios = list(multipliers)
        totals = {
            "f": curves.f,
            "landings": curves.total_landings,
            "discards": curves.total_discards,
            "catch": curves.total_catch,
            "ssb": curves.ssb,
            "tsb": curves.tsb,
            "spr_percent": analysis.spr_percent(curves),
        }
        figures.add("fmult", list(multipliers.values()), scenario=scenarios)
        for quantity, values in totals.items():
            figures.add(quantity, values, scenario=scenarios)
        if inputs.has_named_fleets:
            figures.add("landings", curves.landings, name=fleets, scenario=scenarios)
            figures.add("discards", curves.discards, name=fleets, scenario=scenarios)

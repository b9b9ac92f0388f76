"""The rows, and the part of a description, that `eqsim` and `refpts` share."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from icestools.commands.loading.equilibrium import EquilibriumInputs
from icestools.commands.shared.curve_facts import curve_facts
from icestools.core import limits
from icestools.reference_points.equilibrium import QUANTITIES
from icestools.reference_points.equilibrium_model import RecruitmentCurves
from icestools.reference_points.scan import Scan
from icestools.report.views.stock_recruit import CurveFacts
from icestools.runs.figures import Figures
from icestools.runs.frames import by_quantity
from icestools.simulation.risks import RISK_POINTS

if TYPE_CHECKING:
    import pandas as pd

# More would make the chart of the curves no smoother.
_MOST_SETS_CHARTED = 1000


def add_scan(figures: Figures, scan: Scan, points: Mapping[str, float], name: str | None = None) -> None:
    """The statistics of a scan by target F, which is the scenario; and the risks to Blim and Bpa, if in `points`."""
    targets = scan.targets.tolist()
    for quantity in scan.series:
        for statistic, values in scan.statistics(quantity).items():
            # No file with a larger number can be read back.
            readable = np.where(values > limits.LARGEST_VALUE, np.nan, values)
            figures.add(quantity, readable, scenario=targets, name=name, statistic=statistic)
    for key in RISK_POINTS:
        if key in points:
            figures.add("ssb", scan.risk(points[key]), scenario=targets, name=name, statistic=f"p_below_{key}")


def add_shares(figures: Figures, curves: RecruitmentCurves) -> None:
    for model, share in curves.shares.items():
        figures.add("share", share, name=model)


def recruitment_facts(inputs: EquilibriumInputs) -> CurveFacts:
    data, sets = inputs.data, inputs.model.sets
    first_sets = sets.take(np.arange(min(len(sets), _MOST_SETS_CHARTED)))
    return curve_facts(pairs=data.pairs, fitted_pairs=data.fitted_pairs, fits=data.curves.fits, sets=first_sets)


def scan_table(figures: Figures, targets: Sequence[float], name: str | None = None) -> "pd.DataFrame":
    """By target F: the medians of the rows of `add_scan`, and its risks."""
    table = by_quantity(figures, QUANTITIES, scenario=targets, name=name, statistic="p50")
    for key in RISK_POINTS:
        risk = by_quantity(figures, ["ssb"], scenario=targets, name=name, statistic=f"p_below_{key}")
        if not risk.empty:
            table[f"p_below_{key}"] = risk["ssb"]
    return table.rename_axis("target_f")


def shares_table(figures: Figures) -> "pd.DataFrame":
    """By model: the rows of `add_shares`."""
    return by_quantity(figures, ["share"], name=figures.labels("name", quantity="share")).rename_axis("model")

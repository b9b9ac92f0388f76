"""What `rct3` shows."""

import math

import numpy as np

from icestools.assessment.rct3.calibration import interval_95
from icestools.assessment.rct3.series import VPA_MEAN
from icestools.assessment.regression import log_abundance_at
from icestools.commands.rct3.description import Rct3Description
from icestools.core.arrays import Array, inclusive
from icestools.report.chart import Band, Chart, Line, Mark, Panel, Points
from icestools.report.descriptions import RunData
from icestools.report.headlines import OTHER, Headline
from icestools.report.table import Cell, Statements, Subheading, Table, amount, fixed, label
from icestools.report.views import Block
from icestools.report.views.inputs import assumptions

ANNEX = ("rct3_estimates", "rct3_regressions")

# By quantity: heading and decimals.
_ESTIMATES = {
    "slope": ("Slope", 2),
    "intercept": ("Inter-\ncept", 2),
    "se": ("Std\nerror", 2),
    "r2": ("r2", 3),
    "points": ("No.\npts", 0),
    "log_index": ("Index\nvalue", 2),
    "prediction": ("Predicted\nvalue", 2),
    "se_prediction": ("Std\nerror", 3),
    "weight": ("WAP\nweight", 3),
}
_PREDICTIONS = {
    "recruitment": "Weighted average\nprediction",
    "log_recruitment": "Log\nWAP",
    "internal_se": "Int.\ns.e.",
    "external_se": "Ext.\ns.e.",
    "variance_ratio": "Var.\nratio",
    "vpa": "VPA",
    "log_vpa": "Log\nVPA",
}


def main(result: RunData[Rct3Description]) -> list[Table | Statements]:
    return [assumptions(result.description), _estimates_table(result), _predictions_table(result)]


def summary(result: RunData[Rct3Description]) -> list[Headline]:
    lines = []
    for year in result.description.predicted[-1:]:
        if recruits := amount(result.figures.value("recruitment", year=year)).text:
            lines.append(
                Headline(OTHER, f"The surveys predict {recruits} recruits of year class {year}, in the VPA's units.")
            )
    return lines


def full(result: RunData[Rct3Description]) -> list[Block]:
    blocks: list[Block] = list(main(result))
    regressions = _regressions_chart(result)
    if regressions.panels:
        blocks.append(regressions)
    blocks.append(_predictions_chart(result))
    return blocks


def _estimates_table(result: RunData[Rct3Description]) -> Table:
    figures = result.figures
    rows: list[list[Cell] | Subheading] = []
    for year in result.description.predicted:
        rows.append(Subheading(f"Year class {year}"))
        for name in (*result.description.surveys, VPA_MEAN):
            if math.isnan(figures.value("prediction", name=name, year=year)):
                continue
            row = [label(name)]
            for quantity, (_, decimals) in _ESTIMATES.items():
                row.append(fixed(figures.value(quantity, name=name, year=year), decimals))
            rows.append(row)
    return Table(
        key="rct3_estimates",
        caption="Estimates by survey",
        headings=["Survey", *(heading for heading, _ in _ESTIMATES.values())],
        rows=rows,
        notes=[("", "Index and predicted values are logarithms.")],
        groups=[("", 1), ("Regression", 5), ("Prediction", 4)],
    )


def _predictions_table(result: RunData[Rct3Description]) -> Table:
    def cell(quantity: str, year: int) -> Cell:
        value = result.figures.value(quantity, year=year)
        return amount(value) if quantity in ("recruitment", "vpa") else fixed(value, 2)

    rows = [
        [label(year), *(cell(quantity, year) for quantity in _PREDICTIONS)] for year in result.description.predicted
    ]
    return Table(
        key="rct3_predictions",
        caption="Predictions",
        headings=["Year\nclass", *_PREDICTIONS.values()],
        rows=rows,
        notes=[("", "Var. ratio = (ext. / int.)^2. Well above 1, the estimates disagree more than their s.e. allow.")],
    )


def _regressions_chart(result: RunData[Rct3Description]) -> Chart:
    description, panels = result.description, []
    for name, log_index in zip(description.surveys, description.log_indices, strict=True):
        predicted = result.figures.labels("year", name=name, quantity="slope")
        if predicted:
            panels.append(_regression_panel(result, name=name, log_index=log_index, year=int(predicted[-1])))
    return Chart("rct3_regressions", "Each survey's regression, for the last year class that it predicts", panels)


def _regression_panel(result: RunData[Rct3Description], *, name: str, log_index: Array, year: int) -> Panel:
    figures, year_classes = result.figures, result.description.year_classes
    log_vpa = figures.array("log_vpa", year=year_classes)
    is_fitted = (np.array(year_classes) < year) & ~np.isnan(log_index) & ~np.isnan(log_vpa)
    intercept, slope, new_index, prediction = (
        figures.value(quantity, name=name, year=year) for quantity in ("intercept", "slope", "log_index", "prediction")
    )
    shown = np.append(log_index[is_fitted], new_index)
    ends = np.array([shown.min(), shown.max()])
    marks: list[Mark] = [
        Points(log_index[is_fitted], log_vpa[is_fitted], "Earlier year classes"),
        Line(ends, log_abundance_at(ends, intercept=intercept, slope=slope), "Regression"),
        Points([new_index], [prediction], "Prediction", texts=[str(year)]),
    ]
    plus_one = " + 1" if result.description.log_plus_one else ""
    return Panel(name, f"ln(index{plus_one})", f"ln(VPA recruits{plus_one})", marks, from_zero=False)


def _predictions_chart(result: RunData[Rct3Description]) -> Chart:
    years = inclusive(result.description.year_classes[0], result.description.year_classes[-1])
    vpa, recruitment, internal_se, external_se = (
        result.figures.array(quantity, year=years) for quantity in ("vpa", "recruitment", "internal_se", "external_se")
    )
    low, high = interval_95(recruitment, internal_se, external_se)
    marks: list[Mark] = [
        Band(years, low, high, "95%, from the larger s.e.", series=1),
        Line(years, vpa, "VPA", series=0),
        Points(years, recruitment, "Prediction", series=1),
    ]
    panel = Panel("", "Year class", "Recruits (units of the VPA)", marks)
    return Chart("rct3_against_vpa", "Predictions against the VPA", [panel])

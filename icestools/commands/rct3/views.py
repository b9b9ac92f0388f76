"""What `rct3` shows."""

import math

import numpy as np

from icestools.formats.rct3 import MEAN
from icestools.report.chart import Band, Chart, Line, Mark, Panel, Points
from icestools.report.descriptions import Description, RunData
from icestools.report.table import Cell, Statements, Subheading, Table, amount, fixed, label
from icestools.report.views import Block
from icestools.report.views.inputs import assumptions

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
_Z_95 = 1.959964


def _estimates_table(result: RunData[Description]) -> Table:
    value = result.figures.value
    rows: list[list[Cell] | Subheading] = []
    for year in result.about["predicted"]:
        rows.append(Subheading(f"Year class {year}"))
        for name in (*result.about["surveys"], MEAN):
            if not math.isnan(value("prediction", name=name, year=year)):
                cells = (fixed(value(key, name=name, year=year), places) for key, (_, places) in _ESTIMATES.items())
                rows.append([label(name), *cells])
    headings = ["Survey", *(heading for heading, _ in _ESTIMATES.values())]
    notes = [("", "Index and predicted values are logarithms.")]
    groups = [("", 1), ("Regression", 5), ("Prediction", 4)]
    return Table("rct3_estimates", "Estimates by survey", headings, rows, notes, groups)


def _summary_table(result: RunData[Description]) -> Table:
    value = result.figures.value
    columns = {
        "recruitment": "Weighted average\nprediction",
        "log_recruitment": "Log\nWAP",
        "internal_se": "Int.\ns.e.",
        "external_se": "Ext.\ns.e.",
        "variance_ratio": "Var.\nratio",
        "vpa": "VPA",
        "log_vpa": "Log\nVPA",
    }

    def cell(key: str, year: int) -> Cell:
        return amount(value(key, year=year)) if key in ("recruitment", "vpa") else fixed(value(key, year=year), 2)

    rows = [[label(year), *(cell(key, year) for key in columns)] for year in result.about["predicted"]]
    notes = [("", "Var. ratio = (ext. / int.)^2. Well above 1, the estimates disagree more than their s.e. allow.")]
    return Table("rct3_predictions", "Predictions", ["Year\nclass", *columns.values()], rows, notes)


def _regressions_chart(result: RunData[Description]) -> Chart:
    about, figures = result.about, result.figures
    years, vpa = np.array(about["year_classes"]), figures.array("log_vpa", year=about["year_classes"])
    plus, panels = " + 1" * about["plus_one"], []
    for name, logs in zip(about["surveys"], about["log_indices"], strict=True):
        if used := figures.labels("year", name=name, quantity="slope"):
            year, x = int(used[-1]), np.array(logs, dtype=float)
            a, b, index = (figures.value(key, name=name, year=year) for key in ("intercept", "slope", "log_index"))
            shown = (years < year) & ~np.isnan(x + vpa)
            ends = np.array([min(x[shown].min(), index), max(x[shown].max(), index)])
            marks: list[Mark] = [
                Points(x[shown], vpa[shown], "Earlier year classes"),
                Line(ends, a + b * ends, "Regression"),
                Points([index], [a + b * index], "Prediction", texts=[str(year)]),
            ]
            panels.append(Panel(name, f"ln(index{plus})", f"ln(VPA recruits{plus})", marks, from_zero=False))
    return Chart("rct3_regressions", "Each survey's regression, for the last year class that it predicts", panels)


def _predictions_chart(result: RunData[Description]) -> Chart:
    years, array = range(result.about["year_classes"][0], result.about["year_classes"][-1] + 1), result.figures.array
    wap = array("recruitment", year=years)
    # Capped, so that a useless regression cannot overflow.
    spread = np.exp(np.minimum(_Z_95 * np.fmax(array("internal_se", year=years), array("external_se", year=years)), 50))
    marks: list[Mark] = [
        Band(years, wap / spread, wap * spread, "95%, from the larger s.e.", 1),
        Line(years, array("vpa", year=years), "VPA", 0),
        Points(years, wap, "Prediction", 1),
    ]
    panel = Panel("", "Year class", "Recruits (units of the VPA)", marks)
    return Chart("rct3_against_vpa", "Predictions against the VPA", [panel])


def main(result: RunData[Description]) -> list[Table | Statements]:
    return [assumptions(result.description), _estimates_table(result), _summary_table(result)]


def full(result: RunData[Description]) -> list[Block]:
    return [*main(result), *(c for c in (_regressions_chart(result), _predictions_chart(result)) if c.panels)]

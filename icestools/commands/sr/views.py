"""What `sr` shows."""

import math
from dataclasses import replace

import numpy as np

from icestools.core.recruitment import CURVES
from icestools.report.chart import Band, Bars, Chart, Line, Mark, Panel, Points
from icestools.report.descriptions import Description, RunData
from icestools.report.table import Cell, Statements, Table, amount, fixed, label, significant
from icestools.report.views import Block
from icestools.report.views.history import pair_axes, stock_recruit_panel
from icestools.report.views.inputs import assumptions

_PARAMETERS = ("a", "b", "c", "cv")


def _parameter(value: float) -> Cell:
    """A parameter at the end of its range can be of any size."""
    return Cell(f"{value:.3e}", value) if 0 < value < 1e-3 or value >= 1e9 else significant(value)


def fits_table(result: RunData[Description]) -> Table:
    models, value = result.about["models"], result.figures.value
    parameters = [key for key in _PARAMETERS if key != "c" or "shepherd" in models]
    others = {"log_likelihood": "Log-\nlikelihood", "aicc": "AICc", "delta_aicc": "AICc\n- best", "rho": "rho"}
    notes = ["; ".join(f"{model}: R = {CURVES[model].formula}" for model in models) + "."]
    notes.append("rho: the correlation between the log residuals of neighbouring years.")
    if result.about["bootstraps"]:
        others["share"] = "Share"
        notes.append("Share: the part of the bootstrap sets in which the model is the best.")
    rows = [
        [
            label(model),
            *(_parameter(value(key, name=model)) for key in parameters),
            *(fixed(value(key, name=model), 3 if key == "share" else 2) for key in others),
        ]
        for model in models
    ]
    headings = ["Model", *parameters, *others.values()]
    return Table("sr_fits", "Stock-recruit fits, best first", headings, rows, [("", note) for note in notes])


def _intervals_table(result: RunData[Description]) -> Table:
    value = result.figures.value
    rows = [
        [
            label(model),
            label(key),
            *(_parameter(value(key, name=model, statistic=which)) for which in (None, "p05", "p50", "p95")),
        ]
        for model in result.about["models"]
        for key in _PARAMETERS
        if not math.isnan(value(key, name=model))
    ]
    notes = [("", "Percentiles over all resamples, whichever model is the best in them.")]
    headings = ["Model", "Parameter", "Estimate", "5%", "50%", "95%"]
    return Table("sr_intervals", "Bootstrap intervals", headings, rows, notes)


def _residuals_table(result: RunData[Description]) -> Table:
    models, pairs, removed = (result.about[key] for key in ("models", "pairs", "removed_years"))
    residuals = result.figures.array("residual", year=pairs["years"], name=models)
    rows = [
        [Cell(str(year), mark="*" * (year in removed)), amount(ssb), amount(recruits), *(fixed(r, 3) for r in row)]
        for year, ssb, recruits, row in zip(pairs["years"], pairs["ssb"], pairs["recruits"], residuals, strict=True)
    ]
    headings = ["Year\nclass", "SSB\n(t)", "Recruits\n(thousands)", *models]
    notes = [("*", "Left out of the fit.")] if removed else []
    return Table("sr_residuals", "Pairs, and residuals as ln(observed / fitted)", headings, rows, notes)


def curves_panel(result: RunData[Description], title: str = "") -> Panel:
    """Pairs, curves and predictive band, for any run whose `about` has the entries of `describe_curves`."""
    curves, pairs = result.about["sr_curves"], result.about["pairs"]
    per_ssb, per_fish, _, _ = pair_axes(result.stock)
    ssb = np.array(curves["ssb"]) / per_ssb
    low, high = (np.array(curves[key], dtype=float) / per_fish for key in ("low", "high"))
    lines = {CURVES[model].title: values for model, values in curves["fits"].items()} or {"Median": curves["median"]}
    marks: list[Mark] = [Band(ssb, low, high, "90% of recruitments")]
    for series, (name, values) in enumerate(lines.items(), 1):
        marks.append(Line(ssb, np.array(values, dtype=float) / per_fish, name, series))
    panel = stock_recruit_panel(result.stock, title, marks)
    if (removed := np.isin(pairs["years"], result.about["removed_years"])).any():
        x, y = np.array(pairs["ssb"])[removed] / per_ssb, np.array(pairs["recruits"])[removed] / per_fish
        return replace(panel, marks=[*panel.marks, Points(x, y, "Left out of the fit", 6)])
    return panel


def _residuals_chart(result: RunData[Description]) -> Chart:
    years = [year for year in result.about["pairs"]["years"] if year not in result.about["removed_years"]]
    panels = [
        Panel(
            f"{CURVES[model].title} (rho {result.figures.value('rho', name=model):z.2f})",
            "Year class",
            "ln(observed / fitted)",
            [Bars(years, result.figures.array("residual", name=model, year=years))],
        )
        for model in result.about["models"]
    ]
    return Chart("sr_residuals_by_year", "Residuals by year class", panels)


def main(result: RunData[Description]) -> list[Table | Statements]:
    return [
        assumptions(result.description),
        fits_table(result),
        *([_intervals_table(result)] if result.about["bootstraps"] else []),
    ]


def full(result: RunData[Description]) -> list[Block]:
    basis = "the bootstrap sets" if result.about["bootstraps"] else "the best fit"
    curves = Chart("sr_curves", f"Fitted curves, with the predictive band of {basis}", [curves_panel(result)])
    return [*main(result), curves, _residuals_chart(result), _residuals_table(result)]

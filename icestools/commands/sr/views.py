"""What `sr` shows."""

import math

from icestools.commands.sr.description import PARAMETERS, SrDescription
from icestools.core.recruitment import CURVES
from icestools.report.chart import Bars, Chart, Panel
from icestools.report.descriptions import RunData
from icestools.report.table import Cell, Statements, Table, amount, fixed, label, significant
from icestools.report.views import Block
from icestools.report.views.history import stock_pairs
from icestools.report.views.inputs import assumptions
from icestools.report.views.stock_recruit import curves_chart

ANNEX = ("sr_residuals", "sr_residuals_by_year")


def main(result: RunData[SrDescription]) -> list[Table | Statements]:
    blocks: list[Table | Statements] = [assumptions(result.description), _fits_table(result)]
    if result.description.bootstraps:
        blocks.append(_intervals_table(result))
    return blocks


def full(result: RunData[SrDescription]) -> list[Block]:
    description = result.description
    basis = "the bootstrap sets" if description.bootstraps else "the best fit"
    curves = curves_chart(description.stock, description.curves, f"Fitted curves, with the predictive band of {basis}")
    return [*main(result), curves, _residuals_chart(result), _residuals_table(result)]


def _parameter_cell(value: float) -> Cell:
    """A parameter at the end of its range can be of any size."""
    if 0 < value < 1e-3 or value >= 1e9:
        return Cell(f"{value:.3e}", value)
    return significant(value)


def _fits_table(result: RunData[SrDescription]) -> Table:
    models, value = result.description.models, result.figures.value
    parameters = [key for key in PARAMETERS if key != "c" or "shepherd" in models]
    measures = {"log_likelihood": "Log-\nlikelihood", "aicc": "AICc", "delta_aicc": "AICc\n- best", "rho": "rho"}
    notes = [
        "; ".join(f"{model}: R = {CURVES[model].formula}" for model in models) + ".",
        "rho: the correlation between the log residuals of neighbouring years.",
    ]
    if result.description.bootstraps:
        measures["share"] = "Share"
        notes.append("Share: the part of the bootstrap sets in which the model is the best.")
    rows = []
    for model in models:
        row = [label(model)]
        row += [_parameter_cell(value(key, name=model)) for key in parameters]
        row += [fixed(value(key, name=model), 3 if key == "share" else 2) for key in measures]
        rows.append(row)
    return Table(
        key="sr_fits",
        caption="Stock-recruit fits, best first",
        headings=["Model", *parameters, *measures.values()],
        rows=rows,
        notes=[("", note) for note in notes],
    )


def _intervals_table(result: RunData[SrDescription]) -> Table:
    rows = []
    for model in result.description.models:
        for parameter in PARAMETERS:
            values = result.figures.array(parameter, name=model, statistic=["", "p05", "p50", "p95"])
            if not math.isnan(values[0]):
                rows.append([label(model), label(parameter), *map(_parameter_cell, values.tolist())])
    return Table(
        key="sr_intervals",
        caption="Bootstrap intervals",
        headings=["Model", "Parameter", "Estimate", "5%", "50%", "95%"],
        rows=rows,
        notes=[("", "Percentiles over all resamples, whichever model is the best in them.")],
    )


def _residuals_table(result: RunData[SrDescription]) -> Table:
    models, removed = result.description.models, result.description.curves.removed_years
    pairs = stock_pairs(result.description.stock)
    rows = []
    for year, ssb, recruits in zip(pairs.years, pairs.ssb, pairs.recruits, strict=True):
        row = [Cell(str(year), mark="*" if year in removed else ""), amount(ssb), amount(recruits)]
        row += [fixed(residual, 3) for residual in result.figures.array("residual", year=year, name=models)]
        rows.append(row)
    return Table(
        key="sr_residuals",
        caption="Pairs, and residuals as ln(observed / fitted)",
        headings=["Year\nclass", "SSB\n(t)", "Recruits\n(thousands)", *models],
        rows=rows,
        notes=[("*", "Left out of the fit.")] if removed else [],
    )


def _residuals_chart(result: RunData[SrDescription]) -> Chart:
    description = result.description
    years = [year for year in stock_pairs(description.stock).years if year not in description.curves.removed_years]
    panels = [
        Panel(
            title=f"{CURVES[model].title} (rho {result.figures.value('rho', name=model):z.2f})",
            x_label="Year class",
            y_label="ln(observed / fitted)",
            marks=[Bars(years, result.figures.array("residual", name=model, year=years))],
        )
        for model in description.models
    ]
    return Chart("sr_residuals_by_year", "Residuals by year class", panels)

"""The topics of the sheet of a category 3 stock."""

from dataclasses import replace
from pathlib import Path

from icestools.commands.advise.sheet_sections import (
    DEVELOPMENT,
    GRAPH_ROW_HEIGHT,
    POINTS,
    SCENARIOS,
    STATUS,
    SUMMARY,
    Topic,
)
from icestools.commands.advise.sheet_status import Indicator, status_table
from icestools.commands.advise.sheet_steps import Steps
from icestools.commands.dls import charts
from icestools.commands.dls.calculation import LENGTH_FIGURES, Stored, calculation_table, index_cell
from icestools.commands.dls.views import summary_table
from icestools.commands.sag.without_ages import from_dls
from icestools.report.chart import Chart
from icestools.report.rounding import rate
from icestools.report.table import Cell, Statements, Table, label, significant

# A fifth panel would start a row of its own, and push the status off the first page.
_MOST_PANELS = 4


def dls_topics(steps: Steps) -> list[Topic]:
    result, run_id = steps.dls(), steps.advice.run_id
    explanation = Statements("", [result.description.explanation])
    return [
        Topic(DEVELOPMENT, run_id, [_graphs(result)]),
        Topic(STATUS, run_id, [_status(steps)]),
        Topic(SCENARIOS, run_id, [calculation_table(result), explanation]),
        Topic(POINTS, run_id, _reference_values(result)),
        Topic(SUMMARY, run_id, [summary_table(result)]),
    ]


def _graphs(result: Stored) -> Chart:
    """The run's own charts, as the panels of one."""
    by_title = {
        "Catches": charts.catches_chart(result),
        "Biomass index": charts.index_chart(result),
        "Fishing pressure proxy": charts.length_indicator_chart(result),
        "Harvest rate": charts.harvest_rate_chart(result),
        "Lengths in the catch": charts.frequencies_chart(result),
    }
    drawn = {title: chart for title, chart in by_title.items() if chart}
    panels = [replace(chart.panels[0], title=title) for title, chart in drawn.items()]
    captions = [chart.caption for chart in drawn.values()][:_MOST_PANELS]
    return Chart("standard_graphs", ". ".join(captions), panels[:_MOST_PANELS], row_height=GRAPH_ROW_HEIGHT)


def _status(steps: Steps) -> Table:
    """Against the same series and proxies as the upload file has."""
    source = from_dls(Path(steps.advice.run_id), steps.advice)
    history, points = source.history, source.points
    assert history is not None
    indicators, notes = [], []
    if "f" in history.series:
        is_harvest_rate = steps.dls().description.rule == "chr"
        cell = index_cell if is_harvest_rate else rate
        pressure = Indicator(
            heading="Fishing pressure",
            name="Harvest rate" if is_harvest_rate else "Lref/Lmean",
            years=history.years,
            values=history.series["f"],
            cell=cell,
            points={f"FMSY proxy ({cell(points['fmsy']).text})": points["fmsy"]},
        )
        indicators.append(pressure)
    else:
        notes.append("The fishing pressure is unknown: the rule has no measure of it.")
    trigger = points.get("btrigger")
    size = Indicator(
        heading="Stock size",
        name="Biomass index",
        years=history.years,
        values=history.series["ssb"],
        cell=index_cell,
        points={"Itrigger" if trigger is None else f"Itrigger ({index_cell(trigger).text})": trigger},
    )
    return status_table([*indicators, size], notes)


def _reference_values(result: Stored) -> list[Table]:
    """No table for a rule that has none."""
    description, figures = result.description, result.figures
    rows: list[list[Cell]] = []
    if figures.has("itrigger"):
        basis = f"MSY Btrigger proxy: {description.trigger_basis}"
        rows.append([label("Itrigger"), index_cell(figures.value("itrigger")), label(basis)])
    if "harvest_rate" in description.component_years:
        rows.append([label("H"), index_cell(figures.value("harvest_rate")), label("FMSY proxy harvest rate")])
    for key, name, meaning in (("lref", "Lref", "MSY proxy length"), ("lc", "Lc", "Length at first capture")):
        if figures.has(key):
            rows.append([label(name), significant(figures.value(key), LENGTH_FIGURES), label(meaning)])
    table = Table("reference_points", "Reference values", ["Reference value", "Value", "Meaning"], rows)
    return [table] if rows else []

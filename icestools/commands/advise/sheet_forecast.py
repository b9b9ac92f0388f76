"""The topics of the sheet of a stock with an assessment and a forecast."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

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
from icestools.commands.advise.sheet_steps import Forecast, Steps, advice_facts
from icestools.commands.sag.description import SagDescription
from icestools.commands.sag.joining import join, yearly_figures
from icestools.commands.sag.sources import from_run
from icestools.commands.stf.advice_tables import assumptions_table, scenarios_table
from icestools.commands.stf.previous_views import change_charts, change_tables, overlay_charts, revision_tables
from icestools.core.arrays import span
from icestools.core.targets import BIOMASS_POINTS
from icestools.report.descriptions import StockFacts, StockHistory
from icestools.report.table import Cell, Statements, Table, amount, fixed, label
from icestools.report.views import Block
from icestools.report.views.history import summary_table
from icestools.report.views.points import POINT_NAMES
from icestools.report.views.standard_graphs import standard_graphs
from icestools.runs.plain import from_plain

_APPROACHES = {
    "MSY approach": ("btrigger", "fmsy", "fmsy_lower", "fmsy_upper"),
    "Precautionary approach": ("blim", "bpa", "flim", "fpa"),
}
_F_POINTS = ("fmsy", "fpa", "flim")
_SSB_POINTS = ("btrigger", "bpa", "blim")
_NO_HISTORY = "The forecast was made from prediction inputs alone, so there are no graphs, status or summary."


def forecast_topics(steps: Steps) -> list[Topic]:
    forecast, run_id = steps.forecast(), steps.advice.run_id
    advice = advice_facts(forecast)
    ahead = [
        Topic(SCENARIOS, run_id, [assumptions_table(forecast, advice), scenarios_table(forecast, advice)]),
        Topic("Why the advice changed", run_id, _change_blocks(forecast)),
        Topic(POINTS, run_id, _points_tables(forecast.description.stock)),
    ]
    found = _history(steps)
    if found is None:
        return [Topic(DEVELOPMENT, run_id, [Statements("", [_NO_HISTORY])]), *ahead]
    history, history_id = found
    stock = replace(forecast.description.stock, history=_with_bycatch(history, forecast.description.stock.history))
    notes = _forecast_years_notes(forecast, history)
    summary = summary_table(stock)
    summary = replace(summary, notes=[*summary.notes, *(("", note) for note in (*notes, *_catch_notes(steps)))])
    return [
        Topic(DEVELOPMENT, history_id, [replace(standard_graphs(stock), row_height=GRAPH_ROW_HEIGHT)]),
        Topic(STATUS, history_id, [status_table(_indicators(forecast, history), notes)]),
        *ahead,
        Topic(SUMMARY, history_id, [summary]),
    ]


def _change_blocks(forecast: Forecast) -> list[Block]:
    """None without a previous run. The tall overlay is last, so that little of a page is left empty before it."""
    overlays = [replace(chart, row_height=GRAPH_ROW_HEIGHT) for chart in overlay_charts(forecast)]
    return [*change_tables(forecast), *change_charts(forecast), *revision_tables(forecast), *overlays]


def _history(steps: Steps) -> tuple[StockHistory, str] | None:
    """The years of the upload file, which end with the assessment year's recruitment and SSB; and their run's id."""
    own = steps.forecast().description.stock.history
    # The upload leaves out intervals that are only a lower bound. The sheet can show them, since it says what they are.
    if steps.sag and not (own and own.intervals_are_lower_bound):
        return from_plain(SagDescription, steps.sag.about).stock.known_history(), steps.sag.run_id
    if own is None:
        return None
    joined = join([from_run(Path(steps.advice.run_id), steps.advice)])
    history = yearly_figures(joined, joined.usual_year)
    source = steps.assessment.run_id if steps.assessment else history.source
    return replace(history, source=source), steps.advice.run_id


def _with_bycatch(history: StockHistory, own: StockHistory | None) -> StockHistory:
    """The upload has no by-catch, without which the bars of the catches would fall short of the total."""
    if own is None or "bycatch" not in own.series:
        return history
    by_year = dict(zip(own.years, own.series["bycatch"], strict=True))
    bycatch = np.array([by_year.get(year, np.nan) for year in history.years])
    return replace(history, series={**history.series, "bycatch": bycatch})


def _catch_notes(steps: Steps) -> list[str]:
    if steps.sag and steps.assessment and steps.assessment.command == "sam":
        return ["The catches are those reported. SAM's estimates, which the forecast uses, may differ."]
    return []


def _forecast_years_notes(forecast: Forecast, history: StockHistory) -> list[str]:
    past = _indicator(forecast, history, "f").recent() if "f" in history.series else {}
    first = max(past) + 1 if past else forecast.description.years.start
    years = range(first, history.years.stop)
    return [f"Recruitment and SSB of {span(years)} are those of the forecast."] if years else []


def _indicators(forecast: Forecast, history: StockHistory) -> list[Indicator]:
    indicators = [_indicator(forecast, history, key) for key in ("f", "ssb") if key in history.series]
    if advice_facts(forecast).spawns_in_autumn:
        # The assessment year's spawning is still to come, so its SSB is no status.
        ssb, interim = indicators[-1], forecast.description.interim_years
        year = interim[-1] if interim else forecast.description.advice_year
        past = range(ssb.years.start, min(ssb.years.stop, year))
        indicators[-1] = replace(ssb, years=past, values=ssb.values[: len(past)])
    return indicators


def _indicator(forecast: Forecast, history: StockHistory, key: str) -> Indicator:
    """Its values are shown as in the summary table."""
    points = forecast.description.stock.points
    if key == "f":
        return Indicator(
            heading="Fishing pressure",
            name=f"F ages {history.fbar}",
            years=history.years,
            values=history.series["f"],
            cell=partial(fixed, decimals=3),
            points={_point_label(point, points): points.get(point) for point in _F_POINTS},
        )
    return Indicator(
        heading="Stock size",
        name="SSB (tonnes)",
        years=history.years,
        values=history.series["ssb"],
        cell=amount,
        points={_point_label(point, points): points.get(point) for point in _SSB_POINTS},
    )


def _point_label(key: str, points: Mapping[str, float]) -> str:
    if key not in points:
        return POINT_NAMES[key]
    return f"{POINT_NAMES[key]} ({points[key]:.10g}{' t' if key in BIOMASS_POINTS else ''})"


def _points_tables(stock: StockFacts) -> Sequence[Table]:
    """The points as they were defined, unrounded; no table if there are none."""
    rows = [
        [
            label(approach),
            label(POINT_NAMES[key]),
            Cell(f"{stock.points[key]:.10g}", stock.points[key]),
            label("tonnes" if key in BIOMASS_POINTS else "per year"),
        ]
        for approach, keys in _APPROACHES.items()
        for key in keys
        if key in stock.points
    ]
    table = Table(
        key="reference_points",
        caption="Reference points",
        headings=["Framework", "Reference point", "Value", "Unit"],
        rows=rows,
        notes=[("", stock.points_note)] if stock.points_note else [],
    )
    return [table] if rows else []

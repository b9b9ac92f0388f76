"""The table and graphs of an upload whose stock size and fishing pressure are relative."""

from icestools.commands.sag.description import SagDescription
from icestools.core.targets import BIOMASS_POINTS
from icestools.formats.sag import POINTS, SERIES
from icestools.report.chart import Band, Bars, Chart, Level, Line, Mark, Panel, Points
from icestools.report.table import Cell, Table, amount, label, significant
from icestools.report.views.axes import unit_for

_CATCHES = ("catch", "landings", "discards")


def years_table(description: SagDescription) -> Table:
    history, terms = description.stock.known_history(), description.heading.terms
    columns: list[tuple[str, list[Cell]]] = []
    for key in filter(history.series.__contains__, ("ssb", *_CATCHES, "f")):
        parts = {SERIES[key]: history.series[key]}
        if limits := (history.intervals or {}).get(key):
            parts |= {"Low": limits.low, "High": limits.high}
        for heading, values in parts.items():
            columns.append((heading, [amount(value) if key in _CATCHES else significant(value) for value in values]))
    interval = f" Low and High are the {terms.interval} interval of the column before them."
    return Table(
        key="summary",
        caption="Stock summary (catches in tonnes)",
        headings=["Year", *(heading for heading, _ in columns)],
        rows=[[label(year), *(cells[row] for _, cells in columns)] for row, year in enumerate(history.years)],
        notes=[("", f"From {history.source}.{interval if history.intervals else ''}")],
    )


def graphs(description: SagDescription) -> Chart:
    history, terms = description.stock.known_history(), description.heading.terms
    panels = []
    if "catch" in history.series:
        divisor, unit = unit_for(history.series["catch"])
        panels.append(
            Panel("Catches", "Year", f"Catch ({unit})", [Bars(history.years, history.series["catch"] / divisor)])
        )
    if "f" in history.series:
        panels.append(Panel("Fishing pressure", "Year", terms.fishing_pressure, _marks(description, "f")))
    panels.append(Panel("Stock size", "Year", terms.stock_size, _marks(description, "ssb")))
    return Chart(
        "standard_graphs", f"The standard graphs: {', '.join(panel.title.lower() for panel in panels)}", panels
    )


def _marks(description: SagDescription, key: str) -> list[Mark]:
    history, heading = description.stock.known_history(), description.heading
    marks: list[Mark] = []
    if limits := (history.intervals or {}).get(key):
        marks.append(Band(history.years, limits.low, limits.high, f"{heading.terms.interval} interval"))
    # A year between two gaps has no line.
    values = history.series[key]
    marks += [Line(history.years, values, series=0), Points(history.years, values, series=0, small=True)]
    for name, value in heading.points.items():
        if (name in (*BIOMASS_POINTS, "bmgt")) == (key == "ssb"):
            marks.append(Level(value, POINTS[name]))
    return marks

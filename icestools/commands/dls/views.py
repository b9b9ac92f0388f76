"""What `dls` shows."""

import numpy as np

from icestools.commands.dls.calculation import Stored, advice_sentence, advice_statements, calculation_table
from icestools.commands.dls.charts import charts
from icestools.core.arrays import Array
from icestools.report.headlines import ADVICE, Headline
from icestools.report.rounding import quantity
from icestools.report.table import Cell, Statements, Table, label, significant
from icestools.report.views import Block
from icestools.report.views.inputs import assumptions

BODY = ("dls_calculation",)

_HEADINGS = {
    "index": "Biomass\nindex",
    "landings": "Landings\n(tonnes)",
    "discards": "Discards\n(tonnes)",
    "catch": "Catch\n(tonnes)",
    "lmean": "Mean\nlength",
    "length_ratio": "Lmean/\nLref",
    "harvest_rate": "Harvest\nrate",
}
_TONNES = ("landings", "discards", "catch")


def main(result: Stored) -> list[Table | Statements]:
    return [assumptions(result.description), calculation_table(result), advice_statements(result)]


def summary(result: Stored) -> list[Headline]:
    return [Headline(ADVICE, advice_sentence(result))]


def full(result: Stored) -> list[Block]:
    return [*main(result), *charts(result), summary_table(result)]


def yearly_columns(result: Stored) -> dict[str, Array]:
    """The data and indicators of the description's `years`, without those that the run lacks."""
    description, columns = result.description, {}
    for name in _HEADINGS:
        if name in description.series:
            columns[name] = description.series[name]
        elif result.figures.has(name):
            columns[name] = result.figures.array(name, year=description.years)
    return {name: values for name, values in columns.items() if not np.isnan(values).all()}


def summary_table(result: Stored) -> Table:
    def cell(name: str, value: float) -> Cell:
        return quantity(value) if name in _TONNES else significant(value, 3)

    columns = yearly_columns(result)
    rows = [
        [label(year), *(cell(name, values[place]) for name, values in columns.items())]
        for place, year in enumerate(result.description.years)
    ]
    headings = ["Year", *(_HEADINGS[name] for name in columns)]
    return Table(key="dls_summary", caption="Data and indicators by year", headings=headings, rows=rows)

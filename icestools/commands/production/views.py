"""What `production` shows."""

from dataclasses import replace

from icestools.commands.production import charts, tables
from icestools.commands.production.tables import Data
from icestools.report.chart import Chart
from icestools.report.headlines import STATUS, Headline
from icestools.report.table import Statements, Table
from icestools.report.views import Block
from icestools.report.views.fans import evenly_spread
from icestools.report.views.inputs import assumptions

ANNEX = ("production_fit", "production_residuals", "production_sensitivity")

# The first, the middle and the last period of a projection are printed; the report has them all.
_PRINTED_PERIODS = 3


def _estimates(result: Data) -> list[Table | Statements]:
    return [assumptions(result.description), tables.estimates_table(result), tables.status_table(result)]


def main(result: Data) -> list[Table | Statements]:
    blocks = _estimates(result)
    if result.description.options:
        projected = result.description.projected
        periods = [projected[place] for place in evenly_spread(len(projected), _PRINTED_PERIODS)]
        blocks.append(tables.projection_table(result, periods))
    return blocks


def summary(result: Data) -> list[Headline]:
    rows = tables.status_table(result).cell_rows
    listed = "; ".join(f"{name.text} is {value.text}" for name, value, *_ in rows if value.text)
    doubt = "" if tables.is_sound(result) else f"{_doubt(result)}: "
    return [Headline(STATUS, f"{doubt}{listed}.")] if listed else []


def _doubt(result: Data) -> str:
    return "NOT IDENTIFIED" if result.figures.value("converged") else "NOT CONVERGED"


def full(result: Data) -> list[Block]:
    about = result.description
    blocks: list[Block] = [*_estimates(result), charts.stock_chart(result), tables.summary_table(result)]
    if about.curve:
        blocks += [charts.curve_chart(result, about.curve), charts.phase_chart(result)]
    blocks += [*charts.fit_charts(result), *charts.residual_charts(result)]
    if about.options:
        blocks += [*charts.projection_charts(result), tables.projection_table(result, about.projected)]
    if about.proportions:
        blocks += [tables.sensitivity_table(result), charts.sensitivity_chart(result)]
    if about.peels:
        blocks += [tables.rho_table(result), charts.retrospective_chart(result)]
    if tables.is_sound(result):
        return blocks
    # A figure is often shown without the rest of its report.
    return [replace(block, heading=_doubt(result)) if isinstance(block, Chart) else block for block in blocks]

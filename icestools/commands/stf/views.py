"""What `stf` shows."""

from icestools.commands.stf.advice_tables import assumptions_table, scenarios_table
from icestools.commands.stf.description import StfDescription
from icestools.commands.stf.option_tables import by_age_table, interim_table, options_table
from icestools.report import rounding
from icestools.report.descriptions import RunData
from icestools.report.headlines import ADVICE, OTHER, Headline, against_points
from icestools.report.table import Statements, Table
from icestools.report.views import Block
from icestools.report.views.inputs import assumptions, inputs_table

ANNEX = ("by_age", "forecast_fans", "stock_recruit")
BODY = ("catch_scenarios",)


def main(result: RunData[StfDescription]) -> list[Table | Statements]:
    blocks: list[Table | Statements] = [
        assumptions(result.description),
        *_option_tables(result),
        *_advice_tables(result),
    ]
    if result.description.previous:
        from icestools.commands.stf.previous_views import change_tables

        blocks += change_tables(result)
    return blocks


def summary(result: RunData[StfDescription]) -> list[Headline]:
    description = result.description
    year, lines = description.advice_year, []
    # The first row of the basis is the advice; any others are the ends of its range.
    basis = next((row for row in description.advice_rows if row.is_basis and not row.is_blank), None)
    name = basis.name if basis else description.status_quo
    catch = rounding.quantity(result.figures.value("catch", scenario=name, year=year)).text
    caveat = f" {description.missed[name]}" if name in description.missed else ""
    if basis:
        text = f"Catches in {year} should be no more than {catch} tonnes ({basis.text}). {basis.note}"
        lines.append(Headline(ADVICE, text.strip() + caveat))
    elif catch and description.prediction.inputs is not None:
        lines.append(Headline(OTHER, f"At status quo F, the catch in {year} is {catch} tonnes.{caveat}"))
    return lines + against_points(description.stock, last_catch_year=description.years[0] - 1)


def full(result: RunData[StfDescription]) -> list[Block]:
    # Imported here because the printed tables should not wait for the figures' code.
    from icestools.commands.stf.chart import fan_charts, forecast_chart
    from icestools.commands.stf.previous_views import previous_blocks
    from icestools.report.views.history import history_blocks

    description = result.description
    blocks: list[Block] = [assumptions(description), *_advice_tables(result), *previous_blocks(result)]
    blocks += _option_tables(result)
    if len(description.grid) > 1:
        blocks.append(forecast_chart(result))
    blocks += history_blocks(description.stock, fan_charts(result))
    if description.prediction.inputs is not None:
        blocks += [inputs_table(description.prediction), by_age_table(result)]
    return blocks


def _option_tables(result: RunData[StfDescription]) -> list[Table]:
    tables = []
    if result.description.interim_years:
        tables.append(interim_table(result))
    if result.description.options:
        tables.append(options_table(result))
    return tables


def _advice_tables(result: RunData[StfDescription]) -> list[Table]:
    advice = result.description.advice
    if advice is None:
        return []
    return [assumptions_table(result, advice), scenarios_table(result, advice)]

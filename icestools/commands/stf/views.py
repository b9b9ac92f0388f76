"""What `stf` shows."""

from icestools.commands.stf.advice_tables import assumptions_table, scenarios_table
from icestools.commands.stf.description import StfDescription
from icestools.commands.stf.option_tables import by_age_table, interim_table, options_table
from icestools.report.descriptions import RunData
from icestools.report.table import Statements, Table
from icestools.report.views import Block
from icestools.report.views.inputs import assumptions, inputs_table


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

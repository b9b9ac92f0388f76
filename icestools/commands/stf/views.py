"""What `stf` shows."""

from icestools.commands.stf import advice_tables as advice
from icestools.commands.stf.option_tables import by_age_table, interim_table, options_table
from icestools.report.descriptions import Description, RunData
from icestools.report.table import Statements, Table
from icestools.report.views import Block
from icestools.report.views.inputs import assumptions, inputs_table


def _classic(result: RunData[Description]) -> list[Table]:
    options = result.about["options"]
    return [table for table in (interim_table(result), options and options_table(result, options)) if table]


def _advice(result: RunData[Description]) -> list[Table]:
    return [advice.assumptions_table(result), advice.scenarios_table(result)] if "advice" in result.about else []


def main(result: RunData[Description]) -> list[Table | Statements]:
    return [assumptions(result.description), *_classic(result), *_advice(result)]


def full(result: RunData[Description]) -> list[Block]:
    # Imported here because the printed tables should not wait for the figures' code.
    from icestools.commands.stf.chart import forecast_chart
    from icestools.report.views.history import history_blocks

    blocks: list[Block] = [assumptions(result.description), *_advice(result), *_classic(result)]
    if len(result.about["grid"]) > 1:
        blocks.append(forecast_chart(result))
    blocks += history_blocks(result.stock)
    if "inputs" in result.about:
        blocks += [inputs_table(result.prediction), by_age_table(result)]
    return blocks

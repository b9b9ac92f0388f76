"""What `hcr` shows."""

from icestools.commands.hcr import charts, tables
from icestools.commands.hcr.description import HcrDescription
from icestools.commands.hcr.operating_table import model_tables
from icestools.report.descriptions import RunData
from icestools.report.table import Statements, Table
from icestools.report.views import Block
from icestools.report.views.fans import yearly_table
from icestools.report.views.inputs import assumptions, inputs_table


def main(result: RunData[HcrDescription]) -> list[Table | Statements]:
    blocks: list[Table | Statements] = [assumptions(result.description)]
    if len(result.description.rules.names) > 1:
        blocks.append(tables.grid_table(result))
    return [*blocks, tables.performance_table(result), tables.steps_table(result), *model_tables(result)]


def full(result: RunData[HcrDescription]) -> list[Block]:
    description = result.description
    blocks: list[Block] = [assumptions(description)]
    if len(description.rules.names) > 1:
        blocks += [tables.grid_table(result), charts.grid_chart(result)]
    blocks += [
        tables.performance_table(result),
        tables.steps_table(result),
        *model_tables(result),
        charts.rule_chart(description),
        charts.fan_chart(result),
        yearly_table(result.figures, description.projection, [description.rules.shown]),
    ]
    if description.prediction.inputs is not None:
        blocks.append(inputs_table(description.prediction))
    return blocks

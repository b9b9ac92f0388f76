"""What `hcr` shows. The terminal has the answer last, and the report has it first."""

from icestools.commands.hcr import charts, tables, yearly_risk
from icestools.commands.hcr.answer import answer
from icestools.commands.hcr.compared import has_blim, operating_models
from icestools.commands.hcr.description import HcrDescription
from icestools.commands.hcr.fit_views import fit_blocks
from icestools.commands.hcr.heat_maps import heat_maps
from icestools.commands.hcr.operating_table import model_tables
from icestools.commands.hcr.trade_off import trade_off_chart
from icestools.report.descriptions import RunData
from icestools.report.table import Statements, Table
from icestools.report.views import Block
from icestools.report.views.fans import yearly_table
from icestools.report.views.inputs import assumptions, inputs_table

# So many rows of a grid fit on a screen.
_MOST_PRINTED_RULES = 30


def main(result: RunData[HcrDescription]) -> list[Table | Statements]:
    blocks: list[Table | Statements] = [assumptions(result.description)]
    if len(result.description.rules.names) > 1:
        blocks.append(tables.grid_table(result, most=_MOST_PRINTED_RULES))
    return [
        *blocks,
        tables.performance_table(result),
        tables.steps_table(result),
        *model_tables(result),
        answer(result),
    ]


def full(result: RunData[HcrDescription]) -> list[Block]:
    description = result.description
    is_grid = len(description.rules.names) > 1
    blocks: list[Block] = [answer(result), assumptions(description)]
    blocks += model_tables(result)
    if is_grid:
        blocks += [*heat_maps(result), tables.grid_table(result), charts.grid_chart(result)]
    if is_grid or len(operating_models(result)) > 1:
        blocks.append(trade_off_chart(result))
    blocks += [
        tables.performance_table(result),
        tables.steps_table(result),
        charts.rule_chart(description),
        charts.fan_chart(result),
    ]
    if has_blim(description):
        blocks += [yearly_risk.risk_chart(result), yearly_risk.risk_table(result)]
    blocks += fit_blocks(result)
    blocks.append(yearly_table(result.figures, description.projection, [description.rules.shown]))
    if description.prediction.inputs is not None:
        blocks.append(inputs_table(description.prediction))
    return blocks

"""What `hcr` shows. The terminal has the answer last, and the report has it first."""

from dataclasses import replace
from typing import TypeVar

from icestools.commands.hcr import charts, tables, yearly_risk
from icestools.commands.hcr.answer import answer
from icestools.commands.hcr.compared import has_blim
from icestools.commands.hcr.description import HcrDescription
from icestools.commands.hcr.fit_views import fit_blocks
from icestools.commands.hcr.heat_maps import heat_maps
from icestools.commands.hcr.operating_table import model_tables
from icestools.commands.hcr.trade_off import trade_off_chart
from icestools.report.chart import Chart
from icestools.report.descriptions import RunData
from icestools.report.headlines import RULE, Headline
from icestools.report.table import Statements, Table
from icestools.report.views import Block
from icestools.report.views.fans import yearly_table
from icestools.report.views.inputs import assumptions, inputs_table

ANNEX = ("steps", "yearly", "assessment")
BODY = ("performance",)

# So many rows of a grid fit on a screen.
_MOST_PRINTED_RULES = 30


B = TypeVar("B", Table, Chart)


def main(result: RunData[HcrDescription]) -> list[Table | Statements]:
    description = result.description
    of_base = [tables.performance_table(result), tables.steps_table(result)]
    if len(description.rules.names) > 1:
        of_base.insert(0, tables.shortened(tables.grid_table(result), result, _MOST_PRINTED_RULES))
    named = [_under_base(description, table) for table in of_base]
    of_models = [tables.shortened(table, result, _MOST_PRINTED_RULES) for table in model_tables(result)]
    return [assumptions(description), *named, *of_models, answer(result)]


def summary(result: RunData[HcrDescription]) -> list[Headline]:
    return [Headline(RULE, " ".join(answer(result).items))]


def full(result: RunData[HcrDescription]) -> list[Block]:
    description = result.description
    is_grid = len(description.rules.names) > 1
    blocks: list[Block] = [answer(result), assumptions(description), *model_tables(result)]
    if is_grid:
        blocks += heat_maps(result)
        blocks.append(_under_base(description, tables.grid_table(result)))
        blocks.append(_under_base(description, charts.grid_chart(result)))
    if is_grid or description.models:
        blocks.append(trade_off_chart(result))
    blocks += [
        _under_base(description, tables.performance_table(result)),
        _under_base(description, tables.steps_table(result)),
        _under_base(description, charts.rule_chart(description)),
        _under_base(description, charts.fan_chart(result)),
    ]
    if has_blim(description):
        blocks += [yearly_risk.risk_chart(result), yearly_risk.risk_table(result)]
    blocks += fit_blocks(result)
    yearly = yearly_table(result.figures, description.projection, [description.rules.shown])
    blocks.append(_under_base(description, yearly))
    if description.prediction.inputs is not None:
        blocks.append(inputs_table(description.prediction))
    return blocks


def _under_base(description: HcrDescription, block: B) -> B:
    """Among several operating models, a caption must say that it is about the first alone."""
    if description.models is None:
        return block
    return replace(block, caption=f"{block.caption}, under operating model {description.models.names[0]}")

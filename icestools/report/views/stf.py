"""What `stf` shows."""

from icestools.report.table import Statements, Table
from icestools.report.views import Block, advice
from icestools.report.views.inputs import assumptions, inputs_table
from icestools.report.views.options import by_age_table, interim_table, options_table
from icestools.runs.result import Result


def _classic(result: Result) -> list[Table]:
    options = result.about["options"]
    return [table for table in (interim_table(result), options and options_table(result, options)) if table]


def _advice(result: Result) -> list[Table]:
    return [advice.assumptions_table(result), advice.scenarios_table(result)] if "advice" in result.about else []


def main(result: Result) -> list[Table | Statements]:
    return [assumptions(result), *_classic(result), *_advice(result)]


def full(result: Result) -> list[Block]:
    # Imported here because the printed tables should not wait for the figures' code.
    from icestools.report.views.curves import forecast_chart
    from icestools.report.views.history import history_blocks

    blocks: list[Block] = [assumptions(result), *_advice(result), *_classic(result)]
    if len(result.about["grid"]) > 1:
        blocks.append(forecast_chart(result))
    blocks += history_blocks(result)
    if "inputs" in result.about:
        blocks += [inputs_table(result), by_age_table(result)]
    return blocks

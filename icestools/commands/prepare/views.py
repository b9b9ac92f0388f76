"""What `prepare` shows."""

from icestools.commands.prepare.description import PrepareDescription
from icestools.report.descriptions import RunData
from icestools.report.table import Statements, Table
from icestools.report.views.inputs import assumptions, inputs_table


def main(result: RunData[PrepareDescription]) -> list[Table | Statements]:
    return [assumptions(result.description), inputs_table(result.description.prediction)]


full = main

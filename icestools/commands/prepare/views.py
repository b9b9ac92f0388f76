"""What `prepare` shows."""

from icestools.report.descriptions import Description, RunData
from icestools.report.table import Statements, Table
from icestools.report.views.inputs import assumptions, inputs_table


def main(result: RunData[Description]) -> list[Table | Statements]:
    return [assumptions(result.description), inputs_table(result.prediction)]


full = main

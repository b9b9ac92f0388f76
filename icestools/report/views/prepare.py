"""What `prepare` shows."""

from icestools.report.table import Statements, Table
from icestools.report.views.inputs import assumptions, inputs_table
from icestools.runs.result import Result


def main(result: Result) -> list[Table | Statements]:
    return [assumptions(result), inputs_table(result)]


full = main

"""What `stf` shows."""

from icestools.report.table import Statements, Table
from icestools.report.views.inputs import assumptions
from icestools.report.views.options import interim_table, options_table
from icestools.runs.result import Result


def main(result: Result) -> list[Table | Statements]:
    blocks = [assumptions(result), interim_table(result), options_table(result, result.about["scenarios"])]
    return [block for block in blocks if block]


full = main

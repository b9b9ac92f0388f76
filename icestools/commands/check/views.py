"""What `check` shows."""

from icestools.commands.check.description import CheckDescription
from icestools.report.descriptions import RunData
from icestools.report.table import Statements, Table, label, whole
from icestools.wording import plural


def main(result: RunData[CheckDescription]) -> list[Table | Statements]:
    rows = [
        [label(file.name), label(file.understood), label(file.years), label(file.ages), whole(file.missing)]
        for file in result.description.files
    ]
    count = len(result.warnings)
    verdict = f"{count} {plural('finding', count)}, given as warnings." if count else "No findings."
    headings = ["File", "Understood as", "Years", "Ages", "Missing"]
    return [Table(key="files", caption="Files read", headings=headings, rows=rows, notes=[("", verdict)])]

"""What `check` shows."""

from icestools.report.descriptions import Description, RunData
from icestools.report.table import Statements, Table, label, whole


def main(result: RunData[Description]) -> list[Table | Statements]:
    rows = [
        [*map(label, (row["name"], row["understood"], row["years"], row["ages"])), whole(row["missing"])]
        for row in result.about["files"]
    ]
    count = len(result.warnings)
    verdict = f"{count} finding{'s' * (count > 1)}, given as warnings." if count else "No findings."
    return [Table("files", "Files read", ["File", "Understood as", "Years", "Ages", "Missing"], rows, [("", verdict)])]


full = main

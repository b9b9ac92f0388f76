"""What `advise` shows. Its tables and charts are in the sheet."""

from icestools.commands.advise.description import AdviseDescription
from icestools.report.descriptions import RunData
from icestools.report.table import Statements, Table, label


def main(result: RunData[AdviseDescription]) -> list[Table | Statements]:
    description = result.description
    written = [f"Draft advice sheet: {path}" for path in description.sheet]
    if description.upload:
        written.append(f"Upload file for SAG: {description.upload}")
    blocks = [
        Statements("Assumptions", description.assumptions),
        Statements("Advice (a draft, not an ICES product)", [description.sentence]),
        Statements("Files", written),
    ]
    return [block for block in blocks if block.items]


def full(result: RunData[AdviseDescription]) -> list[Table | Statements]:
    rows = [[label(step.command), label(step.run_id)] for step in result.description.steps]
    return [*main(result), Table(key="steps", caption="Steps", headings=["Subfolder", "Run"], rows=rows)]

"""What `advise` shows. Its tables and charts are in the sheet."""

from icestools.commands.advise.description import AdviseDescription
from icestools.report.descriptions import RunData
from icestools.report.table import Statements, Table, label, whole


def main(result: RunData[AdviseDescription]) -> list[Table | Statements]:
    description = result.description
    written = [f"Draft advice sheet: {path}" for path in description.sheet]
    if description.upload:
        written.append(f"Upload file for SAG: {description.upload}")
    blocks: list[Table | Statements] = [
        Statements("Assumptions", description.assumptions),
        _catches(result),
        Statements("Advice (a draft, not an ICES product)", [description.sentence]),
        Statements("Files", written),
    ]
    return [block for block in blocks if isinstance(block, Table) or block.items]


def _catches(result: RunData[AdviseDescription]) -> Table:
    figures = result.figures
    names = [name for name in ("catch", "landings", "discards") if figures.has(name)]
    rows = [
        [label(year), *(whole(figures.value(name, year=year)) for name in names)]
        for year in figures.labels("year", quantity="catch")
    ]
    return Table(key="advice", caption="Advised catch in tonnes", headings=["Year", *map(str.title, names)], rows=rows)


def full(result: RunData[AdviseDescription]) -> list[Table | Statements]:
    rows = [[label(step.command), label(step.run_id)] for step in result.description.steps]
    return [*main(result), Table(key="steps", caption="Steps", headings=["Subfolder", "Run"], rows=rows)]

"""What `sag` shows."""

from icestools.commands.sag import relative_views
from icestools.commands.sag.description import SagDescription
from icestools.formats.sag import heading_elements, retro_elements
from icestools.report.descriptions import RunData
from icestools.report.document import plain
from icestools.report.table import Statements, Table, label
from icestools.report.views import Block
from icestools.report.views.history import summary_table
from icestools.report.views.inputs import assumptions
from icestools.report.views.standard_graphs import standard_graphs


def main(result: RunData[SagDescription]) -> list[Table | Statements]:
    description = result.description
    if description.heading.terms.is_relative:
        summary = relative_views.years_table(description)
    else:
        summary = summary_table(description.stock)
    return [assumptions(description), summary, _elements_table(description)]


def full(result: RunData[SagDescription]) -> list[Block]:
    if result.description.heading.terms.is_relative:
        return [*main(result), relative_views.graphs(result.description)]
    return [*main(result), standard_graphs(result.description.stock)]


def elements(description: SagDescription) -> dict[str, str]:
    """The file's elements other than its years."""
    return heading_elements(description.heading) | (retro_elements(description.retro) if description.retro else {})


def _elements_table(description: SagDescription) -> Table:
    return Table(
        key="sag",
        caption=f"The other elements of {description.heading.file_name}",
        headings=["Element", "Value"],
        rows=[[label(element), label(plain(text))] for element, text in elements(description).items()],
    )

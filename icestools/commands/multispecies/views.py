"""What `multispecies` shows."""

from icestools.commands.multispecies import views_likelihood, views_stocks
from icestools.commands.multispecies.views_shared import Shown
from icestools.report.table import Statements, Table
from icestools.report.views import Block
from icestools.report.views.inputs import assumptions


def main(result: Shown) -> list[Table | Statements]:
    blocks: list[Table | Statements] = [assumptions(result.description)]
    blocks += views_stocks.printed(result)
    blocks += views_likelihood.printed(result)
    if result.description.files:
        blocks.append(Statements("Files", [", ".join(result.description.files)]))
    return blocks


def full(result: Shown) -> list[Block]:
    # Only a report shows the fits.
    from icestools.commands.multispecies import views_fits

    return [
        assumptions(result.description),
        *views_stocks.reported(result),
        *views_likelihood.reported(result),
        *views_fits.reported(result),
    ]

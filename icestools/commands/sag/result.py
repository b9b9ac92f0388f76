"""What `icestools.sag` returns."""

from functools import cached_property
from typing import TYPE_CHECKING

from icestools.commands.result import Result
from icestools.commands.sag.description import RELATIVE_QUANTITIES, SagDescription
from icestools.commands.sag.views import elements
from icestools.formats.sag import SERIES
from icestools.runs.frames import by_quantity
from icestools.runs.plain import from_plain

if TYPE_CHECKING:
    import pandas as pd


class SagResult(Result):
    """The upload file of the Stock Assessment Graphs, and what it holds."""

    @cached_property
    def _description(self) -> SagDescription:
        return from_plain(SagDescription, self.about)

    @property
    def file_name(self) -> str:
        """STOCKCODE_YEAR.xml."""
        return self._description.heading.file_name

    @property
    def xml(self) -> str:
        """The text of the file."""
        return self.files[self.file_name].decode("utf-8")

    @property
    def summary(self) -> "pd.DataFrame":
        """By year: recruits in thousands, biomass and catches in tonnes, and Fbar; 95% limits as ssb_low, ssb_high.

        From `production` and `dls`, stock_size and fishing_pressure take the place of ssb and f.
        """
        years = [int(year) for year in self.figures.labels("year")]
        names = RELATIVE_QUANTITIES if self._description.heading.terms.is_relative else {}
        table = by_quantity(self.figures, [names.get(key, key) for key in SERIES], year=years)
        for quantity in self.figures.labels("quantity", statistic="low"):
            for limit in ("low", "high"):
                table[f"{quantity}_{limit}"] = self.figures.array(quantity, year=table.index.tolist(), statistic=limit)
        return table

    @property
    def elements(self) -> "pd.DataFrame":
        """The text of the elements that are not by year, by their names in the file."""
        import pandas as pd

        return pd.DataFrame({"text": elements(self._description)}).rename_axis(index="element")

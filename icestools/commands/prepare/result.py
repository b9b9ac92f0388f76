"""What `icestools.prepare` returns."""

from functools import cached_property
from typing import TYPE_CHECKING

from icestools.commands.prepare.description import PrepareDescription
from icestools.commands.result import Result
from icestools.commands.shared.inputs_frame import inputs_frame
from icestools.runs.frames import by_quantity
from icestools.runs.plain import from_plain

if TYPE_CHECKING:
    import pandas as pd


class PrepareResult(Result):
    """The inputs of a forecast, as they were averaged from the history of a stock."""

    @cached_property
    def _description(self) -> PrepareDescription:
        return from_plain(PrepareDescription, self.about)

    @property
    def inputs(self) -> "pd.DataFrame":
        """By year and age, with the columns of inputs.csv: thousands, kg and rates per year."""
        return inputs_frame(self._description.prediction)

    @property
    def recruitment(self) -> "pd.DataFrame":
        """The recruits in thousands, by forecast year; a year whose recruits are not known is left out."""
        years = [int(year) for year in self.figures.labels("year", quantity="recruitment")]
        return by_quantity(self.figures, ["recruitment"], year=years)

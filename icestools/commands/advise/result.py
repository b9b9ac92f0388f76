"""What `icestools.advise` returns."""

from functools import cached_property
from typing import TYPE_CHECKING

from icestools.commands.advise.description import AdviseDescription
from icestools.commands.result import Result
from icestools.runs.frames import by_quantity
from icestools.runs.plain import from_plain

if TYPE_CHECKING:
    import pandas as pd


class AdviseResult(Result):
    """The advice. Next year's takes it as `previous=`. The sheet is written only with `out=`."""

    @cached_property
    def _description(self) -> AdviseDescription:
        return from_plain(AdviseDescription, self.about)

    @property
    def catch(self) -> float:
        """The advised catch, in tonnes and unrounded."""
        return self.figures.value("catch", year=self._description.advice_year)

    @property
    def sentence(self) -> str:
        """The advice in words, with any reason not to rely on it."""
        return self._description.sentence

    @property
    def advice(self) -> "pd.DataFrame":
        """By advice year: the catch, and any landings and discards, in tonnes."""
        years = [int(year) for year in self.figures.labels("year", quantity="catch")]
        return by_quantity(self.figures, ("catch", "landings", "discards"), year=years)

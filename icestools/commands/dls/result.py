"""What `icestools.dls` returns."""

from functools import cached_property
from typing import TYPE_CHECKING

from icestools.commands.dls.description import DlsDescription
from icestools.commands.dls.views import yearly_columns
from icestools.commands.result import Result
from icestools.core.arrays import span
from icestools.report.descriptions import RunData
from icestools.runs.frames import by_quantity
from icestools.runs.plain import from_plain

if TYPE_CHECKING:
    import pandas as pd


class DlsResult(Result):
    """The advice of a category 3 rule. The next advice takes it as `settings=`."""

    @cached_property
    def _description(self) -> DlsDescription:
        return from_plain(DlsDescription, self.about)

    @property
    def catch(self) -> float:
        """The advised catch of each advice year, in tonnes and unrounded."""
        return self.figures.value("catch", year=self._description.advice_years[0])

    @property
    def advice(self) -> "pd.DataFrame":
        """By advice year: the catch in tonnes, with its landings and discards if there is a discard rate."""
        return by_quantity(self.figures, ("catch", "landings", "discards"), year=self._description.advice_years)

    @property
    def components(self) -> "pd.DataFrame":
        """By quantity of the calculation: its unrounded value, and the years whose data gave it."""
        import pandas as pd

        names = self.figures.labels("quantity", year=None)
        columns = {
            "value": [self.figures.value(name) for name in names],
            "years": [span(self._description.component_years.get(name, ())) for name in names],
        }
        return pd.DataFrame(columns, index=pd.Index(names, name="quantity"))

    @property
    def summary(self) -> "pd.DataFrame":
        """By year of the data: the index, catches in tonnes, and any mean length, Lmean/Lref and harvest rate."""
        import pandas as pd

        columns = yearly_columns(RunData(self.figures, self._description))
        return pd.DataFrame(columns, index=pd.Index(self._description.years, name="year"))

    @property
    def factors(self) -> dict[str, float]:
        """The factors whose product leads from the previous advice (without one, from A) to this one."""
        return dict(self._description.factors)

    @property
    def explanation(self) -> str:
        """Which component moved the advice, in words."""
        return self._description.explanation

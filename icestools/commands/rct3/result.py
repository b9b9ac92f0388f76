"""What `icestools.rct3` returns."""

from functools import cached_property
from typing import TYPE_CHECKING

from icestools.assessment.rct3.series import VPA_MEAN
from icestools.commands.rct3.description import Rct3Description
from icestools.commands.result import Result
from icestools.runs.frames import by_quantity
from icestools.runs.plain import from_plain

if TYPE_CHECKING:
    import pandas as pd

_PREDICTIONS = ("recruitment", "log_recruitment", "internal_se", "external_se", "variance_ratio", "vpa", "log_vpa")
_ESTIMATES = ("slope", "intercept", "se", "r2", "points", "log_index", "prediction", "se_prediction", "weight")


class Rct3Result(Result):
    """Year classes predicted from surveys. A forecast takes it as `rct3=`."""

    @cached_property
    def _description(self) -> Rct3Description:
        return from_plain(Rct3Description, self.about)

    @property
    def predictions(self) -> "pd.DataFrame":
        """By year class: the predicted recruitment (units of the VPA), its log, the s.e. of that, and any VPA value."""
        table = by_quantity(self.figures, _PREDICTIONS, year=self._description.predicted)
        return table.rename_axis(index="year_class")

    @property
    def estimates(self) -> "pd.DataFrame":
        """By (year class, survey or VPA mean): the regression, its prediction as a log, its s.e. and its weight."""
        names = [*self._description.surveys, VPA_MEAN]
        table = by_quantity(self.figures, _ESTIMATES, year=self._description.predicted, name=names)
        return table.rename_axis(index=["year_class", "survey"])

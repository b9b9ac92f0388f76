"""What `icestools.vpa` returns."""

from typing import TYPE_CHECKING

from icestools.commands.shared.assessment_result import AssessmentResult
from icestools.runs.frames import by_last_label, by_quantity

if TYPE_CHECKING:
    import pandas as pd


class VpaResult(AssessmentResult):
    """A stock assessed by an untuned or a separable VPA. It is an input for the other commands.

    The tables of the separable model are empty for an untuned VPA, and neither has a retrospective.
    """

    @property
    def f_level(self) -> "pd.DataFrame":
        """By year: the separable F (per year) at the reference age."""
        return by_quantity(self.figures, ["f_level"], year=self._facts.years)

    @property
    def selection(self) -> "pd.DataFrame":
        """By true age: the separable F as a multiple of that at the reference age."""
        return by_quantity(self.figures, ["selection"], age=self._facts.true_ages)

    @property
    def residuals(self) -> "pd.DataFrame":
        """The separable model's log catch-ratio residuals, year x age of the earlier catch."""
        return by_last_label(self.figures, "residual", year=self._facts.years[:-1], age=self._facts.true_ages[:-1])

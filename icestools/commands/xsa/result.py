"""What `icestools.xsa` returns."""

from functools import cached_property
from typing import TYPE_CHECKING

from icestools.commands.shared.assessment_result import AssessmentResult
from icestools.commands.xsa.description import ALL_SOURCES, XsaDescription
from icestools.runs.frames import by_last_label, by_quantity
from icestools.runs.plain import from_plain

if TYPE_CHECKING:
    import pandas as pd

_CATCHABILITY = ("points", "log_q", "log_q_se", "slope", "intercept", "r2", "regression_se", "t")
_SURVIVORS = ("survivors", "estimates", "internal_se", "external_se", "variance_ratio", "scaled_weight", "implied_f")


class XsaResult(AssessmentResult):
    """A stock assessed by Extended Survivors Analysis, with its diagnostics. It is an input for the other commands."""

    @cached_property
    def _description(self) -> XsaDescription:
        return from_plain(XsaDescription, self.about)

    @property
    def _fleet_names(self) -> list[str]:
        return [fleet.name for fleet in self._description.fleets]

    @property
    def catchability(self) -> "pd.DataFrame":
        """By (fleet, age): the points, and log q (index per thousand fish) with its s.e., or the power model's line."""
        table = by_quantity(self.figures, _CATCHABILITY, name=self._fleet_names, age=self._facts.true_ages)
        return table.rename_axis(index={"name": "fleet"})

    @property
    def residuals(self) -> "pd.DataFrame":
        """ln(the fleet's N / the estimated N), (fleet, year) x age."""
        years, ages = self._facts.years, self._facts.true_ages
        table = by_last_label(self.figures, "residual", name=self._fleet_names, year=years, age=ages)
        return table.rename_axis(index={"name": "fleet"})

    @property
    def survivors(self) -> "pd.DataFrame":
        """By (age in the last year, source): the survivors (thousands), the s.e. of their log, and their weight."""
        names = [*self._description.sources, ""]
        table = by_quantity(self.figures, _SURVIVORS, age=self._facts.true_ages, name=names, year=self._facts.years[-1])
        return table.rename(index={"": ALL_SOURCES}, level="name").rename_axis(index={"name": "source"})

    @property
    def converged(self) -> bool:
        """Whether the iteration met `tol` within `maxit`, with a stock that had come to rest."""
        return bool(self.figures.value("converged"))

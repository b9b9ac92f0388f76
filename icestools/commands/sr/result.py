"""What `icestools.sr` returns."""

from functools import cached_property
from typing import TYPE_CHECKING

from icestools.commands.result import Result
from icestools.commands.sr.description import PARAMETERS, SrDescription
from icestools.commands.sr.rows import INTERVAL_STATISTICS
from icestools.report.views.history import stock_pairs
from icestools.runs.frames import by_last_label, by_quantity
from icestools.runs.plain import from_plain

if TYPE_CHECKING:
    import pandas as pd


class SrResult(Result):
    """Stock-recruit curves fitted by maximum likelihood, and their bootstrap."""

    @cached_property
    def _description(self) -> SrDescription:
        return from_plain(SrDescription, self.about)

    @property
    def best_model(self) -> str:
        """The model with the lowest AICc."""
        return self._description.models[0]

    @property
    def fits(self) -> "pd.DataFrame":
        """By model, best first: parameters (for tonnes and thousands), likelihood, AICc, rho and bootstrap share."""
        quantities = [*PARAMETERS, "log_likelihood", "aicc", "delta_aicc", "rho", "share"]
        return by_quantity(self.figures, quantities, name=self._description.models).rename_axis("model")

    @property
    def intervals(self) -> "pd.DataFrame":
        """By model and statistic (p05, p50, p95): the parameters over all resamples. Empty without a bootstrap."""
        table = by_quantity(self.figures, PARAMETERS, name=self._description.models, statistic=INTERVAL_STATISTICS)
        return table.rename_axis(["model", "statistic"])

    @property
    def pairs(self) -> "pd.DataFrame":
        """By year class: SSB (tonnes), recruitment (thousands), and whether the pair was used in the fit."""
        years = stock_pairs(self._description.stock).years
        table = by_quantity(self.figures, ["ssb", "recruitment"], year=years).rename_axis("year_class")
        return table.assign(used=~table.index.isin(self._description.curves.removed_years))

    @property
    def residuals(self) -> "pd.DataFrame":
        """Year class x model: ln(observed / fitted recruitment), also for the years that were left out."""
        years = stock_pairs(self._description.stock).years
        table = by_last_label(self.figures, "residual", year=years, name=self._description.models)
        return table.rename_axis(index="year_class", columns="model")

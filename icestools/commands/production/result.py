"""What `icestools.production` returns."""

from functools import cached_property
from typing import TYPE_CHECKING

from icestools.commands.production.description import ESTIMATES, SERIES_ESTIMATES, ProductionDescription
from icestools.commands.result import Result
from icestools.runs.frames import by_last_label, by_quantity
from icestools.runs.plain import from_plain

if TYPE_CHECKING:
    import pandas as pd

_BY_PERIOD = ("tsb", "n", "b_over_bmsy", "catch", "f", "f_over_fmsy")


class ProductionResult(Result):
    """A production or depletion model. Stocks and yields are in the unit of the catch, and `year` is the period."""

    @cached_property
    def _description(self) -> ProductionDescription:
        return from_plain(ProductionDescription, self.about)

    @property
    def estimates(self) -> "pd.DataFrame":
        """By quantity (r, k, msy, bmsy, fmsy ...): the `estimate`, and the percentiles of any bootstrap."""
        table = by_quantity(self.figures, ESTIMATES, statistic=["", *self._description.statistics])
        return table.rename(index={"": "estimate"}).T.rename_axis("quantity")

    @property
    def log_likelihood(self) -> float:
        """It compares only fits of the same points under the same error model."""
        return self.figures.value("log_likelihood")

    @property
    def summary(self) -> "pd.DataFrame":
        """By period: the stock at its start (tsb or n), the catch, the harvest rate f, and their ratios to MSY's."""
        return by_quantity(self.figures, _BY_PERIOD, year=self._description.stock_periods)

    @property
    def intervals(self) -> "pd.DataFrame":
        """By period and statistic (p05, p50, p95): the percentiles of the summary. Empty without a bootstrap."""
        about = self._description
        estimated = [quantity for quantity in _BY_PERIOD if quantity != "catch"]
        return by_quantity(self.figures, estimated, year=about.stock_periods, statistic=about.statistics)

    @property
    def series(self) -> "pd.DataFrame":
        """By series: its catchability q, its sigma, and for effort that at MSY."""
        return by_quantity(self.figures, SERIES_ESTIMATES, name=self._description.series).rename_axis("series")

    @property
    def fitted(self) -> "pd.DataFrame":
        """By series and period: the observed and fitted index or catch rate, and the residual."""
        about = self._description
        table = by_quantity(self.figures, ["observed", "fitted", "residual"], name=about.series, year=about.periods)
        return table.rename_axis(["series", "year"])

    @property
    def projections(self) -> "pd.DataFrame":
        """By option and period: the stock and the catch of the best fit. Empty without an option."""
        about = self._description
        return by_quantity(self.figures, [about.stock, "catch"], scenario=about.options, year=about.projected)

    @property
    def projection_intervals(self) -> "pd.DataFrame":
        """By option, period and statistic: their percentiles. Empty without an option and a bootstrap."""
        about = self._description
        quantities = [about.stock, "catch"]
        return by_quantity(
            self.figures, quantities, scenario=about.options, year=about.projected, statistic=about.statistics
        )

    @property
    def sensitivity(self) -> "pd.DataFrame":
        """By initial proportion: the estimates and the likelihood that it gives. Empty for a depletion model."""
        table = by_quantity(self.figures, [*ESTIMATES, "log_likelihood"], scenario=self._description.proportions)
        return table.set_index("initial_proportion") if len(table) else table

    @property
    def retrospective(self) -> "pd.DataFrame":
        """Period x peel: the stock as estimated without the last periods."""
        about = self._description
        table = by_last_label(self.figures, about.stock, year=about.stock_periods, scenario=about.peels)
        return table.rename_axis(columns="peel")

"""What the tables and charts of `production` need besides its figures."""

from collections.abc import Sequence
from dataclasses import dataclass

from icestools.core.arrays import Array
from icestools.report.descriptions import Description

# The percentiles that every bootstrap gives, and that tables and charts show.
PERCENTS = (5, 50, 95)
# The best fit, and the ends of its 90% interval.
WITH_INTERVAL = ("", "p05", "p95")
ESTIMATES = ("r", "k", "lambda", "initial_proportion", "msy", "bmsy", "fmsy", "replacement_yield")
SERIES_ESTIMATES = ("q", "sigma", "emsy")


@dataclass(frozen=True, eq=False, kw_only=True)
class ProductionCurve:
    """The surplus production of a period at each size of the stock."""

    stock: Array
    production: Array


@dataclass(frozen=True, eq=False, kw_only=True)
class ProductionDescription(Description):
    """`period` is what a row of the data stands for, such as "year" or "week". `stock` is the quantity: tsb or n.

    `statistics` name the percentiles of the bootstrap, if there was one. `options`, `proportions` and `peels` are the
    scenarios of the projections, of the fits with other initial proportions, and of the retrospective.
    Only a production model has a `curve`. Catches that `is_from_weights` marks were turned into numbers.
    """

    model: str
    estimates_proportion: bool
    period: str
    periods: range
    stock: str
    is_from_weights: bool
    series: Sequence[str]
    effort_series: Sequence[str]
    statistics: Sequence[str]
    options: Sequence[str]
    projected: range
    proportions: Sequence[str]
    peels: Sequence[str]
    curve: ProductionCurve | None = None

    @property
    def stock_periods(self) -> range:
        """The stock is also known at the start of the period after the data."""
        return range(self.periods.start, self.periods.stop + 1)

    @property
    def stock_title(self) -> str:
        return "Biomass" if self.curve and not self.is_from_weights else "Stock"

    @property
    def unit(self) -> str:
        return "numbers" if self.is_from_weights else "unit of the catch"

    def series_title(self, name: str) -> str:
        """What is fitted of an effort series is its catch rate."""
        return f"Catch / {name}" if name in self.effort_series else name

    @property
    def period_title(self) -> str:
        return self.period.capitalize()

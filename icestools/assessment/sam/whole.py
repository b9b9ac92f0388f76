"""A whole SAM model after its fit: the stock, and the weights and maturity that are modelled beside it."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from icestools.assessment.sam.data import SamData
from icestools.assessment.sam.result import SamFit
from icestools.core.arrays import Array
from icestools.core.history import History, Limits
from icestools.core.stock import Role
from icestools.core.uncertainty import STANDARD_ERRORS_TO_LIMIT, Interval, LatentTable

# A forecast starts from the model's last year or the one before.
BASE_YEARS = 2
# The series that each modelled table enters.
_SERIES_OF = {Role.STOCK_WT: ("ssb", "tsb"), Role.CATCH_WT: ("catch",), Role.MATURITY: ("ssb",)}


@dataclass(frozen=True, eq=False, kw_only=True)
class FieldErrors:
    """The uncertainty of a modelled table.

    Attributes
    ----------
    parameters
        The s.e. by name. NaN for one that is at a bound or has no data.
    log_covariance
        Of the log of the fitted values, by (year, age, age), with the uncertainty of the parameters.
    """

    parameters: Mapping[str, float]
    log_covariance: Array


@dataclass(frozen=True, eq=False, kw_only=True)
class FieldFit:
    """A modelled table. What is not listed here is as in `SamFit`.

    Attributes
    ----------
    values
        The fitted weights (kg) or maturity by (year, age), over the model's years; NaN outside the table's.
    latent
        What a forecast draws from: the field at the fitted parameters, from the model's last year but one.
    inverse_hessian
        Of the objective, for a refit to start from. It may be rough.
    """

    values: Array
    latent: LatentTable
    parameters: Mapping[str, float]
    objective: float
    converged: bool
    largest_gradient: float
    at_bound: tuple[str, ...]
    without_data: tuple[str, ...]
    undetermined: tuple[str, ...]
    errors: FieldErrors | None
    inverse_hessian: Array


@dataclass(frozen=True, eq=False, kw_only=True)
class WholeFit:
    """The fit of the `stock` and of each modelled table. They share no parameter, so their objectives add.

    `data` are as they were given. In `stock.data` the modelled tables hold their fitted values.
    """

    data: SamData
    stock: SamFit
    fields: Mapping[Role, FieldFit]

    @property
    def _parts(self) -> list[SamFit | FieldFit]:
        return [self.stock, *self.fields.values()]

    @property
    def objective(self) -> float:
        """Minus the log likelihood, by Laplace's approximation."""
        return sum(part.objective for part in self._parts)

    @property
    def parameters(self) -> dict[str, float]:
        """By SAM's name and the key."""
        return {name: value for part in self._parts for name, value in part.parameters.items()}

    @property
    def parameter_se(self) -> dict[str, float]:
        """Like `parameters`; NaN for those that have none."""
        known = {name: se for part in self._parts if part.errors for name, se in part.errors.parameters.items()}
        return {name: known.get(name, np.nan) for name in self.parameters}

    @property
    def parameter_count(self) -> int:
        """How many parameters were estimated."""
        return len(self.parameters) - len(self.without_data)

    @property
    def aic(self) -> float:
        """Akaike's criterion: twice the objective, plus twice the number of parameters."""
        return 2 * (self.objective + self.parameter_count)

    @property
    def converged(self) -> bool:
        """Whether every part has."""
        return all(part.converged for part in self._parts)

    @property
    def largest_gradient(self) -> float:
        """The largest absolute slope of the objective by a parameter."""
        return max(part.largest_gradient for part in self._parts)

    @property
    def at_bound(self) -> tuple[str, ...]:
        """The parameters that ran to an end of their range. Standard errors take them as known."""
        return tuple(name for part in self._parts for name in part.at_bound)

    @property
    def without_data(self) -> tuple[str, ...]:
        """The parameters on which nothing depends."""
        return tuple(name for part in self._parts for name in part.without_data)

    @property
    def undetermined(self) -> tuple[str, ...]:
        """The parameters that the data cannot tell apart. The series that rest on them have no intervals."""
        return tuple(name for part in self._parts for name in part.undetermined)

    @property
    def intervals(self) -> dict[str, Interval]:
        """Of each series that has standard errors, over the model's years: exp(ln estimate -+ 2 s.e.)."""
        intervals = {}
        for key, series in self.stock.series.items():
            log_se = self._log_se(key)
            if log_se is not None:
                factor = np.exp(STANDARD_ERRORS_TO_LIMIT * log_se)
                low, high = series.values / factor, series.values * factor
                intervals[key] = Interval(years=self.data.years, low=low, high=high, log_se=log_se)
        return intervals

    def _log_se(self, key: str) -> Array | None:
        """The parts are independent, so each modelled table adds the variance that it passes to the series."""
        series = self.stock.series[key]
        if series.log_se is None:
            return None
        variance = series.log_se**2
        for role, field in self.fields.items():
            if key in _SERIES_OF[role]:
                if field.errors is None:
                    return None
                variance += np.einsum("ya,yab,yb->y", series.shares, field.errors.log_covariance, series.shares)
        return np.sqrt(variance)

    def history(self, source: str = "SAM") -> History:
        """The series and their limits, over the model's years. The catch is the model's, and NaN after its years."""
        return History(
            source=source,
            years=self.data.years,
            recruit_age=self.data.ages.start,
            fbar_ages=self.stock.configuration.fbar_ages,
            series={key: series.values for key, series in self.stock.series.items()},
            intervals={key: Limits(low=limits.low, high=limits.high) for key, limits in self.intervals.items()},
        )

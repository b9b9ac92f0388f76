"""What a production or depletion model gives. Stocks and yields are in the unit of the catch."""

from collections.abc import Mapping
from dataclasses import dataclass

from icestools.assessment.production.options import ProductionOptions, Scenario
from icestools.core.arrays import Array
from icestools.core.catch_rates import CatchSeries


@dataclass(frozen=True, eq=False, kw_only=True)
class SeriesFit:
    """One series by period. `fitted` is q x in every period; `observed` and `residual` are NaN where not fitted.

    `emsy` is the effort at MSY, for an effort series of a production model.
    """

    name: str
    q: float
    sigma: float
    emsy: float | None
    observed: Array
    fitted: Array
    residual: Array


@dataclass(frozen=True, eq=False, kw_only=True)
class ProductionFit:
    """The best fit.

    Attributes
    ----------
    parameters
        Those that were searched for, by name; `first_stock` is B(1) of a model without K.
    estimates
        Those of r, k, lambda, initial_proportion, msy, bmsy, fmsy and replacement_yield that the model has.
    by_period
        `stock` and `b_over_bmsy` at the start of each period and of the one after the data; `f` (catch / stock) and
        `f_over_fmsy` in each period. A depletion model has no ratios.
    at_bound
        The parameters that are within 1% of a bound of the search.
    """

    data: CatchSeries
    options: ProductionOptions
    parameters: Mapping[str, float]
    estimates: Mapping[str, float]
    by_period: Mapping[str, Array]
    series: tuple[SeriesFit, ...]
    log_likelihood: float
    converged: bool
    at_bound: tuple[str, ...]


@dataclass(frozen=True, eq=False, kw_only=True)
class ProductionBootstrap:
    """The refits that converged, along the last axis of every array, under the names that `ProductionFit` uses.

    `series` has, by the name of a series, its q, sigma and (if it has one) emsy.
    Of the `count` resamples, `failed` did not converge and are left out; `at_bound` reached a bound and are kept.
    """

    count: int
    failed: int
    at_bound: int
    parameters: Mapping[str, Array]
    estimates: Mapping[str, Array]
    by_period: Mapping[str, Array]
    series: Mapping[str, Mapping[str, Array]]


@dataclass(frozen=True, eq=False, kw_only=True)
class Projection:
    """The stock at the start of each of the `periods` and the catch in it: of the best fit, and by (period, resample).

    `collapse` is the first period in which the catch takes the whole of the best fit's stock, and `collapsed_share`
    is the part of the resamples in which that happens.
    """

    scenario: Scenario
    periods: range
    stock: Array
    catch: Array
    collapse: int | None
    resampled_stock: Array | None = None
    resampled_catch: Array | None = None
    collapsed_share: float | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class ProductionRetrospective:
    """`peels[0]` lacks the last period, `peels[1]` the last two. `rho` is Mohn's, by the names of `by_period`."""

    peels: tuple[ProductionFit, ...]
    rho: Mapping[str, float]


@dataclass(frozen=True, eq=False, kw_only=True)
class ProductionResult:
    """The fit and what was asked for beside it. `sensitivity` has a fit for each of some initial proportions."""

    fit: ProductionFit
    bootstrap: ProductionBootstrap | None = None
    projections: tuple[Projection, ...] = ()
    sensitivity: tuple[ProductionFit, ...] = ()
    retrospective: ProductionRetrospective | None = None

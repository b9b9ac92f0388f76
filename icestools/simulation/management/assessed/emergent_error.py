"""How an assessment in the loop fared: its failed fits, and its error in the terms of the shortcut."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array
from icestools.simulation.errors import CommonError

# Above this share of the fits, the rule for failed ones shapes the results about as much as the risk that is judged.
NOTABLE_SHARE = 0.01
# A biomass counts as at least this many tonnes, so that an empty stock has a finite log error.
_LEAST_BIOMASS = 1e-9
# A smaller s.d. is rounding, and has no autocorrelation.
_LEAST_SD = 1e-9
_LARGEST_RHO = 0.999
# An outlier is off the median error by more than this factor, and by more s.d. than a lognormal error would be.
OUTLIER_FACTOR = 3.0
_OUTLIER_SDS = 5.0
# The s.d. of a normal distribution over its median absolute deviation.
_SD_PER_MAD = 1.4826


@dataclass(frozen=True, eq=False, kw_only=True)
class FitRecord:
    """The fits under one rule. Each array is by the `years` in which an assessment was made.

    Attributes
    ----------
    error
        Over all those years, as the shortcut takes it: see `outlier_bounds`.
    outliers
        How many of all estimates were beyond those bounds.
    bias, sd
        Of each year alone, with the outliers as they are.
    failed, interim_capped
        How many of the `simulations` had a failed fit, and how many a quota in force beyond the estimated stock.
    """

    years: range
    simulations: int
    error: CommonError
    outliers: int
    bias: Array
    sd: Array
    failed: Array
    interim_capped: Array

    @property
    def count(self) -> int:
        """Of all fits."""
        return self.simulations * len(self.years)


def log_error(estimate: Array, truth: Array, weight: Array, maturity: Array) -> Array:
    """ln(estimated / true mature biomass) by simulation, for numbers on 1 January by (age, simulation).

    Both have the true weights and maturity. So for the shortcut, this is the log of its factor on the numbers.
    """
    estimated, true = (
        np.maximum(dynamics.mature_biomass(numbers, weight, maturity), _LEAST_BIOMASS) for numbers in (estimate, truth)
    )
    error: Array = np.log(estimated / true)
    return error


def outlier_bounds(errors: Array) -> tuple[float, float]:
    """The lowest and highest log error that count at their full size in the error for the shortcut.

    After a near closure, XSA can be wrong by a factor of thousands. A few such fits would set the s.d. and erase the
    autocorrelation, and the shortcut would then give that noise to every simulation.

    Notes
    -----
    The bounds are the median -+ max(ln 3, 5 s), with s = 1.4826 times the median absolute deviation.
    """
    median = float(np.median(errors))
    sd = _SD_PER_MAD * float(np.median(np.abs(errors - median)))
    reach = max(float(np.log(OUTLIER_FACTOR)), _OUTLIER_SDS * sd)
    return median - reach, median + reach


def common_error(errors: Array, interval: int = 1) -> CommonError:
    """The shortcut's error that has the moments of these log `errors` by (assessment, simulation).

    Notes
    -----
    With m the mean of all errors and d their deviations from it, the bias is exp(m) - 1 and the s.d. is the root of
    the mean d^2. The correlation r is that of the d of successive assessments. Those are `interval` years apart, so
    the yearly autocorrelation is r^(1 / interval), and 0 if r is then negative. It is 0 for a single assessment.
    """
    deviations = errors - errors.mean()
    earlier, later = deviations[:-1], deviations[1:]
    rho = 0.0
    if len(errors) > 1 and (scale := np.sqrt(np.mean(earlier**2) * np.mean(later**2))) > _LEAST_SD**2:
        rho = float(np.mean(earlier * later) / scale)
    if interval > 1:
        rho = max(rho, 0.0) ** (1 / interval)
    return CommonError(
        bias=float(np.expm1(errors.mean())), sd=float(errors.std()), rho=min(max(rho, -_LARGEST_RHO), _LARGEST_RHO)
    )


def fit_record(totals: Mapping[str, Array], years: range, interval: int) -> FitRecord | None:
    """From the loop's totals by (year, simulation); None for the shortcut. The last year's advice is never fished."""
    if "assessment_error" not in totals:
        return None
    rows = slice(0, len(years) - 1, interval)
    errors = totals["assessment_error"][rows]
    bounded = np.clip(errors, *outlier_bounds(errors))
    return FitRecord(
        years=years[rows],
        simulations=errors.shape[1],
        error=common_error(bounded, interval),
        outliers=int(np.sum(bounded != errors)),
        bias=np.expm1(errors.mean(axis=1)),
        sd=errors.std(axis=1),
        failed=totals["fit_failed"][rows].sum(axis=1, dtype=float),
        interim_capped=totals["interim_capped"][rows].sum(axis=1, dtype=float),
    )

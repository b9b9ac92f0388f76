"""What a fit of ICA gives. Numbers are in thousands and biomass in tonnes.

A `log_se` is the standard error of a natural logarithm, which ICA prints as a CV. It is NaN for a value that is
fixed, and throughout if the fit has no covariance. A residual is ln(observed / fitted), without its weight.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from icestools.assessment.cohorts import Catches, NumbersAndF
from icestools.assessment.ica.options import IcaOptions, IndexModel
from icestools.assessment.result import Assessment
from icestools.core.arrays import Array
from icestools.core.separable import SeparableYears
from icestools.core.uncertainty import Interval

# The curve's name among the indices.
STOCK_RECRUIT = "stock-recruit"


@dataclass(frozen=True, eq=False, kw_only=True)
class Compared:
    """Data beside what the model makes of them. `observed` is NaN where it is missing or left out."""

    years: range
    observed: Array
    fitted: Array

    @property
    def residuals(self) -> Array:
        """NaN where there is no observation."""
        residuals: Array = np.log(self.observed / self.fitted)
        return residuals


@dataclass(frozen=True, eq=False, kw_only=True)
class CatchFit(Compared):
    """The catches of the separable years and their `weights`, by (year, true age)."""

    ages: range
    weights: Array


@dataclass(frozen=True, eq=False, kw_only=True)
class IndexFit(Compared):
    """One series by year: an age of a fleet, or an SSB index, whose `age` is None.

    Attributes
    ----------
    is_plus
        Whether the age stands for all older fish too.
    weight
        As it is in the objective, after correlation or re-weighting.
    left_out
        The years whose value could not be used, since the assessment has no such fish in them.
    log_q, log_q_se, power, power_se
        None if the model has no such parameter.
    """

    name: str
    age: int | None
    is_plus: bool
    model: IndexModel
    weight: float
    left_out: tuple[int, ...]
    log_q: float | None
    log_q_se: float | None
    power: float | None
    power_se: float | None


@dataclass(frozen=True, eq=False, kw_only=True)
class CurveFit(Compared):
    """R = a SSB / (b + SSB). By spawning year: `ssb`, and the recruits of `lag` years later as `observed`."""

    ssb: Array
    lag: int
    weight: float
    a: float
    b: float
    a_log_se: float
    b_log_se: float


@dataclass(frozen=True, eq=False, kw_only=True)
class IcaFit:
    """ICA fitted to one set of data.

    Attributes
    ----------
    separable
        The separable years, reference age and all else that turns `parameters` into N and F.
    numbers_and_f
        Of all years. The recruits of the year after the last are NaN unless an index estimates them.
    n_log_se
        Like `numbers_and_f.n`; NaN where N is not itself a parameter.
    f_level, f_level_log_se
        By separable year.
    selection, selection_log_se
        By (pattern, true age).
    indices
        The SSB indices, and then the fleets age by age.
    intervals
        Of recruitment, ssb, tsb and f (Fbar), in the separable years only. Empty without a covariance.
    parameter_names, parameters, parameter_se, covariance
        In ICA's order. There is no covariance unless the fit has `converged`.
    sum_of_squares, observation_count
        The weighted objective, and the number of its terms.
    rounds
        How often the least squares and the VPA took turns.
    settled
        Whether they came to rest.
    feedback
        The share of a change in the stock that the VPA of the early years passes back to the next round.
    undetermined
        The names of the parameters that the data do not fix. If the fit has not settled, those that ran away.
    at_bound
        The curve's parameters that ran to 0 or infinity. The covariance takes them as known.
    """

    options: IcaOptions
    catches: Catches
    separable: SeparableYears
    numbers_and_f: NumbersAndF
    n_log_se: Array
    f_level: Array
    f_level_log_se: Array
    selection: Array
    selection_log_se: Array
    catch: CatchFit
    indices: tuple[IndexFit, ...]
    curve: CurveFit | None
    intervals: Mapping[str, Interval]
    parameter_names: tuple[str, ...]
    parameters: Array
    parameter_se: Array
    covariance: Array | None
    sum_of_squares: float
    observation_count: int
    rounds: int
    settled: bool
    feedback: float
    undetermined: tuple[str, ...]
    at_bound: tuple[str, ...]

    @property
    def converged(self) -> bool:
        """Whether the fit came to rest at the only answer there is."""
        return self.settled and not self.undetermined


@dataclass(frozen=True, eq=False, kw_only=True)
class Ica:
    """The assessed stock with its retrospective, and the `fit` of all years.

    `analysis.ica(data, surveys, ssb_indices, options)` gives it.
    """

    assessment: Assessment
    fit: IcaFit

"""What varies between the simulations of a stock: the options of `population_building.build_population`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

import numpy as np

from icestools.assessment.stock_recruit import StockRecruitOptions
from icestools.core.arrays import Array, span
from icestools.core.history import Pairs
from icestools.core.recruitment import ParameterSets
from icestools.errors import InputError
from icestools.forecast.averaging import Averaging
from icestools.simulation.assessed_start import AssessedErrors
from icestools.simulation.young_fish import YoungFish

# One coefficient of variation for all ages, or a table by age in which each holds until the next age given.
CV: TypeAlias = float | Mapping[int, float]


@dataclass(frozen=True, kw_only=True)
class SsbError:
    """One lognormal error for the starting numbers of all ages, which gives their SSB this s.d. on the log scale.

    The default is the one that ICES assumes in Bpa = Blim exp(1.645 sd).
    """

    sd: float = 0.2


@dataclass(frozen=True, eq=False, kw_only=True)
class NumbersCovariance:
    """The covariance of the logarithms of the starting numbers, by (age, age).

    Errors call it by its `source`, and the assumptions by its shorter `name`.
    """

    matrix: Array
    source: str = "the covariance"
    name: str = "the given matrix"


@dataclass(frozen=True, eq=False, kw_only=True)
class NumbersReplicates:
    """Replicates of the starting numbers in thousands, by (replicate, age), which the simulations take in turn.

    Warnings call them by their `source`, and the assumptions by their shorter `name`.
    """

    rows: Array
    source: str = "the replicates"
    name: str = "the given table"


NumbersError: TypeAlias = SsbError | CV | NumbersCovariance | NumbersReplicates | AssessedErrors


@dataclass(frozen=True, eq=False, kw_only=True)
class StoredCurves:
    """Stock-recruit curves that were fitted before, with the `pairs` behind them if those are not the stock's."""

    sets: ParameterSets
    pairs: Pairs | None = None
    source: str = "the given curves"


@dataclass(frozen=True, eq=False, kw_only=True)
class RecruitmentOptions:
    """How recruits are drawn.

    Attributes
    ----------
    model
        A key of `core.recruitment.CURVES`, to be fitted to the stock-recruit pairs; "mean", the prediction's mean
        recruitment as the median at any SSB; "resample", one of the past recruitments; "auto" (see
        `recruitment_choice.choose_model`); several curves to fit, or one with a fixed break; or curves that are
        already fitted.
    pairs, fitted_pairs
        The series that gives the autocorrelation, and the part of it that curves are fitted to and that is
        resampled. None takes all the stock's pairs, and all of that series.
    parameter_uncertainty
        Whether the simulations cycle through many parameter sets, or all take the best or first one.
    error
        "lognormal", or "residuals" to resample each curve's own.
    cv
        The standard deviation of log recruitment about the curve. None takes each curve's own.
    rho
        The autocorrelation of the lognormal errors, or "estimate" for that of each curve's residuals. "auto"
        estimates it if there are enough pairs, and is 0 otherwise.
    start
        Where autocorrelated errors go on from. "last": the last residual before the simulation, in its own year.
        "undated": the residual of the last pair, as if it were the year before's. "random": no residual.
    """

    model: str | StockRecruitOptions | StoredCurves = "auto"
    pairs: Pairs | None = None
    fitted_pairs: Pairs | None = None
    parameter_uncertainty: bool = True
    error: str = "lognormal"
    cv: float | None = None
    rho: float | Literal["estimate", "auto"] = "auto"
    start: str = "last"


@dataclass(frozen=True, kw_only=True)
class Resampling:
    """The `tables` ("weights", "m", "maturity", "selection") that each year take the values of a past year.

    `years` are those to draw from, by default the last ten. With `in_order`, a simulation takes consecutive years
    from a random start.
    """

    tables: tuple[str, ...]
    years: range | None = None
    in_order: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class Uncertainty:
    """All that varies between simulations.

    Attributes
    ----------
    noise
        False switches everything off but the choice of the stock-recruit curve.
    numbers
        The error of the starting numbers.
    f_averaging
        How the prediction's F at age was made from the assessment. If it is given and `numbers` are `AssessedErrors`,
        F at age takes the error of the same replicate.
    replicate_ssb, replicate_curves
        If `numbers` are `AssessedErrors`: the SSB behind the first recruits comes from the same replicate; and, where
        whole histories are stored, the curve is fitted to that replicate. The pairs must then be the assessment's.
    survival_sd
        By age: the s.d. of the yearly error of ln N about the survivors. That of the first age is not used.
    recruitment
        The recruitment model and its errors.
    lag
        Years from spawning to recruitment. None is the first age.
    known_recruits_cv
        The CV of the recruits that the prediction gives for years after the first.
    young_fish
        The year classes that have an error of their own, or that the recruitment model gives.
    least_start_sd
        If not None, one more error for all ages raises the s.d. of the log of the starting SSB to this.
    weight_cv, m_cv, maturity_cv, selection_cv
        The CVs of yearly errors at age.
    resampling
        The tables that are drawn from the stock's past.
    """

    noise: bool = True
    numbers: NumbersError = field(default_factory=SsbError)
    f_averaging: Averaging | None = None
    replicate_ssb: bool = False
    replicate_curves: bool = False
    survival_sd: Array | None = None
    recruitment: RecruitmentOptions = field(default_factory=RecruitmentOptions)
    lag: int | None = None
    known_recruits_cv: float = 0.3
    young_fish: YoungFish = field(default_factory=YoungFish)
    least_start_sd: float | None = None
    weight_cv: CV = 0.0
    m_cv: CV = 0.0
    maturity_cv: CV = 0.0
    selection_cv: CV = 0.0
    resampling: Resampling | None = None


def cv_by_age(cv: CV, ages: range, name: str) -> Array:
    """A CV for each of the ages. One given for an age holds for the older ones. Errors call it by `name`."""
    if not isinstance(cv, Mapping):
        return np.full(len(ages), cv)
    if ages.start not in cv or cv.keys() - set(ages):
        raise InputError(
            f"{name}: expected ages of {span(ages)}, starting with {ages.start}; found {span(cv)}.\n"
            "Each age's value holds until the next one given."
        )
    return np.array([cv[max(given for given in cv if given <= age)] for age in ages])


def cv_text(cv: Array) -> str:
    """CVs by age in words: 'a CV of 0.2', or 'a CV of 0.2 to 0.4 by age'."""
    if cv.max() > cv.min():
        return f"a CV of {cv.min():.3g} to {cv.max():.3g} by age"
    return f"a CV of {cv.min():.3g}"

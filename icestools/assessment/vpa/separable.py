"""Separable VPA (Pope and Shepherd 1982): F as a year effect times a selection at age."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from icestools.assessment.catch_data import CatchData
from icestools.assessment.cohorts import Catches, share_caught, with_plus_group
from icestools.assessment.convergence import Movement, further_movement
from icestools.assessment.result import Assessment
from icestools.assessment.vpa.checks import warn_of_estimates
from icestools.core.arrays import Array, known_mean, span, span_where
from icestools.errors import InputError, warn

# An F or a selection of 1e-13 or 1e13.
_RUNAWAY_LOG_F = 30


@dataclass(frozen=True, kw_only=True)
class SeparableOptions:
    """The three values that catches alone cannot fix, and a limit to the search.

    Attributes
    ----------
    ref_age : int
        The age whose selection is 1.
    terminal_f : float
        F at that age in the last year.
    terminal_s : float
        The selection at the oldest true age.
    maxit : int
        The most sweeps.
    all_sweeps : bool
        Make them all, even if one does not lower the sum of squares.
    """

    ref_age: int
    terminal_f: float
    terminal_s: float = 1
    maxit: int = 200
    all_sweeps: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class SeparableModel:
    """F = `f_level` (by year) x `selection` (by true age), and how well that explains the catches.

    `z` and `log_n`, the log N that each catch implies, are by (year, true age). `log_n` is NaN for a catch of 0.
    """

    f_level: Array
    selection: Array
    z: Array
    log_n: Array

    @property
    def residuals(self) -> Array:
        """Observed less expected log catch ratios, by the year and age of the earlier catch; NaN where one is 0."""
        log_survivors = self.log_n - self.z
        return self.log_n[1:, 1:] - log_survivors[:-1, :-1]

    @property
    def sum_of_squares(self) -> float:
        """Of the residuals."""
        return float(np.nansum(self.residuals**2))


@dataclass(frozen=True, eq=False, kw_only=True)
class SeparableVpa:
    """The assessed stock, and the fitted model after so many `sweeps`."""

    assessment: Assessment
    model: SeparableModel
    sweeps: int
    converged: bool


def separable_vpa(data: CatchData, options: SeparableOptions) -> SeparableVpa:
    """Fit F(y, a) = f(y) s(a) to the ratios of successive catches of each cohort.

    Parameters
    ----------
    data : CatchData
    options : SeparableOptions

    Returns
    -------
    SeparableVpa
        N is fitted too, so N and F do not give back the catches exactly.

    Notes
    -----
    With h = (1 - exp(-Z)) F / Z, the residual of a log catch ratio is (Pope and Shepherd 1982)::

        R(y, a) = ln(C(y+1, a+1) / C(y, a)) - ln(h(y+1, a+1) exp(-Z(y, a)) / h(y, a))

    A sweep divides f(y) by exp(sum of R over ages / (2 x the number of true ages)), and s(a) by the like over
    years. As in FLAssess, the fit ends with the first sweep that does not lower the sum of R^2. That sum can
    rise on the way, so the fit has converged only if more sweeps would hardly change N.
    A cohort's N is the geometric mean of what each of its catches implies.
    """
    catches, ages = data.catches, data.catches.true_ages
    if options.ref_age not in ages[:-1]:
        raise InputError(
            f"ref_age: expected an age of {span(ages[:-1])}, found {options.ref_age}.\nChoose a well-fished age."
        )
    selection = np.ones(len(ages))
    selection[-1] = options.terminal_s
    model = _model(catches, np.full(len(catches.years), options.terminal_f, dtype=float), selection)
    _require_catch_ratios(catches, model.residuals)

    later_models, sweeps = _sweeps(catches, model, ages.index(options.ref_age)), 0
    for swept in islice(later_models, options.maxit):
        is_no_better = swept.sum_of_squares >= model.sum_of_squares
        model, sweeps = swept, sweeps + 1
        if is_no_better and not options.all_sweeps:
            break
    is_caught = catches.catch[:, :-1] > 0
    movement = further_movement(model.log_n[is_caught], (later.log_n[is_caught] for later in later_models))
    converged = movement.is_negligible
    if not converged:
        warn(_non_convergence(sweeps, movement))

    f = np.outer(model.f_level, model.selection)
    assessment = data.assessment(with_plus_group(catches, n=_fitted_numbers(model), f=f, plus_m=catches.m[:, -1]))
    assessment = replace(assessment, converged=converged)
    warn_of_estimates(assessment, catches)
    return SeparableVpa(assessment=assessment, model=model, sweeps=sweeps, converged=converged)


def _non_convergence(sweeps: int, movement: Movement) -> str:
    start = f"The separable fit did not converge in {sweeps} sweeps"
    if not movement.has_end:
        return (
            f"{start}: N does not come to rest. Do not use these figures. Try other values of terminal_f, "
            "terminal_s or ref_age, or years and ages in which the selection was steadier."
        )
    return (
        f"{start}: more would change some N by {movement.in_words}. "
        f"It comes to rest with --all-sweeps --maxit {sweeps + movement.iterations}."
    )


def _model(catches: Catches, f_level: Array, selection: Array) -> SeparableModel:
    catch, m = catches.catch[:, :-1], catches.m[:, :-1]
    f = np.outer(f_level, selection)
    log_n = np.log(np.where(catch > 0, catch, np.nan)) - np.log(share_caught(f, m))
    return SeparableModel(f_level=f_level, selection=selection, z=f + m, log_n=log_n)


def _sweeps(catches: Catches, model: SeparableModel, reference_place: int) -> Iterator[SeparableModel]:
    """One after another. They end only if F has run away, before it overflows."""
    while True:
        model = _sweep(catches, model, reference_place)
        yield model
        if not np.abs(np.log(np.concatenate([model.f_level, model.selection]))).max() < _RUNAWAY_LOG_F:
            return


def _sweep(catches: Catches, model: SeparableModel, reference_place: int) -> SeparableModel:
    """The last year, the oldest true age and the reference age keep their values."""
    f_level, selection, residuals = model.f_level.copy(), model.selection.copy(), model.residuals
    f_level[:-1] /= np.exp(np.nansum(residuals, axis=1) / (2 * len(selection)))
    selection[:-1] /= np.exp(np.nansum(residuals, axis=0) / (2 * len(f_level)))
    selection[reference_place] = 1
    return _model(catches, f_level, selection)


def _fitted_numbers(model: SeparableModel) -> Array:
    """N by (year, true age); 0 for a cohort that was never caught."""
    n = np.empty_like(model.z)
    year_count, age_count = n.shape
    for diagonal in range(1 - year_count, age_count):
        cohort = np.nonzero(np.eye(year_count, age_count, diagonal))
        earlier_z = np.cumsum(model.z[cohort]) - model.z[cohort]
        first_log_n = known_mean(model.log_n[cohort] + earlier_z)
        n[cohort] = np.nan_to_num(np.exp(first_log_n - earlier_z))
    return n


def _require_catch_ratios(catches: Catches, residuals: Array) -> None:
    missing = np.isnan(residuals)
    if missing.all(axis=0).any():
        where = f"at age {span_where(catches.true_ages[:-1], missing.all(axis=0))}"
    elif missing.all(axis=1).any():
        where = f"in {span_where(catches.years[:-1], missing.all(axis=1))}"
    else:
        return
    raise InputError(
        "Expected a cohort with catches in two years running to fit the separable F by, found none that "
        f"starts {where}.\nChange first_year, last_year, first_age or last_age."
    )

"""Separable VPA (Pope and Shepherd 1982): F as a year effect times a selection at age."""

from dataclasses import dataclass

import numpy as np

from icestools.assessment.catch_data import CatchData
from icestools.assessment.cohorts import Catches, share_caught, with_plus_group
from icestools.assessment.result import Assessment
from icestools.assessment.vpa.checks import warn_of_estimates
from icestools.core.arrays import Array, known_mean, span, span_where
from icestools.errors import InputError, warn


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
    """

    ref_age: int
    terminal_f: float
    terminal_s: float = 1
    maxit: int = 200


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
    years. As in FLAssess, the fit ends with the first sweep that does not lower the sum of R^2.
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

    sweeps, converged = 0, False
    while sweeps < options.maxit and not converged:
        previous = model
        model = _sweep(catches, previous, ages.index(options.ref_age))
        sweeps += 1
        converged = model.sum_of_squares >= previous.sum_of_squares
    if not converged:
        warn(f"The separable fit did not fully converge in {sweeps} sweeps. Raise maxit to see whether it matters.")

    f = np.outer(model.f_level, model.selection)
    assessment = data.assessment(with_plus_group(catches, n=_fitted_numbers(model), f=f, plus_m=catches.m[:, -1]))
    warn_of_estimates(assessment, catches)
    return SeparableVpa(assessment=assessment, model=model, sweeps=sweeps, converged=converged)


def _model(catches: Catches, f_level: Array, selection: Array) -> SeparableModel:
    catch, m = catches.catch[:, :-1], catches.m[:, :-1]
    f = np.outer(f_level, selection)
    log_n = np.log(np.where(catch > 0, catch, np.nan)) - np.log(share_caught(f, m))
    return SeparableModel(f_level=f_level, selection=selection, z=f + m, log_n=log_n)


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

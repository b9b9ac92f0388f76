"""A single fit of XSA."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count, islice, takewhile

import numpy as np

from icestools.assessment.cohorts import Catches, NumbersAndF, with_plus_group
from icestools.assessment.convergence import Movement, further_movement
from icestools.assessment.surveys import require_timing
from icestools.assessment.xsa.back_calculation import Cohorts
from icestools.assessment.xsa.catchability import IndexFit
from icestools.assessment.xsa.iteration import (
    RUNAWAY_F,
    Iteration,
    fewest_iterations,
    first_survivors,
    has_run_away,
    iterate,
)
from icestools.assessment.xsa.options import XsaOptions
from icestools.assessment.xsa.survivors import Estimates, log_numbers
from icestools.assessment.xsa.tuning import Tuning, prepare_tuning
from icestools.core.arrays import Array
from icestools.core.stock import Survey
from icestools.errors import InputError


class NoTuningDataError(InputError):
    """No index can be used in the years and ages of the analysis."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Fit:
    """The last iteration of an XSA.

    Attributes
    ----------
    options : XsaOptions
        As used, with `qage` within the true ages.
    from_indices, from_mean_f, from_population_mean : Estimates
        The estimates of survivors by source. The first are in the order of the tuning cells.
    survivors, last_survivors : array by cohort, and by true age
        Of all cohorts, and of the last year, in thousands.
    change : float
        What was compared with `tol`.
    movement : Movement
        What more iterations would do to the survivors.
    converged : bool
        It `met_tol`, and that movement is negligible.
    """

    catches: Catches
    options: XsaOptions
    tuning: Tuning
    numbers_and_f: NumbersAndF
    index_fit: IndexFit
    from_indices: Estimates
    from_mean_f: Estimates
    from_population_mean: Estimates
    survivors: Array
    last_survivors: Array
    iterations: int
    change: float
    met_tol: bool
    movement: Movement
    converged: bool


def fit_xsa(catches: Catches, surveys: Sequence[Survey], options: XsaOptions) -> Fit:
    """Estimate the survivors of every cohort, and with them N and F. It gives no warnings; `analysis.xsa` does.

    Parameters
    ----------
    catches : Catches
    surveys : sequence of Survey
        Indices by age, in any units.
    options : XsaOptions

    Returns
    -------
    Fit

    Notes
    -----
    The survivors start as the terminal catches. Each iteration (Darby and Flatman 1994; Shepherd 1999):

    1. counts N and F back from the survivors;
    2. estimates the catchabilities;
    3. makes an estimate of the survivors from each index, from the mean F and from the population mean;
    4. takes the weighted geometric mean of these as the new survivors.

    As in FLXSA, it stops on the mean squared change of the last year's F over two iterations, and the plus group
    has the M of the oldest true age. That change also vanishes when F sinks to 0 as N grows without end, or swings
    between two values; so `convergence.further_movement` has the last word on whether the fit has converged.
    """
    options = options.for_ages(catches.true_ages)
    tuning = _usable_tuning(catches, surveys, options)
    cohorts = Cohorts(catches, exact=options.exact)

    iterations = _iterations(cohorts, tuning, catches, options)
    f_two_back, f_one_back = np.ones(len(catches.true_ages)), np.zeros(len(catches.true_ages))
    for last in islice(iterations, options.maxit):
        change = float(np.mean((last.f[-1] - f_two_back) ** 2))
        f_two_back, f_one_back = f_one_back, last.f[-1]
        met_tol = change <= options.tol and last.number >= fewest_iterations(tuning)
        if met_tol:
            break
    # Survivors that dwindle as F grows stand still in the end, at the smallest number that is kept.
    following = takewhile(lambda later: later.f.max() <= RUNAWAY_F, iterations)
    movement = further_movement(log_numbers(last.survivors), (log_numbers(each.survivors) for each in following))

    last_survivors = last.survivors[cohorts.of_cell[-1]]
    return Fit(
        catches=catches,
        options=options,
        tuning=tuning,
        numbers_and_f=with_plus_group(catches, n=last.n, f=last.f, plus_m=cohorts.m[:, -1], survivors=last_survivors),
        index_fit=last.index_fit,
        from_indices=last.from_indices,
        from_mean_f=last.from_mean_f,
        from_population_mean=last.from_population_mean,
        survivors=last.survivors,
        last_survivors=last_survivors,
        iterations=last.number,
        change=change,
        met_tol=met_tol,
        movement=movement,
        converged=met_tol and movement.is_negligible,
    )


def _iterations(cohorts: Cohorts, tuning: Tuning, catches: Catches, options: XsaOptions) -> Iterator[Iteration]:
    """One after another. They end only if N has run away."""
    survivors = first_survivors(cohorts)
    for number in count(1):
        iteration = iterate(survivors, number, catches=catches, cohorts=cohorts, tuning=tuning, options=options)
        yield iteration
        survivors = iteration.survivors
        if has_run_away(survivors, cohorts):
            return


def _usable_tuning(catches: Catches, surveys: Sequence[Survey], options: XsaOptions) -> Tuning:
    for survey in surveys:
        if survey.catch.ages is None:
            raise InputError(f"{survey.name}: expected an index by age, found a biomass index.\nLeave it out.")
    require_timing(surveys)
    tuning = prepare_tuning(catches, surveys, options) if surveys else None
    if tuning is None or not tuning.cells.taper.any():
        raise NoTuningDataError(
            f"Expected tuning data with some weight up to {catches.years[-1]}, found none that can be used.\n"
            "Check the fleets, their years and ages, tsrange and window."
        )
    return tuning

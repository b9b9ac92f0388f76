"""XSA for a block of simulations at once. The last axis of every array is the simulation."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from icestools.assessment.batches import of_simulations
from icestools.assessment.cohorts import Catches, NumbersAndF, with_plus_group
from icestools.assessment.convergence import LARGEST_DISTANCE, steps_to_come
from icestools.assessment.xsa.back_calculation import Cohorts
from icestools.assessment.xsa.iteration import RUNAWAY_F, fewest_iterations, first_survivors, has_run_away, iterate
from icestools.assessment.xsa.options import XsaOptions
from icestools.assessment.xsa.survivors import log_numbers
from icestools.assessment.xsa.tuning import Tuning, prepare_tuning, weighted_cells_of_block
from icestools.core.arrays import Array, Mask
from icestools.core.stock import Survey

# A fit stops when all further steps would change no cohort by more than this share.
AT_REST = 1e-4
# A lower maxit would make a failure of many a sound fit.
_LOWEST_MAXIT = 1000


@dataclass(frozen=True, eq=False, kw_only=True)
class BlockFit:
    """N, F and the `survivors` by cohort, which are all NaN in the simulations that `failed`."""

    numbers_and_f: NumbersAndF
    survivors: Array
    failed: Mask


# A simulation that overflows has failed, and must not stop the others.
@np.errstate(all="ignore")
def fit_block(
    catches: Catches, surveys: Sequence[Survey], index: Array, options: XsaOptions, start: Array | None = None
) -> BlockFit:
    """Fit XSA to each simulation's data, by the iteration of `fit.fit_xsa`.

    Parameters
    ----------
    catches : Catches
        By (year, age, simulation). The last axis of M may have length 1.
    surveys : sequence of Survey
        They give the timing.
    index : array by (survey, year, true age, simulation)
    options : XsaOptions
    start : array by (cohort, simulation), optional
        Survivors to start from, in thousands. Where they are NaN, the start is that of a single fit.

    Returns
    -------
    BlockFit

    Notes
    -----
    Where `tol` stops a fit depends on where it started, so it is not used. Each simulation goes on until it is
    `AT_REST`, and leaves the block then. It has failed if its N or F runs away, if it has no tuning data, or if after
    `maxit` iterations, and at least 1000, it is further from rest than a single fit that has converged may be.
    """
    options = options.for_ages(catches.true_ages)
    cohorts = Cohorts(catches, exact=options.exact)
    first = first_survivors(cohorts)
    if start is not None:
        first = np.where(np.isnan(start), first, start)

    survivors = np.full_like(first, np.nan)
    for alike in _with_same_gaps(index):
        own_index = of_simulations(index, alike)
        tuning = prepare_tuning(catches, surveys, options, own_index[..., 0])
        if tuning.cells.taper.any():
            tuning = replace(tuning, cells=weighted_cells_of_block(tuning.cells, own_index))
            own_first, own_cohorts = of_simulations(first, alike), cohorts.of_simulations(alike)
            survivors[:, alike] = _survivors_at_rest(own_first, catches, own_cohorts, tuning, options)

    failed = np.asarray(np.isnan(survivors).any(axis=0))
    n, f = cohorts.count_back(np.where(failed, 0.0, survivors))
    whole = with_plus_group(catches, n=n, f=f, plus_m=cohorts.m[:, -1], survivors=survivors[cohorts.of_cell[-1]])
    whole = replace(whole, n=np.where(failed, np.nan, whole.n), f=np.where(failed, np.nan, whole.f))
    return BlockFit(numbers_and_f=whole, survivors=survivors, failed=failed)


def _with_same_gaps(index: Array) -> Iterator[Mask]:
    """The sets of simulations that have an index in the same cells, and so the same series; nearly always one set."""
    is_observed = (index > 0).reshape(-1, index.shape[-1])
    is_left = np.ones(index.shape[-1], dtype=bool)
    while is_left.any():
        alike = (is_observed == is_observed[:, [is_left.argmax()]]).all(axis=0)
        yield alike
        is_left &= ~alike


def _survivors_at_rest(
    survivors: Array, catches: Catches, cohorts: Cohorts, tuning: Tuning, options: XsaOptions
) -> Array:
    """By (cohort, simulation); NaN for a simulation that does not come to rest."""
    found = np.full_like(survivors, np.nan)
    running = np.arange(survivors.shape[-1])
    step = np.full(len(running), np.nan)
    maxit = max(options.maxit, _LOWEST_MAXIT)
    for number in range(1, maxit + 1):
        last = iterate(survivors, number, catches=catches, cohorts=cohorts, tuning=tuning, options=options)
        step_before, step = step, np.abs(log_numbers(last.survivors) - log_numbers(survivors)).max(axis=0)
        to_come = steps_to_come(step, step_before)
        survivors = last.survivors

        is_lost = has_run_away(survivors, cohorts) | (last.f.max(axis=(0, 1)) > RUNAWAY_F)
        near_enough = AT_REST if number < maxit else LARGEST_DISTANCE
        is_at_rest = (to_come <= near_enough) & ~is_lost & (number >= fewest_iterations(tuning))
        found[:, running[is_at_rest]] = survivors[:, is_at_rest]

        goes_on = ~(is_at_rest | is_lost)
        if not goes_on.any():
            break
        if not goes_on.all():
            running, step, survivors = running[goes_on], step[goes_on], of_simulations(survivors, goes_on)
            cohorts = cohorts.of_simulations(goes_on)
            cells = replace(tuning.cells, log_index=of_simulations(tuning.cells.log_index, goes_on))
            tuning = replace(tuning, cells=cells)
    return found

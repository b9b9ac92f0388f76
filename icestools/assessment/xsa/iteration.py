"""One iteration of XSA, for a single fit or, with a last axis of simulations, for a block of them."""

from dataclasses import dataclass

import numpy as np

from icestools.assessment.cohorts import Catches
from icestools.assessment.xsa.back_calculation import Cohorts
from icestools.assessment.xsa.catchability import IndexFit, fit_indices
from icestools.assessment.xsa.options import XsaOptions
from icestools.assessment.xsa.survivors import (
    Estimates,
    from_indices,
    from_mean_f,
    from_population_mean,
    log_numbers,
    weighted_survivors,
)
from icestools.assessment.xsa.tuning import Tuning
from icestools.core.arrays import Array, Mask

# The power model waits for the first rough estimates, as in the Lowestoft program.
_ITERATIONS_BEFORE_POWER = 5
# Far beyond any stock, and beyond the first rough iterations of a sound fit.
_RUNAWAY_SURVIVORS_PER_CATCH = 1e12
RUNAWAY_F = 50


@dataclass(frozen=True, eq=False, kw_only=True)
class Iteration:
    """`n` and `f` are counted back from the survivors before, and lead to these `survivors` by cohort."""

    number: int
    n: Array
    f: Array
    index_fit: IndexFit
    from_indices: Estimates
    from_mean_f: Estimates
    from_population_mean: Estimates
    survivors: Array


def first_survivors(cohorts: Cohorts) -> Array:
    """Where the iteration starts: the terminal catches."""
    terminal_catch: Array = cohorts.catch[cohorts.terminal]
    return np.maximum(terminal_catch, 1)


def fewest_iterations(tuning: Tuning) -> int:
    """A standstill before the power model has acted on F is not yet the answer."""
    return _ITERATIONS_BEFORE_POWER + 2 if tuning.is_power.any() else 1


def has_run_away(survivors: Array, cohorts: Cohorts) -> Mask:
    """Whether some survivors are beyond any stock, or no number; by simulation. They have not yet overflowed."""
    most = _RUNAWAY_SURVIVORS_PER_CATCH * np.maximum(cohorts.catch.max(axis=(0, 1)), 1)
    is_within: Mask = survivors.max(axis=0) <= most
    return ~is_within


def iterate(
    survivors: Array, number: int, *, catches: Catches, cohorts: Cohorts, tuning: Tuning, options: XsaOptions
) -> Iteration:
    """Iteration `number`, from 1, which starts from these `survivors` by cohort. `fit.fit_xsa` gives its steps."""
    at_cells = (tuning.cells.year, tuning.cells.age)
    shrunk_ages = len(options.power_ages(catches.true_ages)) if options.shk_n else 0

    n, f = cohorts.count_back(survivors)
    log_n, z = log_numbers(n[at_cells]), f[at_cells] + cohorts.m[at_cells]
    index_fit = fit_indices(tuning, log_n=log_n, z=z, with_power=number > _ITERATIONS_BEFORE_POWER)
    indices = from_indices(cohorts, tuning.cells, index_fit, log_n=log_n, survivors=survivors, min_nse=options.min_nse)
    mean_f = from_mean_f(cohorts, f, options)
    population_mean = from_population_mean(cohorts, n, taper=tuning.taper, age_count=shrunk_ages)
    return Iteration(
        number=number,
        n=n,
        f=f,
        index_fit=index_fit,
        from_indices=indices,
        from_mean_f=mean_f,
        from_population_mean=population_mean,
        survivors=weighted_survivors([indices, mean_f, population_mean], cohorts.count),
    )

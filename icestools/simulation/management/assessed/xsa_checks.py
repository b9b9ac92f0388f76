"""Whether an XSA can serve as the assessment in the loop, and what its user should know."""

import numpy as np

from icestools.assessment.convergence import LARGEST_DISTANCE
from icestools.assessment.xsa.fit import Fit
from icestools.assessment.xsa.non_convergence import non_convergence
from icestools.core.arrays import ratio
from icestools.core.stock import AgeTable
from icestools.errors import InputError, warn
from icestools.simulation.management.assessed.xsa_sampling import XsaSampling
from icestools.wording import listing


def check_for_loop(sampling: XsaSampling, n: AgeTable) -> None:
    """Refuse a fit that the loop cannot go on from, and warn if it is not the one that gave the input's `n`."""
    fit = sampling.fit
    if not fit.movement.has_end:
        raise InputError(f"Expected an XSA of the real data that comes to rest, for the loop.\n{non_convergence(fit)}")
    last_year, goes_on = fit.catches.years[-1], np.asarray(sampling.goes_on.any(axis=1))
    if not goes_on.any():
        raise InputError(
            f"Expected a tuning fleet with an index in {last_year}, to go on in the simulated years; found none.\n"
            "Add one, check fleets and fleet_years under [xsa], or use --assessment shortcut."
        )
    has_ended = ~goes_on & fit.tuning.is_used.any(axis=1)
    if has_ended.any():
        names = listing([survey.name for survey, ended in zip(fit.tuning.surveys, has_ended, strict=True) if ended])
        warn(f"The loop simulates no index for {names}: a fleet without one in {last_year} is taken to have ended.")
    if not fit.movement.is_negligible:
        warn(
            f"The XSA of the real data stops short: going on changes some survivors by {fit.movement.in_words}. The "
            "fits in the loop go on until they are at rest. Lower tol or raise maxit, and run xsa again."
        )
    _warn_of_other_numbers(fit, n)


def _warn_of_other_numbers(fit: Fit, n: AgeTable) -> None:
    last_year = fit.catches.years[-1:]
    factors = ratio(fit.numbers_and_f.n[-2, :-1], n.at(last_year, fit.catches.true_ages)[0])
    factors = factors[factors > 0]
    if (np.abs(np.log(factors)) > LARGEST_DISTANCE).any():
        warn(
            f"XSA gives {factors.min():.2f} to {factors.max():.2f} times the numbers at age that {n.source} has for "
            f"{last_year[0]}. The true stock starts from that file, and the manager from XSA. If they should agree, "
            "give the settings of that assessment under [xsa]."
        )

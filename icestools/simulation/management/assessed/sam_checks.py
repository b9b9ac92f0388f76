"""Whether a fit of SAM will do as the start of the loop."""

import numpy as np

from icestools.assessment.sam.configuration import NO_KEY
from icestools.assessment.sam.result import SamFit
from icestools.core.arrays import span
from icestools.core.stock import AgeTable
from icestools.errors import InputError, warn
from icestools.simulation.management.assessed.sam_data import still_sampled
from icestools.wording import listing

# Two programs that fit the same model agree on N more closely than this.
_SAME_NUMBERS = 0.01
_FIT_AGAIN = "Run icestools sam again, and give its folder as it is, without n, f or last_age."


def check_for_loop(fit: SamFit, numbers: AgeTable, *, ages: range) -> None:
    """`fit` was made from the input's data, whose own estimates are `numbers`. `ages` are those of the true stock.

    Raises
    ------
    InputError
        If the fit is not sound, or is not the assessment from which the true stock starts.
    """
    data = fit.data
    if not fit.converged or fit.undetermined:
        raise InputError(
            f"{numbers.source}: expected a fit of SAM that converges, since the loop repeats it; found one that does "
            "not.\nLet more ages or fleets share a parameter in model.cfg, and run icestools sam again."
        )
    if ages != data.ages:
        raise InputError(f"{numbers.source}: expected SAM's ages, {span(data.ages)}; found {span(ages)}.\n{_FIT_AGAIN}")
    difference = np.abs(numbers.at(data.years, ages) / fit.n - 1).max()
    if not difference < _SAME_NUMBERS:
        found = "lacks some of those years" if np.isnan(difference) else f"differs by up to {difference:.0%}"
        raise InputError(
            f"{numbers.source}: expected the N that SAM estimates for {span(data.years)} from this input's data and "
            f"configuration; found one that {found}.\n{_FIT_AGAIN}"
        )
    _warn_of_ended_surveys(fit)
    _warn_of_scaled_catch(fit)


def _warn_of_ended_surveys(fit: SamFit) -> None:
    """Most assessments have some that have ended, so only the lack of any other is worth a warning."""
    catch, *surveys = fit.data.fleets
    if surveys and not any(still_sampled(survey, catch.years[-1]).any() for survey in surveys):
        warn(
            f"No survey has values since {catch.years[-1] - 1}, so the loop takes {listing([s.name for s in surveys])} "
            "as ended, and SAM gets only catches. Add the latest indices if there are any."
        )


def _warn_of_scaled_catch(fit: SamFit) -> None:
    last_year = fit.data.fleets[0].years[-1]
    keys = fit.configuration.scale_keys.get(last_year)
    if keys is not None and (keys != NO_KEY).any():
        warn(
            f"keyScaledYears scales the catch up to its last year, {last_year}, but the loop takes later catches as "
            "reported in full. If the misreporting goes on, put it into an operating model."
        )

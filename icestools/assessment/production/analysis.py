"""A whole assessment: the fit, its intervals, projections, and how it depends on assumptions and on the last years."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from icestools.assessment.production import checks
from icestools.assessment.production.fitting import best_fit, bootstrap
from icestools.assessment.production.options import ProductionOptions, Scenario
from icestools.assessment.production.projection import project
from icestools.assessment.production.result import (
    ProductionBootstrap,
    ProductionFit,
    ProductionResult,
    ProductionRetrospective,
)
from icestools.assessment.production.slips import warn_of_slips
from icestools.assessment.retrospective import mean_revision, require_peels, warn_of_bias
from icestools.core import limits
from icestools.core.arrays import span
from icestools.core.catch_rates import CatchSeries
from icestools.errors import InputError, warn

USUAL_PROPORTIONS = (0.2, 0.4, 0.6, 0.8, 1.0)


def assess_production(
    data: CatchSeries,
    options: ProductionOptions,
    *,
    bootstraps: int = 0,
    seed: int = 0,
    scenarios: Sequence[Scenario] = (),
    years: int = 10,
    proportions: Sequence[float] = (),
    peels: int = 0,
) -> ProductionResult:
    """Fit a production or depletion model to catches and catch rates, by maximum likelihood.

    Parameters
    ----------
    data, options
        The catches are in any unit, which stocks and yields keep.
    bootstraps, seed
        The number of resamples of the residuals, and the seed that draws them.
    scenarios, years
        What to project, and for how many periods.
    proportions
        Initial proportions at which to fit again, such as USUAL_PROPORTIONS; for a model that has K.
    peels
        The number of periods that the retrospective takes off, one by one.

    Returns
    -------
    ProductionResult

    Notes
    -----
    The stock follows the catches exactly, and all error is in the series (Polacheck, Hilborn and Punt 1993).
    It warns of a one-way trip, of a parameter that is not identified, of gaps and zeros, and of a projected collapse.
    """
    checks.require_fittable(data, options)
    checks.require_removable(data, options)
    checks.require_projectable(data, options, scenarios)
    _require_counts(data, bootstraps=bootstraps, years=years, scenarios=len(scenarios), peels=peels)
    if proportions and not options.has_k:
        raise InputError(f"The {options.model} model has no K, and so no initial proportion to vary.")
    varied = [replace(options, initial_proportion=proportion) for proportion in proportions]

    checks.warn_of_data(data, options)
    fit = best_fit(data, options)
    warn_of_slips(fit)
    checks.warn_of_fit(fit)
    resamples = _resamples(fit, bootstraps, seed) if bootstraps else None
    projections = tuple(project(fit, resamples, scenario, years) for scenario in scenarios)
    checks.warn_of_projections(data, projections)
    return ProductionResult(
        fit=fit,
        bootstrap=resamples,
        projections=projections,
        sensitivity=tuple(fit if one == options else best_fit(data, one) for one in varied),
        retrospective=_retrospective(fit, peels) if peels else None,
    )


def _require_counts(data: CatchSeries, *, bootstraps: int, years: int, scenarios: int, peels: int) -> None:
    for name, count, least in (("bootstraps", bootstraps, 0), ("years", years, 1), ("retro", peels, 0)):
        if count < least:
            raise InputError(f"{name}: expected {least} or more, found {count}.")
    require_peels(data.periods, peels)
    limits.require_within(years, limits.FORECAST_YEARS, "projected periods")
    cells = (bootstraps + 1) * (len(data.periods) * len(data.series) + years * scenarios)
    limits.require_within(cells, limits.SIMULATED_CELLS, "resampled and projected values", "Ask for fewer bootstraps.")


def _resamples(fit: ProductionFit, count: int, seed: int) -> ProductionBootstrap | None:
    resamples = bootstrap(fit, count, seed)
    if resamples.failed == count:
        warn("No resample converged, so there are no intervals. Try a model with fewer parameters.")
        return None
    checks.warn_of_resamples(fit, resamples)
    return resamples


def _retrospective(fit: ProductionFit, count: int) -> ProductionRetrospective | None:
    """Fit without the last period, the last two, and so on. Every series loses the same periods."""
    peels: list[ProductionFit] = []
    for number in range(1, count + 1):
        try:
            peels.append(best_fit(fit.data.until(fit.data.periods[-1] - number), fit.options))
        except InputError as error:
            warn(f"The retrospective stops before peel {number}. {str(error).splitlines()[0]}")
            break
    if not peels:
        return None
    doubtful = [number for number, peel in enumerate(peels, 1) if peel.at_bound or not peel.converged]
    if doubtful:
        warn(f"Peel {span(doubtful)} ended on a bound or did not converge, so Mohn's rho is not to be trusted.")
    rho = {}
    for name, full in fit.by_period.items():
        then = [peel.by_period[name] for peel in peels]
        rho[name] = mean_revision(np.array([one[-1] for one in then]), full[[len(one) - 1 for one in then]])
    if fit.options.is_production:
        warn_of_bias(rho["b_over_bmsy"], "B/BMSY")
    else:
        warn_of_bias(rho["stock"], "stock size")
    return ProductionRetrospective(peels=tuple(peels), rho=rho)

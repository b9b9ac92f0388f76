"""What is refused before a fit, and what is warned of after it."""

from collections.abc import Sequence

import numpy as np

from icestools.assessment.production.likelihood import fitted_points
from icestools.assessment.production.options import ProductionOptions, Scenario
from icestools.assessment.production.problem import Problem
from icestools.assessment.production.result import ProductionBootstrap, ProductionFit, Projection
from icestools.core import limits
from icestools.core.arrays import span
from icestools.core.catch_rates import CatchSeries
from icestools.errors import InputError, warn
from icestools.wording import listing

_FEWEST_POINTS = 3
_SPARE_POINTS = 2
# The fall and the rise that tell r from K.
_CONTRAST = 0.15
# The part of the resamples that may reach a bound, or fail, without moving a 5% or 95% point much.
_MOST_AT_BOUND, _MOST_FAILED = 0.05, 0.01
# A period that leaves less than this part of its first stock has taken all of it.
_NOTHING_LEFT = 1e-3
# A fleet with this part of the catch has all of it, but for rounding.
_WHOLE_CATCH = 0.999
_LABELS = {"k": "K", "first_stock": "the first stock", "initial_proportion": "the initial proportion"}


def require_fittable(data: CatchSeries, options: ProductionOptions) -> None:
    """Refuse data that cannot give this model's parameters."""
    limits.require_within(len(data.periods), limits.YEARS, "periods", "Add the data up over longer periods.")
    if not data.series:
        raise InputError("Expected an index, cpue or effort beside the catches, found none.\nAdd such a column.")
    if not data.catch.any():
        raise InputError("Expected some catch, found none above 0.\nOnly catches tell the size of the stock.")
    if options.model == "indexed_recruitment":
        _require_recruits(data)
    points = fitted_points(data, options)
    for one in points:
        count = int(np.count_nonzero(one.values))
        if count < _FEWEST_POINTS:
            raise InputError(
                f"{one.series.name} has too few points: expected at least {_FEWEST_POINTS} above 0, found {count}.\n"
                "Give a longer series, or leave it out with indices."
            )
    parameters = len(Problem.of(data, options).names) + len(points)
    count = sum(len(one.places) for one in points)
    if count < parameters + _SPARE_POINTS:
        raise InputError(
            f"The series have too few points: expected at least {parameters + _SPARE_POINTS} for {parameters} "
            f"parameters, found {count}.\nGive longer series, or choose a model with fewer parameters."
        )


def _require_recruits(data: CatchSeries) -> None:
    if data.recruits is None:
        raise InputError("The indexed_recruitment model needs a recruits column.\nAdd one, or choose another model.")
    if np.isnan(data.recruits).any():
        raise InputError(
            f"Expected recruits in every {data.period_name}, found none in {data.where(np.isnan(data.recruits))}.\n"
            "Give an estimate."
        )
    if not data.recruits[1:].any():
        raise InputError(f"Expected recruits above 0 after the first {data.period_name}.\nChoose no_recruitment.")


def require_removable(data: CatchSeries, options: ProductionOptions) -> None:
    """Refuse to remove a period that the data do not have."""
    outside = set(options.remove_years) - set(data.periods)
    if outside:
        raise InputError(f"remove_years: expected some of {span(data.periods)}, found {span(outside)}.")


def require_projectable(data: CatchSeries, options: ProductionOptions, scenarios: Sequence[Scenario]) -> None:
    """Refuse an option that these data or this model cannot follow."""
    for scenario in scenarios:
        if scenario.quantity == "effort" and all(series.effort is None for series in data.series):
            raise InputError(
                f"option {scenario.label}: no fitted series has effort.\nAdd an effort column, or give catch= or fbar=."
            )
        if scenario.value is None and not options.is_production:
            raise InputError(f"option {scenario.label}: the {options.model} model has no FMSY.\nGive a number.")


def warn_of_data(data: CatchSeries, options: ProductionOptions) -> None:
    """Warn of zeros, and of gaps inside a series, unless their periods were removed."""
    is_kept = ~np.isin(data.periods, options.remove_years)
    for series in data.series:
        is_known = ~np.isnan(series.values)
        is_inside = np.maximum.accumulate(is_known) & np.maximum.accumulate(is_known[::-1])[::-1]
        is_gap, is_zero = is_kept & is_inside & ~is_known, is_kept & (series.values == 0)
        if is_gap.any():
            warn(f"{series.name} has a gap in {data.where(is_gap)}. The fit uses its other values, and all catches.")
        if is_zero.any():
            fate = (
                "It is fitted as a true zero: leave the cell empty if it is a gap."
                if options.error == "normal"
                else f"It is left out, as {options.error} errors allow no zero: normal errors would fit it."
            )
            warn(f"{series.title} is zero in {data.where(is_zero)}. {fate}")


def warn_of_fit(fit: ProductionFit) -> None:
    """Warn where the data cannot tell the parameters."""
    if not fit.converged:
        warn("The fit did not converge, so its figures are not to be trusted. Try a model with fewer parameters.")
    if fit.at_bound:
        found = listing([f"{_LABELS.get(name, name)} = {fit.parameters[name]:.4g}" for name in fit.at_bound])
        warn(
            f"The model is not identified: the search ended on a bound, with {found}. The data do not tell the "
            "stock's size or yield, as when catch rates never fall with the catches. Do not give advice from this fit."
        )
    if fit.options.is_production and _is_one_way_trip(fit):
        warn(
            f"The data are a one-way trip: the fitted stock does not both fall and rise by {_CONTRAST:.0%}, so r and K "
            "trade off, and FMSY and BMSY are poorly known. Look at their intervals, and compare other models."
        )
    _warn_of_emptied(fit)
    _warn_of_short_series(fit)


def _is_one_way_trip(fit: ProductionFit) -> bool:
    stock = fit.by_period["stock"]
    falls = (stock <= (1 - _CONTRAST) * np.maximum.accumulate(stock)).any()
    rises = (stock >= (1 + _CONTRAST) * np.minimum.accumulate(stock)).any()
    return not (falls and rises)


def _warn_of_emptied(fit: ProductionFit) -> None:
    problem = Problem.of(fit.data, fit.options)
    trajectory = problem.dynamics(np.log([fit.parameters[name] for name in problem.names])).trajectory()
    is_emptied = (trajectory.remaining < _NOTHING_LEFT * trajectory.stock[:-1]) & (fit.data.catch > 0)
    if is_emptied.any():
        warn(
            f"The stock's size is not identified: the best fit is the least stock that could have given the catches, "
            f"and leaves nothing at the end of {fit.data.where(is_emptied)}. Check that catch, or try another model."
        )


def _warn_of_short_series(fit: ProductionFit) -> None:
    # The parameters and q can pass through so few points, and the likelihood then has no limit.
    short = [one.name for one in fit.series if np.isfinite(one.observed).sum() <= len(fit.parameters) + 1]
    if short:
        warn(
            f"The model can pass through every point of {listing(short)}, which then outweighs the other series. "
            "Compare with a fit that leaves it out with indices."
        )


def warn_of_resamples(fit: ProductionFit, resamples: ProductionBootstrap) -> None:
    """Warn of many resamples that failed, or that reached a bound which the best fit did not."""
    if resamples.failed > _MOST_FAILED * resamples.count:
        warn(
            f"{resamples.failed} of {resamples.count} resamples did not converge and are left out, so the intervals "
            "may be too narrow. Try a model with fewer parameters."
        )
    if resamples.at_bound > _MOST_AT_BOUND * resamples.count and not fit.at_bound:
        warn(
            f"A parameter is not identified in {resamples.at_bound} of {resamples.count} resamples, which end on a "
            "bound of the search. The ends of the intervals show that bound, not the data."
        )


def warn_of_projections(data: CatchSeries, projections: Sequence[Projection]) -> None:
    """Warn of the options that empty the best fit's stock, and of an effort that stands for only part of the catch."""
    collapses = [
        f"{one.scenario.label} in {data.period_name} {one.collapse}" for one in projections if one.collapse is not None
    ]
    if collapses:
        warn(f"The best fit is projected to collapse under {listing(collapses)}. The catch is then what there is.")
    if any(one.scenario.quantity == "effort" for one in projections):
        name, catch = next((one.name, one.values * one.effort) for one in data.series if one.effort is not None)
        if (catch < _WHOLE_CATCH * data.catch).any():
            warn(
                f"An effort option projects the catch of {name} alone, which took only part of the past catches. "
                "Give the effort of all fleets in its unit, or use catch= or fbar=."
            )

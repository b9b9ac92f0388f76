"""Warnings of slips in the data that move the estimates, and that the fit itself would not show."""

from itertools import combinations

import numpy as np

from icestools.assessment.production.likelihood import fitted_points
from icestools.assessment.production.options import ProductionOptions
from icestools.assessment.production.result import ProductionFit
from icestools.core.arrays import ratio, span
from icestools.core.catch_rates import CatchSeries
from icestools.errors import warn
from icestools.wording import listing

# Catches rounded to two digits can differ by this factor from their total.
_ROUNDED_CATCH = 1.1
# Two real series never keep within this factor of each other's course over so many periods.
_SAME_COURSE, _FEWEST_SHARED = 1.02, 5
# Series often lag the catches by a period or two.
_MOST_UNSEEN = 2
# A wild point is off by this factor, and by so many standard deviations of its series.
_WILD_FACTOR, _WILD_DEVIATIONS = 4, 5
# The standard deviation of a normal variable over its median absolute deviation, which a wild point cannot inflate.
_SD_PER_MAD = 1.4826


def warn_of_slips(fit: ProductionFit) -> None:
    """Warn of fleets that outfish the total, a series given twice, series that end early, and wild points."""
    _warn_of_fleets_above_total(fit.data)
    _warn_of_copies(fit.data)
    _warn_of_early_end(fit.data, fit.options)
    _warn_of_wild_points(fit)


def _warn_of_fleets_above_total(data: CatchSeries) -> None:
    names, total = [], np.zeros_like(data.catch)
    for series in data.series:
        if series.effort is None:
            continue
        catch = series.values * series.effort
        is_known = ~np.isnan(catch)
        # The effort behind the whole catch is not one more fleet.
        if not np.allclose(catch[is_known], data.catch[is_known]):
            names.append(series.name)
            total += np.nan_to_num(catch)
    is_above = total > _ROUNDED_CATCH * data.catch
    if is_above.any():
        warn(
            f"The catches of {listing(names)} come to more than catch in {data.where(is_above)}. Only catch is taken "
            "from the stock: it must hold the removals of all fleets, in the same unit."
        )


def _warn_of_copies(data: CatchSeries) -> None:
    copies = []
    for first, second in combinations(data.series, 2):
        ratios = ratio(first.values, second.values)
        ratios = ratios[ratios > 0]
        if len(ratios) >= _FEWEST_SHARED and ratios.max() <= _SAME_COURSE * ratios.min():
            copies.append(f"{second.name} repeats {first.name}")
    if copies:
        warn(f"{listing(copies)}. A series that counts twice makes the intervals too narrow: choose with indices.")


def _warn_of_early_end(data: CatchSeries, options: ProductionOptions) -> None:
    last_seen = max(points.places[-1] for points in fitted_points(data, options))
    unseen = [period for period in data.periods[last_seen + 1 :] if period not in options.remove_years]
    if len(unseen) > _MOST_UNSEEN:
        warn(
            f"No series has a value in {data.period_name} {span(unseen)}. The stock there follows from the catches "
            "alone, and a retrospective cannot show its bias. Add the values, or confirm with remove_years."
        )


def _warn_of_wild_points(fit: ProductionFit) -> None:
    found = []
    for series in fit.series:
        log_ratio = np.log(np.where(series.observed > 0, series.observed / series.fitted, np.nan))
        error = series.residual if fit.options.error == "normal" else log_ratio
        distance = np.abs(error - np.nanmedian(error))
        is_rare = distance > _WILD_DEVIATIONS * _SD_PER_MAD * np.nanmedian(distance)
        is_wild = is_rare & (np.abs(log_ratio) > np.log(_WILD_FACTOR))
        if is_wild.any():
            found.append(f"{series.name} in {fit.data.where(is_wild)}")
    if found:
        warn(
            f"Off the fit by a factor of over {_WILD_FACTOR}, unlike the other points: {listing(found)}. One such "
            "point can move every estimate. Check its decimal point, or compare with a fit that has it in remove_years."
        )

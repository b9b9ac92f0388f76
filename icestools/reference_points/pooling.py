"""From the history of a stock to the pools of an equilibrium analysis."""

from dataclasses import dataclass

import numpy as np

from icestools.core import dynamics
from icestools.core.aligned import Aligned
from icestools.core.arrays import Array, Mask, covers, filled_weights, ratio, span
from icestools.core.data_years import data_years
from icestools.core.stock import AgeTable, Role, largest_proportion
from icestools.errors import InputError, warn
from icestools.forecast.catch_parts import catch_parts
from icestools.forecast.means import require_complete
from icestools.reference_points.pools import Pools

_USUAL_YEARS = 5


@dataclass(frozen=True, kw_only=True)
class PoolOptions:
    """The years of biology and of selection, by default `usual_pool_years`; and whether their mean replaces them."""

    biology_years: range | None = None
    selection_years: range | None = None
    constant_biology: bool = False
    constant_selection: bool = False


def usual_pool_years(aligned: Aligned) -> range:
    """The last five years that have both F and a catch. An F past the catches is a guess."""
    years = data_years(aligned.stock)
    stop = min(years.stop, aligned.catch.years.stop) if aligned.catch else years.stop
    return range(years.start, stop)[-_USUAL_YEARS:] or years


def pools_from_history(aligned: Aligned, fbar_ages: range, options: PoolOptions) -> Pools:
    """Gather the years that an equilibrium analysis draws from.

    Parameters
    ----------
    aligned
        A stock with F, its biology and its catch weights.
    fbar_ages
        The ages of Fbar.
    options
        The years, and whether to average them.

    Returns
    -------
    Pools

    Notes
    -----
    As in `eqsim_run()` of the R package msy: selection is F over the Fbar of the same year, and the landed share is
    landed over caught numbers (1 where none are caught; when constant, the ratio of their means). A weight of 0 takes
    that age's mean over the other years. The share of F before spawning is a mean over the selection years, and that
    of M over the biology years.
    """
    if not covers(aligned.ages, fbar_ages):
        raise InputError(
            f"fbar: expected ages within the stock's {span(aligned.ages)}, found {span(fbar_ages)}.\n"
            "Correct the setting."
        )
    biology_years = options.biology_years or usual_pool_years(aligned)
    selection_years = options.selection_years or usual_pool_years(aligned)

    def biology(pool: Array) -> Array:
        return _mean_year(pool) if options.constant_biology else pool

    selection = _selection(aligned, fbar_ages, selection_years)
    catch_weight, landings_weight = _catch_and_landings_weights(aligned, biology_years)
    return Pools(
        ages=aligned.ages,
        fbar_ages=fbar_ages,
        plus_group=aligned.plus_group,
        m=biology(_values(aligned, Role.M, biology_years)),
        maturity=biology(_values(aligned, Role.MATURITY, biology_years)),
        stock_weight=biology(_values(aligned, Role.STOCK_WT, biology_years)),
        catch_weight=biology(catch_weight),
        landings_weight=biology(landings_weight),
        selection=_mean_year(selection) if options.constant_selection else selection,
        landed_share=_landed_share(aligned, selection_years, options.constant_selection),
        pf=_values(aligned, Role.PF, selection_years).mean(axis=0),
        pm=_values(aligned, Role.PM, biology_years).mean(axis=0),
    )


def _mean_year(pool: Array) -> Array:
    mean: Array = pool.mean(axis=0, keepdims=True)
    return mean


def _values(aligned: Aligned, role: Role, years: range) -> Array:
    """By (year, age), with none missing."""
    table = _covering(aligned.stock.need(role), years)
    values = aligned.values(role, years)
    if role is Role.STOCK_WT:
        values = _filled_with_warning(values, table)
    require_complete(values, source=table.source, years=years, ages=aligned.ages)
    if role in (Role.MATURITY, Role.PF, Role.PM) and values.max() > largest_proportion(role):
        raise InputError(
            f"{table.source}: expected {role} from 0 to 1, found {values.max():g}.\nDivide percentages by 100."
        )
    return values


def _selection(aligned: Aligned, fbar_ages: range, years: range) -> Array:
    f = _values(aligned, Role.F, years)
    fbar = dynamics.mean_f(f.T, aligned.ages, fbar_ages)
    if not fbar.all():
        raise InputError(
            f"sel_years: expected fishing in every year of {span(years)}, found an Fbar of 0.\nChoose other years."
        )
    return f / fbar[:, None]


def _covering(table: AgeTable, years: range) -> AgeTable:
    if not (table.every_year or covers(table.years, years)):
        raise InputError(
            f"{table.source}: expected the years {span(years)}, found {span(table.years)}.\n"
            "Change bio_years or sel_years."
        )
    return table


def _filled_with_warning(weights: Array, table: AgeTable) -> Array:
    filled = filled_weights(weights)
    if not np.array_equal(filled, weights, equal_nan=True):
        warn(f"{table.source}: a missing or zero weight takes that age's mean over the other years.")
    return filled


def _catch_and_landings_weights(aligned: Aligned, years: range) -> tuple[Array, Array]:
    """Each by (year, age): the mean over the parts of the catch, weighted by their numbers."""
    parts = catch_parts(aligned)
    if len(parts) <= 1:
        table = _covering(parts[0].weight if parts else aligned.stock.need(Role.CATCH_WT), years)
        weight = _filled_with_warning(aligned.averaged(table, years), table)
        # An age that is never fished needs no weight.
        is_fished = (aligned.values(Role.F, aligned.stock.need(Role.F).years) > 0).any(axis=0)
        weight = np.where(is_fished, weight, np.nan_to_num(weight))
        require_complete(weight, source=table.source, years=years, ages=aligned.ages)
        return weight, weight

    numbers = _numbers_by_part(aligned, years)
    by_part = [filled_weights(aligned.averaged(_covering(part.weight, years), years, part.numbers)) for part in parts]
    for part, caught, weight in zip(parts, numbers, by_part, strict=True):
        # An age that this part does not catch needs no weight.
        require_complete(np.where(caught > 0, weight, 0.0), source=part.weight.source, years=years, ages=aligned.ages)
    weights = np.nan_to_num(by_part)

    def mean_weight(is_counted: Mask) -> Array:
        counted = numbers[is_counted]
        mean = filled_weights(ratio((counted * weights[is_counted]).sum(axis=0), counted.sum(axis=0), 0.0))
        # An age that is never caught takes the weight of the first part.
        return np.where(mean > 0, mean, weights[0])

    is_landed = np.array([not part.discarded for part in parts])
    return mean_weight(np.ones_like(is_landed)), mean_weight(is_landed)


def _numbers_by_part(aligned: Aligned, years: range) -> Array:
    """The numbers caught, by (part of the catch, year, age)."""
    return np.nan_to_num([aligned.summed(_covering(part.numbers, years), years) for part in catch_parts(aligned)])


def _landed_share(aligned: Aligned, years: range, is_constant: bool) -> Array:
    is_landed = [not part.discarded for part in catch_parts(aligned)]
    if all(is_landed):
        return np.ones((1 if is_constant else len(years), len(aligned.ages)))
    numbers = _numbers_by_part(aligned, years)
    if is_constant:
        numbers = numbers.mean(axis=1, keepdims=True)
    return ratio(numbers[is_landed].sum(axis=0), numbers.sum(axis=0), 1.0)

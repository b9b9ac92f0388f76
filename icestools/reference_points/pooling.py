"""From the history of a stock to the pools of an equilibrium analysis."""

from dataclasses import replace

import numpy as np

from icestools.core import dynamics
from icestools.core.aligned import Aligned
from icestools.core.arrays import Array, Mask, covers, known_mean, ratio, span
from icestools.core.stock import AgeTable, Role
from icestools.errors import InputError, warn
from icestools.forecast.averaging import catch_parts, complete
from icestools.reference_points.pools import BIOLOGY, Pools


def pools_from_history(
    aligned: Aligned, fbar_ages: range, biology: range, selection: range, constant: tuple[bool, bool]
) -> Pools:
    """`constant` says whether biology, and selection, are replaced by their means over those years."""

    def values(role: Role, years: range) -> Array:
        table = _covering(aligned.stock.need(role), years)
        found = aligned.values(role, years)
        found = complete(_filled(found, table) if role is Role.STOCK_WT else found, table, years, aligned.ages)
        if role in (Role.MATURITY, Role.PF, Role.PM) and found.max() > 1:
            raise InputError(
                f"{table.source}: expected {role} from 0 to 1, found {found.max():g}.\nDivide percentages by 100."
            )
        return found

    if not covers(aligned.ages, fbar_ages):
        raise InputError(
            f"fbar: expected ages within the stock's {span(aligned.ages)}, found {span(fbar_ages)}.\n"
            "Correct the setting."
        )
    f = values(Role.F, selection)
    level = dynamics.mean_f(f.T, aligned.ages, fbar_ages)[:, None]
    if not level.all():
        raise InputError(
            f"sel_years: expected fishing in every year of {span(selection)}, found an Fbar of 0.\nChoose other years."
        )
    catch_weight, landings_weight = _weights(aligned, biology)
    pools = Pools(
        aligned.ages,
        fbar_ages,
        aligned.plus_group,
        values(Role.M, biology),
        values(Role.MATURITY, biology),
        values(Role.STOCK_WT, biology),
        catch_weight,
        landings_weight,
        f / level,
        _landed_share(aligned, selection, constant[1]),
        values(Role.PF, selection).mean(axis=0),
        values(Role.PM, biology).mean(axis=0),
    )
    if constant[1]:
        pools = replace(pools, selection=pools.selection.mean(axis=0, keepdims=True))
    return pools.averaged(BIOLOGY) if constant[0] else pools


def _covering(table: AgeTable, years: range) -> AgeTable:
    if not (table.every_year or covers(table.years, years)):
        raise InputError(
            f"{table.source}: expected the years {span(years)}, found {span(table.years)}.\n"
            "Change bio_years or sel_years."
        )
    return table


def _filled(weights: Array, table: AgeTable | None = None) -> Array:
    """A weight of 0, or none, takes that age's mean over the other years."""
    known = np.where(weights > 0, weights, np.nan)
    mean = known_mean(known)
    if table and (np.isnan(known) & ~np.isnan(mean)).any():
        warn(f"{table.source}: a missing or zero weight takes that age's mean over the other years.")
    return np.where(np.isnan(known) & ~np.isnan(mean), mean, weights)


def _weights(aligned: Aligned, years: range) -> tuple[Array, Array]:
    """The mean weights of the catch and of the landings."""
    parts = catch_parts(aligned)
    if len(parts) <= 1:
        table = _covering(parts[0].weight if parts else aligned.stock.need(Role.CATCH_WT), years)
        weights = complete(_filled(aligned.averaged(table, years), table), table, years, aligned.ages)
        return weights, weights
    numbers = np.nan_to_num([aligned.summed(_covering(part.numbers, years), years) for part in parts])
    each = np.array([_filled(aligned.averaged(_covering(part.weight, years), years, part.numbers)) for part in parts])
    for part, caught, weight in zip(parts, numbers, each, strict=True):
        complete(np.where(caught > 0, weight, 0.0), part.weight, years, aligned.ages)
    each, landed = np.nan_to_num(each), np.array([not part.discarded for part in parts])

    def mean(chosen: Mask) -> Array:
        weighted = _filled(ratio((numbers * each)[chosen].sum(axis=0), numbers[chosen].sum(axis=0), 0.0))
        return np.where(weighted > 0, weighted, each[0])

    return mean(np.ones_like(landed)), mean(landed)


def _landed_share(aligned: Aligned, years: range, constant: bool) -> Array:
    parts = catch_parts(aligned)
    if not any(part.discarded for part in parts):
        return np.ones((1 if constant else len(years), len(aligned.ages)))
    numbers = np.nan_to_num([aligned.summed(_covering(part.numbers, years), years) for part in parts])
    numbers = numbers.mean(axis=1, keepdims=True) if constant else numbers
    return ratio(numbers[[not part.discarded for part in parts]].sum(axis=0), numbers.sum(axis=0), 1.0)

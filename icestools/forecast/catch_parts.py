"""The split of F between fleets, and between their landings and discards."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from icestools.core.aligned import Aligned
from icestools.core.arrays import Array, covers, known_mean, ratio, span, span_where
from icestools.core.catches import ALL_FLEETS, fleets_of
from icestools.core.prediction import Fleet
from icestools.core.stock import AgeTable, Role, Stock
from icestools.errors import InputError, warn


@dataclass(frozen=True, eq=False, kw_only=True)
class CatchPart:
    """The landings or the discards of one fleet: numbers in thousands, and weights in kg."""

    fleet: str
    discarded: bool
    numbers: AgeTable
    weight: AgeTable


def catch_parts(aligned: Aligned) -> list[CatchPart]:
    """Each fleet's landings, then its discards if it has any. Nothing if the stock has no catch numbers."""
    parts = []
    for fleet in fleets_of(aligned.stock):
        landed_weight = fleet.landings_wt or aligned.stock.need(Role.CATCH_WT)
        parts.append(CatchPart(fleet=fleet.name, discarded=False, numbers=fleet.landings_n, weight=landed_weight))
        if fleet.discards_n is not None:
            if fleet.discards_wt is None:
                warn(f"There are no discard weights, so discards are weighed with {landed_weight.source}.")
            weight = fleet.discards_wt or landed_weight
            parts.append(CatchPart(fleet=fleet.name, discarded=True, numbers=fleet.discards_n, weight=weight))
    return parts


def undivided_catch(stock: Stock) -> CatchPart:
    """All F as the landings of one fleet. A lone part's numbers are never used, so F stands in for them."""
    return CatchPart(fleet=ALL_FLEETS, discarded=False, numbers=stock.need(Role.F), weight=stock.need(Role.CATCH_WT))


def catch_shares(aligned: Aligned, parts: Sequence[CatchPart], years: range) -> Array:
    """Each part's share of F.

    Returns
    -------
    Shares by (part, year, age), which add up to 1 over the parts.

    Notes
    -----
    By the catch equation, F[part] / F = C[part] / C, with C the catch in numbers (MFDP manual). A year and age with no
    catch takes the mean share of the other years, or else that of the nearest age.
    """
    if len(parts) == 1:
        return np.ones((1, len(years), len(aligned.ages)))
    for part in parts:
        if not part.numbers.every_year and not covers(part.numbers.years, years):
            raise InputError(
                f"{part.numbers.source}: expected catch numbers for {span(years)} to split F by, found "
                f"{span(part.numbers.years)}.\nAdd the years, or change selection_years, discard_years or first_year."
            )
    caught = np.array([aligned.summed(part.numbers, years) for part in parts])
    shares = ratio(caught, caught.sum(axis=0))
    is_gap = np.isnan(shares).any(axis=0)
    if not is_gap.any():
        return shares
    mean_shares = known_mean(shares, axis=1)
    places_with_catch = np.flatnonzero(~np.isnan(mean_shares[0]))
    if not places_with_catch.size:
        raise InputError(
            f"{parts[0].numbers.source}: expected catches in {span(years)} to split F by, found none.\n"
            "Raise selection_years or discard_years."
        )
    is_fished_without_catch = (is_gap & (aligned.values(Role.F, years) > 0)).any(axis=0)
    if is_fished_without_catch.any():
        warn(
            f"At age {span_where(aligned.ages, is_fished_without_catch)} a year of {span(years)} has F but no catch "
            "to split it by. The split of the other years, or of the nearest age, is used."
        )
    distance = np.abs(np.arange(len(aligned.ages))[:, None] - places_with_catch)
    nearest = places_with_catch[distance.argmin(axis=1)]
    return np.where(is_gap, mean_shares[:, None, nearest], shares)


def with_mean_discard_share(aligned: Aligned, parts: Sequence[CatchPart], selection: Array, years: range) -> Array:
    """Split each fleet's F anew between landings and discards, by the mean of its yearly shares.

    Parameters
    ----------
    selection
        Partial F per year, by (part, age). Each fleet keeps its sum.
    years
        Those that the shares are averaged over.

    Notes
    -----
    With L and D the numbers landed and discarded at an age::

        F_landings = F mean(L / (L + D))        F_discards = F - F_landings

    This is the rule of FLR's `stf`, where the years are `disc.nyears`. A fleet that caught nothing of an age in those
    years keeps the split that it has.
    """
    shares = catch_shares(aligned, parts, years)
    split = selection.copy()
    for fleet in {part.fleet for part in parts}:
        own = [place for place, part in enumerate(parts) if part.fleet == fleet]
        mean_shares = known_mean(ratio(shares[own], shares[own].sum(axis=0)), axis=1)
        split[own] = np.where(np.isnan(mean_shares), selection[own], selection[own].sum(axis=0) * mean_shares)
    return split


def fleets_from_parts(
    parts: Sequence[CatchPart], *, selection: Array, weights: Sequence[Array], fbar_ages: range
) -> tuple[Fleet, ...]:
    """The fleets of a prediction, from partial F and weights (kg) by (part, year, age)."""
    discards = {part.fleet: place for place, part in enumerate(parts) if part.discarded}
    landings = {part.fleet: place for place, part in enumerate(parts) if not part.discarded}
    nothing = np.zeros_like(selection[0])
    return tuple(
        Fleet(
            name=name,
            landings_selection=selection[place],
            discards_selection=selection[discards[name]] if name in discards else nothing,
            landings_weight=weights[place],
            discards_weight=weights[discards[name]] if name in discards else nothing,
            fbar_ages=fbar_ages,
        )
        for name, place in landings.items()
    )

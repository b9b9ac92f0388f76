"""A model and its data with less in them: without the last years, or without a survey."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from icestools.assessment.sam.configuration import Configuration
from icestools.assessment.sam.data import Observations, SamData
from icestools.core.arrays import within


@dataclass(frozen=True, eq=False, kw_only=True)
class Reduced:
    """What is left."""

    data: SamData
    configuration: Configuration


def peeled(data: SamData, configuration: Configuration, count: int) -> Reduced:
    """Without the last `count` years of each fleet's own series, even one that ended long ago.

    A survey that has no more years than that goes altogether.
    """
    shorter = replace(data, fleets=tuple(_first_rows(fleet, max(len(fleet.years) - count, 0)) for fleet in data.fleets))
    emptied = [place for place, fleet in enumerate(shorter.fleets) if not fleet.years]
    return without_fleets(shorter, configuration, emptied)


def without_fleets(data: SamData, configuration: Configuration, places: Collection[int]) -> Reduced:
    """Without the surveys at these `places`, counted from 0 with the catch first. The years shrink to what is left.

    Each fleet takes its keys and options with it. Keys keep their numbers, so that parameters keep their names.
    """
    kept = tuple(place for place in range(len(data.fleets)) if place not in places)
    extra_sd_keys = {
        cell._replace(fleet=kept.index(cell.fleet)): key
        for cell, key in configuration.extra_sd_keys.items()
        if cell.fleet in kept
    }
    models = tuple(configuration.fleets[place] for place in kept)
    return Reduced(
        data=_with_fleets(data, tuple(data.fleets[place] for place in kept)),
        configuration=replace(configuration, fleets=models, extra_sd_keys=extra_sd_keys),
    )


def _first_rows(fleet: Observations, count: int) -> Observations:
    weights = None if fleet.weights is None else fleet.weights[:count]
    return replace(fleet, years=fleet.years[:count], values=fleet.values[:count], weights=weights)


def _with_fleets(data: SamData, fleets: tuple[Observations, ...]) -> SamData:
    years = range(min(fleet.years.start for fleet in fleets), max(fleet.years.stop for fleet in fleets))
    rows = within(years, data.years)
    has_catch = np.isin(years, fleets[0].years)
    return replace(
        data,
        years=years,
        fleets=fleets,
        m=data.m[rows],
        maturity=data.maturity[rows],
        pf=data.pf[rows],
        pm=data.pm[rows],
        stock_weight=data.stock_weight[rows],
        catch_weight=np.where(has_catch[:, None], data.catch_weight[rows], np.nan),
    )

"""Likelihood files: one component each."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description.outputs import (
    CatchDistribution,
    CatchSample,
    CatchStatistics,
    ComponentData,
    StomachContent,
    StomachPrey,
    SurveyFit,
    SurveyIndices,
    Understocking,
)
from icestools.formats.bormicon import groups
from icestools.formats.bormicon.clock import Row
from icestools.formats.bormicon.selection import EATEN, FLEET, PREDATOR, PREY, STOCK, Selection
from icestools.formats.bormicon.tokens import ANY, POSITIVE, Tokens


def read_component(tokens: Tokens, selection: Selection) -> ComponentData | None:
    """None if it has no data in the simulated period."""
    readers = {
        "SurveyIndices": _survey,
        "UnderStocking": _understocking,
        "CatchDistribution": _catch_distribution,
        "CatchStatistics": _catch_statistics,
        "StomachContent": _stomach_content,
    }
    return readers[tokens.expect(*readers)](tokens, selection)


def _observations(
    tokens: Tokens, selection: Selection, what: str, read: Callable[[], Row]
) -> tuple[tuple[int, ...], list[Row]]:
    """The simulated times that have data, and the data of each."""
    if not tokens.at_number():
        raise tokens.unexpected(f"the year and step of the first {what}")
    found = selection.clock.rows(tokens, what, read, observed=True)
    return tuple(found), list(found.values())


def _survey(tokens: Tokens, selection: Selection) -> ComponentData | None:
    stocks = selection.several(tokens, "stocknames", STOCK, until="areas")
    areas = selection.deck.areas(tokens, "areas")
    selection.require_presence(tokens, (areas,), stocks)
    if not tokens.at("ages", "lengths"):
        raise tokens.unexpected("ages", "lengths")
    columns = selection.ages(tokens, stocks) if tokens.at("ages") else groups.edges(tokens, "lengths")
    fits: list[SurveyFit] = []
    while not fits or tokens.peek():
        tokens.expect("fittype")
        kind = tokens.expect("LogLinearFit", "FixedSlopeLogLinearFit", "FixedLogLinearFit")
        slope = None if kind == "LogLinearFit" else tokens.number_after("slope", ANY)
        intercept = tokens.number_after("intercept", ANY) if kind == "FixedLogLinearFit" else None
        times, rows = _observations(tokens, selection, "indices", lambda: tokens.array("indices", len(columns)))
        fits.append(SurveyFit(slope=slope, intercept=intercept, times=times, indices=np.array(rows)))
    used = tuple(fit for fit in fits if fit.times)
    return SurveyIndices(stocks=stocks, areas=areas, groups=columns, fits=used) if used else None


def _understocking(tokens: Tokens, selection: Selection) -> ComponentData | None:
    fleets = selection.several(tokens, "fleets", FLEET, until="areas")
    areas = selection.areas(tokens, fleets)
    times = selection.clock.years_and_steps(tokens)
    return Understocking(fleets=fleets, areas=areas, times=times) if times else None


def _sample(tokens: Tokens, selection: Selection, capped: bool) -> CatchSample:
    """Without its times, which come with the data."""
    fleets = selection.several(tokens, "fleetnames", FLEET, until="stocknames")
    stocks = selection.several(tokens, "stocknames", EATEN, until="areas")
    areas = selection.areas(tokens, stocks)
    selection.require_presence(tokens, areas, stocks)
    selection.require_presence(tokens, areas, fleets)
    ages = selection.ages(tokens, stocks)
    return CatchSample(fleets=fleets, stocks=stocks, areas=areas, ages=ages, capped=capped, times=())


def _catch_distribution(tokens: Tokens, selection: Selection) -> ComponentData | None:
    tokens.integer_after("functionnumber", 1, 1)
    capped = tokens.flag("overconsumption")
    minimum_probability = tokens.number_after("minimumprobability", POSITIVE)
    sample = _sample(tokens, selection, capped)
    lengths = groups.edges(tokens, "lengths")
    shape = len(sample.areas), len(sample.ages), len(lengths)
    tokens.expect("DistributionData")
    times, rows = _observations(tokens, selection, "counts", lambda: tokens.array("counts", *shape))
    if not times:
        return None
    return CatchDistribution(
        sample=replace(sample, times=times),
        lengths=lengths,
        minimum_probability=minimum_probability,
        counts=np.array(rows),
    )


def _catch_statistics(tokens: Tokens, selection: Selection) -> ComponentData | None:
    function = tokens.integer_after("functionnumber", 1, 4)
    sample = _sample(tokens, selection, capped=tokens.flag("overconsumption"))
    parts = ("numbers", "mean", "variance") if function in (2, 3) else ("numbers", "mean")

    def read_step() -> dict[str, Array]:
        return {part: tokens.array_after(part, len(sample.areas), len(sample.ages)) for part in parts}

    tokens.expect("StatisticsData")
    times, rows = _observations(tokens, selection, "statistics", read_step)
    if not times:
        return None
    by_part = {part: np.array([row[part] for row in rows]) for part in parts}
    return CatchStatistics(
        sample=replace(sample, times=times),
        function=function,
        numbers=by_part["numbers"],
        mean=by_part["mean"],
        variance=by_part.get("variance"),
    )


def _stomach_content(tokens: Tokens, selection: Selection) -> ComponentData | None:
    function = tokens.integer_after("functionnumber", 1, 3)
    tokens.number_after("minimumprobability")  # The manual gives it no use here.
    predators = selection.several(tokens, "predators", PREDATOR, until="predatorlengths")
    lengths = groups.edges(tokens, "predatorlengths")
    preys = _stomach_preys(tokens, selection)
    areas = selection.areas(tokens, predators)
    selection.require_presence(tokens, areas, predators)
    cells: tuple[int, ...] = len(lengths), sum(len(prey.lengths) for prey in preys)
    shapes = {"amount": cells} if function == 1 else {"number": (len(lengths),), "amount": cells, "stddev": cells}

    def read_step() -> list[dict[str, Array]]:
        return [{part: tokens.array_after(part, *shape) for part, shape in shapes.items()} for _ in areas]

    tokens.expect("StomachContentData")
    times, rows = _observations(tokens, selection, "stomach data", read_step)
    if not times:
        return None
    by_part = {part: np.array([[area[part] for area in row] for row in rows]) for part in shapes}
    return StomachContent(
        function=function,
        predators=predators,
        predator_lengths=lengths,
        preys=preys,
        areas=areas,
        times=times,
        amounts=by_part["amount"],
        stomachs=by_part.get("number"),
        sd=by_part.get("stddev"),
    )


def _stomach_preys(tokens: Tokens, selection: Selection) -> tuple[StomachPrey, ...]:
    tokens.expect("preys")
    preys: list[StomachPrey] = []
    while not preys or tokens.continues_until("areas"):
        names = selection.several(tokens, None, PREY, until="lengths")
        lengths = groups.edges(tokens, "lengths")
        preys.append(StomachPrey(names=names, lengths=lengths, digestion=tokens.array_after("digcoeff", 5, low=ANY)))
    return tuple(preys)

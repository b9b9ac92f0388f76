"""Likelihood files: one component each."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description.outputs import (
    CatchDistribution,
    CatchSample,
    CatchStatistics,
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

Data = SurveyIndices | Understocking | CatchDistribution | CatchStatistics | StomachContent


def read_component(tokens: Tokens, choose: Selection) -> Data | None:
    """None if it has no data in the simulated period."""
    readers = {
        "SurveyIndices": _survey,
        "UnderStocking": _understocking,
        "CatchDistribution": _catch_distribution,
        "CatchStatistics": _catch_statistics,
        "StomachContent": _stomach_content,
    }
    return readers[tokens.expect(*readers)](tokens, choose)


def _observations(
    tokens: Tokens, choose: Selection, what: str, read: Callable[[], Row]
) -> tuple[tuple[int, ...], list[Row]]:
    if not tokens.at_number():
        raise tokens.unexpected(f"the year and step of the first {what}")
    found = choose.clock.rows(tokens, what, read, observed=True)
    return tuple(found), list(found.values())


def _survey(tokens: Tokens, choose: Selection) -> Data | None:
    stocks = choose.several(tokens, "stocknames", STOCK, "areas")
    areas = choose.deck.areas(tokens, "areas")
    choose.require_homes(tokens, (areas,), stocks)
    if not tokens.at("ages", "lengths"):
        raise tokens.unexpected("ages", "lengths")
    columns = choose.ages(tokens, stocks) if tokens.at("ages") else groups.edges(tokens, "lengths")
    fits: list[SurveyFit] = []
    while not fits or tokens.peek():
        tokens.expect("fittype")
        kind = tokens.expect("LogLinearFit", "FixedSlopeLogLinearFit", "FixedLogLinearFit")
        slope = None if kind == "LogLinearFit" else tokens.number_after("slope", ANY)
        intercept = tokens.number_after("intercept", ANY) if kind == "FixedLogLinearFit" else None
        times, rows = _observations(tokens, choose, "indices", lambda: tokens.array("indices", len(columns)))
        fits.append(SurveyFit(slope, intercept, times, np.array(rows)))
    used = tuple(fit for fit in fits if fit.times)
    return SurveyIndices(stocks, areas, columns, used) if used else None


def _understocking(tokens: Tokens, choose: Selection) -> Data | None:
    fleets = choose.several(tokens, "fleets", FLEET, "areas")
    data = Understocking(fleets, choose.areas(tokens, fleets), choose.clock.when(tokens))
    return data if data.times else None


def _sample(tokens: Tokens, choose: Selection, capped: bool) -> CatchSample:
    """Without its times, which come with the data."""
    fleets = choose.several(tokens, "fleetnames", FLEET, "stocknames")
    stocks = choose.several(tokens, "stocknames", EATEN, "areas")
    areas = choose.areas(tokens, stocks)
    for owners in (stocks, fleets):
        choose.require_homes(tokens, areas, owners)
    return CatchSample(fleets, stocks, areas, choose.ages(tokens, stocks), capped, ())


def _catch_distribution(tokens: Tokens, choose: Selection) -> Data | None:
    tokens.integer_after("functionnumber", 1, 1)
    capped = tokens.flag("overconsumption")
    floor = tokens.number_after("minimumprobability", POSITIVE)
    sample, lengths = _sample(tokens, choose, capped), groups.edges(tokens, "lengths")
    shape = len(sample.areas), len(sample.ages), len(lengths)
    tokens.expect("DistributionData")
    times, rows = _observations(tokens, choose, "counts", lambda: tokens.array("counts", *shape))
    return CatchDistribution(replace(sample, times=times), lengths, floor, np.array(rows)) if times else None


def _catch_statistics(tokens: Tokens, choose: Selection) -> Data | None:
    def read() -> list[Array]:
        return [tokens.array_after(part, len(sample.areas), len(sample.ages)) for part in parts]

    function = tokens.integer_after("functionnumber", 1, 4)
    sample = _sample(tokens, choose, tokens.flag("overconsumption"))
    parts = ("numbers", "mean", "variance") if function in (2, 3) else ("numbers", "mean")
    tokens.expect("StatisticsData")
    times, rows = _observations(tokens, choose, "statistics", read)
    if not times:
        return None
    numbers, mean, *variance = np.stack(rows, axis=1)
    return CatchStatistics(replace(sample, times=times), function, numbers, mean, variance[0] if variance else None)


def _stomach_content(tokens: Tokens, choose: Selection) -> Data | None:
    def read() -> list[dict[str, Array]]:
        return [{part: tokens.array_after(part, *shape) for part, shape in shapes.items()} for _ in areas]

    def gathered(part: str) -> Array:
        return np.array([[area[part] for area in row] for row in rows])

    function = tokens.integer_after("functionnumber", 1, 3)
    tokens.number_after("minimumprobability")
    predators = choose.several(tokens, "predators", PREDATOR, "predatorlengths")
    lengths = groups.edges(tokens, "predatorlengths")
    tokens.expect("preys")
    preys: list[StomachPrey] = []
    while not preys or tokens.before("areas"):
        names = choose.several(tokens, None, PREY, "lengths")
        preys.append(StomachPrey(names, groups.edges(tokens, "lengths"), tokens.array_after("digcoeff", 5, low=ANY)))
    areas = choose.areas(tokens, predators)
    choose.require_homes(tokens, areas, predators)
    cells: tuple[int, ...] = len(lengths), sum(len(prey.lengths) for prey in preys)
    shapes = {"amount": cells} if function == 1 else {"number": cells[:1], "amount": cells, "stddev": cells}
    tokens.expect("StomachContentData")
    times, rows = _observations(tokens, choose, "stomach data", read)
    if not times:
        return None
    stomachs, sd = (None, None) if function == 1 else (gathered("number"), gathered("stddev"))
    return StomachContent(function, predators, lengths, tuple(preys), areas, times, gathered("amount"), stomachs, sd)

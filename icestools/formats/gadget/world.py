"""The time file and the area file."""

from pathlib import Path

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Mask, span
from icestools.ecosystem.description.model import MONTHS_A_YEAR, World
from icestools.ecosystem.description.stocks import GrowthFunction, Stock
from icestools.errors import warn
from icestools.formats.bormicon import clock, groups
from icestools.formats.bormicon import tokens as bormicon
from icestools.formats.bormicon.tokens import ANY
from icestools.formats.gadget.deck import Deck
from icestools.formats.gadget.tokens import reading, unsupported
from icestools.formats.gadget.values import SwitchRegister


class Clock(clock.Clock):
    """Bormicon's time file, which may end with the substeps of each step."""

    def _finish(self, tokens: bormicon.Tokens) -> None:
        if not tokens.at_number() and abs(sum(self.months) - MONTHS_A_YEAR) > clock.MONTHS_TOLERANCE:
            what = f"notimesteps with a year of {sum(self.months):g} months"
            raise unsupported(tokens.line, what, f"Give steps that sum to {MONTHS_A_YEAR} months.")
        if tokens.accept("nrofsubsteps"):
            for _ in range(self.steps):
                if tokens.integer("nrofsubsteps", 1) != 1:
                    raise unsupported(tokens.line, f"nrofsubsteps {tokens.last}", "Write 1 for every step.")
        tokens.finish()


def read_world(path: Path, clock: clock.Clock, register: SwitchRegister) -> tuple[World, Mask]:
    """The world, and by (time, area) whether the file lacks the temperature, which is then 0."""
    with reading(path, formulas=True) as tokens:
        tokens.expect("areas")
        numbers = groups.distinct(tokens, lambda: groups.label(tokens, "an area"))
        tokens.require_at_most(len(numbers), limits.AREAS, "areas")
        tokens.require_at_most(len(clock.times) * len(numbers), limits.STATE_CELLS, "temperatures (steps x areas)")
        tokens.expect("size")
        given = [register.read(tokens, f"the size of area {number}", low=0) for number in numbers]
        # Only stocks that eat would use a size, so any will do in place of 0 or a formula.
        sizes = np.array([size if isinstance(size, float) and size > 0 else 1.0 for size in given])
        temperature = np.full((len(clock.times), len(numbers)), np.nan)
        tokens.expect("temperature")
        while tokens.peek():
            date = tokens.date("temperature")
            area = groups.label(tokens, "the area of a row of temperature")
            value = tokens.number("temperature", ANY)
            if date in clock.time_index and area in numbers:
                temperature[clock.time_index[date], numbers.index(area)] = value
    is_lacking = np.isnan(temperature)
    temperature[is_lacking] = 0
    world = World(times=clock.times, months=clock.months, area_numbers=numbers, sizes=sizes, temperature=temperature)
    return world, is_lacking


def warn_of_lacking_temperatures(deck: Deck, area_file: Path, is_lacking: Mask) -> None:
    """Most decks do not use the temperature, and many give only a few rows."""
    areas = sorted({area for stock in deck.stocks.values() if _feels_temperature(stock) for area in stock.areas})
    years = [deck.clock.times[time][0] for time in np.flatnonzero(is_lacking[:, areas].any(axis=1))]
    if years:
        warn(f"{area_file} lacks temperatures in {span(years)}, so weightvb uses 0 there. Add the rows.")


def _feels_temperature(stock: Stock) -> bool:
    """The weight gain of weightvb has the factor exp(q1 x temperature)."""
    if stock.growth is None or not isinstance(stock.growth.mean, GrowthFunction):
        return False
    q = stock.growth.mean.q
    return bool(q.constant[1]) or 1 in dict(q.formulas)

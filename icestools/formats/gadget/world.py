"""The time file and the area file."""

from pathlib import Path

import numpy as np

from icestools.core import limits
from icestools.ecosystem.description.model import MONTHS_A_YEAR, World
from icestools.formats.bormicon import clock, groups
from icestools.formats.bormicon import tokens as bormicon
from icestools.formats.bormicon.tokens import ANY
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


def read_world(path: Path, clock: clock.Clock, register: SwitchRegister) -> World:
    """A temperature that the area file lacks is 0."""
    with reading(path, formulas=True) as tokens:
        tokens.expect("areas")
        numbers = groups.distinct(tokens, lambda: groups.label(tokens, "an area"))
        tokens.require_at_most(len(numbers), limits.AREAS, "areas")
        tokens.expect("size")
        given = [register.read(tokens, f"the size of area {number}", low=0) for number in numbers]
        # Only stocks that eat would use a size, so any will do in place of 0 or a formula.
        sizes = np.array([size if isinstance(size, float) and size > 0 else 1.0 for size in given])
        temperature = np.zeros((len(clock.times), len(numbers)))
        tokens.expect("temperature")
        while tokens.peek():
            date = tokens.date("temperature")
            area = groups.label(tokens, "the area of a row of temperature")
            value = tokens.number("temperature", ANY)
            if date in clock.time_index and area in numbers:
                temperature[clock.time_index[date], numbers.index(area)] = value
    return World(times=clock.times, months=clock.months, area_numbers=numbers, sizes=sizes, temperature=temperature)

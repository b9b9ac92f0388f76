"""The time file, and tables and lists by year and step."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array, inclusive, span
from icestools.formats.bormicon.tokens import POSITIVE, Tokens

Row = TypeVar("Row")
_LAST_YEAR = 9999


class Clock:
    """Reads the time file. A time is a place in `times`."""

    def __init__(self, tokens: Tokens) -> None:
        first = tokens.integer_after("firstyear", 0, _LAST_YEAR), tokens.integer_after("firststep", 1)
        first_line = tokens.line
        last = tokens.integer_after("lastyear", first[0], _LAST_YEAR), tokens.integer_after("laststep", 1)
        last_line = tokens.line
        self.steps = tokens.integer_after("notimesteps", 1, 366)
        self.months = tuple(tokens.array("the months of each step", self.steps, low=POSITIVE).tolist())
        tokens.finish()
        if abs(sum(self.months) - 12) > 0.01:
            raise tokens.error("months that sum to 12", "Correct the steps' lengths.", f"{sum(self.months):g}")
        for (_, step), line in ((first, first_line), (last, last_line)):
            if step > self.steps:
                raise line.error(f"a step from 1 to {self.steps}", "Correct it, or notimesteps.", str(step))
        if last < first:
            raise last_line.error(f"a laststep of {first[1]} or more", "Correct it, or lastyear.", str(last[1]))
        self.years = inclusive(first[0], last[0])
        tokens.within(len(self.years) * self.steps, limits.TIME_STEPS, "time steps")
        every = ((year, step) for year in self.years for step in inclusive(1, self.steps))
        self.times = tuple(time for time in every if first <= time <= last)
        self.places = {time: place for place, time in enumerate(self.times)}

    def step(self, tokens: Tokens, what: str = "the step") -> int:
        return tokens.integer(what, 1, self.steps)

    def date(self, tokens: Tokens, what: str) -> tuple[int, int]:
        year = tokens.integer(f"the year of a row of {what}", 0, _LAST_YEAR)
        return year, self.step(tokens, f"the step of a row of {what}")

    def rows(self, tokens: Tokens, what: str, read: Callable[[], Row], observed: bool = False) -> dict[int, Row]:
        """What follows each `year step`, by rising time. Dropping `observed` data is worth a warning."""
        seen: dict[tuple[int, int], int] = {}
        found = {}
        while tokens.at_number():
            date = self.date(tokens, what)
            if date in seen:
                raise tokens.error(
                    f"one row of {what} for year {date[0]} step {date[1]}",
                    "Remove one, or correct its year and step.",
                    f"a second (the first is on line {seen[date]})",
                )
            seen[date] = tokens.line.number
            row = read()
            if date in self.places:
                found[self.places[date]] = row
        if observed and (outside := [year for year, step in seen if (year, step) not in self.places]):
            tokens.line.warn(f"{what} of {span(outside)} outside the simulated period are not used.")
        return dict(sorted(found.items()))

    def table(self, tokens: Tokens, what: str, columns: int, low: float = 0) -> Array:
        """By (time, column). It ends its file, and has every simulated step."""
        found = self.rows(tokens, what, lambda: tokens.array(what, columns, low=low))
        tokens.finish()
        if missing := [date for date, time in self.places.items() if time not in found]:
            more = f" and {len(missing) - 1} more" if len(missing) > 1 else ""
            raise tokens.error(
                f"a row of {what} (year, step and {columns} more) for every simulated step",
                "Add the rows, or shorten the period in the time file.",
                f"none for year {missing[0][0]} step {missing[0][1]}{more}",
            )
        return np.array(list(found.values()))

    def when(self, tokens: Tokens) -> tuple[int, ...]:
        tokens.expect("YearsAndSteps")
        chosen = set()
        while tokens.at_number() or tokens.at("all"):
            year = None if tokens.has("all") else tokens.integer("a year (or all)", 0, _LAST_YEAR)
            chosen.add((year, None if tokens.has("all") else self.step(tokens, "a step (or all)")))
        times = tuple(t for (y, s), t in self.places.items() if chosen & {(y, s), (y, None), (None, s), (None, None)})
        if not times:
            tokens.line.warn("YearsAndSteps names no simulated step. Write 'all all' for every step.")
        return times

"""The time file, and tables and lists by year and step."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array, inclusive, span
from icestools.formats.bormicon.tokens import POSITIVE, Tokens

Row = TypeVar("Row")
_LAST_YEAR = 9999
MONTHS_TOLERANCE = 0.01


class Date(NamedTuple):
    year: int
    step: int


class Clock:
    """Reads the time file. A time is an index in `times`."""

    def __init__(self, tokens: Tokens) -> None:
        first = Date(tokens.integer_after("firstyear", 0, _LAST_YEAR), tokens.integer_after("firststep", 1))
        first_line = tokens.line
        last = Date(tokens.integer_after("lastyear", first.year, _LAST_YEAR), tokens.integer_after("laststep", 1))
        last_line = tokens.line
        self.steps = tokens.integer_after("notimesteps", 1, 366)
        self.months = tuple(tokens.array("the months of each step", self.steps, low=POSITIVE).tolist())
        self._finish(tokens)
        if abs(sum(self.months) - 12) > MONTHS_TOLERANCE:
            raise tokens.error("months that sum to 12", "Correct the steps' lengths.", f"{sum(self.months):g}")
        for date, line in ((first, first_line), (last, last_line)):
            if date.step > self.steps:
                raise line.error(f"a step from 1 to {self.steps}", "Correct it, or notimesteps.", str(date.step))
        if last < first:
            raise last_line.error(f"a laststep of {first.step} or more", "Correct it, or lastyear.", str(last.step))
        self.years = inclusive(first.year, last.year)
        tokens.require_at_most(len(self.years) * self.steps, limits.TIME_STEPS, "time steps")
        dates = ((year, step) for year in self.years for step in inclusive(1, self.steps))
        self.times = tuple(date for date in dates if first <= date <= last)
        self.time_index = {date: time for time, date in enumerate(self.times)}

    def _finish(self, tokens: Tokens) -> None:
        tokens.finish()

    def step(self, tokens: Tokens, what: str = "the step") -> int:
        return tokens.integer(what, 1, self.steps)

    def date(self, tokens: Tokens, what: str) -> Date:
        year = tokens.integer(f"the year of a row of {what}", 0, _LAST_YEAR)
        return Date(year, self.step(tokens, f"the step of a row of {what}"))

    def rows(self, tokens: Tokens, what: str, read: Callable[[], Row], observed: bool = False) -> dict[int, Row]:
        """What follows each `year step`, by rising time. Dropping `observed` data is worth a warning."""
        line_numbers: dict[Date, int] = {}
        found = {}
        while tokens.at_number():
            date = self.date(tokens, what)
            if date in line_numbers:
                raise tokens.error(
                    f"one row of {what} for year {date.year} step {date.step}",
                    "Remove one, or correct its year and step.",
                    f"a second (the first is on line {line_numbers[date]})",
                )
            line_numbers[date] = tokens.line.number
            row = read()
            if date in self.time_index:
                found[self.time_index[date]] = row
        outside = [date.year for date in line_numbers if date not in self.time_index]
        if observed and outside:
            tokens.line.warn(f"{what} of {span(outside)} outside the simulated period are not used.")
        return dict(sorted(found.items()))

    def table(self, tokens: Tokens, what: str, columns: int, low: float = 0) -> Array:
        """By (time, column). It ends its file, and has every simulated step."""
        found = self.rows(tokens, what, lambda: tokens.array(what, columns, low=low))
        tokens.finish()
        missing = [date for date, time in self.time_index.items() if time not in found]
        if missing:
            year, step = missing[0]
            more = f" and {len(missing) - 1} more" if len(missing) > 1 else ""
            raise tokens.error(
                f"a row of {what} (year, step and {columns} more) for every simulated step",
                "Add the rows, or shorten the period in the time file.",
                f"none for year {year} step {step}{more}",
            )
        return np.array(list(found.values()))

    def years_and_steps(self, tokens: Tokens) -> tuple[int, ...]:
        """The times that a list of `year step` names; either may be `all`."""
        tokens.expect("YearsAndSteps")
        patterns: set[tuple[int | None, int | None]] = set()
        while tokens.at_number() or tokens.at("all"):
            year = None if tokens.accept("all") else tokens.integer("a year (or all)", 0, _LAST_YEAR)
            step = None if tokens.accept("all") else self.step(tokens, "a step (or all)")
            patterns.add((year, step))
        times = tuple(
            time
            for time, (year, step) in enumerate(self.times)
            if patterns & {(year, step), (year, None), (None, step), (None, None)}
        )
        if not times:
            tokens.line.warn("YearsAndSteps names no simulated step. Write 'all all' for every step.")
        return times

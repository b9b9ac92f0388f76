"""Catches and catch rates by period: the data of a stock without ages."""

from dataclasses import dataclass, replace

import numpy as np

from icestools.core.arrays import Array, Mask, ratio, span_where
from icestools.errors import InputError


@dataclass(frozen=True, eq=False, kw_only=True)
class CatchRate:
    """One series that follows the stock, by period, with NaN in its gaps. `name` is its heading.

    If it has `effort`, the `values` are catch / effort.
    """

    name: str
    values: Array
    effort: Array | None = None

    @property
    def title(self) -> str:
        """What the values are: the heading, or 'catch / effort'."""
        return self.name if self.effort is None else f"catch / {self.name}"

    @classmethod
    def from_effort(cls, name: str, catch: Array, effort: Array) -> "CatchRate":
        """The series catch / effort. A period without effort is a gap."""
        return cls(name=name, values=ratio(catch, effort), effort=effort)


@dataclass(frozen=True, eq=False, kw_only=True)
class CatchSeries:
    """All removals in each of the `periods`, in any unit, and the series that follow the stock.

    `recruits` is an index of recruitment, and `period_name` is what a period is called, such as "week".
    `is_from_weights` says that the catches are numbers, worked out from mean weights.
    """

    periods: range
    catch: Array
    series: tuple[CatchRate, ...]
    recruits: Array | None = None
    period_name: str = "year"
    is_from_weights: bool = False

    def __post_init__(self) -> None:
        self._require_column("catch", self.catch)
        if np.isnan(self.catch).any():
            raise InputError(
                f"Expected a catch in every {self.period_name}, found none in {self.where(np.isnan(self.catch))}.\n"
                "Give an estimate, or 0 if nothing was caught."
            )
        for series in self.series:
            if series.effort is not None:
                self._require_column(series.name, series.effort)
            self._require_column(series.name, series.values)
        if self.recruits is not None:
            self._require_column("recruits", self.recruits)

    def where(self, chosen: Mask) -> str:
        """The periods at which `chosen` is true, as in 'year 2001-2003, 2008'."""
        return f"{self.period_name} {span_where(self.periods, chosen)}"

    def until(self, last: int) -> "CatchSeries":
        """The data as they stood when `last` was the last period."""
        count = last - self.periods.start + 1
        series = tuple(
            replace(one, values=one.values[:count], effort=None if one.effort is None else one.effort[:count])
            for one in self.series
        )
        recruits = None if self.recruits is None else self.recruits[:count]
        return replace(self, periods=self.periods[:count], catch=self.catch[:count], series=series, recruits=recruits)

    def _require_column(self, name: str, values: Array) -> None:
        if values.shape != (len(self.periods),):
            raise InputError(
                f"{name}: expected {len(self.periods)} values, one for each {self.period_name}, found {values.size}."
            )
        is_wrong = (values < 0) | np.isinf(values)
        if is_wrong.any():
            raise InputError(
                f"{name}: expected numbers of 0 or more, found {values[is_wrong][0]:g} in {self.where(is_wrong)}.\n"
                "Correct it. A gap in a series is left empty."
            )

"""The line or two that a run gives to the first page of a report, and to the end of a terminal's screen."""

from dataclasses import dataclass, replace

import numpy as np

from icestools.report.descriptions import StockFacts, StockHistory
from icestools.report.table import amount, fixed
from icestools.report.views.points import POINT_NAMES
from icestools.runs.figures import Figures
from icestools.wording import listing

ADVICE, STATUS, POINTS, RULE, OTHER = TOPICS = (
    "Advice",
    "Stock status",
    "Reference points",
    "Harvest rule",
    "Other results",
)
"""In the order of the first page."""


@dataclass(frozen=True)
class Headline:
    """`topic` is one of `TOPICS`. The `text` must hold without the tables around it."""

    topic: str
    text: str


def assessed(
    stock: StockFacts, figures: Figures, last_catch_year: int | None = None, with_intervals: bool = True
) -> list[Headline]:
    """The last SSB and F of an assessment."""
    history = stock.known_history() if with_intervals else replace(stock.known_history(), intervals=None)
    clauses = []
    for key, name, until in (("ssb", "SSB", None), ("f", f"Fbar {history.fbar}", last_catch_year)):
        if (year := _last_year(history, key, until)) is not None:
            clauses.append(f"{name} in {year} is {_value(history, key, year)}{_interval(history, key, year)}")
    if not clauses:
        return []
    has_failed = figures.has("converged") and figures.value("converged") != 1
    return [Headline(STATUS, ("NOT CONVERGED: " if has_failed else "") + "; ".join(clauses) + ".")]


def against_points(stock: StockFacts, last_catch_year: int) -> list[Headline]:
    """Where the last SSB and F of the history stand against the reference points of a run."""
    history, sentences = stock.history, []
    if history is None:
        return []
    for key, name, until, points in (
        ("ssb", "SSB", None, ("btrigger", "bpa", "blim")),
        ("f", "F", last_catch_year, ("fmsy", "fpa", "flim")),
    ):
        year = _last_year(history, key, until)
        if year is None:
            continue
        value = history.series[key][history.years.index(year)]
        sides: dict[str, list[str]] = {}
        for point in points:
            if np.isfinite(level := stock.points.get(point, np.nan)):
                side = "at" if value == level else "above" if value > level else "below"
                sides.setdefault(side, []).append(POINT_NAMES[point])
        if sides:
            where = ", and ".join(f"{side} {listing(names)}" for side, names in sides.items())
            sentences.append(f"{name} in {year} ({_value(history, key, year)}) is {where}.")
    return [Headline(STATUS, " ".join(sentences))] if sentences else []


def _last_year(history: StockHistory, key: str, until: int | None) -> int | None:
    values = history.series.get(key, ())
    known = [year for year, value in zip(history.years, values, strict=False) if np.isfinite(value)]
    return max((year for year in known if until is None or year <= until), default=None)


def _number(key: str, value: float) -> str:
    return (fixed(value, 3) if key == "f" else amount(value)).text


def _value(history: StockHistory, key: str, year: int) -> str:
    return _number(key, history.series[key][history.years.index(year)]) + ("" if key == "f" else " t")


def _interval(history: StockHistory, key: str, year: int) -> str:
    limits, place = (history.intervals or {}).get(key), history.years.index(year)
    if limits is None or history.intervals_are_lower_bound or not np.isfinite(limits.low[place]):
        return ""
    return f" (95% interval {_number(key, limits.low[place])} to {_number(key, limits.high[place])})"

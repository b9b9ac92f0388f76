"""The four standard graphs of ICES advice: catches, recruitment, F and SSB, with their intervals and a forecast."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from icestools.core.arrays import Array
from icestools.report.chart import Band, Bars, Chart, Line, Mark, Panel, Whiskers
from icestools.report.descriptions import StockFacts, StockHistory
from icestools.report.views.axes import f_levels, ssb_levels, unit_for
from icestools.report.views.series import interval_label

_CATCH_PARTS = {"landings": "Landings", "discards": "Discards", "bycatch": "By-catch"}
_INTERVAL = "95% interval"
# A colour that none of the catch parts has.
_FORECAST_SERIES = 4


@dataclass(frozen=True, eq=False, kw_only=True)
class Fan:
    """A forecast of one series: its median within intervals of 50% and 95%, each by (low and high, year)."""

    years: range
    median: Array
    inner: Array
    outer: Array


@dataclass(frozen=True, eq=False)
class _Graph:
    """One series, in the years of the `history` that are `shown`, and then its `fan`."""

    key: str
    history: StockHistory
    shown: range
    fan: Fan | None

    def past(self, values: Array) -> Array:
        return values[self.shown.start - self.history.years.start :][: len(self.shown)]

    def highest(self, values: Array) -> Array:
        """All that the axis must hold."""
        limits = (self.history.intervals or {}).get(self.key)
        parts = [self.past(values)]
        if limits:
            parts.append(self.past(limits.high))
        if self.fan:
            parts.append(self.fan.outer[1])
        return np.concatenate(parts)

    def interval(self, kind: type[Band] | type[Whiskers], divisor: float) -> list[Mark]:
        limits = (self.history.intervals or {}).get(self.key)
        if limits is None:
            return []
        low, high = self.past(limits.low) / divisor, self.past(limits.high) / divisor
        return [kind(self.shown, low, high, interval_label(self.history))]

    def line(self, divisor: float) -> list[Mark]:
        line = Line(self.shown, self.past(self.history.series[self.key]) / divisor, series=0)
        return [*self.interval(Band, divisor), line, *self.forecast(divisor, joined=True)]

    def forecast(self, divisor: float, joined: bool = False) -> list[Mark]:
        """A fan that is `joined` opens from the last point of the history's line."""
        fan = self.fan
        if fan is None:
            return []
        years, rows = fan.years, np.vstack([fan.median, fan.inner, fan.outer])
        if joined and self.shown and self.shown.stop == years.start:
            last, limits = self.past(self.history.series[self.key])[-1], (self.history.intervals or {}).get(self.key)
            outer = (self.past(limits.low)[-1], self.past(limits.high)[-1]) if limits else (last, last)
            years, rows = range(years.start - 1, years.stop), np.column_stack([[last, last, last, *outer], rows])
        median, inner_low, inner_high, low, high = rows / divisor
        line = Line(years, median, "Forecast: median", _FORECAST_SERIES, solid=True)
        if len(years) == 1:
            return [Whiskers(years, low, high, _INTERVAL), line]
        return [
            Band(years, low, high, "Forecast: 95%", _FORECAST_SERIES),
            Band(years, inner_low, inner_high, "Forecast: 50%", _FORECAST_SERIES),
            line,
        ]


def standard_graphs(stock: StockFacts) -> Chart:
    history = stock.known_history()
    return Chart("standard_graphs", _caption(history), _panels(stock, history.years, {}))


def graphs_with_forecast(stock: StockFacts, fans: Mapping[str, Fan], scenario: str) -> Chart:
    """The `fans` are by series, and take the place of the history from their first year on."""
    history = stock.known_history()
    caption = f"{_caption(history)}, and the forecast of {scenario}: its median, and 50% and 95% of the simulations"
    return Chart("standard_graphs", caption, _panels(stock, _years_before(history, fans), fans))


def recent_graphs(stock: StockFacts, fans: Mapping[str, Fan], scenario: str, count: int) -> Chart:
    """As `graphs_with_forecast`, with only the last `count` years of the history."""
    shown = _years_before(stock.known_history(), fans)[-count:]
    return Chart(
        "forecast_fans", f"The last {count} years, and the forecast of {scenario}", _panels(stock, shown, fans)
    )


def _years_before(history: StockHistory, fans: Mapping[str, Fan]) -> range:
    return range(history.years.start, min(history.years.stop, *(fan.years.start for fan in fans.values())))


def _caption(history: StockHistory) -> str:
    intervals = ", with 95% intervals" if history.intervals else ""
    if history.intervals and history.intervals_are_lower_bound:
        intervals = ", with intervals that are a lower bound: 95% intervals would be wider"
    return f"The standard graphs: catches, recruitment, F and SSB{intervals}"


def _panels(stock: StockFacts, shown: range, fans: Mapping[str, Fan]) -> list[Panel]:
    history = stock.known_history()
    series = history.series

    def graph(key: str) -> _Graph:
        return _Graph(key, history, shown, fans.get(key))

    panels = []
    if series.keys() & {"catch", *_CATCH_PARTS}:
        panels.append(_catch_panel(graph("catch")))
    if "recruitment" in series:
        panels.append(_recruitment_panel(graph("recruitment")))
    if "f" in series:
        marks = [*graph("f").line(1.0), *f_levels(stock)]
        panels.append(Panel("Fishing mortality", "Year", f"Fbar {history.fbar} (per year)", marks))
    divisor, unit = unit_for(graph("ssb").highest(series["ssb"]))
    marks = [*graph("ssb").line(divisor), *ssb_levels(stock, divisor)]
    return [*panels, Panel("Spawning-stock biomass", "Year", f"SSB ({unit})", marks)]


def _catch_panel(graph: _Graph) -> Panel:
    series = graph.history.series
    parts = [key for key in _CATCH_PARTS if key in series] or ["catch"]
    divisor, unit = unit_for(graph.highest(np.nansum([series[key] for key in parts], axis=0)))
    bars = [
        Bars(graph.shown, graph.past(series[key]) / divisor, label=_CATCH_PARTS[key] if len(parts) > 1 else "")
        for key in parts
    ]
    # Only a model's estimate of the catch has an interval.
    interval = graph.interval(Whiskers, divisor) if parts == ["catch"] else []
    title = "Catches, as estimated" if interval else "Catches"
    return Panel(title, "Year", f"Catch ({unit})", [*bars, *interval, *graph.forecast(divisor)])


def _recruitment_panel(graph: _Graph) -> Panel:
    recruits = graph.history.series["recruitment"]
    divisor, unit = unit_for(graph.highest(recruits), "fish")
    bars = Bars(graph.shown, graph.past(recruits) / divisor)
    marks = [bars, *graph.interval(Whiskers, divisor), *graph.forecast(divisor)]
    return Panel(f"Recruitment (age {graph.history.recruit_age})", "Year", f"Recruits ({unit})", marks)

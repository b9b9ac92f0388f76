"""Samples of the catch: their lengths, their ages, and the shares of the stocks in them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from icestools.commands.multispecies.description import AxisFacts, FitFacts
from icestools.commands.multispecies.stored_fits import stored_samples
from icestools.commands.multispecies.views_shared import Shown, data_and_model, sampling_years
from icestools.ecosystem.fit_summaries import Samples, evenly_spread
from icestools.report.chart import Bubbles, Chart, Line, Mark, Panel, Points
from icestools.report.views.by_age import size_key

_MOST_TIMES = 9
# Bubbles of full size would cover each other in a panel with more years.
_YEARS_OF_FULL_BUBBLES = 18


class _Grouped(NamedTuple):
    """The samples of `fit`, which has several groups along `axis`."""

    fit: FitFacts
    axis: AxisFacts
    samples: Samples


def charts(result: Shown, parts: Sequence[FitFacts], key: str) -> list[Chart]:
    """`parts` are one component, as it was stored. There are no charts if it is of another kind."""
    name, kind = parts[0].name, parts[0].kind
    if kind not in ("catch distribution", "stock distribution"):
        return []
    lengths, ages = _grouped(result, parts, "length"), _grouped(result, parts, "age")
    areas = parts[0].axis("area")
    remark = ". Areas are added up" if areas and len(areas.labels) > 1 else ""
    if kind == "stock distribution":
        return [_stock_chart(result, parts[0], [each for each in (lengths, ages) if each], key, remark)]
    if ages:
        return [_age_chart(result, ages, None if ages.fit.lengths_given else lengths, key, remark)]
    if lengths and np.nansum(lengths.samples.observed) > 0:
        return [
            Chart(
                key,
                f"Lengths in {name}, over all samples and as the mean of each{remark}",
                _summary_panels(result, lengths),
                columns=2,
                one_legend=True,
                heading=f"Lengths in {name}",
            ),
            _chart_by_time(lengths, f"{key}_times", remark),
        ]
    return []


def _grouped(result: Shown, parts: Sequence[FitFacts], name: str) -> _Grouped | None:
    for fit in parts:
        axis = fit.axis(name)
        if axis and len(axis.labels) > 1:
            return _Grouped(fit=fit, axis=axis, samples=stored_samples(result.figures, fit))
    return None


def _distribution_panel(title: str, axis: AxisFacts, numbers: Samples) -> Panel:
    shares = numbers.shares()
    marks = data_and_model(axis.positions or (), shares.observed, shares.fitted)
    return Panel(title, axis.name.capitalize(), "Share (%)", marks)


def _summary_panels(result: Shown, grouped: _Grouped) -> list[Panel]:
    fit, axis, samples = grouped
    means = samples.summed_to("time", axis.name).mean_of(axis.positions or ())
    marks = data_and_model(sampling_years(result, fit), means.observed, means.fitted)
    return [
        _distribution_panel(f"All samples, by {axis.name}", axis, samples.summed_to(axis.name)),
        Panel(f"Mean {axis.name} of each sample", "Year", axis.name.capitalize(), marks, from_zero=False),
    ]


def _chart_by_time(lengths: _Grouped, key: str, remark: str) -> Chart:
    fit, axis, samples = lengths
    by_time = samples.summed_to("time", "length")
    sampled = np.flatnonzero(by_time.observed.any(axis=1))
    panels = []
    for time in sampled[evenly_spread(len(sampled), _MOST_TIMES)]:
        year, step = fit.times[time]
        sample = Samples(axes=["length"], observed=by_time.observed[time], fitted=by_time.fitted[time])
        panels.append(_distribution_panel(f"{year}, step {step}", axis, sample))
    which = "each time" if len(panels) == len(sampled) else f"{len(panels)} of its {len(sampled)} times, evenly spread"
    caption = f"Lengths in {fit.name} at {which}{remark}"
    return Chart(key, caption, panels, columns=3, one_legend=True, heading=f"Lengths in {fit.name}, by time")


def _age_chart(result: Shown, ages: _Grouped, lengths: _Grouped | None, key: str, remark: str) -> Chart:
    panels = [_distribution_panel("All samples, by age", ages.axis, ages.samples.summed_to("age")), _bubbles(ages)]
    if lengths:
        panels += _summary_panels(result, lengths)
    heading = f"{'Ages and lengths' if lengths else 'Ages'} in {ages.fit.name}"
    caption = f"{heading}. Bubbles are a year's shares at age, data less model, in percentage points; open is negative"
    if ages.fit.lengths_given:
        caption += ". The model's ages are for the lengths that were sampled"
    return Chart(key, caption + remark, panels, columns=2, one_legend=True, heading=heading, row_height=2.2)


def _bubbles(ages: _Grouped) -> Panel:
    years = [year for year, _ in ages.fit.times]
    residuals = ages.samples.summed_to("time", "age").by_year(years).shares().residuals
    x, y = np.meshgrid(np.unique(years), np.array(ages.axis.positions), indexing="ij")
    largest = float(np.nanmax(np.abs(residuals), initial=0))
    full_size = largest * max((years[-1] - years[0]) / _YEARS_OF_FULL_BUBBLES, 1)
    marks = [Bubbles(x.ravel(), y.ravel(), residuals.ravel(), full_size), *size_key(largest, full_size=full_size)]
    return Panel("Residuals", "Year", "Age", marks, from_zero=False)


def _stock_chart(result: Shown, fit: FitFacts, groupings: Sequence[_Grouped], key: str, remark: str) -> Chart:
    stock_axis = fit.axis("stock")
    stocks = stock_axis.labels if stock_axis else ()
    panels = [
        _stock_panel(axis.name, axis.positions or (), samples.summed_to(axis.name, "stock"), stocks)
        for _, axis, samples in groupings
    ]
    years = [year for year, _ in fit.times]
    by_year = stored_samples(result.figures, fit).summed_to("time", "stock").by_year(years)
    panels.append(_stock_panel("year", sorted(set(years)), by_year, stocks))
    heading = f"Shares of the stocks in {fit.name}"
    caption = f"{heading}, over the ages and lengths that were sampled{remark}"
    return Chart(key, caption, panels, columns=min(len(panels), 2), one_legend=True, heading=heading)


def _stock_panel(by: str, x: Sequence[float], numbers: Samples, stocks: Sequence[str]) -> Panel:
    shares = numbers.shares()
    marks: list[Mark] = []
    for place, stock in enumerate(stocks):
        marks.append(Points(x, shares.observed[:, place], label=f"{stock}: data", series=place, small=True))
        marks.append(Line(x, shares.fitted[:, place], label=f"{stock}: model", series=place, thin=True))
    return Panel(f"By {by}", by.capitalize(), "Share (%)", marks)

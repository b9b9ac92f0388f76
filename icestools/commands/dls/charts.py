"""The figures of a category 3 advice. They need only the stored run."""

import numpy as np

from icestools.commands.dls.description import DlsDescription
from icestools.core.arrays import span
from icestools.forecast.data_limited.catches import adds_up
from icestools.report.chart import Bars, Chart, Level, Line, Mark, Panel, Points, Ring
from icestools.report.descriptions import RunData

Stored = RunData[DlsDescription]

# A window's bar reaches this far beyond its years, so that one of a single year shows.
_BAR_OVERHANG = 0.45


def charts(result: Stored) -> list[Chart]:
    """Those for which the run has the data."""
    makers = (catches_chart, index_chart, length_indicator_chart, frequencies_chart, harvest_rate_chart)
    return [chart for make in makers if (chart := make(result))]


def catches_chart(result: Stored) -> Chart | None:
    description = result.description
    years, series, advice_years = description.years, description.series, description.advice_years
    if np.isnan(series["catch"]).all():
        return None
    by_year = zip(series["catch"], series["landings"], np.nan_to_num(series["discards"]), strict=True)
    # A catch is drawn as landings and discards only if they add up to it.
    is_split = np.array(
        [adds_up(catch=catch, landings=landings, discards=discards) for catch, landings, discards in by_year]
    )
    marks: list[Mark] = [
        Bars(years, np.where(is_split, series["landings"], np.nan), "Landings", series=0),
        Bars(years, np.where(is_split, series["discards"], np.nan), "Discards", series=1),
        Bars(years, np.where(is_split, np.nan, series["catch"]), "Catch", series=2 if is_split.any() else 0),
        Points(advice_years, result.figures.array("catch", year=advice_years), "Advised catch", series=6),
    ]
    return Chart("dls_catches", "Catches, and the advice", [Panel("", "Year", "Catch (tonnes)", marks)])


def index_chart(result: Stored) -> Chart:
    description, figures = result.description, result.figures
    marks: list[Mark] = [Line(description.years, description.series["index"], "Index", series=0)]
    for quantity, name, series in (("index_a", "Index A", 6), ("index_b", "Index B", 1)):
        if years := description.component_years.get(quantity):
            ends = [min(years) - _BAR_OVERHANG, max(years) + _BAR_OVERHANG]
            label = f"{name} ({span(years)})"
            marks.append(Line(ends, [figures.value(quantity)] * 2, label, series=series))
    if figures.has("itrigger"):
        marks.append(Level(figures.value("itrigger"), "Itrigger"))
    caption = "The biomass index. Horizontal bars are the means that the rule uses"
    return Chart("dls_index", caption, [Panel("", "Year", "Biomass index", marks)])


def length_indicator_chart(result: Stored) -> Chart | None:
    if not result.figures.has("length_ratio"):
        return None
    years = result.description.years
    pressure = 1 / result.figures.array("length_ratio", year=years)
    marks: list[Mark] = [
        Line(years, pressure, "Lref/Lmean", series=0),
        Points(years, pressure, series=0, small=True),
        Level(1, "FMSY proxy"),
    ]
    caption = "The length-based fishing pressure proxy. Above 1, the mean length is below Lref"
    return Chart("dls_length_indicator", caption, [Panel("", "Year", "Lref/Lmean", marks, from_zero=False)])


def frequencies_chart(result: Stored) -> Chart | None:
    frequencies = result.description.frequencies
    if frequencies is None:
        return None
    marks: list[Mark] = [
        Bars(frequencies.lengths, frequencies.numbers, series=0, widest=float(np.ptp(frequencies.lengths)) or 1),
        Level(result.figures.value("lc"), "Lc", vertical=True),
        Level(result.figures.value("lref"), "Lref", vertical=True),
    ]
    panel = Panel("", "Length (unit of the input)", "Numbers (unit of the input)", marks)
    return Chart("dls_lengths", f"Numbers at length in the catch of {span(frequencies.years)}", [panel])


def harvest_rate_chart(result: Stored) -> Chart | None:
    description, figures = result.description, result.figures
    if not figures.labels("year", quantity="harvest_rate"):
        return None
    marks: list[Mark] = [
        Line(description.years, figures.array("harvest_rate", year=description.years), "Harvest rate", series=0),
        Level(figures.value("harvest_rate"), "H"),
    ]
    if chosen := description.component_years["harvest_rate"]:
        marks.append(Ring(chosen, figures.array("harvest_rate", year=chosen), "Years that set H"))
    catch = "Dead catch" if description.discard_survival else "Catch"
    return Chart("dls_harvest_rate", "Harvest rates, and the target H", [Panel("", "Year", f"{catch} / index", marks)])

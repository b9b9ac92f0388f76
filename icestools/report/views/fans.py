"""Simulated years as a table of percentiles and as fan charts."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from icestools.core.arrays import Array
from icestools.report.chart import Band, Level, Line, Mark, Panel
from icestools.report.descriptions import ProjectionFacts, StockFacts
from icestools.report.table import Cell, Subheading, Table, amount, fixed, label
from icestools.report.views.axes import f_levels, ssb_levels, unit_for
from icestools.report.views.missed import MISSED, missed_notes
from icestools.runs.figures import Figures
from icestools.simulation.risks import PRECAUTIONARY_RISK

_RISKS = {
    "p_below_blim": "below\nBlim",
    "p_below_bpa": "below\nBpa",
    "p_above_threshold": "above\nthreshold",
}
_SPREAD = {"p05": "5%", "p50": "Median", "p95": "95%"}
_COLUMNS = [(quantity, statistic) for quantity in ("ssb", "catch", "f") for statistic in _SPREAD] + [
    ("recruitment", "p50")
]
FAN_STATISTICS = ("p05", "p25", "p50", "p75", "p95")
_FAN_TITLES = {"ssb": "SSB", "catch": "Catch", "f": "Fishing mortality", "recruitment": "Recruitment"}


def percent(share: float) -> Cell:
    """A probability in percent. One that is not quite 0 or 100 never shows as either."""
    cell = fixed(100 * share, 1)
    if 0 < share < 1 and cell.text in ("0.0", "100.0"):
        return Cell("<0.1" if share < 0.5 else ">99.9", 100 * share)
    return cell


def risk_limit(vertical: bool = False) -> Level:
    """The line at the precautionary risk, on an axis in percent."""
    return Level(100 * PRECAUTIONARY_RISK, f"{PRECAUTIONARY_RISK:.0%}", vertical)


def evenly_spread(count: int, most: int) -> list[int]:
    """The places of at `most` so many of `count` lines, the first and the last among them."""
    places: list[int] = np.linspace(0, count - 1, min(count, most)).round().astype(int).tolist()
    return places


def has_units(projection: ProjectionFacts) -> bool:
    """A Prost deck's units are its own."""
    return projection.recruit_unit in ("thousands", "fish")


def biomass_unit(projection: ProjectionFacts) -> str:
    return "t" if has_units(projection) else "the deck's unit"


def axis_unit(projection: ProjectionFacts, values: ArrayLike, kind: str = "tonnes") -> tuple[float, str]:
    """Like `unit_for`, for a run whose units may not be known."""
    divisor, unit = unit_for(values, kind)
    if has_units(projection):
        return divisor, unit
    if divisor > 1:
        return divisor, f"{divisor:.0f} x {biomass_unit(projection)}"
    return divisor, biomass_unit(projection)


def yearly_table(figures: Figures, projection: ProjectionFacts, scenarios: Sequence[str]) -> Table:
    """By scenario and year: the spread of SSB, catch and F, the median recruitment, and the risks that the run has."""
    first_risks = figures.array("ssb", scenario=scenarios[0], year=projection.years[0], statistic=list(_RISKS))
    risks = [statistic for statistic, share in zip(_RISKS, first_risks, strict=True) if not np.isnan(share)]
    rows: list[list[Cell] | Subheading] = []
    for scenario in scenarios:
        if scenario:
            rows.append(Subheading(f"Scenario {scenario}"))
        for year in projection.years:
            has_missed = scenario in projection.missed and _missed_share(figures, scenario, year) > 0
            year_cell = Cell(str(year), mark=MISSED) if has_missed else label(year)
            rows.append([year_cell, *_yearly_cells(figures, scenario=scenario, year=year, risks=risks)])
    unit = biomass_unit(projection)
    groups = [("", 1), (f"SSB ({unit})", 3), (f"Catch ({unit})", 3), (projection.f_label, 3), ("Recruits", 1)]
    if risks:
        groups.append(("P(SSB), %", len(risks)))
    return Table(
        "yearly",
        "Percentiles by year",
        headings=["Year", *(_SPREAD[statistic] for _, statistic in _COLUMNS), *(_RISKS[risk] for risk in risks)],
        rows=rows,
        notes=[*missed_notes(projection.missed, scenarios), ("", f"Recruits are in {projection.recruit_unit}.")],
        groups=groups,
    )


def _missed_share(figures: Figures, scenario: str, year: int) -> float:
    return figures.value("target_missed", scenario=scenario, year=year, statistic="share")


def _yearly_cells(figures: Figures, *, scenario: str, year: int, risks: Sequence[str]) -> list[Cell]:
    cells = []
    for quantity, statistic in _COLUMNS:
        value = figures.value(quantity, scenario=scenario, year=year, statistic=statistic)
        cells.append(fixed(value, 3) if quantity == "f" else amount(value))
    return cells + [percent(figures.value("ssb", scenario=scenario, year=year, statistic=risk)) for risk in risks]


def fan_panels(
    figures: Figures,
    projection: ProjectionFacts,
    stock: StockFacts,
    scenario: str,
    single_runs: Mapping[str, Sequence[ArrayLike]] | None = None,
    past: Mapping[str, Line] | None = None,
) -> list[Panel]:
    """SSB, catch, F and recruitment: the median within its 50% and 90% intervals, over any single runs.

    `past` has, by quantity, a line that leads up to the fan, in the same unit.
    """
    years = projection.years
    panels = []
    for quantity, title in _FAN_TITLES.items():
        fan = figures.array(quantity, scenario=scenario, statistic=FAN_STATISTICS, year=years)
        before = (past or {}).get(quantity)
        divisor, y_label = _fan_axis(projection, quantity, np.append(fan, before.y if before else []))
        p05, p25, median, p75, p95 = fan / divisor
        marks: list[Mark] = [Band(years, p05, p95, label="90%"), Band(years, p25, p75, label="50%")]
        for run in (single_runs or {}).get(quantity, ()):
            marks.append(Line(years, np.array(run, dtype=float) / divisor, faint=True))
        marks.append(Line(years, median, "Median", 0))
        if before:
            marks += _leading_up(replace(before, y=np.asarray(before.y) / divisor), years[0], median[0])
        if quantity == "ssb":
            marks += ssb_levels(stock, divisor)
        elif quantity == "f":
            marks += f_levels(stock)
        panels.append(Panel(title, x_label="Year", y_label=y_label, marks=marks))
    return panels


def _leading_up(past: Line, first_year: int, first_median: float) -> list[Line]:
    """The past, and its step to the first median. Years that lie between the two stay empty."""
    last_year, last_value = np.asarray(past.x)[-1], np.asarray(past.y)[-1]
    if last_year != first_year - 1:
        return [past]
    return [past, replace(past, x=[last_year, first_year], y=[last_value, first_median], label="")]


def _fan_axis(projection: ProjectionFacts, quantity: str, values: Array) -> tuple[float, str]:
    """What to divide the values by, and the label of the axis."""
    if quantity == "f":
        return 1.0, f"{projection.f_label} (per year)"
    if quantity == "recruitment":
        per_thousand = 1000 if projection.recruit_unit == "fish" else 1
        divisor, unit = axis_unit(projection, values / per_thousand, "fish")
        return divisor * per_thousand, f"Recruits ({unit})"
    divisor, unit = axis_unit(projection, values)
    return divisor, f"{_FAN_TITLES[quantity]} ({unit})"

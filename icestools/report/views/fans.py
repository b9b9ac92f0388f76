"""Simulated years as a table of percentiles and as fan charts."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from icestools.report.chart import Band, Line, Mark, Panel
from icestools.report.descriptions import ProjectionFacts, StockFacts
from icestools.report.table import Cell, Subheading, Table, amount, fixed, label
from icestools.report.views.history import f_levels, ssb_levels, unit_for
from icestools.report.views.missed import MISSED, missed_notes
from icestools.runs.figures import Figures, Label

_RISKS = {
    "p_below_blim": "below\nBlim",
    "p_below_bpa": "below\nBpa",
    "p_above_threshold": "above\nthreshold",
}
_SPREAD = {"p05": "5%", "p50": "Median", "p95": "95%"}


def percent(share: float) -> Cell:
    """A probability in percent. One that is not quite 0 or 100 never shows as either."""
    cell = fixed(100 * share, 1)
    if 0 < share < 1 and cell.text in ("0.0", "100.0"):
        return Cell("<0.1" if share < 0.5 else ">99.9", 100 * share)
    return cell


def has_units(projection: ProjectionFacts) -> bool:
    """A Prost deck's units are its own."""
    return projection.recruit_unit in ("thousands", "fish")


def biomass_unit(projection: ProjectionFacts) -> str:
    return "t" if has_units(projection) else "the deck's unit"


def axis_unit(projection: ProjectionFacts, values: ArrayLike, kind: str = "tonnes") -> tuple[float, str]:
    """Like `unit_for`, for a run whose units may not be known."""
    divisor, unit = unit_for(values, kind)
    return divisor, unit if has_units(projection) else f"{divisor:.0f} x " * (divisor > 1) + biomass_unit(projection)


def yearly_table(figures: Figures, projection: ProjectionFacts, scenarios: Sequence[str]) -> Table:
    value = figures.value
    years, missed = projection.years, projection.missed
    risks = [key for key in _RISKS if not np.isnan(value("ssb", scenario=scenarios[0], year=years[0], statistic=key))]
    columns = [(quantity, key) for quantity in ("ssb", "catch", "f") for key in _SPREAD] + [("recruitment", "p50")]
    rows: list[list[Cell] | Subheading] = []
    for scenario in scenarios:
        if scenario:
            rows.append(Subheading(f"Scenario {scenario}"))
        for year in years:
            at: dict[str, Label] = {"scenario": scenario, "year": year}
            shown = [(quantity, value(quantity, statistic=key, **at)) for quantity, key in columns]
            mark = MISSED * (scenario in missed and value("target_missed", statistic="share", **at) > 0)
            cells = [fixed(figure, 3) if quantity == "f" else amount(figure) for quantity, figure in shown]
            name = Cell(str(year), mark=mark) if mark else label(year)
            rows.append([name, *cells, *(percent(value("ssb", statistic=key, **at)) for key in risks)])
    unit = biomass_unit(projection)
    groups = [("", 1), (f"SSB ({unit})", 3), (f"Catch ({unit})", 3), (projection.f_label, 3), ("Recruits", 1)]
    notes = missed_notes(missed, list(scenarios))
    return Table(
        "yearly",
        "Percentiles by year",
        ["Year", *(_SPREAD[key] for _, key in columns), *(_RISKS[key] for key in risks)],
        rows,
        [*notes, ("", f"Recruits are in {projection.recruit_unit}.")],
        groups + [("P(SSB), %", len(risks))] * bool(risks),
    )


def fan_panels(
    figures: Figures,
    projection: ProjectionFacts,
    stock: StockFacts,
    scenario: str,
    single_runs: Mapping[str, Sequence[ArrayLike]] | None = None,
) -> list[Panel]:
    """SSB, catch, F and recruitment: the median within its 50% and 90% intervals, over any single runs."""
    years = projection.years
    panels = []
    for quantity, title in (
        ("ssb", "SSB"),
        ("catch", "Catch"),
        ("f", "Fishing mortality"),
        ("recruitment", "Recruitment"),
    ):
        fan = figures.array(quantity, scenario=scenario, statistic=["p05", "p25", "p50", "p75", "p95"], year=years)
        divisor, y_label, lines = 1.0, f"{projection.f_label} (per year)", f_levels(stock)
        if quantity == "recruitment":
            per_thousand = 1000 if projection.recruit_unit == "fish" else 1
            divisor, unit = axis_unit(projection, fan / per_thousand, "fish")
            divisor, y_label, lines = divisor * per_thousand, f"Recruits ({unit})", []
        elif quantity != "f":
            divisor, unit = axis_unit(projection, fan)
            y_label, lines = f"{title} ({unit})", ssb_levels(stock, divisor) if quantity == "ssb" else []
        low, lower, median, upper, high = fan / divisor
        runs = [
            Line(years, np.array(run, dtype=float) / divisor, faint=True)
            for run in (single_runs or {}).get(quantity, ())
        ]
        marks: list[Mark] = [Band(years, low, high, "90%"), Band(years, lower, upper, "50%"), *runs]
        panels.append(Panel(title, "Year", y_label, [*marks, Line(years, median, "Median", 0), *lines]))
    return panels

"""The tables and bubble charts by year and age that every assessment shows."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from icestools.core.arrays import Array
from icestools.report.assessment_facts import AssessmentFacts
from icestools.report.chart import Bars, Bubbles, Chart, Panel
from icestools.report.table import Cell, Table, amount, fixed, label
from icestools.runs.figures import Figures

# The terminal shows only so many of the last years.
RECENT_YEARS = 10
# The bubbles of more years would cover each other.
_MOST_YEARS_IN_HALF_WIDTH = 20
_PANELS_ON_PAGE, _WIDE_PANELS_ON_PAGE = 6, 4


@dataclass(frozen=True, eq=False, kw_only=True)
class YearByAge:
    """`values` by (year, age). `name` is the fleet that they belong to, if any.

    A biomass index has no `ages`, and one column.
    """

    years: range
    ages: range
    values: Array
    name: str = ""
    plus_group: bool = False


def year_by_age(figures: Figures, quantity: str, *, years: range, ages: range, name: str = "") -> YearByAge:
    values = figures.array(quantity, name=name, year=years, age=ages)
    return YearByAge(years=years, ages=ages, values=values, name=name)


def rate(value: float) -> Cell:
    return fixed(value, 3)


def table_by_age(
    data: YearByAge, *, key: str, caption: str, show: Callable[[float], Cell] = rate, plus_age: int | None = None
) -> Table:
    headings = [f"{age}+" if age == plus_age else str(age) for age in data.ages]
    rows = [[label(year), *map(show, row)] for year, row in zip(data.years, data.values, strict=True)]
    groups = [("", 1), ("Age", len(data.ages))]
    return Table(key=key, caption=caption, headings=["Year", *headings], rows=rows, groups=groups)


def f_and_n_tables(
    figures: Figures,
    assessment: AssessmentFacts,
    *,
    recent_only: bool,
    with_survivors: bool = True,
    plus_group: bool = True,
) -> list[Table]:
    years = assessment.years[-RECENT_YEARS:] if recent_only else assessment.years
    ages = assessment.ages
    plus_age = ages[-1] if plus_group else None
    f = year_by_age(figures, "f", years=years, ages=ages)
    n_years, n_caption = years, "Stock numbers on 1 January (thousands)"
    if with_survivors:
        n_years, n_caption = range(years.start, years.stop + 1), f"{n_caption}; the last row holds the survivors"
    n = year_by_age(figures, "n", years=n_years, ages=ages)
    return [
        table_by_age(f, key="f_at_age", caption="Fishing mortality", plus_age=plus_age),
        table_by_age(n, key="n_at_age", caption=n_caption, show=amount, plus_age=plus_age),
    ]


def in_pages(panels: Sequence[Panel], most: int) -> list[Sequence[Panel]]:
    """The panels in groups of about one size, each of which fits a page."""
    if not panels:
        return []
    size = math.ceil(len(panels) / math.ceil(len(panels) / most))
    return [panels[start : start + size] for start in range(0, len(panels), size)]


def residual_charts(subject: str, residuals: Sequence[YearByAge], remark: str = "") -> list[Chart]:
    """A panel of bubbles for each table, all on one scale. A table without ages gets bars.

    The `remark` follows the subject in the caption.
    """
    by_age = [each for each in residuals if each.ages]
    largest = max((float(np.nanmax(np.abs(each.values), initial=0)) for each in by_age), default=0)
    panels = []
    for each in residuals:
        if each.ages:
            years, ages = np.meshgrid(each.years, each.ages, indexing="ij")
            bubbles = Bubbles(years.ravel(), ages.ravel(), each.values.ravel(), largest)
            panels.append(Panel(each.name, "Year", "Age", [bubbles, *size_key(largest)], from_zero=False))
        else:
            panels.append(Panel(each.name, "Year", "Residual", [Bars(each.years, each.values[:, 0])]))
    caption = (
        f"{subject}{remark}. Filled is positive, open is negative; area shows size, and the largest is {largest:.2f}"
    )
    if max(len(each.years) for each in residuals) > _MOST_YEARS_IN_HALF_WIDTH:
        columns, pages = 1, in_pages(panels, _WIDE_PANELS_ON_PAGE)
    else:
        columns, pages = None, in_pages(panels, _PANELS_ON_PAGE)
    return [Chart("residuals", caption, page, columns=columns, one_legend=True, heading=subject) for page in pages]


def size_key(largest: float, *, full_size: float | None = None) -> list[Bubbles]:
    """The largest residual cut to one digit, and half of that, with either sign.

    `full_size` is the residual that a bubble of full size stands for, if not the largest.
    """
    if not largest:
        return []
    unit = 10.0 ** math.floor(math.log10(largest))
    size = math.floor(largest / unit) * unit
    return [
        Bubbles([], [], [value], full_size or largest, f"{value:+.3g}") for value in (-size, -size / 2, size / 2, size)
    ]

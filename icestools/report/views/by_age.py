"""The tables and bubble charts by year and age that every assessment shows."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from icestools.core.arrays import Array
from icestools.report.assessment_facts import AssessmentFacts
from icestools.report.chart import Bubbles, Chart, Panel
from icestools.report.table import Cell, Table, amount, fixed, label
from icestools.runs.figures import Figures

# The terminal shows only so many of the last years.
RECENT_YEARS = 10


@dataclass(frozen=True, eq=False, kw_only=True)
class YearByAge:
    """`values` by (year, age). `name` is the fleet that they belong to, if any."""

    years: range
    ages: range
    values: Array
    name: str = ""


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


def f_and_n_tables(figures: Figures, assessment: AssessmentFacts, *, recent_only: bool) -> list[Table]:
    years = assessment.years[-RECENT_YEARS:] if recent_only else assessment.years
    ages = assessment.ages
    f = year_by_age(figures, "f", years=years, ages=ages)
    n = year_by_age(figures, "n", years=range(years.start, years.stop + 1), ages=ages)
    n_caption = "Stock numbers on 1 January (thousands); the last row holds the survivors"
    return [
        table_by_age(f, key="f_at_age", caption="Fishing mortality", plus_age=ages[-1]),
        table_by_age(n, key="n_at_age", caption=n_caption, show=amount, plus_age=ages[-1]),
    ]


def residual_chart(subject: str, residuals: Sequence[YearByAge]) -> Chart:
    """A panel of bubbles for each table, all on one scale."""
    largest = max(float(np.nanmax(np.abs(each.values), initial=0)) for each in residuals)
    panels = []
    for each in residuals:
        years, ages = np.meshgrid(each.years, each.ages, indexing="ij")
        bubbles = Bubbles(years.ravel(), ages.ravel(), each.values.ravel(), largest)
        panels.append(Panel(each.name, "Year", "Age", [bubbles], from_zero=False))
    caption = f"{subject}. Filled is positive, open is negative; area shows size, and the largest is {largest:.2f}"
    return Chart("residuals", caption, panels)

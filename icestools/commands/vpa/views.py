"""What `vpa` shows, and the tables by year and age that `xsa` shows too."""

from collections.abc import Callable, Sequence

import numpy as np

from icestools.report.chart import Bubbles, Chart, Panel
from icestools.report.descriptions import Description, RunData
from icestools.report.table import Cell, Statements, Table, amount, fixed, label
from icestools.report.views import Block
from icestools.report.views.history import history_blocks, summary_table
from icestools.report.views.inputs import assumptions

RECENT_YEARS = 10


def rate(value: float) -> Cell:
    return fixed(value, 3)


def year_by_age(
    result: RunData[Description],
    key: str,
    caption: str,
    years: Sequence[int],
    ages: Sequence[int],
    show: Callable[[float], Cell],
    quantity: str,
    name: str | None = None,
) -> Table:
    values = result.figures.array(quantity, name=name, year=years, age=ages)
    headings = ["Year", *(f"{age}{'+' * (age == result.about['ages'][-1])}" for age in ages)]
    rows = [[label(year), *map(show, row)] for year, row in zip(years, values, strict=True)]
    return Table(key, caption, headings, rows, groups=[("", 1), ("Age", len(ages))])


def f_and_n(result: RunData[Description], recent: bool) -> list[Table]:
    years, ages = result.about["years"][-RECENT_YEARS * recent :], result.about["ages"]
    numbers = "Stock numbers on 1 January (thousands); the last row holds the survivors"
    return [
        year_by_age(result, "f_at_age", "Fishing mortality", years, ages, rate, "f"),
        year_by_age(result, "n_at_age", numbers, [*years, years[-1] + 1], ages, amount, "n"),
    ]


def bubbles(
    result: RunData[Description],
    title: str,
    years: Sequence[int],
    ages: Sequence[int],
    name: str | None,
    largest: float,
) -> Panel:
    x, y = np.meshgrid(years, ages, indexing="ij")
    values = result.figures.array("residual", name=name, year=years, age=ages)
    return Panel(title, "Year", "Age", [Bubbles(x.ravel(), y.ravel(), values.ravel(), largest)], from_zero=False)


def bubble_caption(what: str, largest: float) -> str:
    return f"{what}. Filled is positive, open is negative; area shows size, and the largest is {largest:.2f}"


def _separable(result: RunData[Description]) -> list[Table]:
    if not result.about.get("separable"):
        return []
    years, ages = result.about["years"], result.about["ages"][:-1]
    selection = [[label("Selection"), *map(rate, result.figures.array("selection", age=ages))]]
    caption = "Log catch-ratio residuals, by the year and age of the earlier catch"
    return [
        Table("selection", "Selection at age", ["Age", *map(str, ages)], selection),
        year_by_age(result, "residuals", caption, years[:-1], ages[:-1], rate, "residual"),
    ]


def main(result: RunData[Description]) -> list[Table | Statements]:
    return [
        assumptions(result.description),
        *_separable(result),
        *f_and_n(result, recent=True),
        summary_table(result.stock),
    ]


def full(result: RunData[Description]) -> list[Block]:
    blocks: list[Block] = [
        assumptions(result.description),
        *history_blocks(result.stock),
        *f_and_n(result, recent=False),
        *_separable(result),
    ]
    if result.about.get("separable"):
        years, ages = result.about["years"][:-1], result.about["ages"][:-2]
        largest = float(np.nanmax(np.abs(result.figures.array("residual", year=years, age=ages)), initial=0))
        caption = bubble_caption("Log catch-ratio residuals", largest)
        blocks.append(Chart("residuals", caption, [bubbles(result, "", years, ages, None, largest)]))
    return blocks

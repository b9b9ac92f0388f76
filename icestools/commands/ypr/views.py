"""What `ypr` shows."""

import math
from collections.abc import Sequence

import numpy as np

from icestools.commands.ypr.chart import per_recruit_chart
from icestools.commands.ypr.description import YprDescription
from icestools.report.descriptions import PredictionFacts, RunData
from icestools.report.headlines import POINTS, Headline
from icestools.report.table import Cell, Statements, Table, fixed, label
from icestools.report.views import Block
from icestools.report.views.fishery import Column, catch_columns
from icestools.report.views.history import history_blocks
from icestools.report.views.inputs import assumptions, inputs_table

ANNEX = ("standard_graphs", "summary", "stock_recruit")

_UNDEFINED = "not defined"
_FIXED_DECIMALS = {"fmult": 4, "f": 4, "spr_percent": 1}
# The place of Fbar in a row, after the label and the multiplier.
_F_CELL = 2


def main(result: RunData[YprDescription]) -> list[Table | Statements]:
    blocks: list[Table | Statements] = [assumptions(result.description), _grid_table(result)]
    if result.description.point_names:
        blocks.append(_points_table(result))
    return blocks


def summary(result: RunData[YprDescription]) -> list[Headline]:
    names = result.description.point_names
    listed = [f"{name} {fixed(result.figures.value('f', scenario=name), 3).text or _UNDEFINED}" for name in names]
    return [Headline(POINTS, f"Per recruit, as Fbar: {', '.join(listed)}.")] if listed else []


def full(result: RunData[YprDescription]) -> list[Block]:
    description = result.description
    blocks: list[Block] = [assumptions(description)]
    if description.point_names:
        blocks.append(_points_table(result))
    blocks += [_grid_table(result), per_recruit_chart(result), *history_blocks(description.stock)]
    if description.prediction.inputs:
        blocks.append(inputs_table(description.prediction, with_numbers=False))
    return blocks


def _grid_table(result: RunData[YprDescription]) -> Table:
    columns = _columns(result.description.prediction)
    return Table(
        key="per_recruit",
        caption="Yield and biomass per recruit (kg)",
        headings=["Option", *(column.heading for column in columns)],
        rows=_rows(result, columns, result.description.scenarios),
    )


def _points_table(result: RunData[YprDescription]) -> Table:
    columns = _columns(result.description.prediction)
    rows = _rows(result, columns, result.description.point_names)
    undefined = [row for row in rows if row[_F_CELL].value is None]
    for row in undefined:
        row[_F_CELL] = Cell(_UNDEFINED)
    notes = []
    if undefined:
        limit = result.description.largest_f
        note = f"A point is {_UNDEFINED} if no Fbar up to {limit:g} meets it, as when the yield has no maximum."
        notes.append(("", note))
    return Table(
        key="per_recruit_points",
        caption="Per-recruit reference points (kg per recruit)",
        headings=["Point", *(column.heading for column in columns)],
        rows=rows,
        notes=notes,
    )


def _columns(prediction: PredictionFacts) -> list[Column]:
    columns = [
        Column("Fmult", "fmult"),
        Column(f"Fbar\n{prediction.fbar}", "f"),
        *catch_columns(prediction),
        Column("SSB", "ssb"),
        Column("Biomass", "tsb"),
    ]
    # Another program's file has no unfished SSB.
    if prediction.inputs:
        columns.append(Column("%SPR", "spr_percent"))
    return columns


def _rows(result: RunData[YprDescription], columns: Sequence[Column], scenarios: Sequence[str]) -> list[list[Cell]]:
    rows = [[label(scenario)] for scenario in scenarios]
    for column in columns:
        decimals = _decimals(result, column)
        values = result.figures.array(column.quantity, scenario=scenarios, name=column.fleet)
        for row, value in zip(rows, values, strict=True):
            row.append(fixed(value, decimals))
    return rows


def _decimals(result: RunData[YprDescription], column: Column) -> int:
    """A column of weights has as many as give its largest value on the grid four digits."""
    if column.quantity in _FIXED_DECIMALS:
        return _FIXED_DECIMALS[column.quantity]
    on_grid = result.figures.array(column.quantity, scenario=result.description.scenarios, name=column.fleet)
    largest = np.nanmax(on_grid, initial=0) or 1
    return min(max(3 - math.floor(math.log10(largest)), 0), 12)

"""What `ypr` shows."""

import math

import numpy as np

from icestools.commands.ypr.chart import per_recruit_chart
from icestools.report.descriptions import Description, RunData
from icestools.report.table import Cell, Statements, Table, fixed, label
from icestools.report.views import Block
from icestools.report.views.fishery import catch_columns
from icestools.report.views.history import history_blocks
from icestools.report.views.inputs import assumptions, inputs_table

_UNDEFINED = "not defined"


def _table(result: RunData[Description], key: str, caption: str, first: str, names: list[str]) -> Table:
    array = result.figures.array
    columns: list[tuple[str, str, str | None]] = [
        ("Fmult", "fmult", None),
        (f"Fbar\n{result.about['fbar']}", "f", None),
    ]
    columns += [(c.heading, c.quantity, c.fleet) for c in catch_columns(result.prediction)]
    columns += [("SSB", "ssb", None), ("Biomass", "tsb", None)]
    if "inputs" in result.about:
        columns.append(("%SPR", "spr_percent", None))
    cells = []
    for _, quantity, fleet in columns:
        largest = np.nanmax(array(quantity, scenario=result.about["scenarios"], name=fleet), initial=0)
        decimals = {"fmult": 4, "f": 4, "spr_percent": 1}.get(
            quantity, max(3 - math.floor(math.log10(largest or 1)), 0)
        )
        cells.append([fixed(value, min(decimals, 12)) for value in array(quantity, scenario=names, name=fleet)])
    rows = [[label(name), *row] for name, *row in zip(names, *cells, strict=True)]
    notes = []
    for row in rows:
        if row[2].value is None and key == "per_recruit_points":
            row[2] = Cell(_UNDEFINED)
            limit = result.about["largest_f"]
            notes = [
                ("", f"A point is {_UNDEFINED} if no Fbar up to {limit:g} meets it, as when the yield has no maximum.")
            ]
    return Table(key, caption, [first, *(heading for heading, _, _ in columns)], rows, notes)


def _tables(result: RunData[Description]) -> list[Table]:
    about = result.about
    tables = [_table(result, "per_recruit", "Yield and biomass per recruit (kg)", "Option", about["scenarios"])]
    if points := about["per_recruit_points"]:
        tables.append(
            _table(result, "per_recruit_points", "Per-recruit reference points (kg per recruit)", "Point", points)
        )
    return tables


def main(result: RunData[Description]) -> list[Table | Statements]:
    return [assumptions(result.description), *_tables(result)]


def full(result: RunData[Description]) -> list[Block]:
    inputs = [inputs_table(result.prediction, with_numbers=False)] if "inputs" in result.about else []
    return [
        assumptions(result.description),
        *reversed(_tables(result)),
        per_recruit_chart(result),
        *history_blocks(result.stock),
        *inputs,
    ]

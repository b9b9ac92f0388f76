"""The fishery's columns and curves, for the forecast and per recruit."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from icestools.core.arrays import Array
from icestools.report.chart import Line, Mark
from icestools.report.descriptions import PredictionFacts
from icestools.report.table import Cell, amount


@dataclass(frozen=True)
class Column:
    """Which figure a column holds, and how it is shown. Without a `fleet`, it is the whole fishery's."""

    heading: str
    quantity: str
    fleet: str | None = None
    show: Callable[[float], Cell] = amount


def catch_columns(prediction: PredictionFacts) -> list[Column]:
    """Each fleet's landings and any discards, and their sum."""
    columns = []
    for fleet in prediction.fleets:
        parts = ["landings", "discards"] if fleet.has_discards else ["landings"]
        if len(prediction.fleets) > 1:
            columns += [Column(f"{fleet.name}\n{part}", part, fleet=fleet.name) for part in parts]
        else:
            columns += [Column(part.capitalize(), part) for part in parts]
    if len(columns) > 1:
        columns.append(Column("Total\ncatch", "catch"))
    return columns


def f_label(prediction: PredictionFacts) -> str:
    return f"Fbar {prediction.fbar} (per year)"


def yield_lines(f: Array, landings: Array, discards: Array) -> list[Mark]:
    if not np.nansum(discards):
        return [Line(f, landings)]
    return [Line(f, landings, "Landings"), Line(f, discards, "Discards"), Line(f, landings + discards, "Total catch")]

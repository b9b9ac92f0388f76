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
    heading: str
    quantity: str
    fleet: str | None = None
    show: Callable[[float], Cell] = amount


def catch_columns(prediction: PredictionFacts) -> list[Column]:
    """Each fleet's landings and any discards, and their sum."""
    fleets, columns = prediction.fleets, []
    for fleet in fleets:
        name = fleet.name if len(fleets) > 1 else None
        for part in ("landings", "discards") if fleet.has_discards else ("landings",):
            columns.append(Column(f"{name}\n{part}" if name else part.capitalize(), part, name))
    if len(fleets) > 1 or fleets[0].has_discards:
        columns.append(Column("Total\ncatch", "catch"))
    return columns


def f_label(prediction: PredictionFacts) -> str:
    return f"Fbar {prediction.fbar} (per year)"


def yield_lines(f: Array, landings: Array, discards: Array) -> list[Mark]:
    if not np.nansum(discards):
        return [Line(f, landings)]
    return [Line(f, landings, "Landings"), Line(f, discards, "Discards"), Line(f, landings + discards, "Total catch")]

"""Whether one table or figure shows all that another does, so that a document needs only that one."""

import math
from dataclasses import fields, is_dataclass, replace

import numpy as np

from icestools.report.chart import Chart, Level, Panel
from icestools.report.table import Cell, Subheading, Table

# What runs on one stock hand to each other. Only these may differ by the rounding of a file, or by added parts.
HANDED_ON = ("standard_graphs", "summary", "stock_recruit", "inputs")
# Far less than a drawn line is wide, and more than a summary file's rounding.
FILE_ROUNDING = 1e-4


def covers(full: Table | Chart, other: Table | Chart) -> bool:
    """True if they are the same, or `full` only adds columns or reference lines to a history or to inputs."""
    if full.key != other.key:
        return False
    if full.key in HANDED_ON and isinstance(full, Table) and isinstance(other, Table):
        return _has_columns(full, other) and _sentences(other) <= _sentences(full)
    if full.key in HANDED_ON and isinstance(full, Chart) and isinstance(other, Chart):
        return (
            replace(full, panels=[]) == replace(other, panels=[])
            and len(full.panels) == len(other.panels)
            and all(map(_has_marks, full.panels, other.panels))
        )
    return _same(full, other, tolerance=0)


def _same(one: object, other: object, tolerance: float) -> bool:
    if type(one) is not type(other):
        return False
    if is_dataclass(one):
        return all(_same(getattr(one, each.name), getattr(other, each.name), tolerance) for each in fields(one))
    if isinstance(one, np.ndarray) and isinstance(other, np.ndarray):
        return one.shape == other.shape and np.allclose(one, other, rtol=tolerance, atol=0, equal_nan=True)
    if isinstance(one, list | tuple) and isinstance(other, list | tuple):
        return len(one) == len(other) and all(_same(a, b, tolerance) for a, b in zip(one, other, strict=True))
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=tolerance) or (math.isnan(one) and math.isnan(other))
    return one == other


def levels_of(panel: Panel) -> set[tuple[str, str]]:
    """Its reference lines, to three digits, as `refpts` hands its F points on."""
    return {(mark.label, f"{mark.value:.3g}") for mark in panel.marks if isinstance(mark, Level)}


def _has_marks(full: Panel, other: Panel) -> bool:
    def without_levels(panel: Panel) -> Panel:
        return replace(panel, marks=[mark for mark in panel.marks if not isinstance(mark, Level)])

    return levels_of(other) <= levels_of(full) and _same(without_levels(full), without_levels(other), FILE_ROUNDING)


def _has_columns(full: Table, other: Table) -> bool:
    columns = _columns(full)
    return full.caption == other.caption and all(
        any(_same(column, candidate, FILE_ROUNDING) for candidate in columns) for column in _columns(other)
    )


def _columns(table: Table) -> list[tuple[str, str, list[Cell | Subheading]]]:
    """Each with its group and heading. Cells are compared by their text too, so no shown digit may differ."""
    groups = [group for group, span in table.groups for _ in range(span)] or [""] * len(table.headings)
    return [
        (group, heading, [row if isinstance(row, Subheading) else row[place] for row in table.rows])
        for place, (group, heading) in enumerate(zip(groups, table.headings, strict=True))
    ]


def _sentences(table: Table) -> set[str]:
    """Those of the notes, but for the one that names the file that the table was read from."""
    sentences = {sentence.rstrip(".") for _, note in table.notes for sentence in note.split(". ")}
    return {sentence for sentence in sentences if not sentence.startswith("From ")}

"""Runs on one assessment share its standard graphs and stock summary in a report."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from icestools.report.chart import Band, Bars, Chart, Level, Line
from icestools.report.document import Part
from icestools.report.repeats import FILE_ROUNDING, covers, levels_of
from icestools.report.table import Table

_ASSESSMENTS = ("sam", "xsa", "ica", "vpa")
# How headings and axis labels begin. Not catch: SAM shows its estimate, and later runs what was reported.
_ESTIMATES = ("Recruits", "SSB", "Fbar")


def with_shared_history(parts: Sequence[Part]) -> list[Part]:
    """Each run gets the graphs and summary of its assessment, or else of the first run on that, as plain repeats."""
    groups: list[list[int]] = []
    for number in assessments_first(parts):
        group = next((group for group in groups if _follows(parts[number], parts[group[0]])), None)
        if group is None:
            groups.append([number])
        else:
            group.append(number)
    shared = list(parts)
    for group in groups:
        for number, part in zip(group, _sharing([parts[number] for number in group]), strict=True):
            shared[number] = part
    return shared


def assessments_first(parts: Sequence[Part]) -> list[int]:
    """The places of the runs, in the order in which they have a claim to what they share."""
    return sorted(range(len(parts)), key=lambda number: parts[number].command not in _ASSESSMENTS)


def _follows(part: Part, first: Part) -> bool:
    """True if `first` shows all the SSB, F and recruitment of a run that is no assessment itself."""
    estimates = _tabled if _summary(part) and _summary(first) else _drawn
    own, known = estimates(part), estimates(first)
    if part.command in _ASSESSMENTS or not own or not own.keys() <= known.keys():
        return False
    return all(math.isclose(value, known[key], rel_tol=FILE_ROUNDING) for key, value in own.items())


def _drawn(part: Part) -> dict[tuple[str, str], float]:
    """As `_tabled`, for a run that has only the graphs. A forecast's line has a label, and is left out."""
    graphs = _chart(part, "standard_graphs")
    return {
        (str(year), f"{panel.title}: {panel.y_label}"): value
        for panel in (graphs.panels if graphs else ())
        for mark in panel.marks
        if panel.y_label.startswith(_ESTIMATES) and isinstance(mark, Line | Bars) and not mark.label
        for year, value in zip(np.ravel(mark.x), np.ravel(mark.y), strict=True)
        if math.isfinite(value)
    }


def _tabled(part: Part) -> dict[tuple[str, str], float]:
    """By year and heading. A heading holds the ages of Fbar or of the recruits."""
    summary = _summary(part)
    if summary is None or "SSB" not in summary.headings:
        return {}
    return {
        (row[0].text, heading): cell.value
        for row in summary.cell_rows
        for heading, cell in zip(summary.headings, row, strict=True)
        if heading.startswith(_ESTIMATES) and cell.value is not None and math.isfinite(cell.value)
    }


def _sharing(group: Sequence[Part]) -> list[Part]:
    """The runs of one assessment, with the summary and graphs of the first."""
    summary, graphs = _summary(group[0]), _chart(group[0], "standard_graphs")
    if graphs is None:
        return list(group)
    takes_graphs = [True]
    for part in group[1:]:
        own = _chart(part, "standard_graphs")
        merged = _with_points(graphs, own) if own and not _has_only_fans(part, own) else None
        takes_graphs.append(merged is not None)
        graphs = merged or graphs
    shared = []
    for part, takes in zip(group, takes_graphs, strict=True):
        own_summary = _summary(part)
        # A summary that only adds columns is the one to show.
        if summary and own_summary and not covers(own_summary, summary):
            part = _with_block(part, summary)
        shared.append(_with_block(part, graphs) if takes else part)
    return shared


def _has_only_fans(part: Part, graphs: Chart) -> bool:
    """True if no other figure of the run shows the forecast that its standard graphs have."""
    bands = [mark for panel in graphs.panels for mark in panel.marks if isinstance(mark, Band)]
    return any(band.label.startswith("Forecast") for band in bands) and _chart(part, "forecast_fans") is None


def _with_points(graphs: Chart, other: Chart) -> Chart | None:
    """`graphs` with the reference lines of `other`; None if they disagree, or have no axis in the same unit."""
    panels = list(graphs.panels)
    places = {panel.y_label: place for place, panel in enumerate(panels)}
    for panel in filter(levels_of, other.panels):
        if panel.y_label not in places:
            return None
        place = places[panel.y_label]
        if levels_of(panel) <= levels_of(panels[place]):
            continue
        if not levels_of(panels[place]) <= levels_of(panel):
            return None
        history = [mark for mark in panels[place].marks if not isinstance(mark, Level)]
        lines = [mark for mark in panel.marks if isinstance(mark, Level)]
        panels[place] = replace(panels[place], marks=[*history, *lines])
    return replace(graphs, panels=panels)


def _summary(part: Part) -> Table | None:
    tables = [item.block for item in part.items if isinstance(item.block, Table)]
    return next((table for table in tables if table.key == "summary"), None)


def _chart(part: Part, key: str) -> Chart | None:
    charts = [item.block for item in part.items if isinstance(item.block, Chart)]
    return next((chart for chart in charts if chart.key == key), None)


def _with_block(part: Part, block: Table | Chart) -> Part:
    """With `block` in the place of its own of that key."""
    own = _summary(part) if isinstance(block, Table) else _chart(part, block.key)
    items = [replace(item, block=block) if item.block is own else item for item in part.items]
    return replace(part, items=items)

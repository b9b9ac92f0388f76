"""What `refpts` shows."""

import math

from icestools.commands.refpts.description import RefptsDescription
from icestools.commands.refpts.rows import candidate_name
from icestools.core.targets import BIOMASS_POINTS
from icestools.report.chart import Chart
from icestools.report.descriptions import RunData
from icestools.report.headlines import POINTS, Headline
from icestools.report.table import Cell, Statements, Subheading, Table, amount, label, significant
from icestools.report.views import Block
from icestools.report.views.equilibrium import StoredScan, recruitment_chart, scan_chart
from icestools.report.views.inputs import assumptions
from icestools.report.views.points import POINT_NAMES
from icestools.report.views.standard_graphs import standard_graphs

ANNEX = ("equilibrium", "older_points", "standard_graphs")

_NAMES = POINT_NAMES | {"fp05": "Fp.05"}
_FRAMEWORKS = {
    "MSY approach": ("btrigger", "fmsy", "fmsy_lower", "fmsy_upper"),
    "Precautionary approach": ("blim", "bpa", "flim", "fpa", "fp05"),
}
_REPLACEMENT_LINES = {
    "Flow": "the 10th percentile of recruits / SSB",
    "Fmed": "their median",
    "Fhigh": "their 90th percentile",
    "Gloss": "smoothed recruits / SSB at the lowest SSB (thousands a tonne)",
    "Floss": "the F of Gloss",
    "Fcrash": "the slope of the best curve at the origin",
}
_SCAN_CAPTIONS = {
    "fmsy": "The run for FMSY: advice error, no trigger",
    "fp05": "The run for Fp.05: advice error and MSY Btrigger",
    "flim": "The run for Flim: segmented regression at Blim, no advice error or trigger",
}


def main(result: RunData[RefptsDescription]) -> list[Table | Statements]:
    return [
        assumptions(result.description),
        _candidates_table(result),
        _older_points_table(result),
        _points_table(result),
        Statements(
            "Next",
            ["To use these points and their recruitment in stf, mtp or hcr, give this run's folder with --settings."],
        ),
    ]


def summary(result: RunData[RefptsDescription]) -> list[Headline]:
    listed = []
    for key in ("fmsy", "btrigger", "blim", "bpa", "fpa", "flim"):
        cell = _point_cell(key, result.figures.value(key))
        unit = " t" if key in BIOMASS_POINTS and cell.value is not None else ""
        listed.append(f"{_NAMES[key]} {cell.text}{unit}")
    return [Headline(POINTS, f"{', '.join(listed)}.")]


def full(result: RunData[RefptsDescription]) -> list[Block]:
    description = result.description
    blocks: list[Block] = [
        assumptions(description),
        _points_table(result),
        _candidates_table(result),
        recruitment_chart(description.stock, description.curves),
        *_scan_charts(result),
        _older_points_table(result),
    ]
    if description.history:
        blocks.append(standard_graphs(description.stock))
    return blocks


def _point_cell(key: str, value: float) -> Cell:
    if math.isnan(value):
        return Cell("not defined")
    return amount(value) if key in BIOMASS_POINTS else significant(value, 3)


def _points_table(result: RunData[RefptsDescription]) -> Table:
    rows: list[list[Cell] | Subheading] = []
    for framework, keys in _FRAMEWORKS.items():
        rows.append(Subheading(framework))
        for key in keys:
            value = _point_cell(key, result.figures.value(key))
            rows.append([label(_NAMES[key]), value, label(result.description.basis[key])])
    return Table(
        key="reference_points",
        caption=f"Reference points (tonnes; Fbar {result.description.fbar})",
        headings=["Point", "Value", "Technical basis"],
        rows=rows,
    )


def _candidates_table(result: RunData[RefptsDescription]) -> Table:
    rows, notes = [], []
    for stock_type, words, basis, is_chosen in result.description.candidates:
        blim = result.figures.value("blim_candidate", name=candidate_name(stock_type))
        rows.append([Cell(f"{stock_type}: {words}", mark="*" if is_chosen else ""), amount(blim), label(basis)])
        if is_chosen:
            notes.append(("*", "The type that was chosen."))
    return Table(
        key="blim_candidates",
        caption="Candidates for Blim (tonnes)",
        headings=["Stock type", "Blim", "Basis"],
        rows=rows,
        notes=notes,
    )


def _older_points_table(result: RunData[RefptsDescription]) -> Table:
    rows = []
    for name, line in _REPLACEMENT_LINES.items():
        key = name.lower()
        values = result.figures.array(key, statistic=["", "p05", "p10", "p95"])
        rows.append([label(name), *(_point_cell(key, value) for value in values), label(line)])
    return Table(
        key="older_points",
        caption="Older points, with bootstrap percentiles",
        headings=["Point", "Value", "5%", "10%", "95%", "Replacement line"],
        rows=rows,
    )


def _scan_charts(result: RunData[RefptsDescription]) -> list[Chart]:
    description = result.description
    marked = {_NAMES[key]: result.figures.value(key) for key in _SCAN_CAPTIONS}
    charts = []
    for name, caption in _SCAN_CAPTIONS.items():
        if name in description.targets:
            scan = StoredScan(
                figures=result.figures,
                stock=description.stock,
                fbar=description.fbar,
                targets=description.targets[name],
                name=name,
            )
            charts.append(scan_chart(scan, marked, caption, description.msy_yield))
    return charts

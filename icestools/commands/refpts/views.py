"""What `refpts` shows."""

import math

from icestools.commands.eqsim.views import curves_chart, recruitment_chart
from icestools.report.descriptions import Description, RunData
from icestools.report.table import Cell, Statements, Subheading, Table, amount, label, significant
from icestools.report.views import Block
from icestools.report.views.history import standard_graphs
from icestools.report.views.inputs import assumptions
from icestools.report.views.points import POINT_NAMES

_FRAMEWORKS = {
    "MSY approach": ("btrigger", "fmsy", "fmsy_lower", "fmsy_upper"),
    "Precautionary approach": ("blim", "bpa", "flim", "fpa", "fp05"),
}
_OLDER = {
    "Flow": "the 10th percentile of recruits / SSB",
    "Fmed": "their median",
    "Fhigh": "their 90th percentile",
    "Gloss": "smoothed recruits / SSB at the lowest SSB (thousands a tonne)",
    "Floss": "the F of Gloss",
    "Fcrash": "the slope of the best curve at the origin",
}
_RUNS = {
    "fmsy": "The run for FMSY: advice error, no trigger",
    "fp05": "The run for Fp.05: advice error and MSY Btrigger",
    "flim": "The run for Flim: segmented regression at Blim, no advice error or trigger",
}
_UNDEFINED = Cell("not defined")


def _points(result: RunData[Description]) -> Table:
    rows: list[list[Cell] | Subheading] = []
    for framework, keys in _FRAMEWORKS.items():
        rows.append(Subheading(framework))
        for key in keys:
            value = result.figures.value(key)
            cell = _UNDEFINED if math.isnan(value) else amount(value) if key.startswith("b") else significant(value, 3)
            rows.append([label(POINT_NAMES.get(key, "Fp.05")), cell, label(result.about["basis"][key])])
    caption = f"Reference points (tonnes; Fbar {result.about['fbar']})"
    return Table("reference_points", caption, ["Point", "Value", "Technical basis"], rows)


def _candidates(result: RunData[Description]) -> Table:
    rows = [
        [
            Cell(f"{number}: {kind}", mark="*" * chosen),
            amount(result.figures.value("blim_candidate", name=f"type {number}")),
            label(basis),
        ]
        for number, kind, basis, chosen in result.about["candidates"]
    ]
    notes = [("*", "The type that was chosen.")] * any(row[0].mark for row in rows)
    return Table("blim_candidates", "Candidates for Blim (tonnes)", ["Stock type", "Blim", "Basis"], rows, notes)


def _older(result: RunData[Description]) -> Table:
    rows = []
    for name, basis in _OLDER.items():
        values = result.figures.array(name.lower(), statistic=["", "p05", "p10", "p95"])
        rows.append([label(name), *(_UNDEFINED if math.isnan(v) else significant(v, 3) for v in values), label(basis)])
    headings = ["Point", "Value", "5%", "10%", "95%", "Replacement line"]
    return Table("older_points", "Older points, with bootstrap percentiles", headings, rows)


def main(result: RunData[Description]) -> list[Table | Statements]:
    use = Statements("Next", ["To use these points in stf, mtp or hcr, give this run's folder with --settings."])
    return [assumptions(result.description), _candidates(result), _older(result), _points(result), use]


def full(result: RunData[Description]) -> list[Block]:
    value = result.figures.value
    marked = {"FMSY": value("fmsy"), "Fp.05": value("fp05"), "Flim": value("flim")}
    targets = result.about["targets"]
    charts = [
        curves_chart(result, targets[name], name, marked, caption) for name, caption in _RUNS.items() if name in targets
    ]
    graphs = [standard_graphs(result.stock)] if "history" in result.about else []
    return [
        assumptions(result.description),
        _points(result),
        _candidates(result),
        recruitment_chart(result),
        *charts,
        _older(result),
        *graphs,
    ]

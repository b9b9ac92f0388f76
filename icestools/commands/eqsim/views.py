"""What `eqsim` shows."""

import math

from icestools.commands.eqsim.description import EqsimDescription
from icestools.commands.eqsim.rows import PEAK_STATISTICS, POINT_ROWS
from icestools.report.descriptions import RunData
from icestools.report.headlines import POINTS, Headline
from icestools.report.table import Cell, Statements, Table, amount, fixed, label
from icestools.report.views import Block
from icestools.report.views.equilibrium import StoredScan, recruitment_chart, scan_chart
from icestools.report.views.fans import percent
from icestools.report.views.inputs import assumptions
from icestools.simulation.risks import RISK_POINTS

_POINT_LABELS = {
    "fmsy_catch": "FMSY, median catch",
    "fmsy_landings": "FMSY, median landings",
    "fmsy_loess": "FMSY, smoothed median landings",
    "fmsy_mean_catch": "FMSY, mean catch",
    "fmsy_replicate_median": "FMSY, median of the simulations' own",
    "f05": "F05",
    "f10": "F10",
    "f50": "F50",
    "fcrash05": "Fcrash05",
    "fcrash50": "Fcrash50",
}
_POINT_NOTES = (
    "The range gives 95% of the highest yield. ICES advice uses the median landings.",
    "F05, F10, F50: the F at which SSB is at or below Blim in that percentage of years.",
    "Fcrash05, Fcrash50: the first F at which that percentile of the catch is under 5% of its peak; not defined if "
    "the scan ends before it.",
)
# By heading: the quantity and the statistic.
_AMOUNTS = {
    "SSB\n5%": ("ssb", "p05"),
    "SSB": ("ssb", "p50"),
    "SSB\n95%": ("ssb", "p95"),
    "Recruits": ("recruitment", "p50"),
    "Catch": ("catch", "p50"),
    "Mean\ncatch": ("catch", "mean"),
    "Landings": ("landings", "p50"),
}


def main(result: RunData[EqsimDescription]) -> list[Table | Statements]:
    return [assumptions(result.description), _scan_table(result), _points_table(result)]


def summary(result: RunData[EqsimDescription]) -> list[Headline]:
    values = {
        "FMSY (median landings)": result.figures.value("fmsy", name="landings"),
        "F05": result.figures.value("f05"),
    }
    listed = [f"{name} {value:.3f}" for name, value in values.items() if math.isfinite(value)]
    return [Headline(POINTS, f"At equilibrium: {', '.join(listed)}.")] if listed else []


def full(result: RunData[EqsimDescription]) -> list[Block]:
    description, figures = result.description, result.figures
    scan = StoredScan(figures=figures, stock=description.stock, fbar=description.fbar, targets=description.targets)
    marked = {"FMSY": figures.value("fmsy", name="landings"), "F05": figures.value("f05")}
    return [
        assumptions(description),
        _points_table(result),
        recruitment_chart(description.stock, description.curves),
        scan_chart(scan, marked, "Recruitment, SSB, landings and risk at equilibrium"),
        _scan_table(result),
    ]


def _points_table(result: RunData[EqsimDescription]) -> Table:
    rows = []
    for point, text in _POINT_LABELS.items():
        quantity, name = POINT_ROWS[point]
        if result.figures.has(quantity):
            f, lower, upper = result.figures.array(quantity, name=name, statistic=PEAK_STATISTICS)
            f_cell = Cell("not defined") if math.isnan(f) else fixed(f, 3)
            rows.append([label(text), f_cell, fixed(lower, 3), fixed(upper, 3)])
    return Table(
        key="equilibrium_points",
        caption=f"Reference points (Fbar {result.description.fbar})",
        headings=["Point", "F", "Lower", "Upper"],
        rows=rows,
        notes=[("", note) for note in _POINT_NOTES],
    )


def _scan_table(result: RunData[EqsimDescription]) -> Table:
    value = result.figures.value
    risks = [key for key in RISK_POINTS if key in result.description.stock.points]
    rows = []
    for target in result.description.targets:
        row = [fixed(target, 3), fixed(value("f", scenario=target, statistic="p50"), 3)]
        for quantity, statistic in _AMOUNTS.values():
            row.append(amount(value(quantity, scenario=target, statistic=statistic)))
        row += [percent(value("ssb", scenario=target, statistic=f"p_below_{key}")) for key in risks]
        rows.append(row)
    return Table(
        key="equilibrium",
        caption="Equilibrium by target F: medians unless marked (tonnes and thousands)",
        headings=["Target\nF", "Realised\nF", *_AMOUNTS, *(f"Below\n{key.title()} %" for key in risks)],
        rows=rows,
    )

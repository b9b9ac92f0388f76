"""What `mtp` shows."""

import numpy as np

from icestools.report.chart import Chart, Level, Line, Mark, Panel
from icestools.report.descriptions import Description, RunData
from icestools.report.table import Cell, Statements, Table, amount, fixed, label
from icestools.report.views import Block
from icestools.report.views.fans import fan_panels, percent, yearly_table
from icestools.report.views.history import ssb_levels, unit_for
from icestools.report.views.inputs import assumptions, inputs_table
from icestools.report.views.missed import missed_notes, scenario_cell

# With more scenarios than this, the terminal gets their comparison only, and a report no fans.
_FEW = 3
_MOST_FANS = 6


def _searches(result: RunData[Description]) -> list[Table]:
    rows = [
        [
            label(question),
            Cell("out of reach") if value is None else amount(value) if unit == "t" else fixed(value, 4),
            label(unit),
        ]
        for question, value, unit in result.about.get("searches", ())
    ]
    return [Table("searches", "Results of the search", ["Sought", "Value", "Unit"], rows)] if rows else []


def _comparison(result: RunData[Description]) -> list[Table]:
    about, array = result.about, result.figures.array
    names, years = about["scenarios"], about["years"]
    if len(names) < 2:
        return []
    points = [key for key in ("blim", "bpa") if key in about["points"]]
    rows = []
    for name in names:
        ssb, catch, f = (
            array(quantity, scenario=name, year=years, statistic="p50") for quantity in ("ssb", "catch", "f")
        )
        risks = [array("ssb", scenario=name, year=years, statistic=f"p_below_{key}") for key in points]
        chances = [percent(share) for risk in risks for share in (risk[-1], risk.max())]
        mean_catch = array("catch", scenario=name, year=years, statistic="mean").mean()
        rows.append(
            [
                scenario_cell(result.about["missed"], name),
                fixed(f[-1], 3),
                amount(catch[-1]),
                amount(ssb[-1]),
                amount(mean_catch),
                *chances,
            ]
        )
    headings = [
        "Scenario",
        about["f_label"],
        "Catch",
        "SSB",
        "Mean\ncatch",
        *[str(years[-1]), "Worst\nyear"] * len(points),
    ]
    groups = [
        ("", 1),
        (f"Medians in {years[-1]}", 3),
        ("All years", 1),
        *((f"P(SSB < {key.title()}), %", 2) for key in points),
    ]
    return [
        Table(
            "comparison",
            "Scenarios side by side (tonnes)",
            headings,
            rows,
            missed_notes(result.about["missed"], names),
            groups,
        )
    ]


def _comparison_chart(result: RunData[Description]) -> Chart:
    about, array = result.about, result.figures.array
    names, years = about["scenarios"], about["years"]
    names = [names[place] for place in np.unique(np.linspace(0, len(names) - 1, _MOST_FANS).round().astype(int))]
    panels = []
    for quantity, title in (("ssb", "SSB"), ("catch", "Catch")):
        medians = array(quantity, scenario=names, year=years, statistic="p50")
        divisor, unit = unit_for(medians)
        lines: list[Mark] = [Line(years, row / divisor, name) for name, row in zip(names, medians, strict=True)]
        levels = ssb_levels(result.stock, divisor) if quantity == "ssb" else []
        panels.append(Panel(f"{title}, median", "Year", f"{title} ({unit})", lines + levels))
    if "blim" in about["points"]:
        risks = 100 * array("ssb", scenario=names, year=years, statistic="p_below_blim")
        lines = [*(Line(years, row, name) for name, row in zip(names, risks, strict=True)), Level(5, "5%")]
        panels.append(Panel("Risk", "Year", "P(SSB < Blim) (%)", lines))
    return Chart("comparison", "Scenarios side by side", panels)


def main(result: RunData[Description]) -> list[Table | Statements]:
    names = result.about["scenarios"]
    yearly = [yearly_table(result.figures, result.projection, names)] if len(names) <= _FEW else []
    return [assumptions(result.description), *yearly, *_comparison(result), *_searches(result)]


def full(result: RunData[Description]) -> list[Block]:
    names = result.about["scenarios"]
    blocks: list[Block] = [assumptions(result.description), *_searches(result), *_comparison(result)]
    if len(names) > 1:
        blocks.append(_comparison_chart(result))
    for name in names if len(names) <= _MOST_FANS else ():
        caption = f"{f'Scenario {name}' if name else 'Projection'}: medians with 50% and 90% intervals"
        blocks.append(Chart("fan", caption, fan_panels(result.figures, result.projection, result.stock, name)))
    return [
        *blocks,
        yearly_table(result.figures, result.projection, names),
        *([inputs_table(result.prediction)] if "inputs" in result.about else []),
    ]

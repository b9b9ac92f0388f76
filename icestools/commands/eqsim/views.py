"""What `eqsim` shows."""

import math
from collections.abc import Sequence

from icestools.commands.sr.views import curves_panel
from icestools.report.chart import Band, Chart, Level, Line, Mark, Panel
from icestools.report.descriptions import Description, RunData
from icestools.report.table import Cell, Statements, Table, amount, fixed, label
from icestools.report.views import Block
from icestools.report.views.fans import percent
from icestools.report.views.history import ssb_levels, unit_for
from icestools.report.views.inputs import assumptions

_POINTS = (
    ("FMSY, median catch", "fmsy", "catch"),
    ("FMSY, median landings", "fmsy", "landings"),
    ("FMSY, smoothed median landings", "fmsy_loess", "landings"),
    ("FMSY, mean catch", "fmsy_mean", "catch"),
    ("FMSY, median of the simulations' own", "fmsy_replicate_median", "catch"),
    ("F05", "f05", None),
    ("F10", "f10", None),
    ("F50", "f50", None),
    ("Fcrash05", "fcrash05", None),
    ("Fcrash50", "fcrash50", None),
)


def f_cell(value: float) -> Cell:
    return Cell("not defined") if math.isnan(value) else fixed(value, 3)


def _points(result: RunData[Description]) -> Table:
    value, given = result.figures.value, set(result.figures.labels("quantity"))
    rows = [
        [
            label(text),
            f_cell(value(key, name=name)),
            *(fixed(value(key, name=name, statistic=end), 3) for end in ("lower", "upper")),
        ]
        for text, key, name in _POINTS
        if key in given
    ]
    notes = [
        ("", "The range gives 95% of the highest yield. ICES advice uses the median landings."),
        ("", "F05, F10, F50: the F at which SSB is at or below Blim in that percentage of years."),
        (
            "",
            "Fcrash05, Fcrash50: the first F at which that percentile of the catch is under 5% of its peak; not "
            "defined if the scan ends before it.",
        ),
    ]
    return Table(
        "equilibrium_points",
        f"Reference points (Fbar {result.about['fbar']})",
        ["Point", "F", "Lower", "Upper"],
        rows,
        notes,
    )


def _curves(result: RunData[Description]) -> Table:
    value = result.figures.value
    columns = [
        ("ssb", "p05"),
        ("ssb", "p50"),
        ("ssb", "p95"),
        ("recruitment", "p50"),
        ("catch", "p50"),
        ("catch", "mean"),
        ("landings", "p50"),
    ]
    risks = [key for key in ("blim", "bpa") if key in result.about["points"]]
    rows = [
        [
            fixed(f, 3),
            fixed(value("f", scenario=f, statistic="p50"), 3),
            *(amount(value(quantity, scenario=f, statistic=statistic)) for quantity, statistic in columns),
            *(percent(value("ssb", scenario=f, statistic=f"p_below_{key}")) for key in risks),
        ]
        for f in result.about["targets"]
    ]
    headings = [
        "Target\nF",
        "Realised\nF",
        "SSB\n5%",
        "SSB",
        "SSB\n95%",
        "Recruits",
        "Catch",
        "Mean\ncatch",
        "Landings",
    ]
    caption = "Equilibrium by target F: medians unless marked (tonnes and thousands)"
    return Table("equilibrium", caption, [*headings, *(f"Below\n{key.title()} %" for key in risks)], rows)


def curves_chart(
    result: RunData[Description], targets: Sequence[float], name: str | None, marked: dict[str, float], caption: str
) -> Chart:
    """Recruitment, SSB, yield and risk against F, for the scan under `name`."""
    x_label = f"Target Fbar {result.about['fbar']} (per year)"
    lines: list[Mark] = [Level(f, text, vertical=True) for text, f in marked.items() if not math.isnan(f)]
    panels = []
    for quantity, title in (("recruitment", "Recruitment"), ("ssb", "SSB"), ("landings", "Landings")):
        fan = result.figures.array(quantity, name=name, statistic=["p05", "p25", "p50", "p75", "p95"], scenario=targets)
        divisor, unit = unit_for(fan, "fish" if quantity == "recruitment" else "tonnes")
        low, lower, median, upper, high = fan / divisor
        marks: list[Mark] = [
            Band(targets, low, high, "90%"),
            Band(targets, lower, upper, "50%"),
            Line(targets, median, "Median", 0),
        ]
        marks += ssb_levels(result.stock, divisor) if quantity == "ssb" else lines
        panels.append(Panel(title, x_label, f"{title} ({unit})", marks))
    risks: list[Mark] = [
        Line(
            targets,
            100 * result.figures.array("ssb", name=name, statistic=f"p_below_{key}", scenario=targets),
            f"Below {key.title()}",
        )
        for key in ("blim", "bpa")
        if key in result.about["points"]
    ]
    if risks:
        panels.append(Panel("Risk", x_label, "Share of years (%)", [*risks, *lines, Level(5, "5%")]))
    return Chart("equilibrium", caption, panels)


def recruitment_chart(result: RunData[Description]) -> Chart:
    return Chart(
        "sr_curves", "Stock-recruit curves, with the predictive band of the parameter sets", [curves_panel(result)]
    )


def main(result: RunData[Description]) -> list[Table | Statements]:
    return [assumptions(result.description), _curves(result), _points(result)]


def full(result: RunData[Description]) -> list[Block]:
    value = result.figures.value
    marked = {"FMSY": value("fmsy", name="landings"), "F05": value("f05")}
    chart = curves_chart(
        result, result.about["targets"], None, marked, "Recruitment, SSB, landings and risk at equilibrium"
    )
    return [assumptions(result.description), _points(result), recruitment_chart(result), chart, _curves(result)]

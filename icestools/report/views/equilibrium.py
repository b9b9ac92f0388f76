"""The charts of an equilibrium simulation."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from icestools.report.chart import Band, Chart, Level, Line, Mark, Panel
from icestools.report.descriptions import StockFacts
from icestools.report.views.axes import ssb_levels, unit_for
from icestools.report.views.fans import FAN_STATISTICS, risk_limit
from icestools.report.views.stock_recruit import CurveFacts, curves_chart
from icestools.runs.figures import Figures
from icestools.simulation.risks import RISK_POINTS

_FANS = {"recruitment": "Recruitment", "ssb": "SSB"}


@dataclass(frozen=True, eq=False, kw_only=True)
class StoredScan:
    """Where a scan is among a run's figures: under `name`, with the `targets` as scenarios. `fbar` is ages as text."""

    figures: Figures
    stock: StockFacts
    fbar: str
    targets: Sequence[float]
    name: str | None = None


def scan_chart(scan: StoredScan, marked: Mapping[str, float], caption: str, yield_shown: str = "landings") -> Chart:
    """Recruitment, SSB, landings or catch, and risk against the target F, with a line at each of the `marked` Fs."""
    x_label = f"Target Fbar {scan.fbar} (per year)"
    f_lines: list[Mark] = [Level(f, text, vertical=True) for text, f in marked.items() if not math.isnan(f)]
    panels = []
    for quantity, title in (_FANS | {yield_shown: yield_shown.title()}).items():
        percentiles = scan.figures.array(quantity, name=scan.name, statistic=FAN_STATISTICS, scenario=scan.targets)
        divisor, unit = unit_for(percentiles, "fish" if quantity == "recruitment" else "tonnes")
        p05, p25, median, p75, p95 = percentiles / divisor
        marks: list[Mark] = [
            Band(x=scan.targets, low=p05, high=p95, label="90%"),
            Band(x=scan.targets, low=p25, high=p75, label="50%"),
            Line(scan.targets, median, label="Median", series=0),
        ]
        marks += ssb_levels(scan.stock, divisor) if quantity == "ssb" else f_lines
        panels.append(Panel(title=title, x_label=x_label, y_label=f"{title} ({unit})", marks=marks))

    risks = [_risk_line(scan, key) for key in RISK_POINTS if key in scan.stock.points]
    if risks:
        marks = [*risks, *f_lines, risk_limit()]
        panels.append(Panel(title="Risk", x_label=x_label, y_label="Share of years (%)", marks=marks))
    return Chart("equilibrium", caption, panels)


def _risk_line(scan: StoredScan, key: str) -> Line:
    risk = scan.figures.array("ssb", name=scan.name, statistic=f"p_below_{key}", scenario=scan.targets)
    return Line(scan.targets, 100 * risk, f"Below {key.title()}")


def recruitment_chart(stock: StockFacts, curves: CurveFacts) -> Chart:
    return curves_chart(stock, curves, "Stock-recruit curves, with the predictive band of the parameter sets")

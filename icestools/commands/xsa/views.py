"""What `xsa` shows."""

import math

import numpy as np

from icestools.commands.vpa.views import RECENT_YEARS, bubble_caption, bubbles, f_and_n, rate, year_by_age
from icestools.core.arrays import span
from icestools.report.chart import Bars, Chart, Line, Mark, Panel
from icestools.report.descriptions import Description, RunData
from icestools.report.table import Cell, Statements, Subheading, Table, amount, fixed, label, whole
from icestools.report.views import Block
from icestools.report.views.history import history_blocks, summary_table, unit_for
from icestools.report.views.inputs import assumptions

_RETRO = {"ssb": "SSB", "f": "Fbar", "recruitment": "Recruitment"}
_CATCHABILITY = {
    "log_q": "Mean\nlog q",
    "log_q_se": "S.e. of\nlog q",
    "slope": "Slope",
    "t": "t",
    "intercept": "Intercept",
    "r2": "R2",
    "regression_se": "Regression\ns.e.",
}
_SURVIVORS = {
    "internal_se": "Internal\ns.e.",
    "external_se": "External\ns.e.",
    "variance_ratio": "Variance\nratio",
    "scaled_weight": "Scaled\nweight",
    "implied_f": "Estimated\nF",
}


def _fleets(result: RunData[Description]) -> Table:
    rows = [
        [
            label(fleet["name"]),
            label(span(fleet["years"])),
            label(span(fleet["ages"])),
            *(fixed(end, 2) for end in fleet["period"]),
        ]
        for fleet in result.about["fleets"]
    ]
    years = result.about["years"][-RECENT_YEARS:]
    taper = ", ".join(f"{weight:.3f}" for weight in result.figures.array("taper", year=years))
    return Table(
        "fleets",
        "Tuning fleets",
        ["Fleet", "Years", "Ages", "Start", "End"],
        rows,
        [("", f"Time weights of {span(years)}: {taper}.")],
    )


def _catchability(result: RunData[Description]) -> Table:
    value, given = result.figures.value, result.figures.labels("quantity")
    columns = {key: heading for key, heading in _CATCHABILITY.items() if key in given}
    rows: list[list[Cell] | Subheading] = []
    for fleet in result.about["fleets"]:
        rows.append(Subheading(fleet["name"]))
        for age in fleet["ages"]:
            at = {"name": fleet["name"], "age": age}
            rows.append([label(age), whole(value("points", **at)), *(rate(value(key, **at)) for key in columns)])
    return Table("catchability", "Catchability", ["Age", "Points", *columns.values()], rows)


def _survivors(result: RunData[Description]) -> Table:
    year, value = result.about["years"][-1], result.figures.value
    rows: list[list[Cell] | Subheading] = []
    for age in result.about["ages"][:-1]:
        rows.append(Subheading(f"Age {age} in {year}, year class {year - age}"))
        for source in (*result.about["sources"], None):
            at = {"name": source, "year": year, "age": age}
            if not math.isnan(survivors := value("survivors", **at)):
                figures = (
                    amount(survivors),
                    whole(value("estimates", **at)),
                    *(rate(value(key, **at)) for key in _SURVIVORS),
                )
                rows.append([label(source or "Weighted mean"), *figures])
    caption = "Estimates of the survivors at the end of the last year (thousands)"
    return Table("survivors", caption, ["Source", "Survivors", "N", *_SURVIVORS.values()], rows)


def _rho(result: RunData[Description]) -> list[Table]:
    if not (peels := result.about["peels"]):
        return []
    row = [label("Mohn's rho"), *(rate(result.figures.value(key, statistic="mohn_rho")) for key in _RETRO)]
    return [Table("mohn_rho", f"Retrospective bias over {len(peels)} peels", ["", *_RETRO.values()], [row])]


def _residual_tables(result: RunData[Description]) -> list[Table]:
    return [
        year_by_age(
            result, "residuals", f"Log residuals of {f['name']}", f["years"], f["ages"], rate, "residual", f["name"]
        )
        for f in result.about["fleets"]
    ]


def _residual_chart(result: RunData[Description]) -> Chart:
    fleets, array = result.about["fleets"], result.figures.array
    largest = max(
        float(np.nanmax(np.abs(array("residual", name=f["name"], year=f["years"], age=f["ages"])))) for f in fleets
    )
    panels = [bubbles(result, fleet["name"], fleet["years"], fleet["ages"], fleet["name"], largest) for fleet in fleets]
    return Chart("residuals", bubble_caption("Log residuals of the tuning fleets", largest), panels)


def _weights_chart(result: RunData[Description]) -> Chart:
    about = result.about
    ages = about["ages"][:-1]
    weights = np.nan_to_num(
        result.figures.array("scaled_weight", name=about["sources"], year=about["years"][-1], age=ages)
    )
    bars = [Bars(ages, row, source) for source, row in zip(about["sources"], weights, strict=True) if row.any()]
    panel = Panel("", f"Age in {about['years'][-1]}", "Share of the weight", bars)
    return Chart("weights", "The weight of each source in the estimates of survivors", [panel])


def _retrospective_chart(result: RunData[Description]) -> Chart:
    years, panels = result.about["years"], []
    shown = years[-max(20, len(result.about["peels"]) + 5) :]
    for quantity, title in _RETRO.items():
        series = result.figures.array(quantity, scenario=[None, *result.about["peels"]], year=shown)
        divisor, unit = (
            (1.0, "per year") if quantity == "f" else unit_for(series, "tonnes" if quantity == "ssb" else "fish")
        )
        lines: list[Mark] = [Line(shown, row / divisor, "Peels", faint=True) for row in series[1:]]
        rho = result.figures.value(quantity, statistic="mohn_rho")
        panels.append(
            Panel(
                f"{title} (rho {rho:z.2f})",
                "Year",
                f"{title} ({unit})",
                [Line(shown, series[0] / divisor, "All years"), *lines],
            )
        )
    return Chart("retrospective", "Retrospective analysis", panels)


def main(result: RunData[Description]) -> list[Table | Statements]:
    diagnostics = [_fleets(result), _catchability(result), _survivors(result)]
    return [
        assumptions(result.description),
        *diagnostics,
        *f_and_n(result, recent=True),
        summary_table(result.stock),
        *_rho(result),
    ]


def full(result: RunData[Description]) -> list[Block]:
    retrospective: list[Block] = [*_rho(result), _retrospective_chart(result)] if result.about["peels"] else []
    tuning: list[Block] = [_fleets(result), _catchability(result), _residual_chart(result), *_residual_tables(result)]
    survivors: list[Block] = [_weights_chart(result), _survivors(result)]
    return [
        assumptions(result.description),
        *history_blocks(result.stock),
        *retrospective,
        *tuning,
        *survivors,
        *f_and_n(result, recent=False),
    ]

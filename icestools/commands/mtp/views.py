"""What `mtp` shows."""

from icestools.commands.mtp.description import MtpDescription
from icestools.report.chart import Chart, Line, Mark, Panel
from icestools.report.descriptions import RunData
from icestools.report.headlines import OTHER, Headline
from icestools.report.table import Cell, Statements, Table, amount, fixed, label
from icestools.report.views import Block
from icestools.report.views.axes import ssb_levels, unit_for
from icestools.report.views.fans import biomass_unit, evenly_spread, fan_panels, percent, risk_limit, yearly_table
from icestools.report.views.inputs import assumptions, inputs_table
from icestools.report.views.missed import missed_notes, scenario_cell
from icestools.simulation.risks import RISK_POINTS
from icestools.simulation.scenario_summary import summarise_scenario

ANNEX = ("yearly",)

# With more scenarios than these, the terminal gets their comparison only, and a report no fans.
_MOST_PRINTED = 3
_MOST_CHARTED = 6


def main(result: RunData[MtpDescription]) -> list[Table | Statements]:
    description = result.description
    blocks: list[Table | Statements] = [assumptions(description)]
    if len(description.scenarios) <= _MOST_PRINTED:
        blocks.append(yearly_table(result.figures, description.projection, description.scenarios))
    if len(description.scenarios) > 1:
        blocks.append(_comparison_table(result))
    if description.searches:
        blocks.append(_searches_table(description))
    return blocks


def summary(result: RunData[MtpDescription]) -> list[Headline]:
    description = result.description
    if len(description.scenarios) > _MOST_PRINTED:
        return []
    years, lines = description.projection.years, []
    year = years[-1]
    for name in description.scenarios:
        ssb = result.figures.value("ssb", scenario=name, year=year, statistic="p50")
        # The last year alone would hide a dip on the way.
        risk = result.figures.array("ssb", scenario=name, year=years, statistic="p_below_blim").max()
        text = f"Projected to {year}{f' under {name}' if name else ''}, the median SSB is {amount(ssb).text}"
        text += f" {biomass_unit(description.projection)}"
        if percent(risk).text:
            text += f". In the worst year, P(SSB < Blim) is {percent(risk).text}%"
        missed = " A target was out of reach." if name in description.projection.missed else ""
        lines.append(Headline(OTHER, f"{text}.{missed}"))
    return lines


def full(result: RunData[MtpDescription]) -> list[Block]:
    description = result.description
    blocks: list[Block] = [assumptions(description)]
    if description.searches:
        blocks.append(_searches_table(description))
    if len(description.scenarios) > 1:
        blocks += [_comparison_table(result), _comparison_chart(result)]
    if len(description.scenarios) <= _MOST_CHARTED:
        blocks += [_fan_chart(result, name) for name in description.scenarios]
    blocks.append(yearly_table(result.figures, description.projection, description.scenarios))
    if description.prediction.inputs is not None:
        blocks.append(inputs_table(description.prediction))
    return blocks


def _searches_table(description: MtpDescription) -> Table:
    rows = [[label(question), _answer_cell(value, unit), label(unit)] for question, value, unit in description.searches]
    return Table("searches", "Results of the search", headings=["Sought", "Value", "Unit"], rows=rows)


def _answer_cell(value: float | None, unit: str) -> Cell:
    if value is None:
        return Cell("out of reach")
    return amount(value) if unit == "t" else fixed(value, 4)


def _comparison_table(result: RunData[MtpDescription]) -> Table:
    names, projection = result.description.scenarios, result.description.projection
    last_year = projection.years[-1]
    points = [point for point in RISK_POINTS if point in result.description.stock.points]
    headings = ["Scenario", projection.f_label, "Catch", "SSB", "Mean\ncatch"]
    groups = [("", 1), (f"Medians in {last_year}", 3), ("All years", 1)]
    for point in points:
        headings += [str(last_year), "Worst\nyear"]
        groups.append((f"P(SSB < {point.title()}), %", 2))
    return Table(
        "comparison",
        "Scenarios side by side (tonnes)",
        headings=headings,
        rows=[_comparison_row(result, name, points) for name in names],
        notes=missed_notes(projection.missed, names),
        groups=groups,
    )


def _comparison_row(result: RunData[MtpDescription], name: str, points: list[str]) -> list[Cell]:
    figures, projection = result.figures, result.description.projection
    years = projection.years

    def last_median(quantity: str) -> float:
        return figures.value(quantity, scenario=name, year=years[-1], statistic="p50")

    summary = summarise_scenario(
        mean_catches=figures.array("catch", scenario=name, year=years, statistic="mean"),
        risks={
            point: figures.array("ssb", scenario=name, year=years, statistic=f"p_below_{point}") for point in points
        },
    )
    cells = [
        scenario_cell(projection.missed, name),
        fixed(last_median("f"), 3),
        amount(last_median("catch")),
        amount(last_median("ssb")),
        amount(summary.mean_catch),
    ]
    for point in points:
        cells += [percent(summary.last_risks[point]), percent(summary.worst_risks[point])]
    return cells


def _comparison_chart(result: RunData[MtpDescription]) -> Chart:
    figures, description = result.figures, result.description
    years = description.projection.years
    names = [description.scenarios[place] for place in evenly_spread(len(description.scenarios), _MOST_CHARTED)]
    panels = []
    for quantity, title in (("ssb", "SSB"), ("catch", "Catch")):
        medians = figures.array(quantity, scenario=names, year=years, statistic="p50")
        divisor, unit = unit_for(medians)
        marks: list[Mark] = [Line(years, row / divisor, name) for name, row in zip(names, medians, strict=True)]
        if quantity == "ssb":
            marks += ssb_levels(description.stock, divisor)
        panels.append(Panel(f"{title}, median", x_label="Year", y_label=f"{title} ({unit})", marks=marks))
    if "blim" in description.stock.points:
        risks = figures.array("ssb", scenario=names, year=years, statistic="p_below_blim")
        marks = [Line(years, 100 * row, name) for name, row in zip(names, risks, strict=True)]
        marks.append(risk_limit())
        panels.append(Panel("Risk", x_label="Year", y_label="P(SSB < Blim) (%)", marks=marks))
    return Chart("comparison", "Scenarios side by side", panels)


def _fan_chart(result: RunData[MtpDescription], name: str) -> Chart:
    description = result.description
    subject = f"Scenario {name}" if name else "Projection"
    panels = fan_panels(result.figures, description.projection, description.stock, scenario=name)
    return Chart("fan", f"{subject}: medians with 50% and 90% intervals", panels)

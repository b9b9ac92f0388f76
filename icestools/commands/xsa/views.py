"""What `xsa` shows."""

import math

import numpy as np

from icestools.commands.xsa.description import ALL_SOURCES, XsaDescription
from icestools.core.arrays import span
from icestools.report.chart import Bars, Chart, Panel
from icestools.report.descriptions import RunData
from icestools.report.headlines import Headline, assessed
from icestools.report.table import Cell, Statements, Subheading, Table, amount, fixed, label, whole
from icestools.report.views import Block
from icestools.report.views.by_age import RECENT_YEARS, f_and_n_tables, rate, residual_charts, table_by_age, year_by_age
from icestools.report.views.history import history_blocks, summary_table
from icestools.report.views.inputs import assumptions
from icestools.report.views.retrospective import retrospective_blocks, rho_tables

ANNEX = ("fleets", "catchability", "survivors", "weights")

# Headings by quantity.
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


def main(result: RunData[XsaDescription]) -> list[Table | Statements]:
    description = result.description
    return [
        assumptions(description),
        _fleets_table(result),
        _catchability_table(result),
        _survivors_table(result),
        *f_and_n_tables(result.figures, description.assessment, recent_only=True),
        summary_table(description.stock),
        *rho_tables(result.figures, description.assessment),
    ]


def summary(result: RunData[XsaDescription]) -> list[Headline]:
    return assessed(result.description.stock, result.figures)


def full(result: RunData[XsaDescription]) -> list[Block]:
    description = result.description
    return [
        assumptions(description),
        *history_blocks(description.stock),
        *retrospective_blocks(result.figures, description.assessment, description.stock.known_history()),
        _fleets_table(result),
        _catchability_table(result),
        *_residual_blocks(result),
        _weights_chart(result),
        _survivors_table(result),
        *f_and_n_tables(result.figures, description.assessment, recent_only=False),
    ]


def _fleets_table(result: RunData[XsaDescription]) -> Table:
    rows = []
    for fleet in result.description.fleets:
        start, end = fleet.period
        rows.append(
            [label(fleet.name), label(span(fleet.years)), label(span(fleet.ages)), fixed(start, 2), fixed(end, 2)]
        )
    years = result.description.assessment.years[-RECENT_YEARS:]
    taper = ", ".join(f"{weight:.3f}" for weight in result.figures.array("taper", year=years))
    return Table(
        key="fleets",
        caption="Tuning fleets",
        headings=["Fleet", "Years", "Ages", "Start", "End"],
        rows=rows,
        notes=[("", f"Time weights of {span(years)}: {taper}.")],
    )


def _catchability_table(result: RunData[XsaDescription]) -> Table:
    figures = result.figures
    columns = {quantity: heading for quantity, heading in _CATCHABILITY.items() if figures.has(quantity)}
    rows: list[list[Cell] | Subheading] = []
    for fleet in result.description.fleets:
        rows.append(Subheading(fleet.name))
        for age in fleet.ages:
            points = whole(figures.value("points", name=fleet.name, age=age))
            cells = [rate(figures.value(quantity, name=fleet.name, age=age)) for quantity in columns]
            rows.append([label(age), points, *cells])
    return Table(key="catchability", caption="Catchability", headings=["Age", "Points", *columns.values()], rows=rows)


def _survivors_table(result: RunData[XsaDescription]) -> Table:
    figures, assessment = result.figures, result.description.assessment
    year = assessment.years[-1]
    rows: list[list[Cell] | Subheading] = []
    for age in assessment.true_ages:
        rows.append(Subheading(f"Age {age} in {year}, year class {year - age}"))
        for source in (*result.description.sources, None):
            survivors = figures.value("survivors", name=source, year=year, age=age)
            if math.isnan(survivors):
                continue
            count = figures.value("estimates", name=source, year=year, age=age)
            cells = [rate(figures.value(quantity, name=source, year=year, age=age)) for quantity in _SURVIVORS]
            rows.append([label(source or ALL_SOURCES), amount(survivors), whole(count), *cells])
    return Table(
        key="survivors",
        caption="Estimates of the survivors at the end of the last year (thousands)",
        headings=["Source", "Survivors", "N", *_SURVIVORS.values()],
        rows=rows,
    )


def _residual_blocks(result: RunData[XsaDescription]) -> list[Block]:
    residuals = [
        year_by_age(result.figures, "residual", years=fleet.years, ages=fleet.ages, name=fleet.name)
        for fleet in result.description.fleets
    ]
    tables = [table_by_age(each, key="residuals", caption=f"Log residuals of {each.name}") for each in residuals]
    return [*residual_charts("Log residuals of the tuning fleets", residuals), *tables]


def _weights_chart(result: RunData[XsaDescription]) -> Chart:
    sources, assessment = result.description.sources, result.description.assessment
    year, ages = assessment.years[-1], assessment.true_ages
    weights = np.nan_to_num(result.figures.array("scaled_weight", name=sources, year=year, age=ages))
    bars = [Bars(ages, row, source) for source, row in zip(sources, weights, strict=True) if row.any()]
    panel = Panel("", f"Age in {year}", "Share of the weight", bars)
    return Chart("weights", "The weight of each source in the estimates of survivors", [panel])

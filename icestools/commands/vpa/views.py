"""What `vpa` shows."""

from icestools.commands.vpa.description import VpaDescription
from icestools.report.descriptions import RunData
from icestools.report.headlines import Headline, assessed
from icestools.report.table import Statements, Table, label
from icestools.report.views import Block
from icestools.report.views.by_age import YearByAge, f_and_n_tables, rate, residual_charts, table_by_age, year_by_age
from icestools.report.views.history import history_blocks, summary_table
from icestools.report.views.inputs import assumptions


def main(result: RunData[VpaDescription]) -> list[Table | Statements]:
    description = result.description
    blocks: list[Table | Statements] = [assumptions(description)]
    if description.separable:
        blocks += _separable_tables(result)
    blocks += f_and_n_tables(result.figures, description.assessment, recent_only=True)
    blocks.append(summary_table(description.stock))
    return blocks


def summary(result: RunData[VpaDescription]) -> list[Headline]:
    return assessed(result.description.stock, result.figures)


def full(result: RunData[VpaDescription]) -> list[Block]:
    description = result.description
    blocks: list[Block] = [
        assumptions(description),
        *history_blocks(description.stock),
        *f_and_n_tables(result.figures, description.assessment, recent_only=False),
    ]
    if description.separable:
        blocks += _separable_tables(result)
        blocks += residual_charts("Log catch-ratio residuals", [_residuals(result)])
    return blocks


def _residuals(result: RunData[VpaDescription]) -> YearByAge:
    assessment = result.description.assessment
    return year_by_age(result.figures, "residual", years=assessment.years[:-1], ages=assessment.true_ages[:-1])


def _separable_tables(result: RunData[VpaDescription]) -> list[Table]:
    ages = result.description.assessment.true_ages
    selection = [label("Selection"), *map(rate, result.figures.array("selection", age=ages))]
    caption = "Log catch-ratio residuals, by the year and age of the earlier catch"
    return [
        Table(key="selection", caption="Selection at age", headings=["Age", *map(str, ages)], rows=[selection]),
        table_by_age(_residuals(result), key="residuals", caption=caption),
    ]

"""What `ica` shows."""

from dataclasses import replace

import numpy as np

from icestools.commands.ica import tables
from icestools.commands.ica.description import CATCH, IcaDescription
from icestools.core.arrays import span
from icestools.report.chart import Band, Chart, Line, Mark, Panel
from icestools.report.descriptions import RunData
from icestools.report.headlines import Headline, assessed
from icestools.report.table import Statements, Table, label
from icestools.report.views import Block
from icestools.report.views.by_age import RECENT_YEARS, YearByAge, f_and_n_tables, rate, residual_charts, table_by_age
from icestools.report.views.history import pair_axes, stock_recruit_panel, summary_table
from icestools.report.views.inputs import assumptions
from icestools.report.views.model_fit import fit_charts, fleet_rows, marked_unless_converged
from icestools.report.views.retrospective import retrospective_blocks, rho_tables
from icestools.report.views.standard_graphs import standard_graphs

ANNEX = ("separable", "catchability")


def main(result: RunData[IcaDescription]) -> list[Table | Statements]:
    description = result.description
    return [
        assumptions(description),
        tables.fit_table(result),
        tables.separable_table(result),
        tables.index_table(result),
        *tables.curve_tables(result),
        _summary(description, last_years=RECENT_YEARS),
        *rho_tables(result.figures, description.assessment),
    ]


def summary(result: RunData[IcaDescription]) -> list[Headline]:
    # Its intervals are too narrow to be quoted without their caveat.
    return assessed(result.description.stock, result.figures, with_intervals=False)


def full(result: RunData[IcaDescription]) -> list[Block]:
    figures, description = result.figures, result.description
    blocks: list[Block] = [
        assumptions(description),
        tables.fit_table(result),
        _standard_graphs(description),
        _summary(description),
        *_stock_recruit_charts(result),
        *tables.curve_tables(result),
        *retrospective_blocks(figures, description.assessment, description.stock.known_history()),
        _separable_chart(result),
        tables.separable_table(result),
        *_catch_blocks(result),
        tables.index_table(result),
        *_index_blocks(result),
        *f_and_n_tables(figures, description.assessment, recent_only=False),
    ]
    return marked_unless_converged(blocks, figures)


def _caveat(description: IcaDescription) -> str:
    """What goes with the intervals of the yearly series, if there are any."""
    if not description.stock.known_history().intervals:
        return ""
    return f"Only the separable years, {span(description.separable_years)}, have intervals. {tables.LOWER_BOUND}"


def _summary(description: IcaDescription, last_years: int | None = None) -> Table:
    table, caveat = summary_table(description.stock, last_years), _caveat(description)
    return replace(table, notes=[*table.notes, ("", caveat)]) if caveat else table


def _standard_graphs(description: IcaDescription) -> Chart:
    chart = standard_graphs(description.stock)
    return replace(chart, caption=f"{chart.caption}. {_caveat(description)}".rstrip(". "))


def _stock_recruit_charts(result: RunData[IcaDescription]) -> list[Chart]:
    stock, curve = result.description.stock, result.description.curve
    if stock.pairs is None:
        return []
    under: list[Mark] = []
    if curve:
        axes = pair_axes(stock)
        under.append(Line(curve.ssb / axes.ssb_divisor, curve.recruits / axes.recruits_divisor, "Fitted curve", 1))
    return [Chart("stock_recruit", "Recruitment against SSB, by year class", [stock_recruit_panel(stock, "", under)])]


def _separable_chart(result: RunData[IcaDescription]) -> Chart:
    figures, description = result.figures, result.description
    years, ages = description.separable_years, description.assessment.true_ages
    statistics = (None, "low", "high")
    level, low, high = figures.array("f_level", statistic=statistics, year=years)
    by_year: list[Mark] = [Band(years, low, high), Line(years, level, series=0)]
    by_age: list[Mark] = []
    for series, pattern in enumerate(description.patterns):
        selection, *limits = figures.array("selection", statistic=statistics, name=pattern.name, age=ages)
        # The band closes on a selection that is fixed.
        low, high = (np.where(np.isnan(limit), selection, limit) for limit in limits)
        by_age += [Band(ages, low, high, series=series), Line(ages, selection, pattern.scope, series)]
    panels = [
        Panel("F at the reference age", "Year", "F (per year)", by_year),
        Panel("Selection", "Age", "Selection", by_age),
    ]
    return Chart("selection", f"The separable model, with 95% intervals. {tables.LOWER_BOUND}".rstrip("."), panels)


def _catch_blocks(result: RunData[IcaDescription]) -> list[Block]:
    years, ages = result.description.separable_years, result.description.assessment.true_ages
    observed, predicted, residuals = (
        fleet_rows(result.figures, quantity, name=CATCH, years=years, ages=ages)
        for quantity in ("observed", "predicted", "residual")
    )
    subject = "Log residuals of the separable model"
    return [
        *residual_charts(subject, [residuals], ", ln(observed / fitted catch), unweighted"),
        tables.catch_table(result, "residual", subject),
        tables.catch_table(result, "weight", "Weights of the catches in the sum of squares"),
        *fit_charts([observed], [predicted]),
    ]


def _index_blocks(result: RunData[IcaDescription]) -> list[Block]:
    observed, predicted, residuals = (
        [
            fleet_rows(
                result.figures, quantity, name=each.name, years=each.years, ages=each.ages, plus_group=each.plus_group
            )
            for each in result.description.indices
        ]
        for quantity in ("observed", "predicted", "residual")
    )
    return [
        *residual_charts("Log residuals of the indices", residuals, ", ln(observed / fitted), unweighted"),
        *fit_charts(observed, predicted),
        *map(_residual_table, residuals),
    ]


def _residual_table(residuals: YearByAge) -> Table:
    caption = f"Log residuals of {residuals.name}"
    if residuals.ages:
        plus_age = residuals.ages[-1] if residuals.plus_group else None
        return table_by_age(residuals, key="residuals", caption=caption, plus_age=plus_age)
    by_year = zip(residuals.years, residuals.values[:, 0], strict=True)
    rows = [[label(year), rate(value)] for year, value in by_year if np.isfinite(value)]
    return Table(key="residuals", caption=caption, headings=["Year", "Residual"], rows=rows)

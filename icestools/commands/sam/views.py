"""What `sam` shows."""

from dataclasses import replace

import numpy as np

from icestools.commands.sam.description import ObservedFleet, SamDescription
from icestools.commands.sam.tables import fit_table, parameter_table
from icestools.core.arrays import ratio, span
from icestools.report.chart import Chart
from icestools.report.descriptions import RunData
from icestools.report.headlines import Headline, assessed
from icestools.report.table import Statements, Table
from icestools.report.views import Block
from icestools.report.views.by_age import RECENT_YEARS, YearByAge, f_and_n_tables, residual_charts
from icestools.report.views.history import history_blocks, summary_table
from icestools.report.views.inputs import assumptions
from icestools.report.views.model_fit import (
    catch_chart,
    fit_charts,
    fleet_rows,
    marked_unless_converged,
    modelled_table_charts,
)
from icestools.report.views.retrospective import leave_out_charts, retrospective_blocks, rho_tables
from icestools.report.views.selection import selection_chart
from icestools.runs.figures import Figures

ANNEX = ("parameters", "stock_weight", "catch_weight", "maturity")

# Nothing earlier predicts the observations of the first years, so their one-step-ahead residuals say nothing.
_YEARS_WITHOUT_PREDICTION = 2


def main(result: RunData[SamDescription]) -> list[Table | Statements]:
    description = result.description
    return [
        assumptions(description),
        _with_note_on_f(summary_table(description.stock, last_years=RECENT_YEARS), result),
        fit_table(result),
        *rho_tables(result.figures, description.assessment),
    ]


def summary(result: RunData[SamDescription]) -> list[Headline]:
    return assessed(result.description.stock, result.figures, result.description.fleets[0].years[-1])


def full(result: RunData[SamDescription]) -> list[Block]:
    figures, description = result.figures, result.description
    assessment, history = description.assessment, description.stock.known_history()
    observed = [_rows_of(fleet, figures, "observed") for fleet in description.fleets]
    predicted = [_rows_of(fleet, figures, "predicted") for fleet in description.fleets]
    is_scaled = any(each.name.startswith("logScale_") for each in description.parameters)
    blocks: list[Block] = [
        assumptions(description),
        fit_table(result),
        *(
            _with_note_on_f(block, result) if isinstance(block, Table) else block
            for block in history_blocks(description.stock)
        ),
        catch_chart(figures, assessment.years, is_scaled=is_scaled),
        *fit_charts(observed, predicted),
        *_residual_charts(result, observed, predicted),
        *retrospective_blocks(figures, assessment, history),
        *leave_out_charts(figures, history, description.left_out),
        selection_chart(figures, assessment),
        *modelled_table_charts(figures, assessment),
        parameter_table(result),
        *f_and_n_tables(
            figures, assessment, recent_only=False, with_survivors=False, plus_group=description.fleets[0].plus_group
        ),
    ]
    return marked_unless_converged(blocks, figures)


def _with_note_on_f(summary: Table, result: RunData[SamDescription]) -> Table:
    """Surveys often reach a year further than the catch."""
    years = result.description.assessment.years
    without_catch = [year for year in years if year > result.description.fleets[0].years[-1]]
    if not without_catch:
        return summary
    note = f"No catch is known for {span(without_catch)}, so its Fbar mostly carries on that of the year before."
    return replace(summary, notes=[*summary.notes, ("", note)])


def _rows_of(fleet: ObservedFleet, figures: Figures, quantity: str) -> YearByAge:
    return fleet_rows(
        figures, quantity, name=fleet.name, years=fleet.years, ages=fleet.ages, plus_group=fleet.plus_group
    )


def _residual_charts(
    result: RunData[SamDescription], observed: list[YearByAge], predicted: list[YearByAge]
) -> list[Chart]:
    if not result.figures.has("residual"):
        plain = [
            replace(seen, values=np.log(ratio(seen.values, fitted.values)))
            for seen, fitted in zip(observed, predicted, strict=True)
        ]
        remark = ", ln(observed / predicted). Unlike those of --residuals, they are not standardised or independent"
        return residual_charts("Plain log residuals", plain, remark)
    first_year = result.description.assessment.years.start + _YEARS_WITHOUT_PREDICTION
    residuals = [_rows_of(fleet, result.figures, "residual") for fleet in result.description.fleets]
    for each in residuals:
        each.values[np.array(each.years) < first_year] = np.nan
    remark = f" from {first_year}, which are standard normal if the model holds"
    return residual_charts("One-step-ahead residuals", residuals, remark)

"""What `sam` shows."""

import numpy as np

from icestools.commands.sam.description import ObservedFleet, SamDescription
from icestools.commands.sam.tables import fit_table, parameter_table
from icestools.report.chart import Chart
from icestools.report.descriptions import RunData
from icestools.report.table import Statements, Table
from icestools.report.views import Block
from icestools.report.views.by_age import RECENT_YEARS, YearByAge, f_and_n_tables, residual_charts
from icestools.report.views.history import history_blocks, summary_table
from icestools.report.views.inputs import assumptions
from icestools.report.views.model_fit import catch_chart, fit_charts, modelled_table_charts
from icestools.report.views.retrospective import leave_out_charts, retrospective_blocks, rho_tables
from icestools.report.views.selection import selection_chart
from icestools.runs.figures import Figures

# Nothing earlier predicts the observations of the first years, so their one-step-ahead residuals say nothing.
_YEARS_WITHOUT_PREDICTION = 2


def main(result: RunData[SamDescription]) -> list[Table | Statements]:
    description = result.description
    return [
        assumptions(description),
        summary_table(description.stock, last_years=RECENT_YEARS),
        fit_table(result),
        *rho_tables(result.figures, description.assessment),
    ]


def full(result: RunData[SamDescription]) -> list[Block]:
    figures, description = result.figures, result.description
    assessment, history = description.assessment, description.stock.known_history()
    observed = [_rows_of(fleet, figures, "observed") for fleet in description.fleets]
    predicted = [_rows_of(fleet, figures, "predicted") for fleet in description.fleets]
    return [
        assumptions(description),
        fit_table(result),
        *history_blocks(description.stock),
        catch_chart(figures, assessment.years),
        *fit_charts(observed, predicted),
        *_residual_charts(result, observed, predicted),
        *retrospective_blocks(figures, assessment, history),
        *leave_out_charts(figures, history, description.left_out),
        selection_chart(figures, assessment),
        *modelled_table_charts(figures, assessment),
        parameter_table(result),
        *f_and_n_tables(figures, assessment, recent_only=False, with_survivors=False),
    ]


def _rows_of(fleet: ObservedFleet, figures: Figures, quantity: str) -> YearByAge:
    values = figures.array(quantity, name=fleet.name, year=fleet.years, age=fleet.ages or [None])
    return YearByAge(years=fleet.years, ages=fleet.ages or range(0), values=values, name=fleet.name)


def _residual_charts(
    result: RunData[SamDescription], observed: list[YearByAge], predicted: list[YearByAge]
) -> list[Chart]:
    if not result.figures.has("residual"):
        plain = [
            YearByAge(years=seen.years, ages=seen.ages, values=np.log(seen.values / fitted.values), name=seen.name)
            for seen, fitted in zip(observed, predicted, strict=True)
        ]
        return residual_charts(
            "Plain log residuals, ln(observed / predicted), not one step ahead: neither standardised nor independent",
            plain,
        )
    first_year = result.description.assessment.years.start + _YEARS_WITHOUT_PREDICTION
    residuals = [_rows_of(fleet, result.figures, "residual") for fleet in result.description.fleets]
    for each in residuals:
        each.values[np.array(each.years) < first_year] = np.nan
    subject = f"One-step-ahead residuals from {first_year}, which are standard normal if the model holds"
    return residual_charts(subject, residuals)

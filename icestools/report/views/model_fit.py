"""What a statistical assessment estimates, against what was observed."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from icestools.core.arrays import Array
from icestools.report.assessment_facts import AssessmentFacts
from icestools.report.chart import Band, Chart, Line, Mark, Panel, Points
from icestools.report.views import Block
from icestools.report.views.axes import unit_for
from icestools.report.views.by_age import YearByAge, in_pages
from icestools.report.views.series import BLACK
from icestools.runs.figures import Figures

_COLUMNS = 3
_PANELS_ON_PAGE = 15
# The subject and the axis label of each table that may be modelled, by quantity.
_TABLES = {
    "stock_weight": ("Stock weights", "Weight (kg)"),
    "catch_weight": ("Catch weights", "Weight (kg)"),
    "maturity": ("Maturity", "Share mature"),
}


def catch_chart(figures: Figures, years: range, *, is_scaled: bool = False) -> Chart:
    """The estimated catch in its interval, and the catch with the statistic `observed`.

    `is_scaled` says that the model estimates by how much some catches were misreported.
    """
    series = figures.array("catch", statistic=(None, "low", "high", "observed"), year=years)
    divisor, unit = unit_for(series[[0, -1]])
    estimated, low, high, observed = series / divisor
    marks: list[Mark] = [
        Points(years, observed, "Reported (numbers x weights)", BLACK, small=True),
        Line(years, estimated, "Estimated", series=0),
    ]
    if np.isfinite(high).any():
        marks.append(Band(years, low, high, "95% interval"))
    caption = "The catch, as reported and as estimated"
    if is_scaled:
        caption += ". In the scaled years the estimate is of the true catch, and is not meant to meet the reported one"
    return Chart("catch_fit", caption, [Panel("Catch", "Year", f"Catch ({unit})", marks)])


def marked_unless_converged(blocks: Sequence[Block], figures: Figures) -> list[Block]:
    """A figure is often shown without the rest of its report, so each says if the fit did not converge."""
    if figures.value("converged"):
        return list(blocks)
    return [
        replace(block, heading=f"NOT CONVERGED. {block.heading}".strip()) if isinstance(block, Chart) else block
        for block in blocks
    ]


def fleet_rows(
    figures: Figures, quantity: str, *, name: str, years: range, ages: range | None, plus_group: bool = False
) -> YearByAge:
    """A quantity of the catch, of a fleet, or of a biomass index, which has no `ages`."""
    return YearByAge(
        years=years,
        ages=ages or range(0),
        values=figures.array(quantity, name=name, year=years, age=ages or [None]),
        name="Catch" if name == "catch" else name,
        plus_group=plus_group,
    )


def fit_charts(observed: Sequence[YearByAge], predicted: Sequence[YearByAge]) -> list[Chart]:
    """A chart for each fleet with a panel for each age, and one chart for all the biomass indices."""
    charts, indices = [], []
    for seen, fitted in zip(observed, predicted, strict=True):
        if not seen.ages:
            indices.append(_log_panel(seen.name, seen.years, seen.values[:, 0], fitted.values[:, 0], "Log index"))
            continue
        columns = zip(seen.ages, seen.values.T, fitted.values.T, strict=True)
        panels = [
            _log_panel(_age_title(seen, age), seen.years, values, line, "Log numbers")
            for age, values, line in columns
            if np.isfinite(values).any()
        ]
        charts += _small_charts(seen.name, panels)
    return charts + _small_charts("Biomass indices", indices, most_columns=2)


def _age_title(fleet: YearByAge, age: int) -> str:
    return f"Age {age}+" if fleet.plus_group and age == fleet.ages[-1] else f"Age {age}"


def _log_panel(title: str, years: range, observed: Array, predicted: Array, y_label: str) -> Panel:
    marks: list[Mark] = [
        Points(years, np.log(observed), "Observed", BLACK, small=True),
        Line(years, np.log(predicted), "Predicted", series=0, thin=True),
    ]
    return Panel(title, "", y_label, marks, from_zero=False)


def _small_charts(subject: str, panels: Sequence[Panel], most_columns: int = _COLUMNS) -> list[Chart]:
    # Four panels stand better as two and two than as three and one.
    rows = math.ceil(len(panels) / most_columns)
    return [
        Chart(
            "fleet_fit",
            f"{subject}: observed and predicted, in natural logs",
            page,
            columns=math.ceil(len(panels) / rows),
            one_legend=True,
            heading=subject,
        )
        for page in in_pages(panels, _PANELS_ON_PAGE // _COLUMNS * most_columns)
    ]


def modelled_table_charts(figures: Figures, assessment: AssessmentFacts) -> list[Chart]:
    """A chart for each table of weights or maturity that the model estimates."""
    years, charts = assessment.years, []
    for quantity, (subject, y_label) in _TABLES.items():
        if not figures.has(quantity):
            continue
        modelled, observed = figures.array(quantity, statistic=(None, "observed"), age=assessment.ages, year=years)
        marks: list[Mark] = []
        for place, age in enumerate(assessment.ages):
            marks.append(Line(years, modelled[place], series=place, solid=True, thin=True))
            marks.append(Points(years, observed[place], f"Age {age}", series=place, small=True))
        caption = f"{subject} at age: the data as points, and what the model uses as lines"
        charts.append(Chart(quantity, caption, [Panel(subject, "Year", y_label, marks)]))
    return charts

"""Refits of an assessment against the whole: the retrospective with Mohn's rho, and the fits without one survey."""

from collections.abc import Mapping, Sequence

import numpy as np

from icestools.core.arrays import Array
from icestools.report.assessment_facts import AssessmentFacts
from icestools.report.chart import Chart, Line, Mark, Panel, Points
from icestools.report.descriptions import StockHistory
from icestools.report.table import Table, label
from icestools.report.views.by_age import rate
from icestools.report.views.series import BLACK, TITLES, axis_label, full_fit, series_unit, top_under_runaway
from icestools.runs.figures import Figures
from icestools.wording import plural

_FEWEST_YEARS_SHOWN = 15
_YEARS_SHOWN_OF_SHORTEST_PEEL = 5
# With more years, the lines of the last few could not be told apart in half the width.
_MOST_YEARS_IN_HALF_WIDTH = 35


def rho_tables(figures: Figures, assessment: AssessmentFacts) -> list[Table]:
    """The table of Mohn's rho; nothing without peels."""
    if not assessment.peels:
        return []
    row = [label("Mohn's rho"), *(rate(figures.value(quantity, statistic="mohn_rho")) for quantity in TITLES)]
    caption = f"Retrospective bias over {len(assessment.peels)} {plural('peel', len(assessment.peels))}"
    return [Table(key="mohn_rho", caption=caption, headings=["", *TITLES.values()], rows=[row])]


def retrospective_blocks(figures: Figures, assessment: AssessmentFacts, history: StockHistory) -> list[Table | Chart]:
    """That table and the chart of the peels; nothing without peels."""
    peels = assessment.peels
    if not peels:
        return []
    years = history.years[-max(_FEWEST_YEARS_SHOWN, len(peels) + _YEARS_SHOWN_OF_SHORTEST_PEEL) :]
    panels = []
    for quantity, title in TITLES.items():
        series = figures.array(quantity, scenario=[None, *peels], year=years)
        unit = series_unit(quantity, [series[0]])
        top = top_under_runaway([series[0]], list(series[1:]), unit.divisor)
        marks = full_fit(quantity, history, years, unit.divisor, "All years")
        marks += peel_marks(years, series[1:] / unit.divisor, peels)
        rho = figures.value(quantity, statistic="mohn_rho")
        panels.append(
            Panel(f"{title} (Mohn's rho {rho:z.2f})", "Year", axis_label(quantity, unit, history), marks, top=top)
        )
    caption = "Retrospective analysis. Each thin line is a peel, and its point marks its last year"
    return [*rho_tables(figures, assessment), Chart("retrospective", caption, panels, one_legend=True)]


def peel_marks(years: range, peels: Array, names: Sequence[str]) -> list[Mark]:
    """A thin line for each of the peels, which are by (peel, year), and a point at its end."""
    marks: list[Mark] = []
    for place, peel in enumerate(peels):
        last = np.flatnonzero(np.isfinite(peel))[-1:]
        marks.append(Line(years, peel, series=_not_black(place), solid=True, thin=True))
        marks.append(Points(np.array(years)[last], peel[last], names[place].capitalize(), _not_black(place)))
    return marks


def leave_out_charts(figures: Figures, history: StockHistory, left_out: Mapping[str, str]) -> list[Chart]:
    """`left_out` names, by scenario, the survey that a fit lacks. Nothing if there is none."""
    if not left_out:
        return []
    years, panels = history.years, []
    for quantity, title in TITLES.items():
        series = figures.array(quantity, scenario=[None, *left_out], year=years)
        unit = series_unit(quantity, [series[0]])
        top = top_under_runaway([series[0]], list(series[1:]), unit.divisor)
        marks = full_fit(quantity, history, years, unit.divisor, "All surveys")
        for place, (name, values) in enumerate(zip(left_out.values(), series[1:], strict=True)):
            marks.append(Line(years, values / unit.divisor, f"Without {name}", _not_black(place), thin=True))
        panels.append(Panel(title, "Year", axis_label(quantity, unit, history), marks, top=top))
    columns = 1 if len(years) > _MOST_YEARS_IN_HALF_WIDTH else None
    return [Chart("leave_out", "The assessment without each survey in turn", panels, columns=columns, one_legend=True)]


def _not_black(place: int) -> int:
    """The series of a refit. Black is kept for the full fit."""
    return place + place // BLACK

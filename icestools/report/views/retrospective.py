"""The retrospective of an assessment: Mohn's rho, and the peels against the whole."""

from icestools.core.arrays import Array
from icestools.report.assessment_facts import AssessmentFacts
from icestools.report.chart import Chart, Line, Mark, Panel
from icestools.report.table import Table, label
from icestools.report.views.axes import unit_for
from icestools.report.views.by_age import rate
from icestools.runs.figures import Figures

_TITLES = {"ssb": "SSB", "f": "Fbar", "recruitment": "Recruitment"}
_FEWEST_YEARS_SHOWN = 20
_YEARS_SHOWN_OF_SHORTEST_PEEL = 5


def rho_tables(figures: Figures, assessment: AssessmentFacts) -> list[Table]:
    """The table of Mohn's rho; nothing without peels."""
    if not assessment.peels:
        return []
    row = [label("Mohn's rho"), *(rate(figures.value(quantity, statistic="mohn_rho")) for quantity in _TITLES)]
    caption = f"Retrospective bias over {len(assessment.peels)} peels"
    return [Table(key="mohn_rho", caption=caption, headings=["", *_TITLES.values()], rows=[row])]


def retrospective_blocks(figures: Figures, assessment: AssessmentFacts) -> list[Table | Chart]:
    """That table and the chart of the peels; nothing without peels."""
    peels = assessment.peels
    if not peels:
        return []
    years = assessment.years[-max(_FEWEST_YEARS_SHOWN, len(peels) + _YEARS_SHOWN_OF_SHORTEST_PEEL) :]
    panels = []
    for quantity, title in _TITLES.items():
        series = figures.array(quantity, scenario=[None, *peels], year=years)
        divisor, unit = _unit(quantity, series)
        lines: list[Mark] = [Line(years, series[0] / divisor, "All years")]
        lines += [Line(years, peel / divisor, "Peels", faint=True) for peel in series[1:]]
        rho = figures.value(quantity, statistic="mohn_rho")
        panels.append(Panel(f"{title} (rho {rho:z.2f})", "Year", f"{title} ({unit})", lines))
    return [*rho_tables(figures, assessment), Chart("retrospective", "Retrospective analysis", panels)]


def _unit(quantity: str, values: Array) -> tuple[float, str]:
    if quantity == "f":
        return 1.0, "per year"
    return unit_for(values, "tonnes" if quantity == "ssb" else "fish")

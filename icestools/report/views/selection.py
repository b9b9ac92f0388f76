"""How an assessment's fishing mortality is spread over the ages, and how that has changed."""

import numpy as np

from icestools.core.arrays import known_mean, ratio, span
from icestools.report.assessment_facts import AssessmentFacts
from icestools.report.chart import Chart, Line, Mark, Panel
from icestools.runs.figures import Figures
from icestools.wording import plural

_PERIODS = 5
_Y_LABEL = "F at age / Fbar"


def selection_chart(figures: Figures, assessment: AssessmentFacts) -> Chart:
    years, ages = assessment.years, assessment.ages
    selection = ratio(figures.array("f", year=years, age=ages), figures.array("f", year=years)[:, None])

    # Ages with one F would hide each other's lines.
    alike: dict[bytes, list[int]] = {}
    for age, values in zip(ages, selection.T, strict=True):
        alike.setdefault(values.tobytes(), []).append(age)
    by_year: list[Mark] = [
        Line(years, selection[:, ages.index(same[0])], f"{plural('Age', len(same))} {span(same)}", thin=True)
        for same in alike.values()
    ]
    periods = np.array_split(np.arange(len(years)), min(_PERIODS, len(years)))
    by_age: list[Mark] = [
        Line(ages, known_mean(selection[rows]), span(years[row] for row in rows)) for rows in reversed(periods)
    ]
    panels = [Panel("Over the years", "Year", _Y_LABEL, by_year), Panel("Means of periods", "Age", _Y_LABEL, by_age)]
    return Chart("selection", "Selection: fishing mortality at age, relative to Fbar", panels, heading="Selection")

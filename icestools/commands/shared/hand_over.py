"""An `Assessment` as rows of results.csv, as the folder that the other commands take, and in a run's description."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from icestools.assessment.result import Assessment
from icestools.assessment.retrospective import QUANTITIES, Retrospective
from icestools.commands import settings_file
from icestools.commands.base import Run
from icestools.commands.shared import record
from icestools.core.arrays import span
from icestools.core.history import as_summary
from icestools.core.stock import Role
from icestools.formats.stock_writer import write_stock
from icestools.report.assessment_facts import AssessmentFacts
from icestools.runs.figures import Figures
from icestools.settings import catch_at_age as s_catches
from icestools.settings import stock as s_stock
from icestools.wording import listing

# The folder's own files take the place of those that these settings name.
_REPLACED_BY_FILES = (
    s_stock.N.name,
    s_stock.F.name,
    s_stock.STOCK_RECRUIT.name,
    *(setting.name for setting in s_stock.CHOICE),
    s_catches.TUNING.name,
)


def add_estimates(figures: Figures, assessment: Assessment) -> None:
    """Add N with the survivors, F, and the stock summary."""
    years, ages = assessment.years, assessment.ages
    figures.add("n", assessment.n, year=assessment.stock.need(Role.N).years, age=ages)
    figures.add("f", assessment.f, year=years, age=ages)
    for quantity, values in assessment.history.series.items():
        figures.add(quantity, values, year=years)


def add_intervals(figures: Figures, assessment: Assessment) -> None:
    """Add the limits of each yearly series, and the s.e. of its log; nothing without an uncertainty."""
    for quantity, interval in (assessment.uncertainty.intervals if assessment.uncertainty else {}).items():
        statistics = [interval.low, interval.high, interval.log_se]
        figures.add(quantity, statistics, statistic=("low", "high", "log_se"), year=interval.years)


def add_retrospective(figures: Figures, assessment: Assessment) -> None:
    """Add each peel as a scenario, and Mohn's rho; nothing if there is no retrospective."""
    retrospective = assessment.retrospective
    if retrospective is None:
        return
    for scenario, peel in zip(_scenarios(retrospective), retrospective.peels, strict=True):
        for quantity in QUANTITIES:
            figures.add(quantity, peel.history.series[quantity], scenario=scenario, year=peel.history.years)
    for quantity, rho in retrospective.rho.items():
        figures.add(quantity, rho, statistic="mohn_rho")


def write_folder(run: Run, assessment: Assessment, own_settings: Mapping[str, Any] | None = None) -> None:
    """Write the stock as a Lowestoft file set with its summary and uncertainty, and the settings that go with it.

    `own_settings`, by 'section.key', take the place of the run's. One that is None is left out.
    """
    summary = as_summary(assessment.history, f"{assessment.stock.title} - {run.id}")
    for name, text in write_stock(replace(assessment.stock, summary=summary), run.id, assessment.uncertainty).items():
        run.write(name, text)
    own = own_settings or {}
    carried = record.carried_settings(run, (*_REPLACED_BY_FILES, *own))
    carried |= {name: value for name, value in own.items() if value is not None}
    if not assessment.converged:
        carried[s_stock.UNCONVERGED.name] = run.id
    if assessment.at_bound:
        carried[s_stock.AT_BOUND.name] = f"{listing(assessment.at_bound)} of {run.id}"
    run.write(settings_file.FILE_NAME, settings_file.write(carried, run.id))


def assessment_facts(assessment: Assessment) -> AssessmentFacts:
    peels = None if assessment.retrospective is None else _scenarios(assessment.retrospective)
    return AssessmentFacts(years=assessment.years, ages=assessment.ages, peels=peels)


def scope(assessment: Assessment) -> str:
    """The first of a run's assumptions."""
    last_age = "the last a plus group" if assessment.plus_group else "with no plus group"
    return (
        f"Years {span(assessment.years)}; ages {span(assessment.ages)}, {last_age}; "
        f"Fbar over ages {span(assessment.history.fbar_ages or ())}."
    )


def _scenarios(retrospective: Retrospective) -> list[str]:
    return [f"peel {number}" for number in range(1, len(retrospective.peels) + 1)]

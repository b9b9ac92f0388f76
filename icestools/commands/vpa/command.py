"""`icestools vpa`."""

from icestools.assessment.catch_data import CatchData
from icestools.assessment.result import Assessment
from icestools.assessment.vpa.separable import separable_vpa
from icestools.assessment.vpa.untuned import untuned_vpa
from icestools.commands.base import Command, Run
from icestools.commands.loading.catches import load_catches
from icestools.commands.shared import facts, hand_over
from icestools.commands.vpa import assumptions, loading, views
from icestools.commands.vpa.description import VpaDescription
from icestools.commands.vpa.result import VpaResult
from icestools.commands.vpa.settings import RANGES, SEPARABLE, SETTINGS
from icestools.report.run_views import Views


def _run(run: Run) -> VpaDescription:
    data = load_catches(run, RANGES)
    if run.settings[SEPARABLE]:
        return _separable(run, data)
    return _untuned(run, data)


def _untuned(run: Run, data: CatchData) -> VpaDescription:
    options = loading.vpa_options(run.settings)
    result = untuned_vpa(data, options)
    method = "VPA" if options.exact else "Cohort analysis"
    return _finish(run, result.assessment, method=method, sentences=assumptions.untuned(result, options))


def _separable(run: Run, data: CatchData) -> VpaDescription:
    options = loading.separable_options(run.settings)
    result = separable_vpa(data, options)
    years, ages, model = data.catches.years, data.catches.true_ages, result.model
    run.figures.add("f_level", model.f_level, year=years)
    run.figures.add("selection", model.selection, age=ages)
    run.figures.add("residual", model.residuals, year=years[:-1], age=ages[:-1])
    run.figures.add("sum_of_squares", model.sum_of_squares)
    sentences = assumptions.separable(result, options)
    return _finish(run, result.assessment, method="Separable VPA", sentences=sentences, separable=True)


def _finish(
    run: Run, assessment: Assessment, *, method: str, sentences: list[str], separable: bool | None = None
) -> VpaDescription:
    hand_over.add_estimates(run.figures, assessment)
    hand_over.write_folder(run, assessment)
    return VpaDescription(
        title=f"{method}: {assessment.stock.title}",
        assumptions=[hand_over.scope(assessment), *sentences],
        stock=facts.stock_facts(run.settings, assessment.history, assessment.history.pairs()),
        assessment=hand_over.assessment_facts(assessment),
        separable=separable,
    )


COMMAND = Command(
    name="vpa",
    help="Untuned cohort analysis, exact VPA or separable VPA of catch at age. INPUT is as for xsa. The run's "
    "folder is an INPUT for stf and the other commands.",
    examples=(
        "vpa index.txt --fbar 3-6 --exact --last-f 1=0.05,2=0.2,3=0.4 --oldest-ages 3",
        "vpa index.txt --fbar 3-6 --separable --first-year 2011 --ref-age 4 --terminal-f 0.4",
    ),
    example_data="simulated_cod",
    settings=SETTINGS,
    run=_run,
    views=Views(description=VpaDescription, main=views.main, full=views.full, summary=views.summary),
    result=VpaResult,
)

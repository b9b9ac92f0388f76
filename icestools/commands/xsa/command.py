"""`icestools xsa`."""

from dataclasses import replace

from icestools.assessment.retrospective import usual_peels
from icestools.assessment.xsa import diagnostics
from icestools.assessment.xsa.analysis import xsa
from icestools.assessment.xsa.survivors import SHRINKAGE_SOURCES
from icestools.assessment.xsa.uncertainty import xsa_uncertainty
from icestools.commands.base import Command, Run
from icestools.commands.shared import facts, hand_over
from icestools.commands.xsa import rows, views
from icestools.commands.xsa.assumptions import assumptions, on_uncertainty
from icestools.commands.xsa.description import TuningFleet, XsaDescription
from icestools.commands.xsa.loading import load_data, xsa_options
from icestools.commands.xsa.result import XsaResult
from icestools.commands.xsa.settings import RETRO, SETTINGS, UNCERTAINTY
from icestools.core.intervals import with_intervals
from icestools.report.run_views import Views


def _run(run: Run) -> XsaDescription:
    data, surveys = load_data(run)
    result = xsa(data, surveys, xsa_options(run.settings, data.catches))
    assessment, residuals = result.assessment, diagnostics.residuals(result.fit)
    if run.settings[UNCERTAINTY] and assessment.converged:
        uncertainty = xsa_uncertainty(result.fit, assessment)
        assessment = replace(
            assessment, uncertainty=uncertainty, history=with_intervals(assessment.history, uncertainty)
        )

    hand_over.add_estimates(run.figures, assessment)
    hand_over.add_intervals(run.figures, assessment)
    rows.add_diagnostics(run.figures, result.fit, residuals)
    hand_over.add_retrospective(run.figures, assessment)
    hand_over.write_folder(run, assessment)
    # Only now, so that the usual number of peels goes into the log but is not handed on as a setting.
    run.settings.derive(RETRO, usual_peels(assessment.years), "the years")
    fleets = [
        TuningFleet(
            name=each.survey.name, years=each.years, ages=each.ages, period=(each.survey.start, each.survey.end)
        )
        for each in residuals
    ]
    return XsaDescription(
        title=f"XSA: {assessment.stock.title}",
        assumptions=[hand_over.scope(assessment), *assumptions(result.fit), *on_uncertainty(assessment)],
        stock=facts.stock_facts(run.settings, assessment.history, assessment.history.pairs()),
        assessment=hand_over.assessment_facts(assessment),
        fleets=fleets,
        sources=[*(fleet.name for fleet in fleets), *SHRINKAGE_SOURCES],
    )


COMMAND = Command(
    name="xsa",
    help="Extended Survivors Analysis of catch at age, tuned to surveys, with diagnostics and a retrospective. INPUT "
    "is an index file, a SAM folder, an FLR table, or an R file with an FLStock and its FLIndices. The "
    "run's folder is an INPUT for stf and the other commands.",
    examples=("xsa index.txt --fbar 3-6 --qage 6 --fse 1.5 --out assessment", "stf assessment"),
    example_data="simulated_cod",
    settings=SETTINGS,
    run=_run,
    views=Views(description=XsaDescription, main=views.main, full=views.full, summary=views.summary, annex=views.ANNEX),
    result=XsaResult,
)

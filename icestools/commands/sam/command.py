"""`icestools sam`."""

from dataclasses import replace
from functools import partial

from icestools.assessment.result import Assessment
from icestools.assessment.retrospective import require_peels
from icestools.assessment.sam.assessed import as_assessment, with_reported_catch
from icestools.assessment.sam.refits import leave_one_out, sam_retrospective
from icestools.assessment.sam.residuals import one_step_residuals
from icestools.assessment.sam.verdict import warn_of_fit
from icestools.assessment.sam.whole import WholeFit
from icestools.assessment.sam.whole_fitting import fit_whole
from icestools.commands.base import Command, Run
from icestools.commands.sam import describing, rows, views
from icestools.commands.sam import settings as s_sam
from icestools.commands.sam.assumptions import assumptions
from icestools.commands.sam.description import SamDescription
from icestools.commands.sam.loading import SamInputs, load_inputs
from icestools.commands.sam.result import SamResult
from icestools.commands.sam.sources import observed_file, with_settings_file
from icestools.commands.shared import facts, hand_over
from icestools.formats import lowestoft, sam_config
from icestools.report.run_views import Views
from icestools.settings import stock as s_stock

# For the progress bar, since the number of iterations is not known beforehand.
_ITERATIONS_TO_COME = 20
_SECONDS_A_REFIT = 0.2


def _run(run: Run) -> SamDescription:
    settings, figures = run.settings, run.figures
    inputs = load_inputs(run)
    peels, leaves_out = settings[s_sam.RETRO], settings[s_sam.LEAVE_OUT]
    require_peels(inputs.data.fleets[0].years, peels)

    fit = _fit(run, inputs)
    warn_of_fit(fit)
    retrospective, left_out = None, {}
    with run.workers.runner(needs_scipy=True) as runner:
        each = partial(runner.map, seconds=_SECONDS_A_REFIT)
        if peels:
            retrospective = sam_retrospective(fit, peels, partial(each, stage="Retrospective"))
        if leaves_out:
            left_out = leave_one_out(fit, partial(each, stage="Leave-one-out"))
    assessment = as_assessment(inputs.stock, fit, retrospective)

    hand_over.add_estimates(figures, assessment)
    hand_over.add_intervals(figures, assessment)
    hand_over.add_retrospective(figures, assessment)
    rows.add_fit(figures, fit, converged=assessment.converged)
    rows.add_leave_outs(figures, left_out)
    if settings[s_sam.RESIDUALS]:
        rows.add_by_fleet(figures, "residual", fit.data, one_step_residuals(fit.stock))
    _write_folder(run, inputs, assessment)
    return SamDescription(
        title=f"SAM: {assessment.stock.title}",
        assumptions=[hand_over.scope(assessment), *assumptions(inputs)],
        stock=facts.stock_facts(settings, assessment.history, assessment.history.pairs()),
        assessment=hand_over.assessment_facts(assessment),
        fleets=describing.observed_fleets(inputs.model, fit.data),
        parameters=describing.parameter_facts(inputs.model, fit.data, fit.parameters, fit.at_bound),
        left_out={rows.without(place): fit.data.fleets[place].name for place in left_out},
    )


def _fit(run: Run, inputs: SamInputs) -> WholeFit:
    def show(iteration: int, gradient: float) -> None:
        if run.workers.progress:
            run.workers.progress(f"Fitting, gradient {gradient:.0e}", iteration, iteration + _ITERATIONS_TO_COME)

    fit = fit_whole(inputs.data, inputs.model, progress=show)
    if run.workers.progress:
        run.workers.progress("Fitted", 1, 1)
    return fit


def _write_folder(run: Run, inputs: SamInputs, assessment: Assessment) -> None:
    """The folder is a stock for the other commands, and with its own model.cfg an input for `sam` again."""
    heading = f"{assessment.stock.title}: the SAM model of {run.id}."
    run.write(sam_config.FILE_NAME, sam_config.write_configuration(inputs.model, inputs.data, heading))
    for role, table in inputs.observed.items():
        run.write(observed_file(role), lowestoft.write_data(f"Observed {role} - {run.id}", 1, table))
    weight_files = {str(place + 1): f"weights_{place + 1}.txt" for place in inputs.weights}
    for name, table in zip(weight_files.values(), inputs.weights.values(), strict=True):
        run.write(name, lowestoft.write_data(f"{assessment.stock.title} - weights of observations", 1, table))
    own_settings = {
        s_sam.CONFIG.name: None,
        s_sam.WEIGHTS.name: weight_files or None,
        s_stock.PLUS_GROUP.name: assessment.plus_group,
    }
    hand_over.write_folder(run, replace(assessment, history=with_reported_catch(assessment)), own_settings)


COMMAND = Command(
    name="sam",
    help="The state-space assessment model SAM, with intervals and diagnostics. INPUT is a SAM folder, an index file, "
    "an FLR table, or an R file with an FLStock and its FLIndices or with a saved SAM fit. The run's folder is an "
    "INPUT for stf and the other commands, and holds the model.cfg that was used, ready to edit.",
    examples=(
        "sam --retro 3 --residuals --out assessment",
        "sam --config assessment/model.cfg --leave-out",
        "stf assessment",
    ),
    example_data="sam_roundfish",
    settings=s_sam.SETTINGS,
    run=_run,
    views=Views(description=SamDescription, main=views.main, full=views.full, summary=views.summary, annex=views.ANNEX),
    result=SamResult,
    simulates=True,
    default_input=".",
    locate=with_settings_file,
)

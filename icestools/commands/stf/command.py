"""`icestools stf`."""

from dataclasses import replace

from icestools.commands.base import Command, Run
from icestools.commands.loading.prediction import load_prediction
from icestools.commands.shared import record
from icestools.commands.stf import views
from icestools.commands.stf.describing import describe
from icestools.commands.stf.description import StfDescription
from icestools.commands.stf.files import write_files
from icestools.commands.stf.loading import forecast_options
from icestools.commands.stf.result import StfResult
from icestools.commands.stf.rows import add_rows
from icestools.commands.stf.settings import PREVIOUS, SETTINGS, SIMULATING, SSB_SD
from icestools.commands.stf.simulating import load_simulation, warn_of_unused_inputs
from icestools.forecast.short_term import forecast
from icestools.forecast.stochastic.forecast import simulate_forecast
from icestools.report.descriptions import RunData
from icestools.report.run_views import Views


def _run(run: Run) -> StfDescription:
    data = load_prediction(run.path, run.settings)
    options = forecast_options(data, run.settings)
    simulation = load_simulation(data, options.years, run.settings)
    warn_of_unused_inputs(data, run.settings)
    if "blim" in options.points and not (simulation and simulation.sampling.has_noise):
        options = replace(options, ssb_sd=run.settings.get(SSB_SD))
    if simulation:
        data = replace(data, inputs=simulation.inputs)
        result = simulate_forecast(data.inputs, simulation.draws, options)
    else:
        result = forecast(data.inputs, options)
    add_rows(run.figures, result)
    description = describe(data, options, result, run.settings, simulation)
    if folder := run.settings.get(PREVIOUS):
        # Imported here because a plain forecast should not wait for it.
        from icestools.commands.stf.previous import compare_with_previous

        previous = compare_with_previous(RunData(run.figures, description), folder, options.max_f)
        description = replace(description, previous=previous)
    write_files(run, result, description)
    record.write_inputs(run, data, left_out=[setting.name for setting in (*SIMULATING, PREVIOUS)])
    return description


COMMAND = Command(
    name="stf",
    help="Project a stock through the interim year and print the catch options of the advice year. INPUT is an R file "
    "(an FLStock or a SAM fit), a Report.sso, an index file, a run, TAF or SAM folder, an FLR table, prediction inputs "
    "or a SEN file. A SAM fit is simulated, and its tables hold medians.",
    examples=(
        "stf index.txt --fbar 2-6 --interim catch=120000",
        "stf index.txt --option fbar=0.3 --option ssb_next=150000",
        "stf index.txt --n n.dat --f f.dat --report html,docx",
    ),
    settings=SETTINGS,
    run=_run,
    views=Views(
        description=StfDescription,
        main=views.main,
        full=views.full,
        summary=views.summary,
        annex=views.ANNEX,
        body=views.BODY,
    ),
    result=StfResult,
)

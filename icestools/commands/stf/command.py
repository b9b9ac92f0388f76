"""`icestools stf`."""

from icestools.commands.base import Command, Run, Views
from icestools.commands.loading import prediction
from icestools.commands.loading.horizon import horizon
from icestools.commands.shared import record
from icestools.commands.stf import advice, outputs, scenarios, views
from icestools.commands.stf.description import StfDescription
from icestools.commands.stf.result import StfResult
from icestools.commands.stf.settings import SETTINGS
from icestools.core import limits
from icestools.forecast.short_term import forecast
from icestools.settings import forecast as s_forecast


def _run(run: Run) -> None:
    loaded = prediction.load_prediction(run.path, run.settings)
    inputs = loaded.inputs
    years, interim = horizon(loaded, run.settings)
    plan = scenarios.plan(inputs, years, interim, run.settings)
    options = plan.names
    plan, advice_rows = advice.with_advice(plan, inputs, years, run.settings)
    cells = len(plan.scenarios) * len(years) * len(inputs.ages) * len(inputs.fleets)
    limits.require_within(cells, limits.FORECAST_CELLS, "scenarios x years x ages x fleets")
    result = forecast(inputs, years, plan.scenarios, run.settings[s_forecast.MAX_F])

    record.describe(run, loaded, "Short-term forecast")
    run.about |= {
        "assumptions": record.assumptions(inputs, years) + plan.assumptions,
        "years": years,
        "scenarios": plan.names,
        "options": options,
        "grid": plan.grid,
        "status_quo": plan.status_quo,
        "missed": outputs.report_misses(inputs, result, plan.names),
    }
    outputs.add_figures(run.figures, inputs, result, plan.names, plan.status_quo)
    if advice_rows:
        advice.describe(run, inputs, result, plan, advice_rows, interim)
    outputs.write_files(run, inputs, result)
    record.write_inputs(run, loaded)


COMMAND = Command(
    name="stf",
    help="Project a stock through the interim year and print the catch options of the advice year. INPUT is an index "
    "file, a run or SAM folder, an FLR table, prediction inputs or a SEN file.",
    examples=(
        "stf index.txt --fbar 2-6 --interim catch=120000",
        "stf index.txt --option fbar=0.3 --option ssb_next=150000",
        "stf index.txt --n n.dat --f f.dat --report html,docx",
    ),
    settings=SETTINGS,
    run=_run,
    views=Views(description=StfDescription, main=views.main, full=views.full),
    result=StfResult,
)

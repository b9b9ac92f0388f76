"""`icestools rct3`."""

from icestools.assessment.rct3.analysis import rct3
from icestools.commands.base import Command, Run
from icestools.commands.rct3 import assumptions, loading, rows, views
from icestools.commands.rct3.description import Rct3Description
from icestools.commands.rct3.result import Rct3Result
from icestools.commands.rct3.settings import SETTINGS
from icestools.formats.rct3 import INPUT_FILE, PREDICTIONS_FILE, write_predictions, write_series
from icestools.report.run_views import Views
from icestools.settings import recruit_surveys as s_recruits
from icestools.settings import stock as s_stock


def _run(run: Run) -> Rct3Description:
    series, origin = loading.load_series(run.path, run.settings)
    options = loading.rct3_options(run.settings, series)
    result = rct3(series, options)
    rows.add_rows(run.figures, result)
    run.write(PREDICTIONS_FILE, write_predictions(series, result.predictions, run.settings.get(s_recruits.AGE)))
    run.write(INPUT_FILE, write_series(series))
    return Rct3Description(
        title=f"Recruitment from surveys (RCT3): {run.settings.get(s_stock.NAME) or series.title}",
        assumptions=[*origin, *assumptions.of_method(options)],
        year_classes=series.year_classes,
        predicted=list(result.predictions),
        surveys=series.names,
        log_indices=result.log_indices.T,
        log_plus_one=options.log_plus_one,
    )


COMMAND = Command(
    name="rct3",
    help="Predict recruitment from survey indices by calibration regression. INPUT is an RCT3 file, a CSV of "
    "year_class, vpa and indices, or a stock with N and tuning data (an R file, an index or a run folder). "
    "A forecast takes the predictions with --rct3 FOLDER.",
    examples=(
        "xsa --out assessment",
        "rct3 assessment --survey-ages 1-2 --leave-out 3 --shrink --out recruits",
        "example recruit_surveys",
        "rct3 recruit_surveys/input.txt",
    ),
    example_data="simulated_cod",
    settings=SETTINGS,
    run=_run,
    views=Views(
        description=Rct3Description, main=views.main, full=views.full, summary=views.summary, annex=views.ANNEX
    ),
    result=Rct3Result,
)

"""`icestools prepare`."""

import numpy as np

from icestools.commands.base import Command, Run, Views
from icestools.commands.loading import prediction
from icestools.commands.loading.horizon import horizon
from icestools.commands.prepare import views
from icestools.commands.prepare.description import PrepareDescription
from icestools.commands.prepare.result import PrepareResult
from icestools.commands.prepare.settings import SETTINGS
from icestools.commands.shared import record
from icestools.formats import prediction_csv


def _run(run: Run) -> None:
    loaded = prediction.load_prediction(run.path, run.settings)
    inputs = loaded.inputs
    years, _ = horizon(loaded, run.settings)
    record.describe(run, loaded, "Prediction inputs")
    record.write_inputs(run, loaded)
    run.about["assumptions"] = record.assumptions(inputs, years)
    for column, table in prediction_csv.inputs_columns(inputs).items():
        run.figures.add(column, table, year=range(years.start, years.start + len(table)), age=inputs.ages)
    recruits = [inputs.recruits.get(year, inputs.mean_recruits) for year in years]
    run.figures.add("recruitment", np.array(recruits, dtype=float), year=years)


COMMAND = Command(
    name="prepare",
    help="Average the history of a stock into prediction inputs: inputs.csv, which a spreadsheet can edit, with its "
    "icestools.toml. A forecast on them equals one on INPUT.",
    examples=("prepare index.txt --selection-years 5 --rescale-f --out inputs", "stf inputs"),
    settings=SETTINGS,
    run=_run,
    views=Views(description=PrepareDescription, main=views.main, full=views.full),
    result=PrepareResult,
)

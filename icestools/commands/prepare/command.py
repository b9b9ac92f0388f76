"""`icestools prepare`."""

import numpy as np

from icestools.commands.base import Command, Run
from icestools.commands.loading.horizon import horizon
from icestools.commands.loading.prediction import load_prediction, warn_of_unused_blocks
from icestools.commands.prepare import views
from icestools.commands.prepare.description import PrepareDescription
from icestools.commands.prepare.result import PrepareResult
from icestools.commands.prepare.settings import SETTINGS
from icestools.commands.shared import facts, record
from icestools.formats import prediction_csv
from icestools.report.run_views import Views


def _run(run: Run) -> PrepareDescription:
    data = load_prediction(run.path, run.settings)
    inputs = data.inputs
    years = horizon(data, run.settings).years
    warn_of_unused_blocks(data, run.settings)
    for column, table in prediction_csv.inputs_columns(inputs).items():
        run.figures.add(column, table, year=inputs.tabulated_years, age=inputs.ages)
    recruits = np.array([inputs.known_recruitment(year) for year in years], dtype=float)
    run.figures.add("recruitment", recruits, year=years)
    record.write_inputs(run, data)
    return PrepareDescription(
        title=f"Prediction inputs: {inputs.title}",
        assumptions=record.assumptions(inputs, years),
        prediction=facts.prediction_facts(inputs),
        stock=facts.stock_facts(run.settings, data.history, data.pairs),
    )


COMMAND = Command(
    name="prepare",
    help="Average the history of a stock into prediction inputs: inputs.csv, which a spreadsheet can edit, with its "
    "icestools.toml. A forecast on them equals one on INPUT, which is anything that stf takes.",
    examples=("prepare index.txt --selection-years 5 --rescale-f --out inputs", "stf inputs"),
    settings=SETTINGS,
    run=_run,
    views=Views(description=PrepareDescription, main=views.main, full=views.full),
    result=PrepareResult,
)

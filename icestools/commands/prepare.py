"""`icestools prepare`."""

import numpy as np

from icestools.commands.base import Command, Run
from icestools.commands.loading import prediction, record
from icestools.commands.loading.horizon import horizon
from icestools.formats import prediction_csv
from icestools.settings import inputs as s_inputs
from icestools.settings import stf as s_stf
from icestools.settings import stock as s_stock


def work(run: Run) -> None:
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
    "prepare",
    "Average the history of a stock into prediction inputs: inputs.csv, which a spreadsheet can edit, with its "
    "icestools.toml. A forecast on them equals one on INPUT.",
    ("prepare index.txt --selection-years 5 --rescale-f --out inputs", "stf inputs"),
    (*s_inputs.FOR_PREDICTION, *s_stock.POINTS, s_stock.POINTS_NOTE, s_stf.YEARS, s_stf.INTERIM),
    work,
)

"""What `check` shows of prediction inputs, and the warnings that a forecast on them would give."""

import numpy as np

from icestools.commands.check.inspection import Inspection, warn_of
from icestools.core.aligned import Aligned
from icestools.core.arrays import Array, span
from icestools.core.catches import ALL_FLEETS
from icestools.errors import InputError, warn
from icestools.forecast import yearly_inputs
from icestools.forecast.zero_weights import zero_weights, zero_weights_of
from icestools.formats import prediction_csv
from icestools.formats.aberdeen import SenFile
from icestools.formats.stock_files import StockFiles
from icestools.formats.text.file import TextFile


def inspect_table(inspection: Inspection, file: TextFile) -> None:
    """inputs.csv, or the input table of MFDP or MFYPR."""
    table, name = prediction_csv.read_inputs(file), file.path.name
    _, maturity, _, _, stock_weight = table.biology
    years = range(table.first_year, table.first_year + len(maturity)) if table.first_year else None

    def add_column(owner: str, column: str, values: Array) -> None:
        inspection.figures.add(column, values if years else values[0], name=owner, year=years, age=table.ages)

    understood = f"prediction inputs; fleets: {', '.join(fleet.name for fleet in table.fleets)}"
    if table.fbar_ages:
        understood += f"; Fbar {span(table.fbar_ages)}"
    inspection.add_line(name, understood, years=years or (), ages=table.ages)
    inspection.add_values(name, "n", table.numbers, age=table.ages)
    if table.recruits:
        inspection.add_values(name, "recruitment", np.array(list(table.recruits.values())), year=table.recruits)
    for column, values in zip(prediction_csv.BIOLOGY, table.biology, strict=True):
        add_column(name, column, values)
    for fleet in table.fleets:
        fishery = (fleet.landings_selection, fleet.discards_selection, fleet.landings_weight, fleet.discards_weight)
        owner = name if fleet.name == ALL_FLEETS else f"{name}:{fleet.name}"
        for column, values in zip(prediction_csv.FISHERY, fishery, strict=True):
            add_column(owner, column, values)
    _warn_of_no_recruits(name, table.numbers, table.ages)
    warn_of(
        zero_weights(
            name,
            first_year=table.first_year or 0,
            ages=table.ages,
            maturity=maturity,
            stock_weight=stock_weight,
            fleets=table.fleets,
        )
    )


def check_sen(sen: SenFile, name: str) -> None:
    # The yearly multipliers, and all that the file does not say, have no bearing on the weights.
    tables = yearly_inputs.SenTables(
        source=name, first_year=sen.first_year, ages=sen.ages, by_age=sen.by_age, by_year={"R": {}, "HF": {}, "K": {}}
    )
    inputs = yearly_inputs.from_sen_tables(tables, title=name, plus_group=True, fbar_ages=sen.ages, pf=0, pm=0)
    _warn_of_no_recruits(name, inputs.numbers, inputs.ages)
    warn_of(zero_weights_of(inputs, name))


def _warn_of_no_recruits(name: str, numbers: Array, ages: range) -> None:
    if numbers[0] == 0:
        warn(f"{name}: N is 0 at age {ages.start}. A forecast takes that as missing.")


def check_future_data(found: StockFiles) -> None:
    """Nothing is checked of a history. What a forecast would refuse is a warning, so the files are still listed."""
    if not found.future:
        return
    try:
        aligned = Aligned.to_assessment(found.stock, plus_group=True)
        inputs = yearly_inputs.from_future(aligned, aligned.ages, found.future_fleets)
    except InputError as error:
        warn(str(error).replace("\n", " "))
    else:
        warn_of(zero_weights_of(inputs, found.stock.source))

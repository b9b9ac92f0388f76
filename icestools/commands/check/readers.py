"""How `check` reads each kind of file."""

from collections import Counter
from collections.abc import Callable
from pathlib import Path

import numpy as np

from icestools.assessment.checks.adding_up import parts_add_up
from icestools.assessment.checks.strays import stray_indices
from icestools.assessment.checks.units import summary_scales
from icestools.assessment.checks.values import implausible_maturity, implausible_values
from icestools.assessment.rct3.checks import stray_values
from icestools.commands import settings_file
from icestools.commands.check import prediction_inputs
from icestools.commands.check.inspection import FLEET_WEIGHTS, Inspection, warn_of
from icestools.commands.check.r_files import inspect_r_file
from icestools.commands.check.series_tables import inspect_series_table
from icestools.commands.ica.settings import SSB_INDICES
from icestools.core.arrays import span
from icestools.errors import InputError
from icestools.formats import (
    aberdeen,
    lowestoft,
    mfdp,
    prediction_csv,
    r_tables,
    rct3,
    roles,
    sr_sets,
    ss3,
    ssb_indices,
    standard_results,
    stock_files,
    stored_run,
    tuning,
    uncertainty_json,
    wide_table,
)
from icestools.formats.kinds import Kind, is_from_r, kind_of
from icestools.formats.text.file import TextFile
from icestools.runs import files, log

# A SEN file may state any number of years, and they are only listed here.
_MOST_YEARS_LISTED = 200


def inspect(inspection: Inspection, path: Path) -> None:
    """Read the file or SAM folder at a located path, and add what it holds."""
    if files.current().is_folder(path):
        inspection.add_stock(stock_files.from_folder(path))
        return
    if ss3.is_report(path):
        inspection.add_stock(ss3.read_report(path))
        return
    if is_from_r(path):
        inspect_r_file(inspection, path)
        return
    if path.suffix.lower() == ".toml":
        inspection.add_line(path.name, f"settings: {', '.join(settings_file.from_file(path)) or 'none'}")
        return
    file = TextFile.read(path)
    kind = Kind.SSB_INDICES if _is_named_as_ssb_indices(inspection, path) else kind_of(file)
    if inspect_series_table(inspection, file, kind):
        return
    # An FLR table without slots holds one quantity, and is no stock.
    single_quantity = r_tables.read_long(file).get(None) if kind is Kind.LONG else None
    if single_quantity:
        inspection.add_table(single_quantity, Kind.LONG)
        return
    stock = stock_files.read_stock(path)
    if stock:
        inspection.add_stock(stock)
        prediction_inputs.check_future_data(stock)
    else:
        _READERS[kind](inspection, file)


def _is_named_as_ssb_indices(inspection: Inspection, path: Path) -> bool:
    """As a CSV they have no mark of their own, so only the settings can tell."""
    entry, disk = inspection.settings.entries.get(SSB_INDICES.name), files.current()
    return entry is not None and disk.full_name(Path(entry.value)) == disk.full_name(path)


def _data(inspection: Inspection, file: TextFile) -> None:
    data = lowestoft.read_data(file)
    role = roles.role_of_single(data.type_number, data.table)
    inspection.add_table(data.table, f"{role or 'data'} (type {data.type_number}), {lowestoft.LAYOUTS[data.layout]}")
    if role:
        warn_of(implausible_values(role, data.table))


def _fleet(inspection: Inspection, file: TextFile) -> None:
    fleet = lowestoft.read_fleet(file)
    inspection.add_fleet(fleet)
    parts = [part for part in (fleet.landings, fleet.discards) if part]
    if parts and fleet.type_number != FLEET_WEIGHTS:
        warn_of(parts_add_up(fleet.total, parts, f"The landings and discards of {fleet.name}"))


def _tuning(inspection: Inspection, file: TextFile) -> None:
    for survey in tuning.read_tuning(file):
        inspection.add_survey(survey)


def _control(inspection: Inspection, file: TextFile) -> None:
    inspection.add_control(mfdp.read_control(file))


def _uncertainty(inspection: Inspection, file: TextFile) -> None:
    estimates = uncertainty_json.read_uncertainty(file.path)[0].estimates
    inspection.add_line(file.path.name, Kind.UNCERTAINTY, years=estimates.years, ages=estimates.ages)


def _summary(inspection: Inspection, file: TextFile) -> None:
    summary = aberdeen.read_summary(file)
    inspection.add_summary(summary)
    warn_of(summary_scales(summary))


def _sen(inspection: Inspection, file: TextFile) -> None:
    sen, name = aberdeen.read_sen(file), file.path.name
    understood = f"SEN file: {', '.join(sen.by_age)}; Fbar {span(sen.fbar_ages or ()) or 'not stated'}"
    years = range(sen.first_year, sen.first_year + min(sen.years, _MOST_YEARS_LISTED))
    inspection.add_line(name, understood, years=years, ages=sen.ages)
    for label, values in sen.by_age.items():
        inspection.add_values(name, label, values, age=sen.ages)
    for label, by_year in sen.by_year.items():
        inspection.add_values(name, label, np.array(list(by_year.values())), year=by_year)
    warn_of(implausible_maturity(name, sen.by_age["MT"]))
    prediction_inputs.check_sen(sen, name)


def _pairs(inspection: Inspection, file: TextFile) -> None:
    pairs = prediction_csv.read_pairs(file)
    inspection.add_line(pairs.source, Kind.PAIRS, years=pairs.years)
    inspection.add_values(pairs.source, "ssb", pairs.ssb, year=pairs.years)
    inspection.add_values(pairs.source, "recruitment", pairs.recruits, year=pairs.years)


def _sr_sets(inspection: Inspection, file: TextFile) -> None:
    sets, name = sr_sets.read_sets(file), file.path.name
    models = ", ".join(f"{count} {model}" for model, count in Counter(sets.names).items())
    inspection.add_line(name, f"{Kind.SR_SETS}: {models}")
    for quantity, values in (("a", sets.a), ("b", sets.b), ("c", sets.c), ("cv", sets.cv)):
        inspection.add_tally(name, quantity, values)


def _standard_results(inspection: Inspection, file: TextFile) -> None:
    results, name = standard_results.read_standard(file), file.path.name
    if isinstance(results, standard_results.ForecastFile):
        kind, blocks, years = "forecast", results.blocks[0], results.years
    else:
        kind, blocks, years = "per-recruit", results.blocks, None
    scenarios = range(1, results.ssb.shape[-1] + 1)
    understood = f"{kind} results: {len(scenarios)} scenarios; fleets: {', '.join(block.name for block in blocks)}"
    inspection.add_line(name, understood, years=years or ())
    inspection.figures.add("ssb", results.ssb, name=name, year=years, scenario=scenarios)


def _wide(inspection: Inspection, file: TextFile) -> None:
    inspection.add_table(wide_table.read_wide(file), Kind.WIDE)


def _other_table(inspection: Inspection, file: TextFile) -> None:
    raise file.filled[0].error(
        f"a header for {wide_table.LAYOUT}, or that of prediction inputs, stock-recruit pairs or another known table",
        "Correct the header; docs/formats/file-formats.md lists the columns of each kind.",
    )


def _agepro(inspection: Inspection, file: TextFile) -> None:
    # This reader and the next two are loaded only when needed, since each brings a whole model with it.
    from icestools.compat.agepro.reader import read_case

    case, name = read_case(file), file.path.name
    general, models = case.general, ", ".join(map(str, case.recruits.numbers))
    sizes = f"fleets: {general.fleets}; recruitment models: {models}; realisations: {case.count}"
    inspection.add_line(name, f"AGEPRO input; {sizes}", years=general.years, ages=general.ages)
    for fleet, values in zip(case.population.fleets, case.harvest.values.T, strict=True):
        inspection.add_values(f"{name}:{fleet}", "harvest", values, year=general.years)


def _prost(inspection: Inspection, file: TextFile) -> None:
    from icestools.compat.prost.deck import read_deck

    deck, name = read_deck(file), file.path.name
    control = deck.control
    understood = f"Prost deck {control.name}; rule: {deck.management.kind}"
    inspection.add_line(name, understood, years=control.years, ages=control.ages)
    for table, values in deck.expected.items():
        inspection.add_values(f"{name}:{table}", "value", values, year=deck.data_years[: len(values)], age=control.ages)


def _multispecies(inspection: Inspection, file: TextFile) -> None:
    from icestools.commands.check.decks import inspect_deck

    inspect_deck(inspection, file.path)


def _gadget_parameters(inspection: Inspection, file: TextFile) -> None:
    from icestools.commands.check.decks import inspect_parameters

    inspect_parameters(inspection, file.path)


def _rct3(inspection: Inspection, file: TextFile) -> None:
    series, name = rct3.read_series(file), file.path.name
    inspection.add_line(name, f"RCT3 input; surveys: {', '.join(series.names)}", years=series.year_classes)
    inspection.add_values(name, "vpa", series.vpa, year=series.year_classes)
    for survey, values in zip(series.names, series.indices.T, strict=True):
        inspection.add_values(f"{name}:{survey}", "index", values, year=series.year_classes)
    warn_of(stray_values(series))


def _rct3_predictions(inspection: Inspection, file: TextFile) -> None:
    inspection.add_line(file.path.name, Kind.RCT3_PREDICTIONS, years=rct3.read_predictions(file).predicted)


def _ssb_indices(inspection: Inspection, file: TextFile) -> None:
    for index in ssb_indices.read_ssb_indices(file):
        inspection.add_table(index.catch, f"SSB index {index.name}")
        warn_of(stray_indices(index))


def _results(inspection: Inspection, file: TextFile) -> None:
    run_id, _ = stored_run.read_figures(file)
    inspection.add_line(file.path.name, f"results of {run_id}")


def _log(inspection: Inspection, file: TextFile) -> None:
    inspection.add_line(file.path.name, f"log of {log.parse(file.text, file.path).run_id}")


def _unknown(inspection: Inspection, file: TextFile) -> None:
    try:
        _data(inspection, file)
    except InputError as error:
        raise InputError(f"{file.path} is of no known kind. Read as a Lowestoft data file:\n{error}") from None


# Every kind that is not a stock.
_READERS: dict[Kind, Callable[[Inspection, TextFile], None]] = {
    Kind.DATA: _data,
    Kind.FLEET: _fleet,
    Kind.TUNING: _tuning,
    Kind.CONTROL: _control,
    Kind.UNCERTAINTY: _uncertainty,
    Kind.SUMMARY: _summary,
    # The reader refuses this layout, and says what it expected.
    Kind.OTHER_SUMMARY: _summary,
    Kind.SEN: _sen,
    Kind.STANDARD_RESULTS: _standard_results,
    Kind.INPUTS: prediction_inputs.inspect_table,
    Kind.PAIRS: _pairs,
    Kind.SR_SETS: _sr_sets,
    Kind.WIDE: _wide,
    Kind.AGEPRO: _agepro,
    Kind.PROST: _prost,
    Kind.BORMICON: _multispecies,
    Kind.GADGET: _multispecies,
    Kind.GADGET_PARAMETERS: _gadget_parameters,
    Kind.RCT3: _rct3,
    Kind.RCT3_PREDICTIONS: _rct3_predictions,
    Kind.SSB_INDICES: _ssb_indices,
    Kind.RESULTS: _results,
    Kind.LOG: _log,
    Kind.OTHER_TABLE: _other_table,
    Kind.UNKNOWN: _unknown,
}

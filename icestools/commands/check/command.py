"""`icestools check`."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from icestools.assessment import checks
from icestools.commands import settings_file
from icestools.commands.base import Command, Run, Views
from icestools.commands.check import views
from icestools.commands.check.description import CheckDescription
from icestools.commands.check.inspection import Inspection, warn_of
from icestools.commands.check.result import CheckResult
from icestools.commands.check.settings import SETTINGS
from icestools.core.arrays import span
from icestools.core.catches import ALL_FLEETS
from icestools.errors import InputError, warn
from icestools.formats import (
    aberdeen,
    lowestoft,
    mfdp,
    prediction_csv,
    r_tables,
    rct3,
    roles,
    sr_sets,
    standard_results,
    stock_files,
    stored_run,
    tuning,
)
from icestools.formats.kinds import Kind, kind_of
from icestools.formats.text.file import TextFile
from icestools.runs import files, log


def _data(seen: Inspection, file: TextFile) -> None:
    data = lowestoft.read_data(file)
    role = roles.role_of_single(data.type_number, data.table)
    seen.table(data.table, f"{role or 'data'} (type {data.type_number}), {lowestoft.LAYOUTS[data.layout]}")
    warn_of(checks.implausible_values(role, data.table) if role else ())


def _fleet(seen: Inspection, file: TextFile) -> None:
    fleet = lowestoft.read_fleet(file)
    seen.fleet(fleet)
    if fleet.type_number != 3 and (parts := [part for part in (fleet.landings, fleet.discards) if part]):
        warn_of(checks.parts_add_up(fleet.total, parts, f"The landings and discards of {fleet.name}"))


def _tuning(seen: Inspection, file: TextFile) -> None:
    for survey in tuning.read_tuning(file):
        seen.survey(survey)


def _summary(seen: Inspection, file: TextFile) -> None:
    summary = aberdeen.read_summary(file)
    seen.summary(summary)
    warn_of(checks.summary_scales(summary))


def _sen(seen: Inspection, file: TextFile) -> None:
    sen, name = aberdeen.read_sen(file), file.path.name
    understood = f"SEN file: {', '.join(sen.by_age)}; Fbar {span(sen.fbar_ages or ()) or 'not stated'}"
    seen.note(name, understood, range(sen.first_year, sen.first_year + min(sen.years, 200)), sen.ages)
    for label, values in sen.by_age.items():
        seen.series(name, label, values, age=sen.ages)
    for label, by_year in sen.by_year.items():
        seen.series(name, label, np.array(list(by_year.values())), year=by_year)
    if (sen.by_age["MT"] > 1).any():
        warn(f"{name}: maturity must lie within 0-1, but reaches {sen.by_age['MT'].max():g}.")


def _inputs(seen: Inspection, file: TextFile) -> None:
    table, name = prediction_csv.read_inputs(file), file.path.name
    years = range(table.first_year, table.first_year + len(table.biology[0])) if table.first_year else None
    seen.note(name, f"prediction inputs; fleets: {', '.join(f.name for f in table.fleets)}", years or (), table.ages)
    seen.series(name, "n", table.numbers, age=table.ages)
    for column, values in zip(prediction_csv.BIOLOGY, table.biology, strict=True):
        seen.run.figures.add(column, values if years else values[0], name=name, year=years, age=table.ages)
    for fleet in table.fleets:
        columns = (fleet.landings_selection, fleet.discards_selection, fleet.landings_weight, fleet.discards_weight)
        label = name if fleet.name == ALL_FLEETS else f"{name}:{fleet.name}"
        for column, values in zip(prediction_csv.FISHERY, columns, strict=True):
            seen.run.figures.add(column, values if years else values[0], name=label, year=years, age=table.ages)


def _pairs(seen: Inspection, file: TextFile) -> None:
    pairs = prediction_csv.read_pairs(file)
    seen.note(pairs.source, Kind.PAIRS, pairs.years)
    seen.series(pairs.source, "ssb", pairs.ssb, year=pairs.years)
    seen.series(pairs.source, "recruitment", pairs.recruits, year=pairs.years)


def _sr_sets(seen: Inspection, file: TextFile) -> None:
    sets, name = sr_sets.read_sets(file), file.path.name
    seen.note(name, f"{Kind.SR_SETS}: {', '.join(f'{sets.names.count(m)} {m}' for m in dict.fromkeys(sets.names))}")
    for quantity, values in (("a", sets.a), ("b", sets.b), ("c", sets.c), ("cv", sets.cv)):
        seen.totals(name, quantity, values)


def _standard_results(seen: Inspection, file: TextFile) -> None:
    found, name = standard_results.read_standard(file), file.path.name
    dated = isinstance(found, standard_results.ForecastFile)
    blocks, years = (
        (found.blocks[0], found.years) if isinstance(found, standard_results.ForecastFile) else (found.blocks, None)
    )
    scenarios = range(1, found.ssb.shape[-1] + 1)
    what = "forecast" if dated else "per-recruit"
    seen.note(
        name, f"{what} results: {len(scenarios)} scenarios; fleets: {', '.join(b.name for b in blocks)}", years or ()
    )
    seen.run.figures.add("ssb", found.ssb, name=name, year=years, scenario=scenarios)


def _long(seen: Inspection, file: TextFile) -> None:
    tables = r_tables.read_long(file)
    if None in tables:
        seen.table(tables[None], Kind.LONG)
    else:
        seen.stock(stock_files.from_flr(file))


def _agepro(seen: Inspection, file: TextFile) -> None:
    # Loaded only now, since it brings the simulation engine with it.
    from icestools.compat.agepro.reader import read_case

    case, name = read_case(file), file.path.name
    general, models = case.general, ", ".join(map(str, case.recruits.numbers))
    sizes = f"fleets: {general.fleets}; recruitment models: {models}; realisations: {case.count}"
    seen.note(name, f"AGEPRO input; {sizes}", general.years, general.ages)
    for fleet, values in zip(case.population.fleets, case.harvest.values.T, strict=True):
        seen.series(f"{name}:{fleet}", "harvest", values, year=general.years)


def _prost(seen: Inspection, file: TextFile) -> None:
    from icestools.compat.prost.deck import read_deck

    deck, name = read_deck(file), file.path.name
    control = deck.control
    seen.note(name, f"Prost deck {control.name}; rule: {deck.management.kind}", control.years, control.ages)
    for table, values in deck.expected.items():
        seen.series(f"{name}:{table}", "value", values, year=deck.data_years[: len(values)], age=control.ages)


def _rct3(seen: Inspection, file: TextFile) -> None:
    series, name = rct3.read_series(file), file.path.name
    seen.note(name, f"RCT3 input; surveys: {', '.join(series.names)}", series.year_classes)
    seen.series(name, "vpa", series.vpa, year=series.year_classes)
    for survey, values in zip(series.names, series.indices.T, strict=True):
        seen.series(f"{name}:{survey}", "index", values, year=series.year_classes)


def _bormicon(seen: Inspection, file: TextFile) -> None:
    from icestools.formats.bormicon.main import read_model

    model = read_model(file.path)
    years = [year for year, _ in model.world.times]
    seen.note(file.path.name, f"Bormicon model with {len(model.switches.marks)} switches", years)
    for stock in model.stocks:
        seen.note(stock.name, f"stock of {len(stock.lengths)} length groups", years, stock.ages)


def _other_summary(seen: Inspection, file: TextFile) -> None:
    aberdeen.read_summary(file)


def _unknown(seen: Inspection, file: TextFile) -> None:
    try:
        _data(seen, file)
    except InputError as error:
        raise InputError(f"{file.path} is of no known kind. Read as a Lowestoft data file:\n{error}") from None


_READERS: dict[Kind, Callable[[Inspection, TextFile], object]] = {
    Kind.DATA: _data,
    Kind.FLEET: _fleet,
    Kind.TUNING: _tuning,
    Kind.INDEX: lambda seen, file: seen.stock(stock_files.from_index(file)),
    Kind.CONTROL: lambda seen, file: seen.control(mfdp.read_control(file)),
    Kind.SUMMARY: _summary,
    Kind.OTHER_SUMMARY: _other_summary,
    Kind.SEN: _sen,
    Kind.STANDARD_RESULTS: _standard_results,
    Kind.INPUTS: _inputs,
    Kind.PAIRS: _pairs,
    Kind.SR_SETS: _sr_sets,
    Kind.WIDE: lambda seen, file: seen.table(r_tables.read_wide(file), Kind.WIDE),
    Kind.LONG: _long,
    Kind.AGEPRO: _agepro,
    Kind.PROST: _prost,
    Kind.BORMICON: _bormicon,
    Kind.RCT3: _rct3,
    Kind.RCT3_PREDICTIONS: lambda seen, file: seen.note(
        file.path.name, Kind.RCT3_PREDICTIONS, rct3.read_predictions(file).predicted
    ),
    Kind.RESULTS: lambda seen, file: seen.note(file.path.name, f"results of {stored_run.read_figures(file)[0]}"),
    Kind.LOG: lambda seen, file: seen.note(file.path.name, f"log of {log.parse(file.text, file.path).run_id}"),
    Kind.UNKNOWN: _unknown,
}


def _inspect(seen: Inspection, path: Path) -> None:
    if files.current().is_folder(path):
        seen.stock(stock_files.from_sam_folder(path))
    elif path.suffix.lower() == ".toml":
        seen.note(path.name, f"settings: {', '.join(settings_file.from_file(path)) or 'none'}")
    else:
        file = TextFile.read(path)
        _READERS[kind_of(file)](seen, file)


def _run(run: Run) -> None:
    seen = Inspection(run)
    failures = []
    for path in dict.fromkeys(run.paths):
        try:
            _inspect(seen, stock_files.locate(path))
        except InputError as error:
            failures.append(str(error))
    if failures:
        raise InputError("\n\n".join(failures))
    run.about |= {"title": "Check of input files", "files": seen.rows}


COMMAND = Command(
    name="check",
    help="Read any input files, say how each was understood, and warn of ranges that disagree, sums of products, "
    "unit errors, proportions outside 0-1, fleets that do not add up and SUM scales. Only a file that cannot be "
    "read fails the run.",
    examples=("check index.txt", "check canum.txt weca.txt fleet.txt"),
    example_data="simulated_cod",
    settings=SETTINGS,
    run=_run,
    views=Views(description=CheckDescription, main=views.main, full=views.full),
    result=CheckResult,
    several_inputs=True,
)

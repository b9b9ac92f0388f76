"""Keep the prediction inputs that a run used: in words, for its tables, and as files to run again."""

from collections.abc import Collection
from itertools import groupby
from pathlib import Path
from typing import Any

from icestools.commands import settings_file
from icestools.commands.base import Run
from icestools.commands.loading.prediction import ForecastData
from icestools.commands.loading.stock import ends
from icestools.commands.shared import facts
from icestools.core.arrays import span
from icestools.core.history import History, Pairs
from icestools.core.prediction import Prediction
from icestools.formats import prediction_csv
from icestools.runs import files
from icestools.runs.plain import to_plain
from icestools.settings import inputs as s_inputs
from icestools.settings import stock as s_stock
from icestools.settings.model import DEFAULT


def recruits_basis(inputs: Prediction, year: int) -> str:
    return inputs.basis.get(f"recruits {year}", inputs.basis.get("recruits", "given"))


def assumptions(inputs: Prediction, years: range | None, with_recruits: bool = True) -> list[str]:
    """Sentences about the inputs; with `years`, also about starting numbers and recruits."""
    last = "the last a plus group" if inputs.plus_group else "with no plus group"
    said = [f"Ages {span(inputs.ages)}, {last}; Fbar over ages {span(inputs.fbar_ages)}. Thousands, kg and tonnes."]
    names = {"selection": "Selection", "weights": "Weights", "biology": "Biology"}
    if years:
        names = {"numbers": f"Numbers on 1 January {inputs.first_year}", **names}
    for basis, keys in groupby((key for key in names if key in inputs.basis), inputs.basis.get):
        first, *others = (names[key] for key in keys)
        said.append(f"{', '.join([first, *map(str.lower, others)])}: {basis}.")
    if years:
        known = [year for year in years if year in inputs.recruits or inputs.mean_recruits is not None]
        runs = groupby(known, lambda year: (inputs.recruitment(year), recruits_basis(inputs, year)))
        parts = [f"{value:.0f} in {span(run)} ({basis})" for (value, basis), run in runs]
        if not with_recruits:
            # A simulation draws most of its recruits, but should still say where predicted ones came from.
            parts = [part for part in parts if "(RCT3" in part]
        said += [f"Recruits at age {inputs.ages.start}: {'; '.join(parts)}."] if parts else []
        if 1 < len(inputs.m) < len(years):
            said.append(f"The inputs of {years[len(inputs.m) - 1]} also hold for the later years.")
    return said


def write_inputs(run: Run, loaded: ForecastData) -> None:
    """inputs.csv and an icestools.toml that, together, give the same results as the run's own input."""
    inputs = loaded.inputs
    absorbed = {setting.name for setting in (*s_stock.DATA, *s_inputs.AVERAGING, *s_inputs.POPULATION)}
    values: dict[str, Any] = {
        s_stock.NAME.name: inputs.title,
        s_stock.FBAR.name: ends(inputs.fbar_ages),
        s_stock.FLEET_FBAR.name: {f.name: ends(f.fbar_ages) for f in inputs.fleets if f.fbar_ages != inputs.fbar_ages}
        or None,
        s_stock.PLUS_GROUP.name: inputs.plus_group,
        s_inputs.FIRST_YEAR.name: inputs.first_year,
        s_inputs.RECRUITS.name: {y: r for y, r in sorted(inputs.recruits.items()) if y > inputs.first_year} or None,
        s_inputs.MEAN_RECRUITS.name: inputs.mean_recruits,
    }
    if loaded.pairs and loaded.pairs.years:
        run.write(prediction_csv.PAIRS_FILE, prediction_csv.write_pairs(loaded.pairs))
        values[s_stock.STOCK_RECRUIT.name] = prediction_csv.PAIRS_FILE
    values |= carried_settings(run, absorbed)
    run.write(prediction_csv.INPUTS_FILE, prediction_csv.write_inputs(inputs))
    run.write(settings_file.FILE_NAME, settings_file.write(values, run.id))


def carried_settings(run: Run, left_out: Collection[str]) -> dict[str, Any]:
    """The settings to pass on in a file that lies elsewhere, by 'section.key'."""
    values = {}
    for name, entry in run.settings.entries.items():
        if name not in left_out and entry.origin != DEFAULT:
            section, key = name.split(".")
            is_file = settings_file.declared_in(section)[key].kind.metavar == "FILE"
            values[name] = files.current().full_name(Path(entry.value)) if is_file else entry.value
    return values


def past(history: History | None, pairs: Pairs | None) -> dict[str, Any]:  # TRANSITIONAL: use facts.py
    parts = {"history": facts.history_facts(history), "pairs": facts.pair_facts(pairs)}
    return {key: to_plain(part) for key, part in parts.items() if part}


def describe_points(run: Run) -> None:  # TRANSITIONAL: use facts.py
    run.about |= to_plain(facts.stock_facts(run.settings))


def describe(run: Run, loaded: ForecastData, title: str) -> None:  # TRANSITIONAL: use facts.py
    run.about["title"] = f"{title}: {loaded.inputs.title}"
    run.about |= to_plain(facts.prediction_facts(loaded.inputs))
    run.about |= to_plain(facts.stock_facts(run.settings, loaded.history, loaded.pairs))

"""Keep the prediction inputs that a run used: in words, for its tables, and as files to run again."""

from collections.abc import Collection
from itertools import groupby
from pathlib import Path
from typing import Any

from icestools.commands import settings_file
from icestools.commands.base import Run
from icestools.commands.loading.origins import origin_settings
from icestools.commands.loading.prediction import ForecastData
from icestools.commands.loading.sr_series import series_of_sr
from icestools.commands.loading.stock import ends
from icestools.core.arrays import span
from icestools.core.prediction import Prediction
from icestools.formats import prediction_csv
from icestools.runs import files
from icestools.settings import inputs as s_inputs
from icestools.settings import stock as s_stock
from icestools.settings.model import DEFAULT

STARTING_NUMBERS = "Numbers on 1 January"
_INPUT_NAMES = {"selection": "Selection", "weights": "Weights", "biology": "Biology", "discards": "Discards"}


def recruits_basis(inputs: Prediction, year: int) -> str:
    """Where a year's recruits came from, in words."""
    return inputs.basis.get(f"recruits {year}", inputs.basis.get("recruits", "given"))


def assumptions(inputs: Prediction, years: range | None, with_recruits: bool = True) -> list[str]:
    """Sentences about the inputs; with `years`, also about starting numbers and recruits."""
    last_age = "the last a plus group" if inputs.plus_group else "with no plus group"
    sentences = [
        f"Ages {span(inputs.ages)}, {last_age}; Fbar over ages {span(inputs.fbar_ages)}. Thousands, kg and tonnes."
    ]
    if not years:
        return sentences + _basis_sentences(inputs, _INPUT_NAMES)
    sentences += _basis_sentences(inputs, {"numbers": f"{STARTING_NUMBERS} {inputs.first_year}", **_INPUT_NAMES})
    recruits = _recruits_phrases(inputs, years)
    if not with_recruits:
        # A simulation draws most of its recruits, but should still say where predicted ones came from.
        recruits = [phrase for phrase in recruits if "(RCT3" in phrase]
    if recruits:
        sentences.append(f"Recruits at age {inputs.ages.start}: {'; '.join(recruits)}.")
    if 1 < len(inputs.tabulated_years) < len(years):
        sentences.append(f"The inputs of {inputs.tabulated_years[-1]} also hold for the later years.")
    return sentences


def _basis_sentences(inputs: Prediction, names: dict[str, str]) -> list[str]:
    """Neighbouring inputs with the same basis share a sentence."""
    sentences = []
    for basis, keys in groupby((key for key in names if key in inputs.basis), inputs.basis.get):
        first, *others = (names[key] for key in keys)
        sentences.append(f"{', '.join([first, *map(str.lower, others)])}: {basis}.")
    return sentences


def _recruits_phrases(inputs: Prediction, years: range) -> list[str]:
    """Neighbouring years with the same recruits share a phrase."""
    known_years = [year for year in years if inputs.known_recruitment(year) is not None]
    groups = groupby(known_years, lambda year: (inputs.recruitment(year), recruits_basis(inputs, year)))
    return [f"{recruits:.0f} in {span(group)} ({basis})" for (recruits, basis), group in groups]


def write_inputs(run: Run, data: ForecastData, left_out: Collection[str] = ()) -> None:
    """inputs.csv and an icestools.toml that, together, give the same results as the run's own input."""
    inputs = data.inputs
    fleet_ages = {fleet.name: ends(fleet.fbar_ages) for fleet in inputs.fleets if fleet.fbar_ages != inputs.fbar_ages}
    later_recruits = {year: number for year, number in sorted(inputs.recruits.items()) if year > inputs.first_year}
    values: dict[str, object] = {
        s_stock.NAME.name: inputs.title,
        s_stock.FBAR.name: ends(inputs.fbar_ages),
        s_stock.FLEET_FBAR.name: fleet_ages or None,
        s_stock.PLUS_GROUP.name: inputs.plus_group,
        s_inputs.FIRST_YEAR.name: inputs.first_year,
        s_inputs.RECRUITS.name: later_recruits or None,
        s_inputs.MEAN_RECRUITS.name: inputs.mean_recruits,
        **origin_settings(inputs, data.origins),
    }
    if data.pairs and data.pairs.years:
        pairs = series_of_sr(run.path, data.pairs, run.settings)
        run.write(prediction_csv.PAIRS_FILE, prediction_csv.write_pairs(pairs))
        values[s_stock.STOCK_RECRUIT.name] = prediction_csv.PAIRS_FILE
        values[s_inputs.PAST_SSB.name] = _ssb_without_recruits(data, after=max(pairs.years, default=0)) or None
    already_applied = {setting.name for setting in (*s_stock.DATA, *s_inputs.AVERAGING, *s_inputs.POPULATION)}
    values |= carried_settings(run, left_out={*already_applied, *left_out})
    run.write(prediction_csv.INPUTS_FILE, prediction_csv.write_inputs(inputs))
    run.write(settings_file.FILE_NAME, settings_file.write(values, run.id))


def _ssb_without_recruits(data: ForecastData, after: int) -> dict[int, float]:
    """The SSB of the years between the last pair and the forecast, whose offspring are not yet estimated."""
    ssb = dict(data.past_ssb)
    if data.history:
        ssb |= zip(data.history.years, data.history.series["ssb"].tolist(), strict=True)
    return {year: tonnes for year, tonnes in ssb.items() if after < year < data.inputs.first_year and tonnes > 0}


def carried_settings(run: Run, left_out: Collection[str]) -> dict[str, Any]:
    """The settings to pass on in the run's folder, by 'section.key'."""
    values = {}
    for name, entry in run.settings.entries.items():
        if name in left_out or entry.origin == DEFAULT:
            continue
        if settings_file.declaration(name).is_file and files.is_in_memory(Path(entry.value)):
            values[name] = _copy_from_memory(run, Path(entry.value), folder=name)
        else:
            values[name] = settings_file.portable(name, entry.value)
    return values


def _copy_from_memory(run: Run, path: Path, folder: str) -> str:
    """A table or result that was given in memory has no path to pass on. Returns that of its copy in the run."""
    source = files.current()
    if not source.is_folder(path):
        run.write(f"{folder}/{path.name}", source.read(path))
        return f"{folder}/{path.name}"
    for name in source.names_in(path):
        if source.is_file(path / name):
            run.write(f"{folder}/{name}", source.read(path / name))
    return folder

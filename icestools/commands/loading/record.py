"""Keep the prediction inputs that a run used: in words, for its tables, and as files to run again."""

from collections.abc import Collection
from itertools import groupby
from pathlib import Path
from typing import Any

from icestools.commands.base import Run
from icestools.commands.loading.prediction import Loaded
from icestools.commands.loading.stock import ends
from icestools.core.arrays import span
from icestools.core.history import History, Pairs
from icestools.core.prediction import Prediction
from icestools.formats import prediction_csv
from icestools.runs import files
from icestools.settings import inputs as s_inputs
from icestools.settings import sources
from icestools.settings import stock as s_stock
from icestools.settings.model import DEFAULT

INPUTS_FILE = "inputs.csv"
PAIRS_FILE = "stock_recruit.csv"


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


def past(history: History | None, pairs: Pairs | None) -> dict[str, Any]:
    """What the stock summary and its figures are made from."""
    about: dict[str, Any] = {}
    if history and history.years:
        about["history"] = {
            "source": history.source,
            "years": history.years,
            "recruit_age": history.recruit_age,
            "fbar": span(history.fbar_ages or ()),
            "series": history.series,
        }
    if pairs and pairs.years:
        about["pairs"] = {"years": pairs.years, "ssb": pairs.ssb, "recruits": pairs.recruits}
    return about


def describe_points(run: Run) -> None:
    run.about["points"] = s_stock.reference_points(run.settings)
    if s_stock.POINTS_NOTE.name in run.settings.declared:
        run.about["points_note"] = run.settings.get(s_stock.POINTS_NOTE)


def describe(run: Run, loaded: Loaded, title: str) -> None:
    """Give the run's tables and figures the inputs and the history."""
    inputs = loaded.inputs
    columns = list(prediction_csv.inputs_columns(inputs).values())
    stock, fishery = columns[:6], columns[6:]
    fleets = [
        {"name": fleet.name, "discards": bool(fleet.discards_selection.any()), "fbar": span(fleet.fbar_ages)}
        for fleet in inputs.fleets
    ]
    run.about |= {"title": f"{title}: {inputs.title}", "fbar": span(inputs.fbar_ages), "fleets": fleets}
    run.about |= past(loaded.history, loaded.pairs)
    describe_points(run)
    run.about["inputs"] = {
        "first_year": inputs.first_year,
        "ages": inputs.ages,
        "plus_group": inputs.plus_group,
        **dict(zip(("n", *prediction_csv.BIOLOGY), stock, strict=True)),
        "fleets": [
            fleet | dict(zip(prediction_csv.FISHERY, fishery[4 * place :], strict=False))
            for place, fleet in enumerate(fleets)
        ],
    }


def write_inputs(run: Run, loaded: Loaded) -> None:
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
        run.write(PAIRS_FILE, prediction_csv.write_pairs(loaded.pairs))
        values[s_stock.STOCK_RECRUIT.name] = PAIRS_FILE
    values |= carried_settings(run, absorbed)
    run.write(INPUTS_FILE, prediction_csv.write_inputs(inputs))
    run.write(sources.FILE_NAME, sources.write(values, run.id))


def carried_settings(run: Run, left_out: Collection[str]) -> dict[str, Any]:
    """The settings to pass on in a file that lies elsewhere, by 'section.key'."""
    values = {}
    for name, entry in run.settings.entries.items():
        if name not in left_out and entry.origin != DEFAULT:
            section, key = name.split(".")
            is_file = sources.declared_in(section)[key].kind.metavar == "FILE"
            values[name] = files.current().full_name(Path(entry.value)) if is_file else entry.value
    return values

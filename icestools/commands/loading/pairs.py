"""Stock-recruit pairs from any input that has them, and how they and their curves are kept for figures."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from icestools.assessment.stock_recruit import predictive_quantiles
from icestools.commands.loading.stock import aligned_stock, assessed_stock, wrong_kind
from icestools.core import history
from icestools.core.arrays import span
from icestools.core.history import History, Pairs
from icestools.core.recruitment import ParameterSets
from icestools.errors import InputError, warn
from icestools.formats import aberdeen, prediction_csv, stock_files
from icestools.formats.kinds import Kind, kind_of
from icestools.formats.text.file import TextFile
from icestools.runs import files
from icestools.settings import stock as s_stock
from icestools.settings import stock_recruit as s_pairs
from icestools.settings.model import Settings

_SUMMARIES = (Kind.SUMMARY, Kind.OTHER_SUMMARY)
_CURVE_POINTS = 121


def load_pairs(path: Path, settings: Settings) -> tuple[Pairs, Pairs]:
    """The pairs to fit, and all pairs."""
    pairs = _all_pairs(_locate(path), settings)
    if s_stock.NAME.name not in settings.entries:
        settings.derive(s_stock.NAME, pairs.source, pairs.source)
    return without_removed(pairs, settings), pairs


def without_removed(pairs: Pairs, settings: Settings) -> Pairs:
    removed = settings.get(s_pairs.REMOVE_YEARS) or ()
    if unknown := set(removed) - set(pairs.years):
        raise InputError(
            f"remove_years: expected year classes of {span(pairs.years)}, found {span(unknown)}.\n"
            "Give the years of spawning, not those of recruitment."
        )
    kept = [place for place, year in enumerate(pairs.years) if year not in removed]
    return replace(pairs, years=tuple(pairs.years[p] for p in kept), ssb=pairs.ssb[kept], recruits=pairs.recruits[kept])


def describe_curves(used: Pairs, pairs: Pairs, fits: ParameterSets | None, sets: ParameterSets) -> dict[str, Any]:
    """What `views.sr.curves_panel` draws: the pairs, a line for each of `fits`, and the band of `sets`."""
    ssb = np.linspace(0, 1.05 * pairs.ssb.max(), _CURVE_POINTS)
    low, median, high = predictive_quantiles(sets, ssb, (0.05, 0.5, 0.95))
    lines = dict(zip(fits.names, fits.median(ssb[:, None] + np.zeros(len(fits))).T, strict=True)) if fits else {}
    return {
        "pairs": {"years": pairs.years, "ssb": pairs.ssb, "recruits": pairs.recruits},
        "removed_years": sorted(set(pairs.years) - set(used.years)),
        "sr_curves": {"ssb": ssb, "low": low, "median": median, "high": high, "fits": lines},
    }


def _locate(path: Path) -> Path:
    try:
        return stock_files.locate(path)
    except InputError:
        # The folder of an earlier fit holds nothing but its pairs.
        if files.current().is_folder(path) and (found := files.current().find(path, "stock_recruit.csv")):
            return found
        raise


def _all_pairs(path: Path, settings: Settings) -> Pairs:
    found = stock_files.read_stock(path)
    if found is None:
        file = TextFile.read(path)
        if kind_of(file) in (Kind.INPUTS, Kind.SEN):
            return _from_file(TextFile.read(settings[s_stock.STOCK_RECRUIT]), settings)
        if kind_of(file) not in (*_SUMMARIES, Kind.PAIRS):
            raise wrong_kind(file, "a SUM file, a stock with N and F, or a CSV of year_class, ssb and recruits")
        return _from_file(file, settings)
    stock, source = found.stock, settings.get(s_pairs.SOURCE)
    settings.derive(s_stock.NAME, stock.title or path.name, str(path))
    if source is None and (named := settings.get(s_stock.STOCK_RECRUIT)):
        return _from_file(TextFile.read(named), settings)
    # An N given apart from the index is another assessment than the one its SUM file sums up.
    if source is None and stock.summary and settings.is_given(s_stock.N):
        source = "numbers"
    if stock.summary and source != "numbers":
        return _lagged(history.from_summary(stock.summary), settings)
    if source == "summary":
        raise InputError(f"{path}: expected a SUM file, found none.\nList one in the index, or use --source numbers.")
    assessed = assessed_stock(path, settings) or found
    return _lagged(history.from_assessment(aligned_stock(assessed, settings), None), settings)


def _from_file(file: TextFile, settings: Settings) -> Pairs:
    if kind_of(file) in _SUMMARIES:
        return _lagged(history.from_summary(aberdeen.read_summary(file)), settings)
    return prediction_csv.read_pairs(file)


def _lagged(past: History, settings: Settings) -> Pairs:
    settings.derive(s_pairs.LAG, past.recruit_age, past.source)
    lag = settings[s_pairs.LAG]
    pairs = past.pairs(lag)
    if lacking := set(past.years[: max(len(past.years) - lag, 0)]) - set(pairs.years):
        warn(f"{past.source}: the year classes {span(lacking)} lack SSB or recruits above 0, and are left out.")
    return pairs

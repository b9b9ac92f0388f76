"""Stock-recruit pairs from any input that has them, and the choice of curves to fit to them."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from icestools.assessment.checks.units import summary_against_numbers
from icestools.commands.loading.stock import aligned_stock, assessed_stock, chosen_stock, history_in_r_file, wrong_kind
from icestools.commands.loading.titles import name_in
from icestools.core import history
from icestools.core.arrays import span
from icestools.core.history import History, Pairs
from icestools.errors import InputError, warn
from icestools.formats import aberdeen, prediction_csv, stock_files
from icestools.formats.kinds import SUMMARY_KINDS, Kind, is_from_r, kind_of
from icestools.formats.text.file import TextFile
from icestools.reference_points.equilibrium_model import RecruitmentCurves, bootstrap_curves
from icestools.runs import files
from icestools.settings import stock as s_stock
from icestools.settings import stock_recruit as s_pairs
from icestools.settings.model import Setting, Settings


class ChosenPairs(NamedTuple):
    """`all` are the pairs of `year_classes`, which give the autocorrelation; `fitted` are those less `remove_years`.

    `uncut` is the whole series.
    """

    fitted: Pairs
    all: Pairs
    uncut: Pairs


def load_pairs(path: Path, settings: Settings) -> ChosenPairs:
    """The pairs of a stock, a SUM file, a CSV or an earlier fit."""
    pairs = _all_pairs(_locate(path), settings)
    if s_stock.NAME.name not in settings.entries:
        settings.derive(s_stock.NAME, pairs.source, pairs.source)
    return chosen_pairs(pairs, settings)


def chosen_pairs(uncut: Pairs, settings: Settings) -> ChosenPairs:
    """Apply `year_classes` and `remove_years` to a series."""
    return ChosenPairs(
        fitted=cut_to(without_removed(uncut, settings), settings, s_pairs.YEAR_CLASSES, series=uncut),
        all=cut_to(uncut, settings, s_pairs.YEAR_CLASSES, series=uncut),
        uncut=uncut,
    )


def cut_to(pairs: Pairs, settings: Settings, setting: Setting[range], *, series: Pairs) -> Pairs:
    """The pairs within the range of year classes that a setting gives, which must lie within the `series`."""
    years = settings.get(setting)
    if years is None:
        return pairs
    _require_year_classes(years, series, setting.key)
    return pairs.without(set(pairs.years) - set(years))


def without_removed(pairs: Pairs, settings: Settings) -> Pairs:
    """The pairs less the year classes of `remove_years`."""
    removed = settings.get(s_pairs.REMOVE_YEARS) or ()
    _require_year_classes(removed, pairs, s_pairs.REMOVE_YEARS.key)
    return pairs.without(removed)


def fitted_curves(
    pairs: Pairs, settings: Settings, *, count: int, seed: int, fixed_break: float | None = None
) -> RecruitmentCurves:
    """The fits of `models`, and `count` bootstrap sets chosen by `weighting`. `fixed_break` overrules `break`."""
    models = chosen_models(settings)
    if not models:
        raise InputError("models: expected at least one, found none.\nTry ricker,segreg,bevholt.")
    return bootstrap_curves(
        pairs,
        models,
        simulations=count,
        seed=seed,
        fixed_break=fixed_break or chosen_break(settings),
        weighting=settings[s_pairs.WEIGHTING],
    )


def chosen_models(settings: Settings) -> tuple[str, ...]:
    """The models to fit, each once."""
    return tuple(dict.fromkeys(settings[s_pairs.MODELS]))


def chosen_break(settings: Settings) -> float | None:
    """The fixed break. Without segreg it is left unread, so that it is reported as having no effect."""
    return settings.get(s_pairs.BREAK) if "segreg" in chosen_models(settings) else None


def _require_year_classes(years: Iterable[int], series: Pairs, key: str) -> None:
    """A range may pass over a gap in the series, but not over its ends."""
    known = range(min(series.years, default=0), max(series.years, default=-1) + 1)
    unknown = [year for year in years if year not in known]
    if unknown:
        raise InputError(
            f"{key}: expected year classes of {span(series.years)}, found {span(unknown)}.\n"
            "Give the years of spawning, not those of recruitment."
        )


def _locate(path: Path) -> Path:
    try:
        return stock_files.locate(path)
    except InputError:
        # The folder of an earlier fit holds nothing but its pairs.
        disk = files.current()
        pairs_file = disk.find(path, prediction_csv.PAIRS_FILE) if disk.is_folder(path) else None
        if pairs_file is None:
            raise
        return pairs_file


def _all_pairs(path: Path, settings: Settings) -> Pairs:
    found = chosen_stock(path, settings)
    if found is None:
        file = TextFile.read(path)
        if kind_of(file) in (Kind.INPUTS, Kind.SEN):
            return _given_pairs(settings)
        if kind_of(file) not in (*SUMMARY_KINDS, Kind.PAIRS):
            raise wrong_kind(
                file, "a SUM file, a stock with N and F (such as an R file), or a CSV of year_class, ssb and recruits"
            )
        return _from_file(file, settings)
    stock, source = found.stock, settings.get(s_pairs.SOURCE)
    settings.derive(s_stock.NAME, name_in(stock.title) or path.name, str(path))
    if source is None and settings.get(s_stock.STOCK_RECRUIT) is not None:
        return _given_pairs(settings)
    # An N given apart from the index is another assessment than the one its SUM file sums up.
    if source is None and stock.summary and settings.is_given(s_stock.N):
        source = "numbers"
    if stock.summary and source != "numbers":
        for finding in summary_against_numbers(stock):
            warn(finding)
        return _lagged(history.from_summary(stock.summary), settings)
    if source == "summary":
        raise InputError(f"{path}: expected a SUM file, found none.\nList one in the index, or use --source numbers.")
    assessed = assessed_stock(path, settings) or found
    return _lagged(history.from_assessment(aligned_stock(assessed, settings), None), settings)


def _given_pairs(settings: Settings) -> Pairs:
    path = settings[s_stock.STOCK_RECRUIT]
    if is_from_r(path):
        return _lagged(history_in_r_file(path), settings)
    return _from_file(TextFile.read(path), settings)


def _from_file(file: TextFile, settings: Settings) -> Pairs:
    if kind_of(file) in SUMMARY_KINDS:
        return _lagged(history.from_summary(aberdeen.read_summary(file)), settings)
    return prediction_csv.read_pairs(file)


def _lagged(past: History, settings: Settings) -> Pairs:
    settings.derive(s_pairs.LAG, past.recruit_age, past.source)
    lag = settings[s_pairs.LAG]
    pairs = past.pairs(lag)
    year_classes = range(past.years.start, past.years.stop - lag)
    lacking = set(year_classes) - set(pairs.years)
    if lacking:
        warn(f"{past.source}: the year classes {span(lacking)} lack SSB or recruits above 0, and are left out.")
    return pairs

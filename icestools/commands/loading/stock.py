"""A stock's history, with the settings that belong to it."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from icestools.assessment.checks import serious_findings
from icestools.commands.loading.titles import name_in
from icestools.core import history, staleness
from icestools.core.aligned import Aligned
from icestools.core.arrays import span
from icestools.core.history import History, Pairs
from icestools.core.intervals import with_intervals
from icestools.core.stock import AgeTable, Role
from icestools.core.uncertainty import Uncertainty
from icestools.errors import InputError, warn
from icestools.formats import aberdeen, prediction_csv, r_stock, stock_files
from icestools.formats.kinds import SUMMARY_KINDS, is_from_r, kind_of
from icestools.formats.stock_source import NO_CHOICE, Choice, StockFiles
from icestools.formats.text.file import TextFile
from icestools.settings import catch_at_age as catch_settings
from icestools.settings import inputs as input_settings
from icestools.settings import stock as stock_settings
from icestools.settings.model import Settings

_FORECAST_SIMULATIONS = "stf.simulations"


def ends(labels: range) -> list[int]:
    """Years or ages as a setting holds them."""
    return [labels[0], labels[-1]]


def choice_for(path: Path, settings: Settings) -> Choice:
    """What to take from an R file. For any other the settings are left unread, and reported as having no effect."""
    if not is_from_r(path):
        return NO_CHOICE
    iteration = settings.get(stock_settings.ITERATION)
    return Choice(
        object=settings.get(stock_settings.OBJECT),
        fit=settings.get(stock_settings.FIT),
        iteration=iteration,
        iterations_elsewhere=iteration is not None and _parts_have_iterations(settings),
        draws_iterations=any(
            name == _FORECAST_SIMULATIONS and settings.is_given(setting) for name, setting in settings.declared.items()
        ),
    )


def _parts_have_iterations(settings: Settings) -> bool:
    parts = (stock_settings.N, stock_settings.F, catch_settings.TUNING)
    paths = (settings.get(part) for part in parts if part.name in settings.declared)
    return any(path and is_from_r(path) and r_stock.holds_iterations(path) for path in paths)


def choice_for_part(path: Path, settings: Settings) -> Choice:
    """For an R file that gives only a part of the data. Its object is named as FILE:NAME, since `object` is INPUT's."""
    return Choice(iteration=settings.get(stock_settings.ITERATION)) if is_from_r(path) else NO_CHOICE


def chosen_stock(
    path: Path, settings: Settings, skip_missing: bool = False, with_surveys: bool = True
) -> StockFiles | None:
    """The stock that the settings pick at a located path; None if the path is another kind of file.

    The Fbar ages and the plus group that its file states become the defaults of those settings.
    """
    if catch_settings.TUNING.name in settings.declared and settings.is_given(catch_settings.TUNING):
        with_surveys = False
    found = stock_files.read_stock(path, skip_missing, replace(choice_for(path, settings), with_surveys=with_surveys))
    if found is None:
        return None
    if found.fbar_ages:
        _derive_fbar(found, found.fbar_ages, settings)
    if found.plus_group is not None:
        settings.derive(stock_settings.PLUS_GROUP, found.plus_group, found.stock.source)
    return found


def _derive_fbar(found: StockFiles, stated: range, settings: Settings) -> None:
    fbar = stock_settings.FBAR
    settings.derive(fbar, ends(stated), found.stock.source)
    entry, m = settings.entries[fbar.name], found.stock.tables.get(Role.M)
    if entry.derived and m and m.ages == stated:
        warning = (
            f"{found.stock.source} gives all its ages, {span(stated)}, as those of Fbar, as FLR does when they were "
            "never set. Give --fbar to correct or confirm them."
        )
        settings.entries[fbar.name] = replace(entry, warning=warning)


def assessed_stock(path: Path, settings: Settings) -> StockFiles | None:
    """The stock at a located path with its N and F, checked; None if the path is another kind of file."""
    found = chosen_stock(path, settings, with_surveys=False)
    if found is None:
        return None
    if is_from_r(path):
        # What a forecast does not use is no cause for a warning.
        found = replace(found, stock=replace(found.stock, surveys=()))
    if not found.converged:
        settings.derive(stock_settings.UNCONVERGED, path.name, str(path))
    found = with_given_results(found, settings, Role.N, Role.F)
    found.require_results()
    found = replace(found, uncertainty=_uncertainty_for(found, settings))
    for role, setting in ((Role.PF, input_settings.PF), (Role.PM, input_settings.PM)):
        if setting.name in settings.declared and (share := settings.get(setting)) is not None:
            found = _with_table(found, role, AgeTable.constant(setting.key, share))
    stock = found.stock
    for finding in serious_findings(stock):
        warn(finding)
    if found.control:
        settings.derive(stock_settings.FBAR, ends(found.control.fbar_ages), found.control.source)
    elif stock.summary and (ages := stock.summary.columns["f"].ages) and ages != range(1):
        settings.derive(stock_settings.FBAR, ends(ages), stock.summary.source)
    settings.derive(stock_settings.NAME, name_in(stock.title) or path.name, str(path))
    return replace(found, stock=replace(stock, title=settings[stock_settings.NAME]))


def with_given_results(found: StockFiles, settings: Settings, *roles: Role) -> StockFiles:
    """With the N and F that the settings name, for those of the two that are among `roles`."""
    for role in roles:
        setting = stock_settings.N if role is Role.N else stock_settings.F
        path = settings.get(setting)
        if path is None:
            continue
        choice = choice_for_part(path, settings) if any(map(is_from_r, found.paths)) else choice_for(path, settings)
        estimates = stock_files.read_result(path, role, choice)
        listed, given = found.stock.tables.get(role), estimates.table
        if not estimates.converged:
            settings.derive(stock_settings.UNCONVERGED, path.name, str(path))
        is_other = listed is not None and not np.array_equal(listed.values, given.values, equal_nan=True)
        if is_other and stock_settings.are_from_refpts(settings, setting):
            warn(
                f"The settings from refpts replace the {role} of {found.stock.source} with those of {path}, on which "
                f"the points were worked out. To use the input's own, take the points from stock.toml in that folder."
            )
        found = _with_table(found, role, given)
    return found


def _with_table(found: StockFiles, role: Role, table: AgeTable) -> StockFiles:
    stock, uncertainty = found.stock, found.uncertainty
    if uncertainty and not staleness.is_same_table(stock.tables.get(role), table):
        uncertainty = staleness.after_change(
            uncertainty, [role], f"{table.source} replaces the {role} of {stock.source}"
        )
    return replace(found, stock=replace(stock, tables={**stock.tables, role: table}), uncertainty=uncertainty)


def _uncertainty_for(found: StockFiles, settings: Settings) -> Uncertainty | None:
    """None if the settings make a younger plus group, whose errors the assessment does not give."""
    if found.uncertainty is None:
        return None
    oldest, last_age = found.uncertainty.estimates.ages[-1], settings.get(stock_settings.LAST_AGE)
    if last_age is not None and last_age < oldest:
        staleness.drop_all(f"last_age is {last_age}, but {found.stock.source} runs to age {oldest}", "unset last_age")
        return None
    return found.uncertainty


def aligned_stock(found: StockFiles, settings: Settings) -> Aligned:
    return Aligned.to_assessment(
        found.stock, plus_group=settings[stock_settings.PLUS_GROUP], last_age=settings.get(stock_settings.LAST_AGE)
    )


def stock_history(found: StockFiles, aligned: Aligned, settings: Settings) -> History:
    """The SUM file if there is one, since it has the weights of the day; else totals from N and F."""
    if aligned.stock.summary:
        totals = history.from_summary(aligned.stock.summary)
    else:
        totals = history.from_assessment(aligned, settings.get(stock_settings.FBAR))
    return with_intervals(totals, found.uncertainty)


def history_in_r_file(path: Path) -> History:
    """The yearly totals of a stock other than the input, for its stock-recruit pairs."""
    found = r_stock.read_stock(path, Choice(how_to_name=f"--stock-recruit {path}:NAME"))
    found.require_results()
    return history.from_assessment(Aligned.to_assessment(found.stock, plus_group=True), None)


def read_pairs(path: Path) -> Pairs:
    """Pairs from a CSV, a SUM file or an R file."""
    if is_from_r(path):
        return history_in_r_file(path).pairs()
    file = TextFile.read(path)
    if kind_of(file) in SUMMARY_KINDS:
        return history.from_summary(aberdeen.read_summary(file)).pairs()
    return prediction_csv.read_pairs(file)


def wrong_kind(file: TextFile, expected: str) -> InputError:
    return InputError(
        f"{file.path}: expected {expected}; found {kind_of(file)}.\n"
        f"`icestools check {file.path}` shows how the file is understood."
    )

"""Decide on the steps, and find what they would lack before any of them starts."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from icestools.commands import settings_file
from icestools.commands.advise import settings as s
from icestools.commands.advise.settings import DLS, GIVEN, MODELS
from icestools.commands.base import load
from icestools.commands.sag import settings as s_sag
from icestools.core.stock import Role
from icestools.errors import InputError, collecting_warnings
from icestools.formats import ss3, stock_files, stored_run
from icestools.formats.kinds import Kind, is_from_r, kind_of
from icestools.formats.sag import CATEGORY_WITHOUT_RETRO
from icestools.formats.text.file import TextFile
from icestools.runs import files
from icestools.runs.stored import StoredRun
from icestools.settings import catch_at_age as s_catches
from icestools.settings import stock as s_stock
from icestools.settings.model import Entry, Setting, Settings
from icestools.wording import listing

# The number of peels over which ICES takes Mohn's rho.
ICES_PEELS = 5
_SAM_RETRO = "sam.retro"
_HOW_TO_CHOOSE = (
    'Put assessment = "sam", "xsa", "ica" or "dls" under [advise] in icestools.toml, or "given" if the input is an '
    "assessment already; or give --assessment."
)


@dataclass(frozen=True, kw_only=True)
class Plan:
    """`entries` are the settings for the steps, and `notes` say what was decided for the user.

    `given_run` is the input, if that is a run of icestools.
    """

    input: Path
    assessment: str
    given_run: StoredRun | None
    entries: Mapping[str, Entry]
    previous: Path | None
    uploads: bool
    notes: tuple[str, ...]


def make_plan(argument: Path, settings: Settings) -> Plan:
    path = _input(argument, settings)
    given_run = _run_at(path)
    # Those of [advise] stay here: in a step's folder they would mislead a later advise of that folder.
    entries = {name: entry for name, entry in settings.entries.items() if not name.startswith("advise.")}
    if given_run:
        entries = settings_file.for_input(path, None) | entries
    notes = []
    assessment = settings.get(s.ASSESSMENT)
    if assessment is None:
        assessment, reason = (GIVEN, f"{path} is a run") if given_run else _obvious_assessment(path, entries)
        settings.fix(s.ASSESSMENT, assessment, reason)
        what = "The input is taken as the assessment" if assessment == GIVEN else f"The assessment is {assessment}"
        notes.append(f"{what}, since {reason}. To choose, set assessment under [advise].")
    if assessment == DLS:
        path = _table_of_dls(path)
        # A table by year has no title, and the name of its file is seldom the stock's.
        if s_stock.NAME.name not in entries and s_sag.STOCK_CODE.name in entries:
            entries[s_stock.NAME.name] = Entry(entries[s_sag.STOCK_CODE.name].value, "advise")
    else:
        _require_points(entries)
    uploads = settings.get(s.UPLOAD)
    if uploads is None:
        uploads = any(name.startswith("sag.") for name in entries)
        if not uploads:
            notes.append("There is no upload file for SAG. For one, set stock_code, category and contact under [sag].")
    if uploads:
        _require_heading(entries, is_foreign=assessment == GIVEN and given_run is None)
        if assessment == "sam" and _lacks_retro(entries) and _SAM_RETRO not in entries:
            entries[_SAM_RETRO] = Entry(ICES_PEELS, "advise")
            notes.append(f"sam makes {ICES_PEELS} peels, since SAG asks for a retrospective. Set retro under [sam].")
        _require_peels(entries, assessment)
    return Plan(
        input=path,
        assessment=assessment,
        given_run=given_run,
        entries=entries,
        previous=_previous(settings, assessment),
        uploads=uploads,
        notes=tuple(notes),
    )


def _input(argument: Path, settings: Settings) -> Path:
    """The setting holds if INPUT is left out, or is the folder that it lies in."""
    entry, disk = settings.entries.get(s.INPUT.name), files.current()
    if entry and (argument == Path() or disk.full_name(Path(entry.value)).startswith(f"{disk.full_name(argument)}/")):
        return settings[s.INPUT]
    return argument


def _run_at(path: Path) -> StoredRun | None:
    disk = files.current()
    if not all(disk.is_file(path / name) for name in (stored_run.RESULTS, stored_run.DESCRIPTION)):
        return None
    for name in (stored_run.RESULTS, stored_run.DESCRIPTION):
        disk.require_inside(path / name)
    run = stored_run.read_run(path)
    if run.command == "advise":
        raise InputError(
            f"{path}: expected data or an assessment, found a run of advise.\n"
            "Name the folder of its assessment, or give it as last year's with --previous."
        )
    return run


def _obvious_assessment(path: Path, entries: Mapping[str, Entry]) -> tuple[str, str]:
    """The choice, and the reason for it."""
    # sam takes its surveys from [xsa] too.
    sections = {name.partition(".")[0] for name in entries if name != s_catches.TUNING.name}
    named = [name for name in (*MODELS, DLS) if name in sections]
    if len(named) > 1:
        found = listing([f"[{name}]" for name in named])
        raise InputError(f"Expected the settings of one assessment, found {found}.\n{_HOW_TO_CHOOSE}")
    if named:
        return named[0], f"the settings have [{named[0]}]"
    disk = files.current()
    if disk.is_file(path / load(DLS).default_input):
        return DLS, f"the folder holds {load(DLS).default_input}"
    try:
        located = stock_files.locate(path)
    except InputError as error:
        raise InputError(f"{error}\nFor a stock without ages, name its table and give --assessment dls.") from None
    if disk.is_folder(located) and disk.find(located, "cn.dat"):
        return "sam", "the input is a SAM folder"
    if s_stock.N.name in entries or _holds_estimates(located):
        return GIVEN, f"{located} is a result"
    raise InputError(f"{located}: expected to be told how to assess these data, found no choice.\n{_HOW_TO_CHOOSE}")


def _holds_estimates(located: Path) -> bool:
    if files.current().is_folder(located) or is_from_r(located) or ss3.is_report(located):
        return True
    if kind_of(TextFile.read(located)) in (Kind.INPUTS, Kind.SEN):
        return True
    # The step check says what is wrong with the files.
    with collecting_warnings([]):
        found = stock_files.read_stock(located, skip_missing=True)
    return found is not None and Role.N in found.stock.tables


def _table_of_dls(path: Path) -> Path:
    disk, usual = files.current(), load(DLS).default_input
    if not disk.is_folder(path):
        return path
    if found := disk.find(path, usual):
        return found
    raise InputError(
        f"{disk.full_name(path)}: expected {usual}, the table by year for dls, found none.\n"
        'Name the table as INPUT, or put input = "FILE" under [advise] in icestools.toml.'
    )


def _require_points(entries: Mapping[str, Entry]) -> None:
    """Without them the forecast has no MSY approach, or one that ignores the state of the stock."""
    if missing := [point for point in (s_stock.FMSY, s_stock.BTRIGGER, s_stock.BLIM) if point.name not in entries]:
        raise InputError(
            f"Expected {listing([point.key for point in missing])} for the advice, found none.\n"
            f"Give {' '.join(f'{point.flag} {point.kind.metavar}' for point in missing)}, or the same under [stock] "
            "in icestools.toml. `icestools refpts` works them out from an assessment."
        )


def _lacks_retro(entries: Mapping[str, Entry]) -> bool:
    """Whether SAG asks for a retrospective record that the settings do not give."""
    record = entries.get(s_sag.RETRO.name)
    is_given = record is not None and "peels" in record.value
    return not is_given and entries[s_sag.CATEGORY.name].value < CATEGORY_WITHOUT_RETRO


def _require_heading(entries: Mapping[str, Entry], *, is_foreign: bool) -> None:
    """An assessment made elsewhere tells neither its model nor its retrospective."""
    needed: list[Setting[Any]] = [s_sag.STOCK_CODE, s_sag.CATEGORY, s_sag.CONTACT]
    if is_foreign:
        needed.append(s_sag.MODEL_NAME)
    missing = [setting.key for setting in needed if setting.name not in entries]
    if is_foreign and s_sag.CATEGORY.name in entries and _lacks_retro(entries):
        missing.append("retro = { peels = 5, f = ..., ssb = ..., recruitment = ... }")
    if missing:
        raise InputError(
            f"Expected {listing(missing)} for the upload file of SAG, found none.\n"
            "Set that under [sag] in icestools.toml, or give --no-upload."
        )


def _require_peels(entries: Mapping[str, Entry], assessment: str) -> None:
    peels = entries.get(f"{assessment}.retro")
    if peels and peels.value == 0 and _lacks_retro(entries):
        raise InputError(
            f"Expected a retrospective, which SAG asks of categories 1 and 2; found retro = 0 under [{assessment}].\n"
            f"Set it to {ICES_PEELS}, or give --no-upload."
        )


def _previous(settings: Settings, assessment: str) -> Path | None:
    path = settings.get(s.PREVIOUS)
    if path and assessment == DLS:
        raise InputError(
            "previous: the change in advice is split by the inputs of a forecast, and dls makes none.\n"
            "Leave it out: the sheet shows the factors that lead from the last advice to this one."
        )
    if path and not _holds_forecast(path):
        raise InputError(
            f"previous: expected a run of stf, or of advise with a forecast; found no such run at {path}.\n"
            "Check the name, or make last year's run first."
        )
    return path


def _holds_forecast(path: Path) -> bool:
    disk = files.current()
    found = [folder for folder in (path / "stf", path) if disk.is_file(folder / stored_run.DESCRIPTION)]
    return bool(found) and stored_run.read_run(found[0]).command == "stf"

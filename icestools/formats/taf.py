"""The result in a folder, such as one of the Transparent Assessment Framework (TAF), and TAF's own tables."""

import copy
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from icestools.core import limits
from icestools.core.stock import AgeTable, Role, Stock
from icestools.errors import InputError, collecting_warnings, warn
from icestools.formats import wide_table
from icestools.formats.flr.stock import has_results
from icestools.formats.r_contents import Holds, RObject, read_contents
from icestools.formats.stock_source import StockFiles
from icestools.formats.text.file import TextFile
from icestools.runs import files
from icestools.wording import listing

# TAF's steps, and the folder in which stockassessment.org keeps its fits. What boot holds is input.
_STEPS = ("model", "output", "report", "data", "run")
# Enough for model/base/run1. The limit also ends the search in a folder that links to itself.
_DEEPEST = 2
_MOST_FILES_OPENED = 50
_REPORT = re.compile(r"report\.sso(\.gz)?", re.IGNORECASE)
_R_FILE = re.compile(r"[^.].*\.(rdata|rda|rds)", re.IGNORECASE)
_TABLES = {
    "natage": Role.N,
    "fatage": Role.F,
    "catage": Role.CATCH_N,
    "latage": Role.LANDINGS_N,
    "datage": Role.DISCARDS_N,
    "landfrac": Role.LANDED_SHARE,
    "wcatch": Role.CATCH_WT,
    "wlandings": Role.LANDINGS_WT,
    "wdiscards": Role.DISCARDS_WT,
    "wstock": Role.STOCK_WT,
    "maturity": Role.MATURITY,
    "natmort": Role.M,
    "propf": Role.PF,
    "propm": Role.PM,
}


@dataclass
class _Search:
    """What a folder holds. `derived` are rounded copies and lists of reruns, which count only if nothing else does."""

    results: list[Path] = field(default_factory=list)
    derived: list[Path] = field(default_factory=list)
    unreadable: list[Path] = field(default_factory=list)


def find_result(folder: Path) -> Path | None:
    """The only assessment in a folder or in its TAF steps: a file, or a folder of tables. Several are an error."""
    search = _search(folder)
    found = search.results + search.derived
    # A folder's own tables have no other name than the folder's, so they are what was asked for.
    candidates = [folder] if folder in found else search.results or search.derived
    if not candidates:
        return None
    if len(candidates) > 1:
        commands = "".join(f"\n  icestools check {_quoted(path)}" for path in candidates)
        raise InputError(
            f"{files.current().full_name(folder)}: expected one assessment, found {len(candidates)}.\n"
            f"Give one of them as INPUT. These commands show what each holds:{commands}"
        )
    taken = candidates[0]
    passed_over = [path for path in found if path != taken]
    is_within_step = taken != folder and (taken.parent != folder or has_tables(taken))
    if is_within_step or passed_over or search.unreadable:
        _say_which(taken, passed_over=passed_over, unreadable=search.unreadable)
    return taken


def _search(folder: Path) -> _Search:
    folders = [folder, *(inner for step in _steps_of(folder) for inner in _folders_in(step, _DEEPEST))]
    paths = [inner / name for inner in folders for name in files.current().names_in(inner)]
    search = _Search(results=[path for path in paths if _REPORT.fullmatch(path.name)])

    r_files = [path for inner in folders for path in r_files_in(inner)]
    limits.require_within(len(r_files), _MOST_FILES_OPENED, f"R files in {folder}", "Name the one with the assessment.")
    for path in r_files:
        try:
            assessed = _assessments_in(path)
        except InputError:
            search.unreadable.append(path)
            continue
        if any(found.is_top_level for found in assessed):
            search.results.append(path)
        elif assessed:
            search.derived.append(path)

    with_tables = [inner for inner in folders if has_tables(inner)]
    has_output = any(inner.name.lower() == "output" for inner in with_tables)
    for inner in with_tables:
        # TAF's report step rounds the tables of its output step.
        is_rounded = has_output and inner.name.lower() == "report"
        (search.derived if is_rounded else search.results).append(inner)
    return search


def r_files_in(folder: Path) -> list[Path]:
    """By their extension. The .RData that R leaves when it quits has no name, and does not count."""
    return [folder / name for name in files.current().names_in(folder) if _R_FILE.fullmatch(name)]


def _say_which(taken: Path, *, passed_over: list[Path], unreadable: list[Path]) -> None:
    what = f"{taken / 'natage.csv'} with fatage.csv" if has_tables(taken) else str(taken)
    message = f"The assessment is taken from {what}"
    if passed_over:
        message += f", and not from {listing(list(map(str, passed_over)))}"
    if unreadable:
        message += f"; {listing(list(map(str, unreadable)))} could not be read"
    warn(f"{message}. To take another, give it as INPUT.")


def _quoted(path: Path) -> str:
    return f'"{path}"' if re.search(r"[^\w./\\:-]", str(path)) else str(path)


def _steps_of(folder: Path) -> list[Path]:
    return [folder / name for name in files.current().names_in(folder) if name.lower() in _STEPS]


def _folders_in(folder: Path, depth: int) -> Iterator[Path]:
    """The folder itself, and those within it."""
    disk = files.current()
    if disk.is_folder(folder):
        yield folder
        for name in disk.names_in(folder) if depth else ():
            yield from _folders_in(folder / name, depth - 1)


def _assessments_in(path: Path) -> list[RObject]:
    """The stocks with N and F in an R file. It is only looked at, so it does not go into the log."""
    unrecorded = copy.copy(files.current())
    unrecorded.seen = {}
    with files.using(unrecorded), collecting_warnings([]):
        contents = read_contents(path)
    has_fit = bool(contents.all_of(Holds.FIT))
    stocks = [found for found in contents.all_of(Holds.STOCK) if has_fit or has_results(found.value)]
    return stocks + contents.all_of(Holds.SAM_FIT)


def _table_files(folder: Path) -> dict[Role, Path]:
    by_name = {name.lower(): folder / name for name in files.current().names_in(folder)}
    return {role: by_name[f"{stem}.csv"] for stem, role in _TABLES.items() if f"{stem}.csv" in by_name}


def has_tables(folder: Path) -> bool:
    """Whether a folder holds natage.csv and fatage.csv."""
    return {Role.N, Role.F} <= _table_files(folder).keys()


def from_tables(folder: Path) -> StockFiles:
    """TAF goes by file names. A table that the folder lacks comes from the data step, which is beside or within it."""
    project = folder
    if Path(files.current().full_name(folder)).name.lower() in _STEPS:
        project = folder.parent if folder.name.lower() in _STEPS else folder / ".."
    paths = _table_files(folder)
    for step in _steps_of(project):
        if step.name.lower() == "data":
            paths = _table_files(step) | paths
    tables: dict[Role, AgeTable] = {role: wide_table.read_wide(TextFile.read(path)) for role, path in paths.items()}
    if lacking := [f"{stem}.csv" for stem in ("wstock", "maturity", "natmort") if _TABLES[stem] not in tables]:
        warn(f"{folder}: found no {listing(lacking)} here or in the folder data. Add each as a table by year and age.")
    title = Path(files.current().full_name(project)).name
    return StockFiles(Stock(title, str(folder), tables), folder, tuple(paths.values()))

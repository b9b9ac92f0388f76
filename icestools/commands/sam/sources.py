"""Where the data and the configuration of a run of `sam` lie."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from icestools.assessment.catch_data import without_estimates
from icestools.assessment.sam.preparation import CATCH_NAME
from icestools.assessment.surveys import with_distinct_names
from icestools.commands import settings_file
from icestools.commands.loading.stock import choice_for, chosen_stock, ends, wrong_kind
from icestools.commands.loading.titles import name_in
from icestools.commands.sam.settings import CONFIG
from icestools.core.stock import AgeTable, Role, Stock
from icestools.errors import warn
from icestools.formats import lowestoft, r_stock, sam_config, stock_files
from icestools.formats.kinds import is_from_r
from icestools.formats.sam_config.reading import FIELD_ENTRIES
from icestools.formats.sam_fit.inputs import read_inputs
from icestools.formats.sam_folder import sam_names
from icestools.formats.text.file import TextFile
from icestools.runs import files
from icestools.settings import stock as s_stock
from icestools.settings.model import Settings
from icestools.wording import listing


@dataclass(frozen=True, eq=False, kw_only=True)
class Source:
    """A stock without estimates. Data that are `made_for_sam` are taken whole, as SAM would take them.

    `weights` are those that a saved fit holds, by the name of their fleet.
    """

    stock: Stock
    made_for_sam: bool
    configuration: TextFile | None
    weights: Mapping[str, AgeTable] = field(default_factory=dict)


def observed_file(role: Role) -> str:
    """Where a run folder keeps the data of a table that it holds as fitted."""
    return f"observed_{role.key}.txt"


def with_settings_file(path: Path) -> Path:
    """The input as the run names it. SAM's data/ stands for the folder around it, unless that has the settings."""
    return path if files.current().find(path, settings_file.FILE_NAME) else _data_folder(path)


def load_source(given: Path, settings: Settings) -> Source:
    path = stock_files.locate(_data_folder(given))
    for mark in s_stock.MARKS:
        # The mark of an earlier fit goes with its estimates.
        settings.entries.pop(mark.name, None)
    named = settings.get(CONFIG)
    configuration = TextFile.read(named) if named else None
    if is_from_r(path) and (fit := r_stock.sam_fit_in(path, choice_for(path, settings))):
        saved = read_inputs(fit, path)
        settings.derive(s_stock.NAME, saved.stock.title, str(path))
        names = [CATCH_NAME, *(survey.name for survey in with_distinct_names(saved.stock.surveys, [CATCH_NAME]))]
        return Source(
            stock=saved.stock,
            made_for_sam=True,
            configuration=configuration or saved.configuration,
            weights={names[place]: table for place, table in saved.weights.items()},
        )
    found = chosen_stock(path, settings, skip_missing=True)
    if found is None:
        raise wrong_kind(TextFile.read(path), stock_files.STOCK_INPUTS)
    settings.derive(s_stock.NAME, name_in(found.stock.title) or path.name, str(path))
    if found.control:
        settings.derive(s_stock.FBAR, ends(found.control.fbar_ages), found.control.source)
    is_sam_folder = files.current().is_folder(path) and "cn" in sam_names(path)
    return Source(
        stock=_as_observed(without_estimates(found.stock), found.folder),
        made_for_sam=is_sam_folder,
        configuration=configuration or _configuration_in(found.folder, is_sam_folder),
    )


def _data_folder(path: Path) -> Path:
    """On stockassessment.org, a stock's folder holds data/ and conf/."""
    disk = files.current()
    if not disk.is_folder(path) or "cn" in sam_names(path) or disk.find(path, "index.txt"):
        return path
    return path / "data" if "cn" in sam_names(path / "data") else path


def _configuration_in(folder: Path, is_sam_folder: bool) -> TextFile | None:
    disk = files.current()
    places = [folder]
    if is_sam_folder:
        places.append((folder.parent if folder.name not in ("", "..") else folder / "..") / "conf")
    for place in places:
        if found := disk.find(place, sam_config.FILE_NAME):
            return TextFile.read(found)
    others = [str(place / name) for place in places for name in disk.names_in(place) if ".cfg" in name.lower()]
    if others:
        warn(f"There is no model.cfg, so SAM's defaults are used. To use {listing(others)}, give --config FILE.")
    return None


def _as_observed(stock: Stock, folder: Path) -> Stock:
    """A run folder of `sam` is fitted to its data again, and not to its own smoothed tables."""
    tables = dict(stock.tables)
    for role in FIELD_ENTRIES:
        path = folder / observed_file(role)
        if files.current().is_file(path):
            file = lowestoft.read_data(TextFile.read(path))
            # Both titles end with the run's id, unless the file is left from a run that was replaced.
            if file.title.split()[-1:] == stock.title.split()[-1:]:
                tables[role] = file.table
    return replace(stock, tables=tables)

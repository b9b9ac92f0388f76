"""`icestools.read_stock`."""

from dataclasses import replace

from icestools.api import in_memory
from icestools.api.running import passing_on_warnings
from icestools.api.stock import Stock
from icestools.api.types import StrPath
from icestools.commands import settings_file
from icestools.commands.loading.stock import choice_for, choice_for_part, with_given_results, wrong_kind
from icestools.commands.result import Result
from icestools.core.stock import Role
from icestools.errors import collecting_warnings, warn
from icestools.formats import stock_files
from icestools.formats.text.file import TextFile
from icestools.runs import files
from icestools.settings import catch_at_age as s_catches
from icestools.settings import stock as s_stock
from icestools.settings.model import Settings


def read_stock(
    path: StrPath | Result = "index.txt",
    /,
    *,
    settings: StrPath | Result | None = None,
    object: str | None = None,
    fit: str | None = None,
    iteration: int | None = None,
) -> Stock:
    """Read a stock's files, with the settings of the icestools.toml beside them.

    Parameters
    ----------
    path : path or Result
        An R file, a Report.sso, an index file or its folder, a TAF or SAM data folder, an FLR table, or the result or
        run folder of an assessment.
    settings : path or Result, optional
        Another settings file, or a folder or result that holds one.
    object, fit : str, optional
        In an R file with several: the stock, as NAME or LIST/NAME, and the a4a or FLSAM fit that gives N and F.
    iteration : int, optional
        The iteration to take from FLR objects, from 1. Otherwise each cell's median is taken.

    Returns
    -------
    Stock
        A command gives the same figures on it as on `path`.
    """
    source, warnings = files.Files(), list[str]()
    given = in_memory.input_path(path, source)
    with passing_on_warnings(warnings), collecting_warnings(warnings), files.using(source):
        located = stock_files.locate(given)
        entries = settings_file.for_input(given, in_memory.settings_path(settings, source))
        entries = settings_file.with_flags(
            entries, s_stock.CHOICE, {"object": object, "fit": fit, "iteration": iteration}
        )
        in_effect = Settings((s_stock.N, s_stock.F, s_catches.TUNING, *s_stock.CHOICE), entries)
        tuning = in_effect.get(s_catches.TUNING)
        has_other_surveys = tuning is not None and source.is_file(tuning)
        choice = replace(choice_for(located, in_effect), with_surveys=not has_other_surveys)
        found = stock_files.read_stock(located, skip_missing=True, choice=choice)
        if found is None:
            raise wrong_kind(TextFile.read(located), stock_files.STOCK_INPUTS)
        found = with_given_results(found, in_effect, Role.N, Role.F)
        stock = found.stock
        if tuning and has_other_surveys:
            stock = replace(stock, surveys=stock_files.read_surveys(tuning, choice_for_part(tuning, in_effect)))
        if unused := in_effect.without_effect(section=""):
            warn(f"{', '.join(unused).replace('--', '')} had no effect, since {located} is not an R file.")
        # The choice is made, and the stock no longer has its file.
        for setting in s_stock.CHOICE:
            entries.pop(setting.name, None)
        warnings.extend(entry.warning for entry in entries.values() if entry.warning and entry.warning not in warnings)
        handed_on = {name: settings_file.portable(name, entry.value) for name, entry in entries.items()}
        if not found.converged:
            handed_on[s_stock.UNCONVERGED.name] = located.name
        elif mark := in_effect.entries.get(s_stock.UNCONVERGED.name):
            handed_on[s_stock.UNCONVERGED.name] = mark.value
        return Stock(
            **vars(stock),
            settings=handed_on,
            control=found.control,
            future=found.future,
            future_fleets=found.future_fleets,
            fbar_ages=found.fbar_ages,
            plus_group=found.plus_group,
            uncertainty=found.uncertainty,
            warnings=tuple(warnings),
        )

"""`icestools.read_stock`."""

from dataclasses import replace

from icestools.api import in_memory
from icestools.api.running import passing_on_warnings
from icestools.api.stock import Stock
from icestools.api.types import StrPath
from icestools.commands import settings_file
from icestools.commands.loading.stock import with_given_results, wrong_kind
from icestools.commands.result import Result
from icestools.core.stock import Role
from icestools.errors import collecting_warnings
from icestools.formats import stock_files
from icestools.formats.text.file import TextFile
from icestools.formats.tuning import read_tuning
from icestools.runs import files
from icestools.settings import catch_at_age as s_catches
from icestools.settings import stock as s_stock
from icestools.settings.model import Settings


def read_stock(path: StrPath | Result = "index.txt", /, *, settings: StrPath | Result | None = None) -> Stock:
    """Read a stock's files, with the settings of the icestools.toml beside them.

    Parameters
    ----------
    path : path or Result
        An index file or its folder, a SAM data folder, an FLR table, or the result or run folder of an assessment.
    settings : path or Result, optional
        Another settings file, or a folder or result that holds one.

    Returns
    -------
    Stock
        A command gives the same figures on it as on `path`.
    """
    source, warnings = files.Files(), list[str]()
    given = in_memory.input_path(path, source)
    with passing_on_warnings(warnings), collecting_warnings(warnings), files.using(source):
        located = stock_files.locate(given)
        found = stock_files.read_stock(located, skip_missing=True)
        if found is None:
            raise wrong_kind(TextFile.read(located), "an index file, a run or SAM folder, or an FLR table")
        entries = settings_file.for_input(given, in_memory.settings_path(settings, source))
        in_effect = Settings((s_stock.N, s_stock.F, s_catches.TUNING), entries)
        found = with_given_results(found, in_effect, Role.N, Role.F)
        stock, tuning = found.stock, in_effect.get(s_catches.TUNING)
        if tuning and source.is_file(tuning):
            stock = replace(stock, surveys=read_tuning(TextFile.read(tuning)))
        warnings.extend(entry.warning for entry in entries.values() if entry.warning and entry.warning not in warnings)
        return Stock(
            **vars(stock),
            settings={name: settings_file.portable(name, entry.value) for name, entry in entries.items()},
            control=found.control,
            future=found.future,
            future_fleets=found.future_fleets,
            fbar_ages=found.fbar_ages,
            plus_group=found.plus_group,
            uncertainty=found.uncertainty,
            warnings=tuple(warnings),
        )

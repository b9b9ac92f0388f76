"""The data and options of `dls`."""

from pathlib import Path

from icestools.commands.dls import settings as s
from icestools.core.yearly_data import LengthFrequencies, YearlyData
from icestools.errors import warn
from icestools.forecast.data_limited.options import DataLimitedOptions
from icestools.formats.length_table import read_lengths
from icestools.formats.text.file import TextFile
from icestools.formats.yearly_data import read_yearly_data
from icestools.runs import files
from icestools.settings import stock as s_stock
from icestools.settings.model import FLAG, Setting, Settings


def load_data(path: Path, settings: Settings) -> YearlyData:
    file = TextFile.read(path)
    return read_yearly_data(
        file, index_file=_further_file(s.INDEX_FILE, settings, path), columns=settings.get(s.COLUMNS)
    )


def load_lengths(path: Path, settings: Settings, options: DataLimitedOptions) -> LengthFrequencies | None:
    """The file is not opened for a rule that has no use for it."""
    if options.rule not in ("rfb", "chr"):
        return None
    file = _further_file(s.LENGTHS, settings, path)
    return None if file is None else read_lengths(file)


def dls_options(settings: Settings) -> DataLimitedOptions:
    _warn_of_two_harvest_years(settings)
    return DataLimitedOptions(
        rule=settings.get(s.RULE),
        first_year=settings.get(s.FIRST_YEAR),
        years=settings.get(s.YEARS),
        previous_advice=settings.get(s_stock.ADVICE),
        catch_years=settings.get(s.CATCH_YEARS),
        recent_years=settings.get(s.RECENT_YEARS),
        earlier_years=settings.get(s.EARLIER_YEARS),
        itrigger=settings.get(s.ITRIGGER),
        trigger_percentile=settings.get(s.TRIGGER_PERCENTILE),
        trigger_factor=settings[s.TRIGGER_FACTOR],
        trigger_years=settings.get(s.TRIGGER_YEARS),
        lc=settings.get(s.LC),
        lc_years=settings.get(s.LC_YEARS),
        lc_method=settings[s.LC_METHOD],
        length_step=settings.get(s.LENGTH_STEP),
        include_lc=settings[s.INCLUDE_LC],
        lref=settings.get(s.LREF),
        linf=settings.get(s.LINF),
        mk=settings[s.MK],
        k=settings.get(s.K),
        harvest_rate=settings.get(s.HARVEST_RATE),
        harvest_years=settings.get(s.HARVEST_YEARS),
        harvest_factor=settings[s.HARVEST_FACTOR],
        multiplier=settings.get(s.MULTIPLIER),
        cap=settings.get(s.CAP),
        buffer=settings[s.BUFFER],
        discard_rate=settings.get(s.DISCARD_RATE),
        discard_years=settings.get(s.DISCARD_YEARS),
        discard_survival=settings[s.DISCARD_SURVIVAL],
    )


def _further_file(setting: Setting[Path], settings: Settings, input_path: Path) -> TextFile | None:
    """The settings of an earlier advice name its files in full, and the folder may since have been moved or copied."""
    path = settings.get(setting)
    if path is None:
        return None
    source = files.current()
    namesake = None if settings.origin(setting) == FLAG else _namesake(path, input_path)
    if namesake is None:
        return TextFile.read(path)
    if not source.is_file(path):
        warn(f"{setting.key}: there is no {path}, so {namesake} is taken. Confirm that with {setting.flag}.")
        return TextFile.read(namesake)
    if source.read(namesake) != source.read(path):
        warn(
            f"{setting.key} is read from {path}, but another {path.name} lies beside {input_path}: {namesake}. "
            f"Name the one that is meant with {setting.flag}."
        )
    return TextFile.read(path)


def _namesake(path: Path, input_path: Path) -> Path | None:
    """The file in the input's folder whose path ends most like `path`: data/lengths.csv before lengths.csv."""
    for start in range(1, len(path.parts)):
        candidate = input_path.parent.joinpath(*path.parts[start:])
        if candidate != input_path and files.current().is_file(candidate):
            return candidate
    return None


def _warn_of_two_harvest_years(settings: Settings) -> None:
    """Every other setting of years takes [2010, 2021] for a range."""
    years = settings.get(s.HARVEST_YEARS) or ()
    if len(years) != 2 or isinstance(settings.entries[s.HARVEST_YEARS.name].value, str):
        return
    first, last = years
    if last > first + 1:
        warn(
            f'harvest_years is a list, so this is {first} and {last} alone. Write "{first}-{last}" for the range, '
            f'or "{first},{last}" to confirm.'
        )

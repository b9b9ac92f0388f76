"""The settings file for the next advice."""

from icestools.commands import settings_file
from icestools.commands.base import Run
from icestools.commands.dls import settings as s
from icestools.commands.shared import record
from icestools.core.arrays import inclusive, span
from icestools.forecast.data_limited.result import DataLimitedAdvice
from icestools.settings import stock as s_stock

# Carried on, they would make the next advice start from this one's past.
_OF_THIS_ADVICE = (s.FIRST_YEAR.name, s_stock.ADVICE.name)
_NOTE = """
# For the next advice: the years of Itrigger, Lc and H stay as they are here when data are added.
# first_year and the last advice are left out. Review any file paths, catch_years, buffer and discards."""


def write_settings(run: Run, advice: DataLimitedAdvice) -> None:
    """The run's settings, with the years that the reference values rest on."""
    values = record.carried_settings(run, left_out=_OF_THIS_ADVICE)
    for setting in (s.TRIGGER_YEARS, s.LC_YEARS):
        if years := advice.fixed_years.get(setting.key):
            values[setting.name] = span(inclusive(min(years), max(years)))
    if years := advice.fixed_years.get(s.HARVEST_YEARS.key):
        values[s.HARVEST_YEARS.name] = span(years)
    run.write(settings_file.FILE_NAME, settings_file.write(values, run.id + _NOTE))

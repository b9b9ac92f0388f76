"""The predictions that `rct3` wrote, for a forecast to use."""

from pathlib import Path

from icestools.errors import warn
from icestools.forecast.year_classes import YearClasses
from icestools.formats import rct3
from icestools.formats.text.file import TextFile
from icestools.runs import files
from icestools.settings import recruit_surveys as s_recruits
from icestools.settings.model import Settings


def read_year_classes(source: Path, settings: Settings) -> YearClasses:
    """From a predictions file, or the folder that holds it."""
    path = source / rct3.PREDICTIONS_FILE if files.current().is_folder(source) else source
    found = rct3.read_predictions(TextFile.read(path))
    age = _stated_age(path, found, settings)
    return YearClasses(source=str(path), age=age, predicted=found.predicted, vpa=found.vpa, log_se=found.log_se)


def _stated_age(path: Path, found: rct3.Predictions, settings: Settings) -> int | None:
    """The age of the `rct3` run, else that in the forecast's own settings file."""
    entry = settings.entries.get(s_recruits.AGE.name)
    if entry and found.age is None:
        settings.read.add(s_recruits.AGE.name)
        return s_recruits.AGE.kind.parse(entry.value)
    if entry and entry.value != found.age:
        warn(f"{path} is for age {found.age}, which is used, but age under [rct3] is {entry.value}.")
    return found.age

"""Settings that come from Bormicon's own files: -m and -opt."""

from pathlib import Path

from icestools.commands.multispecies import settings as s
from icestools.errors import InputError, warn
from icestools.formats.bormicon.optimiser import read_keywords, read_words
from icestools.runs import files
from icestools.settings.model import Settings
from icestools.settings.values import SWITCH


def beside(path: Path, folder: Path) -> Path:
    """The file as named, or else in the model's folder."""
    disk = files.current()
    return path if disk.is_file(path) else disk.find(folder, path.as_posix()) or path


def add_from_file(settings: Settings, folder: Path) -> None:
    known = {setting.short: setting for setting in s.OF_THE_MANUAL}
    words = iter(read_words(beside(path, folder)) if (path := settings.get(s.OPTIONS)) else ())
    for word, where in words:
        if (setting := known.get(word.lower())) is None:
            raise InputError(f"{where}: expected one of {' '.join(known)}, found {word!r}.\nCorrect it.")
        value = True if setting.kind is SWITCH else next(words, [None])[0]
        if value is None:
            raise InputError(f"{where}: expected a value after {word}, found the end of the file.\nAdd one.")
        settings.derive(setting, value, where)


def add_keywords(settings: Settings, folder: Path) -> None:
    if (path := settings.get(s.OPTIMISER)) is None:
        return
    known, methods = {setting.key: setting for setting in s.KEYWORDS}, settings[s.METHOD]
    given = read_keywords(beside(path, folder), list(known))
    for key, (value, where) in given.items():
        settings.derive(known[key], int(value) if value.is_integer() else value, where)
    for method, own in (("bfgs", (s.BFGSITER,)), ("hooke", s.HOOKE), ("annealing", (*s.COOLING, s.SEED))):
        if method not in methods and (idle := [setting.key for setting in own if setting.key in given]):
            warn(f"{path}: {', '.join(idle)} had no effect. Give --method {method} to use that optimiser.")

"""Where settings come from: icestools.toml, flags, or a log."""

import re
from collections.abc import Mapping, Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

from icestools.commands.registry import COMMANDS
from icestools.errors import InputError, UsageError, suggestion
from icestools.formats import stored_run
from icestools.formats.text.file import TextFile, visible
from icestools.runs import files, toml_text
from icestools.settings.model import FLAG, FORMER_DEFAULT, Entry, Setting
from icestools.settings.stock import MARKS, PLUS_GROUP, F, N

FILE_NAME = "icestools.toml"
# A command's own section is declared in its folder, and these in the module of their name in `settings`.
_SHARED_SECTIONS = ("stock", "inputs", "uncertainty")
SECTIONS = (*_SHARED_SECTIONS, *COMMANDS)
# In double quotes, TOML takes the middle of run\n.dat for a line end.
_ESCAPES = str.maketrans({"\b": r"\b", "\t": r"\t", "\n": r"\n", "\f": r"\f", "\r": r"\r"})
_AMOUNTS = ("blim", "bpa", "btrigger", "tac", "advice", "break", "mean_recruits", "recruits", "numbers")


def declared_in(section: str) -> dict[str, Setting[Any]]:
    """The settings of a section, by key."""
    if section in _SHARED_SECTIONS:
        declared = import_module(f"icestools.settings.{section}").ALL
    else:
        declared = import_module(f"icestools.commands.{section}.settings").SETTINGS
    return {setting.key: setting for setting in declared if setting.section == section}


def declaration(name: str) -> Setting[Any]:
    """The setting 'section.key'."""
    section, key = name.split(".")
    return declared_in(section)[key]


def _beside(path: Path) -> Path | None:
    """The settings file in an input folder, or beside an input file."""
    disk = files.current()
    return disk.find(path if disk.is_folder(path) else path.parent, FILE_NAME)


def for_input(path: Path, given: Path | None) -> dict[str, Entry]:
    """The entries of the `given` file or folder, or else of the settings file of the input, if it has one."""
    if given is None:
        found = _beside(path)
        return from_file(found) if found else {}
    return from_file(given / FILE_NAME if files.current().is_folder(given) else given) | _mark_of(path)


def _mark_of(path: Path) -> dict[str, Entry]:
    """What an assessment says of its fit belongs to its N and F, whichever settings are used with them.

    So does its lack of a plus group, which a Lowestoft file cannot state.
    """
    disk, found = files.current(), _beside(path)
    if found is None or not (files.is_in_memory(found) or disk.is_file(found.with_name(stored_run.DESCRIPTION))):
        return {}
    marks = (*MARKS, PLUS_GROUP) if disk.is_file(found.with_name("n.txt")) else MARKS
    if not any(mark.key.encode() in disk.read(found) for mark in marks):
        return {}
    entries = from_file(found)
    return {
        mark.name: entries[mark.name] for mark in marks if mark.name in entries and entries[mark.name].value is not True
    }


def portable(name: str, value: Any) -> Any:
    """The value of 'section.key' for a settings file that lies elsewhere: a file gets its full path."""
    if keys := declaration(name).file_keys:
        full_name = files.current().full_name
        return [table | {key: full_name(Path(table[key])) for key in keys if key in table} for table in value]
    if declaration(name).is_table_of_files:
        return {label: files.current().full_name(Path(file)) for label, file in value.items()}
    return files.current().full_name(Path(value)) if declaration(name).is_file else value


def from_file(path: Path) -> dict[str, Entry]:
    """Every setting in a file, checked, whichever command it is for."""
    file = TextFile.read(path)
    try:
        tables = toml_text.parse(_plain_blanks(visible(file.text)))
    except (ValueError, RecursionError) as error:
        at = re.search(r"line (\d+)", str(error))
        line = file.lines[min(int(at[1]), len(file.lines)) - 1 if at else -1]
        raise line.error(
            f"valid TOML ({re.sub(r' [(]at .*', '', str(error))})",
            "Put text in straight quotes, write numbers with a decimal point, and paths with / or in 'single quotes'.",
        ) from None
    entries = {}
    for section, table in tables.items():
        if section not in SECTIONS or not isinstance(table, dict) or not declared_in(section):
            raise InputError(
                f"{_where(file, None, section)}: expected a section such as [stock], found {section!r}.\n"
                + (_home_of(section) or suggestion(section, [name for name in SECTIONS if declared_in(name)]))
            )
        declared = declared_in(section)
        for key, value in table.items():
            where = _where(file, section, key)
            if key not in declared:
                way_out = _home_of(key) or suggestion(key, list(declared))
                raise InputError(f"{where}: expected a setting of [{section}], found {key!r}.\n{way_out}")
            value = declared[key].checked(value, where)
            warning = _thousands_warning(file, where) if key in _AMOUNTS else ""
            if declared[key].is_file:
                value, warning = _located(path.parent, value)
            elif declared[key].is_table_of_files:
                located = {label: _located(path.parent, written) for label, written in value.items()}
                value = {label: found for label, (found, _) in located.items()}
                warning = " ".join(text for _, text in located.values() if text)
            elif declared[key].file_keys:
                value, warning = _located_in_tables(path.parent, value, declared[key].file_keys)
            entries[declared[key].name] = Entry(value, path.name, warning=f"{where}: {warning}" if warning else "")
    return entries


def _thousands_warning(file: TextFile, where: str) -> str:
    text = next((line.text.partition("#")[0] for line in file.lines if line.where == where), "")
    match = re.search(r"(?<![\d.])[1-9]\d{0,2}\.\d{3}(?![\deE])", text)
    return f"the point in {match[0]} is read as a decimal mark. If it marks thousands, leave it out." if match else ""


def _plain_blanks(text: str) -> str:
    """Text copied from a web page or a document has no-break spaces, which TOML allows only within quotes."""
    return re.sub(r"""("(?:\\.|[^"\\\n])*"|'[^'\n]*')|[\xa0\u202f\f]""", lambda match: match[1] or " ", text)


def _located(folder: Path, written: str) -> tuple[str, str]:
    """The path, and a warning if only its last part was found."""
    written = written.translate(_ESCAPES)
    named = folder / written.replace("\\", "/")
    found = files.current().find(folder, written)
    if found and files.folded(found.as_posix()) != files.folded(named.as_posix()):
        return found.as_posix(), f"there is no {written}, so {found} is taken. Correct the path if that is wrong."
    return (found or named).as_posix(), ""


def _located_in_tables(
    folder: Path, tables: Sequence[Mapping[str, Any]], keys: Sequence[str]
) -> tuple[list[dict[str, Any]], str]:
    """As `_located`, for the files that these `keys` of a list of tables name."""
    located, warnings = [dict(table) for table in tables], []
    for table in located:
        for key in keys:
            if key in table:
                table[key], warning = _located(folder, table[key])
                warnings.append(warning)
    return located, " ".join(filter(None, warnings))


def _home_of(key: str) -> str:
    homes = [f"[{section}]" for section in SECTIONS if key in declared_in(section)]
    return f"It belongs under {' or '.join(homes)}." if homes else ""


def _where(file: TextFile, section: str | None, key: str) -> str:
    """TOML's parser keeps no line numbers, so look for the key below its section's heading."""
    inside = section is None
    for line in file.lines:
        names = [
            name.strip("\"' \t") for name in line.text.partition("=")[0].partition("]")[0].strip("[ \t").split(".")
        ]
        inside = inside or names[0] == section
        if inside and key in names:
            return line.where
    return str(file.path)


def with_flags(
    entries: Mapping[str, Entry], declared: Sequence[Setting[Any]], flags: Mapping[str, Any]
) -> dict[str, Entry]:
    """Lay flags, or the keyword arguments of the Python functions, over a file's entries."""
    by_key = {setting.key: setting for setting in declared}
    combined = dict(entries)
    for key, given in flags.items():
        if key not in by_key:
            raise UsageError(f"There is no setting {key!r} for this command. {suggestion(key, list(by_key))}")
        if given is not None:
            setting = by_key[key]
            value, warning = setting.checked(given), ""
            earlier = entries.get(setting.name)
            if setting.kind.merge and earlier and isinstance(earlier.value, dict) and isinstance(value, dict):
                value = earlier.value | value
                warning = earlier.warning
            combined[setting.name] = Entry(value, FLAG, warning=warning)
            if setting in (N, F):
                combined |= _mark_of(Path(value))
    return combined


def from_log(logged: Mapping[str, Mapping[str, Any]], declared: Sequence[Setting[Any]], path: Path) -> dict[str, Entry]:
    """A log has the `declared` settings of its command, and any others that the settings file had."""
    own = {setting.name: setting for setting in declared}
    entries = {}
    for name, entry in logged.items():
        section, _, key = name.partition(".")
        setting = own.get(name)
        if setting is None and section in SECTIONS:
            setting = declared_in(section).get(key)
        if setting is None:
            raise InputError(f"{path}: expected known settings, found {name!r}.\nUpgrade icestools.")
        if "value" in entry and not entry.get("derived"):
            entries[name] = Entry(setting.checked(entry["value"], str(path)), str(entry.get("from")))
    return entries


def former_defaults(declared: Sequence[Setting[Any]], release: tuple[int, ...]) -> dict[str, Entry]:
    """What that release did without being told, where today's defaults do otherwise."""
    return {
        setting.name: Entry(setting.former.value, FORMER_DEFAULT)
        for setting in declared
        if setting.former is not None and release < setting.former.before
    }


def former_years(
    logged: Mapping[str, Any], declared: Sequence[Setting[Any]], release: tuple[int, ...]
) -> dict[str, Entry]:
    """The years that an earlier release worked out, where it took a last year of missing catches for data."""
    if release >= (0, 3, 0):
        return {}
    return {
        setting.name: Entry(setting.checked(logged[setting.name]["value"], "the log"), FORMER_DEFAULT)
        for setting in declared
        if setting.name in ("inputs.first_year", "eqsim.bio_years", "eqsim.sel_years")
        and logged.get(setting.name, {}).get("from") in ("the years of F", "the last years")
        and "value" in logged[setting.name]
    }


def _is_list_of_tables(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict)


def write(values: Mapping[str, Any], heading: str) -> str:
    """A settings file from values by 'section.key'."""
    lines = [f"# {heading}"]
    for section in SECTIONS:
        table = {name.split(".")[1]: value for name, value in values.items() if name.startswith(f"{section}.")}
        blocks = {key: value for key, value in table.items() if _is_list_of_tables(value)}
        if table:
            lines.append(f"\n[{section}]")
            lines += toml_text.lines({key: value for key, value in table.items() if key not in blocks})
        for key, items in blocks.items():
            for item in items:
                lines += [f"\n[[{section}.{key}]]", *toml_text.lines(item)]
    return "\n".join([*lines, ""])

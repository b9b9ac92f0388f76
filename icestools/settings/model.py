"""A setting, and the settings in effect for a run."""

from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass
from pathlib import PurePath
from typing import Any, Generic, TypeVar

from icestools.errors import InputError, UsageError, warn
from icestools.runs import toml_text
from icestools.settings.values import Kind

T = TypeVar("T")

FLAG = "flag"
DEFAULT = "default"
DRAWN = "drawn"
FORMER_DEFAULT = "default of the version that wrote the log"


@dataclass(frozen=True, kw_only=True)
class Former:
    """The `value` of a setting that gives what versions `before` this one did when it was not given."""

    value: Any
    before: tuple[int, int, int]


@dataclass(frozen=True, eq=False)
class Setting(Generic[T]):
    """`default` is a TOML value. Without one, `otherwise` says in the help what happens.

    A setting whose default changed the figures has a `former` one, with which older logs rerun.
    In a list of tables, the `file_keys` name files.
    """

    section: str
    key: str
    kind: Kind[T]
    help: str
    _: KW_ONLY
    default: Any = None
    otherwise: str = ""
    former: Former | None = None
    short: str = ""
    repeatable: bool = False
    has_flag: bool = True
    file_keys: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return f"{self.section}.{self.key}"

    @property
    def flag(self) -> str:
        return "--" + self.key.replace("_", "-")

    @property
    def is_file(self) -> bool:
        return self.kind.metavar in ("FILE", "RUN")

    @property
    def is_table_of_files(self) -> bool:
        return self.kind.metavar.endswith("=FILE,...")

    def checked(self, value: Any, where: str | None = None) -> Any:
        """The value as TOML would hold it, if it is valid. `where` is its file and line; none means a flag."""
        try:
            plain = _plain(value)
            plain = self.kind.from_text(plain) if isinstance(plain, str) else plain
            self.kind.parse(plain)
        except (ValueError, TypeError, OverflowError) as error:
            detail = f" ({error})" if isinstance(error, Detail) else ""
            problem = f"expected {self.kind.expected}, found {toml_text.value(value)[:200]}{detail}."
            if where is None:
                raise UsageError(f"{self.flag}: {problem}") from None
            raise InputError(f"{where}: {self.key}: {problem}\nCorrect the value.") from None
        return plain


class Detail(ValueError):
    """Raised by a kind of value that can say more about what is wrong."""


def _plain(value: Any) -> Any:
    """Python's and NumPy's types as TOML's."""
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [_plain(item) for item in value]
    if isinstance(value, PurePath):
        return value.as_posix()
    return value.tolist() if hasattr(value, "tolist") else value


@dataclass(frozen=True)
class Entry:
    """A value and where it came from. One that is `derived` is worked out afresh in a rerun.

    `warning` is for the run that uses the value.
    """

    value: Any
    origin: str
    derived: bool = False
    warning: str = ""


class Settings:
    """A flag wins over the file, the file over what the input gives, and that over the default."""

    def __init__(self, declared: Iterable[Setting[Any]], entries: Mapping[str, Entry]) -> None:
        self.declared = {setting.name: setting for setting in declared}
        self.entries = dict(entries)
        self.read: set[str] = set()
        for name, setting in self.declared.items():
            if setting.default is not None:
                self.entries.setdefault(name, Entry(setting.default, DEFAULT))

    def get(self, setting: Setting[T]) -> T | None:
        if setting.name not in self.declared:
            raise KeyError(f"{setting.name} is not among this command's settings")
        self.read.add(setting.name)
        entry = self.entries.get(setting.name)
        if entry and entry.warning:
            warn(entry.warning)
        return None if entry is None else setting.kind.parse(entry.value)

    def __getitem__(self, setting: Setting[T]) -> T:
        value = self.get(setting)
        if value is None:
            raise InputError(
                f"Expected the setting {setting.key}, found none. {setting.help}\n"
                f"Give {setting.flag} {setting.kind.metavar}, or {setting.key} under [{setting.section}] in "
                "icestools.toml beside the input."
            )
        return value

    def is_given(self, setting: Setting[Any]) -> bool:
        """Whether the user chose the value."""
        entry = self.entries.get(setting.name)
        return entry is not None and entry.origin != DEFAULT and not entry.derived

    def origin(self, setting: Setting[Any]) -> str:
        return self.entries[setting.name].origin

    def derive(self, setting: Setting[Any], value: Any, origin: str) -> None:
        """Use a value that comes from the input, unless the user gave one."""
        if not self.is_given(setting):
            self.entries[setting.name] = Entry(setting.checked(value, origin), origin, derived=True)

    def fix(self, setting: Setting[Any], value: Any, origin: str) -> None:
        """Like `derive`, for a value that a rerun must take from the log, such as a drawn seed."""
        if not self.is_given(setting):
            self.entries[setting.name] = Entry(setting.checked(value, origin), origin)

    def without_effect(self, section: str) -> list[str]:
        """Flags, and keys of the command's own section, that the user gave and the run never read."""
        return [
            setting.flag if self.origin(setting) == FLAG else f"{setting.key} under [{setting.section}]"
            for name, setting in self.declared.items()
            if name not in self.read
            and self.is_given(setting)
            and self.origin(setting) != FORMER_DEFAULT
            and (self.origin(setting) == FLAG or setting.section == section)
        ]

    def for_log(self) -> dict[str, dict[str, Any]]:
        logged: dict[str, dict[str, Any]] = {}
        for name in dict.fromkeys([*self.declared, *self.entries]):
            entry = self.entries.get(name)
            logged[name] = {"value": entry.value, "from": entry.origin} if entry else {"from": "not set"}
            if entry and entry.derived:
                logged[name]["derived"] = True
            if entry and name not in self.read:
                logged[name]["used"] = False
        return logged

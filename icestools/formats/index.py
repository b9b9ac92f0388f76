"""Index files: a title, a flag, and the names of a stock's files."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from icestools.formats.text import numbers
from icestools.formats.text.file import Line, TextFile, one_line
from icestools.runs import files

_MOST_ENTRIES = 1000


@dataclass(frozen=True)
class Index:
    """`future` is MFDP's flag for files that hold a row per forecast year. `fleet_count` is its fleet line."""

    title: str
    future: bool
    paths: tuple[Path, ...]
    fleet_count: Line | None


def read_index(file: TextFile, skip_missing: bool = False) -> Index:
    """With `skip_missing`, a file that is not there is a warning and no error."""
    cursor = file.body()
    what = "1 (or 0 for MFDP future data)"
    (flag,) = cursor.take(what).integers(1, what)
    if len(cursor.rest) > _MOST_ENTRIES:
        raise cursor.rest[_MOST_ENTRIES].error(f"at most {_MOST_ENTRIES} file names", "Is this an index file?")
    paths: list[Path] = []
    fleet_count = None
    for line in cursor.rest:
        name = line.text.strip().strip(",;\t ").strip("\"'")
        if not name.strip("* "):
            continue
        path = files.current().find(file.path.parent, name)
        if path is None and numbers.is_numeric(name):
            fleet_count = line
        elif path is None and skip_missing:
            line.warn(f"there is no file {name!r}; it is skipped.")
        elif path is None:
            raise line.error(
                "the name of a file",
                "Put the file beside the index, correct the name, or write **** for an empty slot.",
                f"{name!r}, which is not in {files.current().full_name(file.path.parent)}",
            )
        else:
            paths.append(path)
    return Index(title=file.title, future=flag == 0, paths=tuple(paths), fleet_count=fleet_count)


def write_index(title: str, names: Sequence[str | None]) -> str:
    """None makes an empty slot."""
    return "\n".join([one_line(title), "1", *(name or "****" for name in names), ""])

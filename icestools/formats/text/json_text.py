"""Our own JSON files of data."""

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from icestools.errors import InputError
from icestools.runs.plain import to_plain


def json_text(record: object) -> str:
    """A dataclass with every digit, and one row of a table on each line for those who read the log."""
    text = json.dumps(to_plain(record), allow_nan=False)
    # Text in quotes is stepped over.
    return re.sub(r'("(?:[^"\\]++|\\.)*+")|(?<=[\]}],) ', lambda match: match[1] or "\n", text) + "\n"


def require_format(path: Path, found: int, newest: int) -> None:
    if found > newest:
        raise InputError(f"{path}: expected format {newest} or older, found {found}.\nUpgrade icestools.")


@contextmanager
def reading_json(path: Path, expected: str, way_out: str) -> Iterator[None]:
    """Turn what `json`, `from_plain` and our own checks raise into a message."""
    try:
        yield
    except (ValueError, LookupError, TypeError, OverflowError, RecursionError) as error:
        found = f"no entry {error}" if isinstance(error, KeyError) else str(error)
        raise InputError(f"{path}: expected {expected}, found {found}.\n{way_out}") from None

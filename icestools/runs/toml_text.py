"""TOML for files that people read, the log and prepared settings: values on one line, and a wary reader.

tomli-w does not serve. It gives each item of a list a line of its own, so `fbar = [2, 6]` takes four and a log's
figures up to 22,000; it writes no comments; and it drops carriage returns from multi-line text, so that an input with
mixed line ends would not come back byte for byte.
"""

import json
import re
import tomllib
from collections.abc import Mapping
from typing import Any

from icestools.core import limits

_QUOTED = r""""(?:[^"\\\n]++|\\.)*+"?|'[^'\n]*+'?"""
_BLOCK = r"'{3}[\s\S]*?(?:'{3,5}|\Z)|" + r'"{3}(?:[^"\\]++|\\[\s\S]|"(?!""))*+"{0,5}'
_LONG_KEY = rf"(?:\.[ \t]*+(?:[\w-]++|{_QUOTED})[ \t]*+){{{limits.TOML_DEPTH}}}"
_TOO_DEEP = f"more than {limits.TOML_DEPTH} levels of nesting"
_as_json = json.JSONEncoder(ensure_ascii=False).encode


def parse(text: str) -> dict[str, Any]:
    """Raises ValueError for bad TOML, and for TOML too deep or with numbers too long to handle."""
    # The parser's time and memory grow with the square of a key's parts. Strings and comments are stepped over.
    if any(match["long_key"] for match in re.finditer(f"{_BLOCK}|{_QUOTED}|#.*|(?P<long_key>{_LONG_KEY})", text)):
        raise ValueError(_TOO_DEEP)
    try:
        table = tomllib.loads(text)
    except RecursionError:
        raise ValueError(_TOO_DEEP) from None
    _require_usual_size(table, depth=0)
    return table


def _require_usual_size(item: object, depth: int) -> None:
    if depth > limits.TOML_DEPTH:
        raise ValueError(_TOO_DEEP)
    if isinstance(item, int) and item.bit_length() > 1024:
        raise ValueError("a number with hundreds of digits")
    if isinstance(item, dict):
        item = list(item.values())
    if isinstance(item, list):
        for part in item:
            _require_usual_size(part, depth + 1)


def key(name: object) -> str:
    """A key, in quotes only if it needs them."""
    return str(name) if re.fullmatch(r"[A-Za-z0-9_-]+", str(name)) else value(str(name))


def value(item: object) -> str:
    """A value on one line. What TOML has no type for becomes text."""
    if isinstance(item, bool):
        return str(item).lower()
    if isinstance(item, int):
        return str(item)
    if isinstance(item, float):
        return repr(float(item))
    if isinstance(item, Mapping):
        return "{ " + ", ".join(f"{key(name)} = {value(part)}" for name, part in item.items()) + " }"
    if isinstance(item, list | tuple):
        return "[" + ", ".join(map(value, item)) + "]"
    # JSON's escapes are TOML's too, except that it lets DEL and lone surrogates through.
    text = str(item).encode("utf-8", "replace").decode("utf-8")
    return _as_json(text).replace("\x7f", "\\u007f")


def block(text: str) -> str:
    """Several lines, shown as they are where TOML allows it."""
    if "'''" not in text and not re.search(r"[\x00-\x08\x0b-\x1f\x7f]", text):
        return f"'''\n{text}'''"
    return '"""\n' + "\n".join(value(line)[1:-1] for line in text.split("\n")) + '"""'


def lines(table: Mapping[str, object]) -> list[str]:
    """A line `key = value` for each entry that is not None."""
    return [f"{key(name)} = {value(item)}" for name, item in table.items() if item is not None]

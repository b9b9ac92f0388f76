"""TOML for files that people read, the log and prepared settings: values on one line, and a wary reader."""

import json
import re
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
    import tomllib  # Many runs only write TOML.

    # The parser's time and memory grow with the square of a key's parts. Strings and comments are stepped over.
    if any(match.lastindex for match in re.finditer(f"{_BLOCK}|{_QUOTED}|#.*|({_LONG_KEY})", text)):
        raise ValueError(_TOO_DEEP)
    try:
        level: list[Any] = [table := tomllib.loads(text)]
    except RecursionError:
        raise ValueError(_TOO_DEEP) from None
    for _ in range(limits.TOML_DEPTH + 1):
        if any(isinstance(item, int) and item.bit_length() > 1024 for item in level):
            raise ValueError("a number with hundreds of digits")
        groups = [item.values() if isinstance(item, dict) else item for item in level if isinstance(item, dict | list)]
        level = [item for group in groups for item in group]
    if level:
        raise ValueError(_TOO_DEEP)
    return table


def key(name: object) -> str:
    return str(name) if re.fullmatch(r"[A-Za-z0-9_-]+", str(name)) else value(str(name))


def value(item: object) -> str:
    if isinstance(item, bool):
        return str(item).lower()
    if isinstance(item, int):
        return str(item)
    if isinstance(item, float):
        return repr(float(item))
    if isinstance(item, Mapping):
        return "{ " + ", ".join(f"{key(k)} = {value(v)}" for k, v in item.items()) + " }"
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
    return [f"{key(name)} = {value(item)}" for name, item in table.items() if item is not None]

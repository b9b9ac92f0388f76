"""TOML values on one line, for files that people read: the log and prepared settings."""

import json
import re
from collections.abc import Mapping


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
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def block(text: str) -> str:
    """Several lines, shown as they are where TOML allows it."""
    if "'''" not in text and not re.search(r"[\x00-\x08\x0b-\x1f\x7f]", text):
        return f"'''\n{text}'''"
    return '"""\n' + "\n".join(value(line)[1:-1] for line in text.split("\n")) + '"""'


def lines(table: Mapping[str, object]) -> list[str]:
    return [f"{key(name)} = {value(item)}" for name, item in table.items() if item is not None]

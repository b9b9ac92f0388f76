"""A report before it has a format: the runs, with their tables and figures numbered."""

import re
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, is_dataclass, replace
from typing import Any

import numpy as np

from icestools.report.chart import Chart
from icestools.report.table import Statements, Table

_SPACING = re.compile("[\t\r\x0b\x0c\x85\u2028\u2029]")
# XML cannot hold these, and a terminal would obey some of them.
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_HISTORY_KEYS = ("standard_graphs", "summary", "stock_recruit")
# The fields of tables and charts, by what they hold.
_ARRAY_FIELDS = ("x", "y", "low", "high", "size", "values", "ends")
_FLOAT_FIELDS = ("value", "largest", "top", "row_height")
_TEXT_FIELDS = ("text", "caption", "title", "label")


@dataclass(frozen=True)
class Item:
    """`label` is like "Table 3". `name` is safe in a file name, and unique among the tables or the figures."""

    block: Table | Statements | Chart
    number: int = 0
    label: str = ""
    name: str = ""


@dataclass(frozen=True)
class Part:
    """One run."""

    title: str
    run_id: str
    items: Sequence[Item]


@dataclass(frozen=True)
class Picture:
    """A drawn figure, with its width in inches."""

    png: bytes
    svg: bytes
    width: float


@dataclass(frozen=True)
class Document:
    title: str
    parts: Sequence[Part]


def plain(text: object, breaks: bool = False) -> str:
    """Text without control characters; on one line, unless it may keep its `breaks`."""
    cleaned = _UNPRINTABLE.sub("", _SPACING.sub(" ", str(text)))
    return cleaned if breaks else cleaned.replace("\n", " ")


def part(title: str, run_id: str, blocks: Sequence[Table | Statements | Chart]) -> Part:
    return Part(plain(title), plain(run_id), [Item(_cleaned(block)) for block in blocks])


def _cleaned(value: Any, field: str = "") -> Any:
    """A block with plain text throughout, and arrays of floats to draw, so that no format needs to check.

    It calls itself for each part of the block, with the name of the `field` that holds that part.
    """
    if field in _ARRAY_FIELDS:
        return np.atleast_1d(np.asarray(value, dtype=float))
    if is_dataclass(value) and not isinstance(value, type):
        names = [member.name for member in fields(value)]
        return replace(value, **{name: _cleaned(getattr(value, name), name) for name in names})
    if field in _FLOAT_FIELDS:
        return None if value is None else float(value)
    if field in ("series", "columns"):
        return None if value is None else int(value)
    if isinstance(value, list | tuple) and field not in _TEXT_FIELDS:
        return [_cleaned(item, field) for item in value]
    if isinstance(value, bool) or (field == "groups" and isinstance(value, int)):
        return value
    return plain(value, breaks=field == "headings")


def document(title: str | None, parts: Sequence[Part]) -> Document:
    """Number the tables and the figures through all the runs."""
    counts: Counter[str] = Counter()

    def numbered(item: Item) -> Item:
        if isinstance(item.block, Statements):
            return item
        kind = "Table" if isinstance(item.block, Table) else "Figure"
        stem = re.sub(r"[^a-z0-9]+", "_", item.block.key.lower())[:24]
        counts.update([kind, f"{kind} {stem}"])
        repeats = counts[f"{kind} {stem}"]
        name = f"{stem}-{repeats}" if repeats > 1 else stem
        return Item(block=item.block, number=counts[kind], label=f"{kind} {counts[kind]}", name=name)

    numbered_parts = [
        replace(run, items=[numbered(item) for item in run.items]) for run in _without_repeated_history(parts)
    ]
    return Document(title=plain(title) if title else _title(parts), parts=numbered_parts)


def _appearance(block: Table | Chart) -> str:
    """The same for a history that has passed through a file, or whose reference points were rounded on the way."""
    if isinstance(block, Table):
        return repr(replace(block, notes=[]))
    with np.printoptions(threshold=sys.maxsize, linewidth=sys.maxsize, formatter={"float": "{:.4g}".format}):
        return re.sub(r"(?<=value=)[-+.e\d]+(?=,)", lambda level: f"{float(level[0]):.3g}", repr(block))


def _title(parts: Sequence[Part]) -> str:
    """That of a lone run; else the stock's name, which ends each run's title, if they share it."""
    if len(parts) == 1:
        return parts[0].title
    stocks = {run.title.partition(": ")[2] for run in parts}
    if len(stocks) == 1 and "" not in stocks:
        return stocks.pop()
    return f"Report of {len(parts)} runs"


def _without_repeated_history(parts: Sequence[Part]) -> Iterator[Part]:
    """Runs on one stock share its history, which is shown only the first time."""
    shown: set[str] = set()
    for run in parts:
        items = []
        for item in run.items:
            if not isinstance(item.block, Statements) and item.block.key in _HISTORY_KEYS:
                appearance = _appearance(item.block)
                if appearance in shown:
                    continue
                shown.add(appearance)
            items.append(item)
        yield replace(run, items=items)

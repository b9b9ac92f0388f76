"""A report before it has a format: the runs, with their tables and figures numbered."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, fields, is_dataclass, replace
from typing import Any

import numpy as np

from icestools.report.chart import Chart
from icestools.report.headlines import Headline
from icestools.report.table import Statements, Table

_SPACING = re.compile("[\t\r\x0b\x0c\x85\u2028\u2029]")
# XML cannot hold these, and a terminal would obey some of them.
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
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
    in_annex: bool = False

    @property
    def anchor(self) -> str:
        return self.label.lower().replace(" ", "-")


@dataclass(frozen=True)
class Part:
    """One run. `folder` is the name that tells it from other runs of its `command`."""

    title: str
    run_id: str
    items: Sequence[Item]
    headlines: Sequence[Headline] = ()
    command: str = ""
    folder: str = ""


@dataclass(frozen=True)
class Link:
    text: str
    anchor: str


@dataclass(frozen=True)
class Line:
    """A sentence, and the places in the document that have more on it."""

    text: str
    links: Sequence[Link]

    def __str__(self) -> str:
        return f"{self.text} ({', '.join(link.text for link in self.links)})"


@dataclass(frozen=True)
class Topic:
    """A heading of the first page."""

    title: str
    lines: Sequence[Line]


@dataclass(frozen=True)
class Section:
    """A run's results, or its annex. `see` points to what it has elsewhere."""

    title: str
    run_id: str
    items: Sequence[Item]
    anchor: str
    see: Sequence[Line] = ()


@dataclass(frozen=True)
class Picture:
    """A drawn figure, with its width in inches."""

    png: bytes
    svg: bytes
    width: float


@dataclass(frozen=True)
class Document:
    """Several runs that were joined also have a `front` page, and their items again in `sections`, as they are read."""

    title: str
    parts: Sequence[Part]
    front: Sequence[Topic] = ()
    sections: Sequence[Section] = ()

    @property
    def is_joined(self) -> bool:
        return bool(self.sections)

    @property
    def in_order(self) -> Sequence[Section]:
        """What a format writes, whether the runs were joined or not."""
        return self.sections or [
            Section(run.title, run.run_id, run.items, anchor=f"run-{number}")
            for number, run in enumerate(self.parts, start=1)
        ]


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
    """The parts as they stand, one after another. `joining.joined` makes one document of several runs."""
    return Document(title=plain(title) if title else title_of(parts), parts=numbered(parts))


def numbered(parts: Sequence[Part]) -> list[Part]:
    """Number the tables and the figures through all the runs."""
    counts: Counter[str] = Counter()

    def with_number(item: Item) -> Item:
        if isinstance(item.block, Statements):
            return item
        kind = "Table" if isinstance(item.block, Table) else "Figure"
        stem = re.sub(r"[^a-z0-9]+", "_", item.block.key.lower())[:24]
        counts.update([kind, f"{kind} {stem}"])
        repeats = counts[f"{kind} {stem}"]
        name = f"{stem}-{repeats}" if repeats > 1 else stem
        return replace(item, number=counts[kind], label=f"{kind} {counts[kind]}", name=name)

    return [replace(run, items=[with_number(item) for item in run.items]) for run in parts]


def title_of(parts: Sequence[Part]) -> str:
    """That of a lone run; else the stock's name, which ends each run's title, if they share it."""
    if len(parts) == 1:
        return parts[0].title
    stocks = {run.title.partition(": ")[2] for run in parts}
    if len(stocks) == 1 and "" not in stocks:
        return stocks.pop()
    return f"Report of {len(parts)} runs"

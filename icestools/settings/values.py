"""The kinds of value that a setting can have."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from pathlib import Path
from typing import Any, Generic, TypeVar

from icestools.core import limits

T = TypeVar("T")
K = TypeVar("K")


@dataclass(frozen=True, eq=False)
class Kind(Generic[T]):
    """`parse` takes a TOML value and raises ValueError or TypeError if it is not as `expected`.

    `from_text` turns what is typed after a flag into that TOML value. Tables that `merge` combine
    entry by entry when several sources give them. `words` are what a shell offers for it. `annotation` is
    the type of the keyword argument in Python.
    """

    expected: str
    metavar: str
    parse: Callable[[Any], T]
    from_text: Callable[[str], Any] = str
    merge: bool = False
    words: tuple[str, ...] = ()
    annotation: str = field(kw_only=True)


def require(condition: object) -> None:
    if not condition:
        raise ValueError


def _number_from_text(text: str) -> int | float:
    return int(text) if re.fullmatch(r"\s*[-+]?\d+\s*", text) else float(text)


def number(low: float = 0, high: float = limits.LARGEST_VALUE, above: bool = False) -> Kind[float]:
    """A number from `low` (or `above` it) to `high`."""

    def parse(value: Any) -> float:
        require(not isinstance(value, bool) and low <= value <= high and not (above and value == low))
        return float(value)

    if low <= -limits.LARGEST_VALUE:
        expected = "a number"
    elif high < limits.LARGEST_VALUE:
        expected = f"a number above {low:g} and up to {high:g}" if above else f"a number from {low:g} to {high:g}"
    else:
        expected = f"a number above {low:g}" if above else f"a number of {low:g} or more"
    return Kind(expected, "NUMBER", parse, _number_from_text, annotation="float")


def integer(low: int, high: int) -> Kind[int]:
    def parse(value: Any) -> int:
        require(not isinstance(value, bool) and low <= value <= high and value == int(value))
        return int(value)

    return Kind(f"a whole number from {low} to {high}", "N", parse, _number_from_text, annotation="int")


def _of_type(kind: type[T]) -> Callable[[Any], T]:
    def parse(value: Any) -> T:
        if not isinstance(value, kind):
            raise TypeError
        return value

    return parse


def _path(value: Any) -> Path:
    require(isinstance(value, str) and value.strip() and "\0" not in value)
    return Path(value)


def choice(*words: str) -> Kind[str]:
    def parse(value: Any) -> str:
        require(value in words)
        return str(value)

    return Kind(" or ".join(words), "|".join(words), parse, str.lower, words=words, annotation="str")


def labels(what: str, high: int, example: tuple[int, int]) -> Kind[range]:
    """A first and a last year or age, or all of them in turn."""
    end = integer(0, high)

    def parse(value: Any) -> range:
        given = [end.parse(label) for label in value]
        require(len(given) >= 2)
        whole = range(given[0], given[-1] + 1)
        require(whole and (len(given) == 2 or given == list(whole)))
        return whole

    def from_text(text: str) -> list[int]:
        ends = [int(part) for part in re.split(r"[-:,\s]+", text.strip("[] "))]
        return ends * 2 if len(ends) == 1 else ends

    first, last = example
    expected = f"a first and a last {what}, like [{first}, {last}] in a file or {first}-{last} after a flag"
    return Kind(expected, "FIRST-LAST", parse, from_text, annotation="Sequence[int] | str")


def coerce(kind: Kind[T], value: Any) -> T:
    return kind.parse(kind.from_text(value) if isinstance(value, str) else value)


def list_of(item: Kind[T], most: int = limits.SCENARIOS) -> Kind[tuple[T, ...]]:
    """A list; after a flag, separated by commas."""

    def parse(value: Any) -> tuple[T, ...]:
        items = value if isinstance(value, list) else [value]
        require(len(items) <= most)
        return tuple(coerce(item, entry) for entry in items)

    def from_text(text: str) -> list[Any]:
        parts = re.split(r"[,;]", text.strip("[] "))
        return [] if text.lower() == "none" else [item.from_text(part.strip()) for part in parts if part.strip()]

    expected = f"a list of at most {most}, each {item.expected}"
    annotation = f"Iterable[{item.annotation}] | {item.annotation} | str"
    return Kind(expected, f"{item.metavar},...", parse, from_text, words=item.words, annotation=annotation)


def table_of(key: Kind[K], item: Kind[T], example: str) -> Kind[dict[K, T]]:
    """A table; after a flag, KEY=VALUE separated by commas."""

    def parse(value: Any) -> dict[K, T]:
        require(isinstance(value, Mapping))
        return {coerce(key, name): coerce(item, entry) for name, entry in value.items()}

    def from_text(text: str) -> dict[str, Any]:
        entries = [part.split("=", 1) for part in re.split(r"[,;](?=[^,;=]+=)", text.strip("{} "))]
        return {name.strip(): item.from_text(entry.strip()) for name, entry in entries}

    return Kind(
        f"a table like {{ {example} }}",
        f"{key.metavar}={item.metavar},...",
        parse,
        from_text,
        merge=True,
        annotation=f"Mapping[Any, {item.annotation}] | str",
    )


def number_or_table(item: Kind[float], *, by: Kind[int], expected: str, metavar: str) -> Kind[float | dict[int, float]]:
    """One number, or a table of them by year or by age."""
    kind = one_or_table(by, item, example="")
    return Kind(expected, metavar, kind.parse, kind.from_text, annotation="Mapping[int, float] | float | str")


def one_or_table(key: Kind[K], item: Kind[T], example: str) -> Kind[T | dict[K, T]]:
    """One value for all, or a table of them for some."""
    table = table_of(key, item, example)

    def parse(value: Any) -> T | dict[K, T]:
        return table.parse(value) if isinstance(value, dict) else item.parse(value)

    def from_text(text: str) -> Any:
        return table.from_text(text) if "=" in text else item.from_text(text)

    return Kind(
        f"{item.expected}, alone or in {table.expected}",
        f"[{key.metavar}=]{item.metavar.removesuffix(',...')},...",
        parse,
        from_text,
        merge=True,
        annotation=f"Mapping[Any, {item.annotation}] | {item.annotation} | str",
    )


def named(kind: Kind[T], metavar: str) -> Kind[T]:
    return replace(kind, metavar=metavar)


def _grid(value: Any) -> tuple[float, ...]:
    if isinstance(value, str):
        try:
            # Decimal steps, so that 0.1 three times is labelled 0.3.
            start, stop, step = (Decimal(part.strip()) for part in value.split(":"))
            require(step > 0 and stop >= start and (stop - start) / step < limits.SCENARIOS)
            value = [float(start + i * step) for i in range(math.floor((stop - start) / step) + 1)]
        except ArithmeticError:
            raise ValueError from None
    values = list_of(number(0, 1e12)).parse(value)
    require(len({f"{value:.12g}" for value in values}) == len(values))
    return values


SWITCH = Kind(
    "true or false",
    "",
    _of_type(bool),
    lambda text: {"true": True, "false": False}.get(text.lower()),
    annotation="bool",
)
TEXT = Kind("text in quotes", "TEXT", _of_type(str), annotation="str")
FILE = Kind("a file name", "FILE", _path, annotation="StrPath")
# Files for which Python may give the data: a DataFrame or an earlier result, and rows of numbers.
TABLE_FILE = replace(FILE, annotation="Table")
MATRIX_FILE = replace(FILE, annotation="Matrix")
RUN = replace(TABLE_FILE, expected="the folder of a run", metavar="RUN")
POSITIVE = number(above=True)
AMOUNT = number()
YEAR = named(integer(0, 9999), "YEAR")
AGE = named(integer(0, limits.AGES), "AGE")
AGES = labels("age", limits.AGES, (2, 6))
YEARS = labels("year", 9999, (1990, 2010))
GRID = Kind(
    f'FROM:TO:STEP like "0:2:0.1", or a list of different numbers of 0 or more; at most {limits.SCENARIOS} values',
    "FROM:TO:STEP",
    _grid,
    lambda text: text if ":" in text else list_of(AMOUNT).from_text(text),
    annotation="Iterable[float] | float | str",
)
NUMBER_OR_NAME = Kind(
    "a number, or the name of a reference point",
    "NUMBER|NAME",
    lambda value: value if isinstance(value, str) else repr(AMOUNT.parse(value)),
    annotation="float | str",
)

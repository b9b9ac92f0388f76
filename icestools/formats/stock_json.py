"""A whole stock as one JSON file, with every digit. It is how a log holds a stock that was given in memory.

The keys are the names of the fields in `core.stock`, `FutureFleet` and `mfdp.Control`, so those are part of this
format.
"""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array
from icestools.core.prediction import FutureFleet
from icestools.core.stock import NUMBERS, AgeTable, FleetHistory, Role, Stock, Summary, Survey, is_within_year
from icestools.errors import InputError
from icestools.formats.mfdp import Control
from icestools.runs import files
from icestools.runs.plain import from_plain, to_plain

FORMAT = 1
FIRST_WORDS = '{"icestools_stock":'


@dataclass(frozen=True, eq=False, kw_only=True)
class StockRecord:
    """`icestools_stock` is the format's version. `tables` are by the key of their role."""

    icestools_stock: int
    title: str
    source: str
    tables: Mapping[str, AgeTable]
    fleets: tuple[FleetHistory, ...]
    surveys: tuple[Survey, ...]
    summary: Summary | None
    control: Control | None
    future: bool
    warnings: Sequence[str]
    future_fleets: tuple[FutureFleet, ...] | None = None

    def stock(self) -> Stock:
        return Stock(
            title=self.title,
            source=self.source,
            tables={Role[key.upper()]: table for key, table in self.tables.items()},
            fleets=self.fleets,
            surveys=self.surveys,
            summary=self.summary,
        )


def write_stock(
    stock: Stock,
    *,
    control: Control | None,
    future: bool,
    warnings: Sequence[str],
    future_fleets: Sequence[FutureFleet] = (),
) -> str:
    record = StockRecord(
        icestools_stock=FORMAT,
        title=stock.title,
        source=stock.source,
        tables={role.key: table for role, table in stock.tables.items()},
        fleets=stock.fleets,
        surveys=stock.surveys,
        summary=stock.summary,
        control=control,
        future=future,
        warnings=warnings,
        future_fleets=tuple(future_fleets) or None,
    )
    text = json.dumps(to_plain(record), allow_nan=False)
    # One row of a table on each line, for those who read the log. Text in quotes is stepped over.
    return re.sub(r'("(?:\\.|[^"\\])*")|(?<=[\]}],) ', lambda match: match[1] or "\n", text) + "\n"


def read_stock(path: Path) -> StockRecord:
    try:
        stored = json.loads(files.current().read(path))
        if stored["icestools_stock"] > FORMAT:
            raise InputError(
                f"{path}: expected format {FORMAT} or older, found {stored['icestools_stock']}.\nUpgrade icestools."
            )
        record = from_plain(StockRecord, stored)
        _check(record.stock(), record.future_fleets or ())
    except (ValueError, LookupError, TypeError, OverflowError, RecursionError) as error:
        found = f"no entry {error}" if isinstance(error, KeyError) else str(error)
        raise InputError(
            f"{path}: expected a whole stock, found {found}.\nMake it with read_stock or Stock.from_frames."
        ) from None
    return record


def _check(stock: Stock, future_fleets: Sequence[FutureFleet]) -> None:
    """What the readers of other formats make sure of."""
    limits.require_within(
        max(len(stock.fleets), len(stock.surveys), len(future_fleets)), limits.FLEETS, f"fleets in {stock.source}"
    )
    for table in _tables(stock, future_fleets):
        limits.require_within(len(table.years), limits.YEARS, f"years in {table.source}")
        limits.require_within(table.age_range[-1], limits.AGES, f"ages in {table.source}")
        _check_values(table.values, (len(table.years), len(table.age_range)), table.source)
    for role, table in stock.tables.items():
        if role in (*NUMBERS, Role.F) and table.ages is None:
            raise ValueError(f"{role} without ages")
    for survey in stock.surveys:
        _check_values(survey.effort, (len(survey.catch.years),), survey.name)
        if not is_within_year(survey.start, survey.end):
            raise ValueError(f"a timing outside the year in {survey.name}")
    if stock.summary:
        for key in dict.fromkeys(["recruitment", "ssb", "f", *stock.summary.columns]):
            _check_values(stock.summary.columns[key].values, (len(stock.summary.years),), stock.summary.source)


def _tables(stock: Stock, future_fleets: Sequence[FutureFleet]) -> Iterator[AgeTable]:
    yield from stock.tables.values()
    yield from (survey.catch for survey in stock.surveys)
    for fleet in stock.fleets:
        tables = (fleet.total_n, fleet.landings_n, fleet.landings_wt, fleet.discards_n, fleet.discards_wt)
        yield from (table for table in tables if table is not None)
    for future in future_fleets:
        parts = (future.landings_f, future.landings_wt, future.discards_f, future.discards_wt)
        yield from (table for table in parts if table is not None)


def _check_values(values: Array, shape: tuple[int, ...], source: str) -> None:
    if values.shape != shape:
        raise ValueError(f"values that do not fit the years and ages of {source}")
    if np.any((values < 0) | (values > limits.LARGEST_VALUE)):
        raise ValueError(f"a negative or huge value in {source}")

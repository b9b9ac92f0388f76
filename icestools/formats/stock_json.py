"""A whole stock as one JSON file, with every digit. It is how a log holds a stock that was given in memory.

The keys are the names of the fields in `core.stock`, `FutureFleet` and `mfdp.Control`, so those are part of this
format.
"""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array
from icestools.core.prediction import FutureFleet
from icestools.core.stock import NUMBERS, AgeTable, FleetHistory, Role, Stock, Summary, Survey, is_within_year
from icestools.core.uncertainty import Uncertainty
from icestools.errors import warn
from icestools.formats.mfdp import Control
from icestools.formats.stock_source import StockFiles
from icestools.formats.text.json_text import json_text, reading_json, require_format
from icestools.formats.uncertainty_record import UncertaintyRecord, check_fit, from_record, to_record
from icestools.runs import files
from icestools.runs.plain import from_plain

FORMAT = 2
FIRST_WORDS = '{"icestools_stock":'


@dataclass(frozen=True, eq=False, kw_only=True)
class StockRecord:
    """`icestools_stock` is the format's version. `tables` are by the key of their role.

    Format 2 added the last three fields.
    """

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
    fbar_ages: range | None = None
    plus_group: bool | None = None
    uncertainty: UncertaintyRecord | None = None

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
    fbar_ages: range | None = None,
    plus_group: bool | None = None,
    uncertainty: Uncertainty | None = None,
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
        fbar_ages=fbar_ages,
        plus_group=plus_group,
        uncertainty=to_record(uncertainty) if uncertainty else None,
    )
    return json_text(record)


def read_stock(path: Path) -> StockFiles:
    """The stock, with the warnings of its first reading given again."""
    with reading_json(path, "a whole stock", "Make it with read_stock or Stock.from_frames."):
        stored = json.loads(files.current().read(path))
        require_format(path, stored["icestools_stock"], FORMAT)
        record = from_plain(StockRecord, stored)
        found = StockFiles(
            stock=record.stock(),
            folder=path.parent,
            paths=(path,),
            control=record.control,
            future=record.future,
            future_fleets=record.future_fleets or (),
            uncertainty=from_record(record.uncertainty) if record.uncertainty else None,
            fbar_ages=record.fbar_ages,
            plus_group=record.plus_group,
        )
        _check(found.stock, found.future_fleets)
        if found.uncertainty:
            check_fit(found.uncertainty, found.stock)
    for warning in record.warnings:
        warn(warning)
    return found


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

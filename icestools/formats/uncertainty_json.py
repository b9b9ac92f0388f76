"""uncertainty.json: the uncertainty of an assessment, in its run folder."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from icestools.core.staleness import after_change
from icestools.core.stock import AgeTable, Role, Stock
from icestools.core.uncertainty import Uncertainty
from icestools.formats.text.json_text import json_text, reading_json, require_format
from icestools.formats.uncertainty_record import UncertaintyRecord, check_fit, from_record, to_record
from icestools.runs import files
from icestools.runs.plain import from_plain

FILE_NAME = "uncertainty.json"
FORMAT = 1
_EXPECTED = "an assessment's uncertainty"
_WAY_OUT = "Rerun the log of its run, or take it out of the index."


@dataclass(frozen=True, eq=False, kw_only=True)
class _File:
    """`icestools_uncertainty` is the format's version. `checksums` of the stock's tables show later edits."""

    icestools_uncertainty: int
    run_id: str
    checksums: Mapping[str, str]
    uncertainty: UncertaintyRecord


def is_uncertainty(text: str) -> bool:
    """Also after an editor has indented the file, or sorted its keys."""
    return text.startswith("{") and '"icestools_uncertainty"' in text


def write_uncertainty(uncertainty: Uncertainty, stock: Stock, run_id: str) -> str:
    checksums = {role.key: _checksum(table) for role, table in stock.tables.items()}
    return json_text(
        _File(icestools_uncertainty=FORMAT, run_id=run_id, checksums=checksums, uncertainty=to_record(uncertainty))
    )


def read_uncertainty(path: Path) -> tuple[Uncertainty, Mapping[Role, str]]:
    """The uncertainty, and the checksums of the tables that it was written for."""
    with reading_json(path, _EXPECTED, _WAY_OUT):
        stored = json.loads(files.current().read(path))
        require_format(path, stored["icestools_uncertainty"], FORMAT)
        file = from_plain(_File, stored)
        return from_record(file.uncertainty), {Role[key.upper()]: text for key, text in file.checksums.items()}


def uncertainty_of(stock: Stock, path: Path) -> Uncertainty | None:
    """As much of the file as still applies to the stock's tables."""
    uncertainty, checksums = read_uncertainty(path)
    changed = [
        role for role, text in checksums.items() if role not in stock.tables or _checksum(stock.tables[role]) != text
    ]
    kept = after_change(uncertainty, changed, f"{path} was written for other {' and '.join(changed)}")
    if kept:
        with reading_json(path, _EXPECTED, _WAY_OUT):
            check_fit(kept, stock)
    return kept


def _checksum(table: AgeTable) -> str:
    """Of the labels and values, which come back from a Lowestoft file to the last bit."""
    labels = np.array([table.years.start, table.age_range.start, len(table.years), len(table.age_range)], dtype="<i8")
    # Neither the kind of NaN nor the sign of 0 is written.
    values = np.nan_to_num(table.at(table.years), nan=-1) + 0.0
    return hashlib.sha256(labels.tobytes() + values.astype("<f8").tobytes()).hexdigest()

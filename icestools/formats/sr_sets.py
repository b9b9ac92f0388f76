"""Parameter sets of stock-recruit curves (sr_sets.csv, sr_fit.csv): one curve a row."""

import re

import numpy as np

from icestools.core.arrays import Array, Mask
from icestools.core.recruitment import CURVES, ParameterSets
from icestools.errors import suggestion
from icestools.formats.text.csv_text import write_csv
from icestools.formats.text.delimited import Sheet, read_sheet
from icestools.formats.text.file import TextFile

SETS_FILE = "sr_sets.csv"
FIT_FILE = "sr_fit.csv"
_COLUMNS = ("model", "a", "b", "c", "cv")


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())


_MODELS = {_plain(name): place for place, (key, curve) in enumerate(CURVES.items()) for name in (key, curve.title)}


def is_sets_header(keys: list[str]) -> bool:
    return {"model", "a", "cv"} <= set(keys)


def read_sets(file: TextFile) -> ParameterSets:
    sheet = read_sheet(file, is_sets_header, "model, a, b and cv")
    sheet.refuse_other_columns(_COLUMNS)
    names = sheet.texts("model")
    for (line, _), name in zip(sheet.rows, names, strict=True):
        if _plain(name) not in _MODELS:
            raise line.error("a stock-recruit model", suggestion(name, list(CURVES)), repr(name))
    model = np.array([_MODELS[_plain(name)] for name in names], dtype=np.intp)
    count = np.array([curve.parameters for curve in CURVES.values()])[model]
    # These two curves are a straight line at b = 0; the others are not defined there.
    linear = np.isin(model, [_MODELS["ricker"], _MODELS["bevholt"]])
    never = np.zeros(len(model), dtype=bool)
    a, b, c = (_parameter(sheet, key, count > k, linear if key == "b" else never) for k, key in enumerate("abc"))
    return ParameterSets(model, a, b, c, sheet.numbers("cv", complete=True))


def _parameter(sheet: Sheet, key: str, needed: Mask, may_be_zero: Mask) -> Array:
    if key not in sheet.keys and not needed.any():
        return np.full(len(needed), np.nan)
    values = sheet.numbers(key, signed=True)
    valid = np.where(needed, (values > 0) | (may_be_zero & (values == 0)), np.isnan(values) | (values == 0))
    for row in np.flatnonzero(~valid)[:1]:
        line, cells = sheet.rows[row]
        model, cell = cells[sheet.place("model")], cells[sheet.place(key)]
        if not needed[row]:
            raise line.error(f"no {key!r} for {model}", "Empty the cell, or correct the model.", repr(cell))
        what = f"a number {'of 0 or more' if may_be_zero[row] else 'above 0'} under {key!r} for {model}"
        raise line.error(what, "Correct the cell; parameters are not logarithms.", repr(cell) if cell else "none")
    return np.where(needed, values, np.nan)


def write_sets(sets: ParameterSets) -> str:
    columns = {"a": sets.a, "b": sets.b, "c": sets.c, "cv": sets.cv}
    if np.isnan(sets.c).all():
        del columns["c"]
    return write_csv(["model", *columns], zip(sets.names, *(v.tolist() for v in columns.values()), strict=True))

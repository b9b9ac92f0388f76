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


def _spelling(name: str) -> str:
    """A model's name without case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", name.lower())


# A model may be written by its key or by its title.
_MODELS = {_spelling(name): key for key, curve in CURVES.items() for name in (key, curve.title)}
# These curves are a straight line at b = 0; the others are not defined there.
_LINEAR_AT_ZERO = ("ricker", "bevholt")


def is_sets_header(keys: list[str]) -> bool:
    return {"model", "a", "cv"} <= set(keys)


def read_sets(file: TextFile) -> ParameterSets:
    sheet = read_sheet(file, is_sets_header, "model, a, b and cv")
    sheet.refuse_other_columns(_COLUMNS)
    models = []
    for (line, _), name in zip(sheet.rows, sheet.texts("model"), strict=True):
        if _spelling(name) not in _MODELS:
            raise line.error("a stock-recruit model", suggestion(name, list(CURVES)), repr(name))
        models.append(_MODELS[_spelling(name)])
    counts = np.array([CURVES[model].parameters for model in models])
    never = np.zeros(len(models), dtype=bool)
    return ParameterSets(
        model=np.array([list(CURVES).index(model) for model in models], dtype=np.intp),
        a=_parameter(sheet, "a", needed=counts >= 1, may_be_zero=never),
        b=_parameter(sheet, "b", needed=counts >= 2, may_be_zero=np.isin(models, _LINEAR_AT_ZERO)),
        c=_parameter(sheet, "c", needed=counts >= 3, may_be_zero=never),
        cv=sheet.numbers("cv", complete=True),
    )


def _parameter(sheet: Sheet, key: str, *, needed: Mask, may_be_zero: Mask) -> Array:
    if key not in sheet.keys and not needed.any():
        return np.full(len(needed), np.nan)
    values = sheet.numbers(key, signed=True)
    is_usable = (values > 0) | (may_be_zero & (values == 0))
    is_blank = np.isnan(values) | (values == 0)
    is_valid = np.where(needed, is_usable, is_blank)
    if is_valid.all():
        return np.where(needed, values, np.nan)

    row = np.flatnonzero(~is_valid)[0]
    line, cells = sheet.rows[row]
    model, cell = cells[sheet.place("model")], cells[sheet.place(key)]
    if not needed[row]:
        raise line.error(f"no {key!r} for {model}", "Empty the cell, or correct the model.", repr(cell))
    expected = f"a number {'of 0 or more' if may_be_zero[row] else 'above 0'} under {key!r} for {model}"
    raise line.error(expected, "Correct the cell; parameters are not logarithms.", repr(cell) if cell else "none")


def write_sets(sets: ParameterSets) -> str:
    columns = {"model": sets.names, "a": sets.a.tolist(), "b": sets.b.tolist()}
    if not np.isnan(sets.c).all():
        columns["c"] = sets.c.tolist()
    columns["cv"] = sets.cv.tolist()
    return write_csv(list(columns), zip(*columns.values(), strict=True))

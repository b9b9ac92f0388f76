"""Data in memory as the input files of a run.

A run reads everything through `runs.files`, and its log keeps what was read. So data are handed over as files that
exist only in memory, at full precision: the run and its rerun then see exactly the same input.
"""

import numbers
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from icestools.api.stock import Stock
from icestools.commands import settings_file
from icestools.commands.result import Result
from icestools.core import stock as core
from icestools.errors import InputError, UsageError
from icestools.formats import stock_json, stored_run
from icestools.runs.files import Files

_STOCK_FILE = "stock.json"


def is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def input_path(data: Any, files: Files) -> Path:
    """The path under which `files` has a command's input."""
    if isinstance(data, Mapping):
        data = Stock.from_frames(**{str(key): frame for key, frame in data.items()})
    if isinstance(data, core.Stock):
        return _stock_path(data, files)
    if not (is_path(data) or isinstance(data, Result | pd.DataFrame)):
        raise _wrong_type("The input", "a path, a Stock, a result, a DataFrame or a dict of DataFrames", data)
    return table_path(data, "data", files)


def table_path(table: Any, name: str, files: Files) -> Path:
    """A path as it is, a result as its folder, and a DataFrame as NAME.csv."""
    if is_path(table):
        return Path(table)
    if isinstance(table, Result):
        return result_folder(table, files)
    if not isinstance(table, pd.DataFrame):
        raise _wrong_type(name, "a path, a result or a DataFrame", table)
    return _csv_path(_with_label_columns(table, name).to_csv(index=False, lineterminator="\n"), name, files)


def matrix_path(matrix: Any, name: str, files: Files) -> Path:
    """The numbers alone, since a heading of ages would be read as a row."""
    if is_path(matrix):
        return Path(matrix)
    if not isinstance(matrix, pd.DataFrame | np.ndarray) or matrix.ndim != 2:
        raise _wrong_type(name, "a path, a DataFrame or an array of rows and columns", matrix)
    frame = pd.DataFrame(matrix)
    ages = [int(heading) for heading in frame.columns.astype(str).str.rstrip("+") if heading.isdecimal()]
    if ages != sorted(ages):
        raise InputError(f"{name}: expected the ages in rising order, found {list(frame.columns)}.\nSort it.")
    return _csv_path(frame.to_csv(sep=" ", header=False, index=False, na_rep="NA", lineterminator="\n"), name, files)


def result_folder(result: Result, files: Files) -> Path:
    """The folder that the result's command writes, whether or not it did."""
    if not result.files and result.folder:
        return result.folder
    contents = {
        **result.files,
        stored_run.RESULTS: stored_run.write_results(result).encode("utf-8", "replace"),
        stored_run.DESCRIPTION: stored_run.write_description(result).encode(),
    }
    return files.hold(result.run_id, contents)


def _stock_path(stock: core.Stock, files: Files) -> Path:
    if not isinstance(stock, Stock):
        stock = Stock(**vars(stock))
    text = stock_json.write_stock(stock, control=stock.control, future=stock.future, warnings=stock.warnings)
    contents = {_STOCK_FILE: text.encode()}
    if stock.settings:
        settings = settings_file.write(stock.settings, "The settings that came with the stock.")
        contents[settings_file.FILE_NAME] = settings.encode("utf-8", "replace")
    return files.hold("stock", contents) / _STOCK_FILE


def _with_label_columns(frame: pd.DataFrame, name: str) -> pd.DataFrame:
    """The index becomes columns if it has names, or if it is the years of a table with ages across."""
    if frame.columns.nlevels > 1:
        raise InputError(f"{name}: expected one row of headings, found {frame.columns.nlevels}.\nFlatten the columns.")
    named = [level for level in frame.index.names if level is not None and level not in frame.columns]
    if named:
        return frame.reset_index(level=named)
    if not all(isinstance(age, numbers.Real) or str(age).rstrip("+").isdecimal() for age in frame.columns):
        return frame
    if frame.index.equals(pd.RangeIndex(len(frame))):
        raise InputError(
            f"{name}: expected years as its index, found row numbers.\nSet the index to the years, or name the columns."
        )
    return frame.rename_axis(index="year").reset_index()


def _csv_path(text: str, name: str, files: Files) -> Path:
    return files.hold("table", {f"{name}.csv": text.encode("utf-8", "replace")}) / f"{name}.csv"


def _wrong_type(name: str, expected: str, found: object) -> UsageError:
    return UsageError(f"{name}: expected {expected}, found a {type(found).__name__}.")

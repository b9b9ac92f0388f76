"""Data in memory as the input files of a run.

A run reads everything through `runs.files`, and its log keeps what was read. So data are handed over as files that
exist only in memory, at full precision: the run and its rerun then see exactly the same input.
"""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from icestools.api import frames
from icestools.api.frame_layout import whole_numbers
from icestools.api.stock import Stock
from icestools.commands import settings_file
from icestools.commands.result import Result
from icestools.commands.shared.assessment_result import AssessmentResult
from icestools.core import stock as core
from icestools.errors import InputError, UsageError
from icestools.formats import prediction_csv, rct3, sr_sets, stock_json, stored_run
from icestools.formats.sam_fit.reading import NOT_CONVERGED
from icestools.runs.files import Files

_STOCK_FILE = "stock.json"
# By keyword: the file that a result must hold to be of use there, and the commands that write it.
_NEEDED_IN_RESULT = {
    "settings": (settings_file.FILE_NAME, "refpts, prepare, stf, sam, xsa, ica or vpa"),
    "stock_recruit": (prediction_csv.PAIRS_FILE, "sr, or of prepare or stf on a stock"),
    "rct3": (rct3.PREDICTIONS_FILE, "rct3"),
    "sr": (sr_sets.FIT_FILE, "sr"),
    "sr_sets": (sr_sets.FIT_FILE, "sr"),
}


def is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def as_path(value: Any, name: str) -> Path:
    """With ~ as the home folder, since no shell has seen to that."""
    if not is_path(value):
        raise _wrong_type(name, "a path", value)
    return Path(os.path.expanduser(value))  # noqa: PTH111 - Path.expanduser refuses a name like ~old.txt


def settings_path(settings: Any, files: Files) -> Path | None:
    if isinstance(settings, Result):
        return table_path(settings, "settings", files)
    if is_path(settings):
        return as_path(settings, "settings") if settings else None
    if settings is None or settings is False:
        return None
    raise UsageError(
        f"settings: expected a path or a result, found a {type(settings).__name__}.\n"
        "Give single settings as keywords, and a dict of them with **."
    )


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
        return as_path(table, name)
    if name in ("n", "f") and not (isinstance(table, pd.DataFrame) and "data" in table.columns):
        return _estimates_path(table, name, files)
    if isinstance(table, Result):
        _require_use_for(table, name)
        folder = result_folder(table, files)
        return folder / prediction_csv.PAIRS_FILE if name == "stock_recruit" else folder
    if not isinstance(table, pd.DataFrame):
        raise _wrong_type(name, "a path, a result or a DataFrame", table)
    return _csv_path(_csv_text(table, name), name, files)


def matrix_path(matrix: Any, name: str, files: Files) -> Path:
    """The numbers, under a heading of the ages if the columns name them, so that those are checked."""
    if is_path(matrix):
        return as_path(matrix, name)
    if not isinstance(matrix, pd.DataFrame | np.ndarray) or matrix.ndim != 2:
        raise _wrong_type(name, "a path, a DataFrame or an array of rows and columns", matrix)
    # What read_csv calls the column of R's row names.
    frame = pd.DataFrame(matrix).drop(columns="Unnamed: 0", errors="ignore")
    ages = [age for age in whole_numbers(frame.columns) if age is not None]
    if ages and ages != list(range(ages[0], ages[0] + frame.shape[1])):
        raise InputError(
            f"{name}: expected a column for each age, in rising order, found {list(frame.columns)}.\n"
            "Sort the ages, and leave out any other column."
        )
    # Columns without names are counted from 0.
    is_unnamed = isinstance(frame.columns, pd.RangeIndex) and frame.columns.start == 0
    header: list[str] | bool = [f"age{age}" for age in ages] if ages and not is_unnamed else False
    if not ages and all(isinstance(label, str) and label[:1].isalpha() for label in frame.columns):
        header = True
    return _csv_path(frame.to_csv(sep=" ", header=header, index=False, na_rep="NA", lineterminator="\n"), name, files)


def result_folder(result: Result, files: Files) -> Path:
    """The folder that the result's command writes, whether or not it did."""
    contents = {
        **result.files,
        stored_run.RESULTS: stored_run.write_results(result).encode("utf-8", "replace"),
        stored_run.DESCRIPTION: stored_run.write_description(result).encode(),
    }
    return files.hold(result.run_id, contents)


def _require_use_for(result: Result, name: str) -> None:
    if name in _NEEDED_IN_RESULT:
        file_name, commands = _NEEDED_IN_RESULT[name]
        if file_name not in result.files:
            raise UsageError(f"{name}: expected the result of {commands}, found one of {result.command}.")


def _estimates_path(table: Any, name: str, files: Files) -> Path:
    """An assessment's settings go beside its table, since they say if it did not converge."""
    path = _csv_path(_csv_text(_estimates(table, core.Role[name.upper()]), name), name, files)
    if isinstance(table, Result) and settings_file.FILE_NAME in table.files:
        files.held[files.full_name(path.with_name(settings_file.FILE_NAME))] = table.files[settings_file.FILE_NAME]
    return path


def _csv_text(table: pd.DataFrame, name: str) -> str:
    return _with_label_columns(table, name).to_csv(index=False, lineterminator="\n")


def _estimates(table: Any, role: core.Role) -> pd.DataFrame:
    """N or F with plain labels, from an assessment or from whatever `Stock.from_frames` takes."""
    if isinstance(table, Result):
        if not isinstance(table, AssessmentResult):
            raise UsageError(f"{role.key}: expected the result of an assessment, found one of {table.command}.")
        table = table.n if role is core.Role.N else table.f
    if not isinstance(table, pd.DataFrame | pd.Series):
        raise _wrong_type(role.key, "a path, a result or a DataFrame", table)
    found = frames.to_tables({role: table})[role]
    frames.warn_if_unlabelled(role.key, table)
    return pd.DataFrame(found.values, index=pd.Index(found.years, name="year"), columns=found.age_range)


def _stock_path(stock: core.Stock, files: Files) -> Path:
    if not isinstance(stock, Stock):
        stock = Stock(**vars(stock))
    text = stock_json.write_stock(
        stock,
        control=stock.control,
        future=stock.future,
        # The mark in the settings says this, for as long as the stock has the N or F of that fit.
        warnings=tuple(warning for warning in stock.warnings if NOT_CONVERGED not in warning),
        future_fleets=stock.future_fleets,
        fbar_ages=stock.fbar_ages,
        plus_group=stock.plus_group,
        uncertainty=stock.uncertainty,
    )
    contents = {_STOCK_FILE: text.encode()}
    if stock.settings:
        settings = settings_file.write(stock.settings, "The settings that came with the stock.")
        contents[settings_file.FILE_NAME] = settings.encode("utf-8", "replace")
    return files.hold("stock", contents) / _STOCK_FILE


def _with_label_columns(frame: pd.DataFrame, name: str) -> pd.DataFrame:
    """The index becomes columns if it has names, or if it labels a table by year and age."""
    if frame.columns.nlevels > 1:
        raise InputError(f"{name}: expected one row of headings, found {frame.columns.nlevels}.\nFlatten the columns.")
    named = [level for level in frame.index.names if level is not None and level not in frame.columns]
    if named:
        return frame.reset_index(level=named)
    if None in whole_numbers(frame.columns):
        return frame
    if frame.index.equals(pd.RangeIndex(len(frame))):
        raise InputError(
            f"{name}: expected years or ages as its index, found row numbers.\nSet the index, or name the columns."
        )
    return frame.rename_axis(index="year").reset_index()


def _csv_path(text: str, name: str, files: Files) -> Path:
    return files.hold("table", {f"{name}.csv": text.encode("utf-8", "replace")}) / f"{name}.csv"


def _wrong_type(name: str, expected: str, found: object) -> UsageError:
    return UsageError(f"{name}: expected {expected}, found a {type(found).__name__}.")

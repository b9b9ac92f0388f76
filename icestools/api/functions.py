"""Make the function of a command from its declaration, as `cli.generated` makes its flags."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from inspect import Parameter, Signature
from typing import Any

import pandas as pd

from icestools.api import in_memory, series_frames, signatures
from icestools.api.running import call_text, delivery_of, passing_on_warnings
from icestools.api.types import Input, Matrix, Series, StrPath, Table
from icestools.commands import execution
from icestools.commands.base import Command, load
from icestools.commands.result import Result
from icestools.errors import UsageError
from icestools.runs.files import Files
from icestools.settings import values as v
from icestools.settings.model import Setting
from icestools.settings.stock_recruit import REMOVE_YEARS

# `typing.get_type_hints` looks the names in the annotations up in this module.
__all__ = ["Input", "Matrix", "Series", "Table", "command_function"]


@cache
def command_function(name: str) -> Callable[..., Result]:
    command = load(name)

    def function(
        *data: Input | None,
        settings: StrPath | Result | None = None,
        out: StrPath | None = None,
        force: bool = False,
        report: str | Sequence[str] | None = None,
        templates: StrPath | None = None,
        workers: int | None = None,
        scheduler: str | None = None,
        resume: bool = False,
        **keywords: Any,
    ) -> Result:
        source = Files()
        if name in series_frames.COMMANDS:
            data = tuple(map(series_frames.by_period, data))
            keywords = {key: series_frames.as_setting(key, value) for key, value in keywords.items()}
        paths = [in_memory.input_path(one, source) for one in data if one is not None]
        settings_path = in_memory.settings_path(settings, source)
        values = _values(command, keywords, source)
        _remove_unused_pairs(command, values, (*data, keywords.get("stock_recruit")))
        # Settings and logs hold only plain values, so a function travels beside them.
        functions = {key: value for key, value in values.items() if callable(value)}
        values.update(dict.fromkeys(functions, "python"))
        delivery = delivery_of(
            call=call_text(name, paths, values),
            out=out,
            force=force,
            templates=templates,
            report=report,
            workers=workers,
            scheduler=scheduler,
            resume=resume,
            functions=functions,
        )
        with passing_on_warnings(delivery.warnings):
            return execution.execute(command, paths, values, settings_path, delivery, source).result

    _describe(function, command)
    return function


def _values(command: Command[Any], keywords: Mapping[str, Any], source: Files) -> dict[str, Any]:
    """By the key of each setting. An unknown keyword is passed on, to be refused as an unknown flag is."""
    declared = signatures.settings_by_keyword(command)
    values = {}
    for name, value in keywords.items():
        if name in declared and value is not None:
            values[declared[name].key] = _setting_value(declared[name], value, source)
        elif name == "data":
            raise UsageError(f"Give the input as the first argument, without data=: icestools.{command.name}(stock).")
        elif name not in declared:
            values[name] = value
    return values


def _remove_unused_pairs(command: Command[Any], values: dict[str, Any], tables: Iterable[Any]) -> None:
    """The column `used` of `SrResult.pairs` stands for `remove_years`, unless that keyword is given too."""
    if REMOVE_YEARS not in command.settings:
        return
    for table in tables:
        if not isinstance(table, pd.DataFrame) or "used" not in table.columns:
            continue
        pairs = table if "year_class" in table.columns else table.reset_index()
        if "year_class" in pairs.columns and (removed := pairs.loc[pairs["used"].isin([False]), "year_class"].tolist()):
            values.setdefault(REMOVE_YEARS.key, removed)


def _setting_value(setting: Setting[Any], value: Any, source: Files) -> Any:
    """What icestools.toml could hold. Tables in memory become files of `source`."""
    if isinstance(value, str) and not (setting.is_file and value.startswith("~")):
        return value
    if in_memory.is_path(value):
        return in_memory.as_path(value, setting.key)
    if setting.kind in (v.TABLE_FILE, v.RUN):
        return in_memory.table_path(value, setting.key, source)
    if setting.kind is v.MATRIX_FILE:
        return in_memory.matrix_path(value, setting.key, source)
    if isinstance(value, pd.DataFrame | Result):
        raise UsageError(f"{setting.key}: expected {setting.kind.expected}, found a {type(value).__name__}.")
    if isinstance(value, pd.Series) and signatures.takes_series(setting):
        return _series_as_table(setting.key, value)
    if isinstance(value, Iterable) and not isinstance(value, Mapping | tuple) and not hasattr(value, "tolist"):
        return list(value)
    return value


def _series_as_table(key: str, series: Series) -> dict[Any, Any]:
    if key == "recruits" and series.index.name == "year_class":
        raise UsageError(
            "recruits: expected a Series by the year in which they recruit, found one by year class.\n"
            "Give the result of rct3 as rct3=, or add the age at recruitment to the index and name it year."
        )
    if not series.index.is_unique:
        raise UsageError(f"{key}: expected each label once, found a Series with repeats.\nRemove them.")
    return series.to_dict()


def _describe(function: Any, command: Command[Any]) -> None:
    """Give the function what `help`, `inspect` and a notebook's completion read."""
    if command.several_inputs:
        data = Parameter("data", Parameter.VAR_POSITIONAL, annotation="Input")
    else:
        data = Parameter("data", Parameter.POSITIONAL_ONLY, default=None, annotation="Input | None")
    parameters = [data]
    for keyword in signatures.keywords(command):
        parameters.append(
            Parameter(keyword.name, Parameter.KEYWORD_ONLY, default=keyword.default, annotation=keyword.annotation)
        )
    function.__signature__ = Signature(parameters, return_annotation=command.result)
    function.__annotations__ = {**{each.name: each.annotation for each in parameters}, "return": command.result}
    function.__name__ = function.__qualname__ = command.name
    function.__module__ = "icestools"
    function.__doc__ = signatures.docstring(command)

"""Put a stock together from a folder of SAM's data files."""

import re
from dataclasses import replace
from pathlib import Path

from icestools.core.stock import Stock
from icestools.errors import InputError, warn
from icestools.formats import lowestoft, roles, tuning
from icestools.formats.index_stock import by_age
from icestools.formats.result_table import read_result_table
from icestools.formats.stock_source import StockFiles
from icestools.formats.text.file import TextFile
from icestools.runs import files

_SAM_FILE = re.compile(r"(.*[_-])?(cn|cw|lw|dw|lf|sw|nm|mo|pf|pm|survey)(_raw)?\.dat", re.IGNORECASE)
# Excel keeps a file that starts with ~$ beside a workbook that is open.
_SAM_RESULT = re.compile(r"(?!~\$).*(ntable|faytable|natage|fatage)\.(csv|xlsx)", re.IGNORECASE)


def sam_names(folder: Path) -> dict[str, list[str]]:
    """The files of a SAM folder, under SAM's names for them."""
    found: dict[str, list[str]] = {}
    for name in files.current().names_in(folder):
        if match := _SAM_FILE.fullmatch(name):
            found.setdefault(match[2].lower(), []).append(name)
    return found


def _sam_results(folder: Path) -> list[str]:
    """The files of N and F. A workbook counts only where there is no CSV, of which it is likely a copy."""
    names = list(filter(_SAM_RESULT.fullmatch, files.current().names_in(folder)))
    in_csv = {roles.role_by_name(name): name for name in names if name.lower().endswith(".csv")}
    kept = []
    for name in names:
        csv_name = in_csv.get(roles.role_by_name(name))
        if csv_name and name.lower().endswith(".xlsx"):
            warn(f"{folder}: {csv_name} is read, and not {name}. Keep one there.")
        else:
            kept.append(name)
    return kept


def from_sam_folder(folder: Path) -> StockFiles:
    """SAM goes by file names alone, and so does this."""
    stock, tables, paths = Stock("", str(folder)), {}, []
    for key, names in sam_names(folder).items():
        plain = [name for name in names if name.lower() == f"{key}.dat"]
        names = plain or [name for name in names if "_raw." not in name.lower()] or names
        if len(names) > 1:
            raise InputError(f"{folder}: expected one {key}.dat, found {', '.join(names)}.\nKeep one there.")
        if "_raw." in names[0].lower():
            warn(f"{folder} has no {key}.dat, so {names[0]} is used.")
        paths.append(folder / names[0])
        file = TextFile.read(paths[-1])
        if key == "survey":
            stock = replace(stock, surveys=tuning.read_tuning(file))
        elif role := roles.role_by_name(key):
            table = lowestoft.read_data(file, by_age=True).table
            tables[roles.landed_role(table) if key == "lf" else role] = table
            if key == "cn":
                stock = replace(stock, title=file.title)
    for name in _sam_results(folder):
        if role := roles.role_by_name(name):
            if role in tables:
                raise InputError(f"{folder}: {tables[role].source} and {name} both hold {role}.\nKeep one there.")
            tables[role] = read_result_table(folder / name, role)
            paths.append(folder / name)
    return StockFiles(replace(stock, tables=by_age(tables)), folder, tuple(paths))

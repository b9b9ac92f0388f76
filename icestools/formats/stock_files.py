"""Find the stock, N, F or surveys at a path, and hand it to the reader of its kind."""

import re
from pathlib import Path

from icestools.core.stock import Role, Stock, Survey
from icestools.errors import InputError
from icestools.formats import r_tables, ss3, stock_json, taf, tuning
from icestools.formats.index_stock import from_index
from icestools.formats.kinds import Kind, is_from_r, kind_of
from icestools.formats.result_table import read_result_table
from icestools.formats.sam_folder import from_sam_folder, sam_names
from icestools.formats.stock_source import NO_CHOICE, Choice, Estimates
from icestools.formats.stock_source import StockFiles as StockFiles
from icestools.formats.text.file import TextFile
from icestools.runs import files
from icestools.wording import listing

# What `read_stock` takes, for help and messages.
STOCK_INPUTS = "an R file, a Report.sso, an index file, a run, SAM or TAF folder, or an FLR table"


def from_flr(file: TextFile) -> StockFiles:
    tables = {role: table for role, table in r_tables.read_long(file).items() if role is not None}
    return StockFiles(Stock(file.path.stem, str(file.path), tables), file.path.parent, (file.path,))


def locate(path: Path) -> Path:
    """The file that a folder stands for; a folder of SAM's or TAF's tables stands for itself."""
    disk = files.current()
    if not disk.is_folder(path):
        if not disk.is_file(path) and path == Path("index.txt"):
            return locate(Path())
        return path
    for name in ("index.txt", "inputs.csv"):
        if (found := disk.find(path, name)) and kind_of(TextFile.read(found)) in (Kind.INDEX, Kind.INPUTS):
            return found
    if "cn" in sam_names(path):
        return path
    if found := disk.find(path, "inputs.xlsx"):
        return found
    if found := taf.find_result(path):
        return found
    r_files = taf.r_files_in(path)
    if len(r_files) == 1:
        return r_files[0]
    if r_files:
        raise InputError(
            f"{disk.full_name(path)}: expected one R file here, found {listing([file.name for file in r_files])}.\n"
            f"Name the one with the stock, such as {r_files[0]}"
        )
    way_out = "Name the input file, or try the example: icestools example haddock"
    if files.is_in_memory(path):
        raise InputError(
            f"{path}: expected a stock or prediction inputs, found a result that holds neither.\n"
            "Give the result of sam, xsa, ica, vpa, prepare or stf. That of refpts goes into settings=, that of sr "
            "into sr= or sr_sets=, and that of rct3 into rct3=."
        )
    if disk.is_file(path / "refpts.log"):
        way_out = f"These are reference points. Name the stock as INPUT, and add --settings {path}"
    elif disk.is_file(path / "advise.log"):
        way_out = f"This is a run of advise. Name the folder of one of its steps, such as {path / 'stf'}"
    elif likely := [name for name in disk.names_in(path) if re.search(r"index|idx|\.low$", name, re.IGNORECASE)]:
        way_out = f"Name the input file, such as {path / min(likely)}"
    raise InputError(
        f"{disk.full_name(path)}: expected an index.txt, an inputs.csv, an R file, a Report.sso, the results of "
        f"a TAF analysis or SAM's data files here, found none.\n{way_out}"
    )


def from_folder(folder: Path) -> StockFiles:
    """A located folder holds SAM's data files, or else TAF's tables."""
    return from_sam_folder(folder) if "cn" in sam_names(folder) else taf.from_tables(folder)


def read_stock(path: Path, skip_missing: bool = False, choice: Choice = NO_CHOICE) -> StockFiles | None:
    """The stock at a located path; None if that is a file of another kind."""
    if files.current().is_folder(path):
        return from_folder(path)
    if ss3.is_report(path):
        return ss3.read_report(path)
    if is_from_r(path):
        from icestools.formats import r_stock

        return r_stock.read_stock(path, choice)
    file = TextFile.read(path)
    kind = kind_of(file)
    if kind is Kind.INDEX:
        return from_index(file, skip_missing)
    if kind is Kind.LONG:
        return from_flr(file)
    if kind is Kind.STOCK:
        return stock_json.read_stock(path)
    return None


def read_result(path: Path, role: Role, choice: Choice = NO_CHOICE) -> Estimates:
    """N or F from a file of any kind that can hold it."""
    if is_from_r(path):
        from icestools.formats import r_stock

        return r_stock.read_result(path, role, choice)
    if ss3.is_report(path):
        return Estimates(ss3.read_report(path).stock.need(role))
    return Estimates(read_result_table(path, role))


def read_surveys(path: Path, choice: Choice = NO_CHOICE) -> tuple[Survey, ...]:
    """The surveys of a file of any kind that can hold them."""
    if is_from_r(path):
        from icestools.formats import r_stock

        return r_stock.read_surveys(path, choice)
    return tuning.read_tuning(TextFile.read(path))

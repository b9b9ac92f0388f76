"""A sheet of an Excel workbook as text with tabs, so that every reader of text reads workbooks too."""

import io
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, time, timedelta
from functools import lru_cache
from pathlib import Path
from typing import Any

from icestools.core import limits
from icestools.errors import InputError
from icestools.formats.text import numbers
from icestools.runs import files

_ZIP = b"PK\x03\x04"
# The container of .xls files, and of any workbook with a password.
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_MAIN_PART = "xl/workbook.xml"
_CELL_TAGS = (b"<c ", b"<c>", b"<c/")
_MOST_ROWS = 1_048_576
_SAVE_AS = "Save it as an Excel workbook (.xlsx) or as CSV."
_COPY_TABLE = "Copy the table alone to a new workbook, or save it as CSV."
_NUMBER_WITH_COMMA = re.compile(r"[-+\u2212]?\d[\d. ]*,\d[\d,.]*(?:[eE][-+]?\d+)?")


@dataclass(frozen=True)
class SheetText:
    """Line n of `text` is row n of the sheet. `passed_over` are hidden sheets with data, if none was chosen."""

    name: str
    text: str
    passed_over: tuple[str, ...]


def is_workbook(data: bytes) -> bool:
    """Whether these bytes are a workbook of any kind, or at least packed like one."""
    return data.startswith((_ZIP, _COMPOUND_FILE))


def place(path: Path, sheet: str, row: int) -> str:
    """Where a row is, for a message."""
    return f"{files.split_sheet(path).file}, sheet {sheet!r}, row {row}"


# A run reads a file several times over, and a workbook takes tenths of a second.
@lru_cache(maxsize=4)
def read(data: bytes, path: Path) -> SheetText:
    """The sheet that `path` names as FILE.xlsx:SHEET, or else the only visible one with data."""
    file, wanted = files.split_sheet(path)
    if data.startswith(_COMPOUND_FILE):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise InputError(f"{file}: expected an open workbook, found an encrypted one.\nSave it without a password.")
        raise InputError(f"{file}: expected text or an .xlsx workbook, found an older Office file (.xls).\n{_SAVE_AS}")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Of styles and extensions, which hold no data.
            return _read(data, file, wanted)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever its ZIP and XML parsers raise.
        raise InputError(
            f"{file}: expected a whole workbook, found a damaged one ({str(error)[:100]}).\n"
            "Open it in a spreadsheet and save it again."
        ) from None


def _read(data: bytes, file: Path, wanted: str | None) -> SheetText:
    from openpyxl import load_workbook

    is_calculated = not re.search(rb"""fullCalcOnLoad=["'](1|true)""", _main_part(data, file))
    # One reading has the stored values, and the other shows which cells are formulas.
    values, formulas = (
        load_workbook(io.BytesIO(data), read_only=True, data_only=data_only, keep_links=False)
        for data_only in (True, False)
    )
    name, passed_over = (_named(formulas, file, wanted), ()) if wanted else _only_one(formulas, file)
    rows = {}
    headed_columns = set()
    for (number, stored), (_, typed) in zip(_rows(values[name], file), _rows(formulas[name], file), strict=True):
        texts: dict[int, str] = {}
        for cell, as_typed in zip(stored, typed, strict=True):
            if cell.data_type == "e" and texts and cell.column in headed_columns:
                # As in a CSV, the table's reader refuses it if it needs that cell.
                texts[cell.column] = _text(cell.value)
            elif as_typed.value is not None:
                problem = _formula_problem(cell, is_calculated) if as_typed.data_type == "f" else None
                if problem := problem or _value_problem(cell, stored):
                    raise InputError(f"{place(file, name, number)}: in cell {cell.coordinate}, expected {problem}")
                if text := _text(cell.value):
                    texts[cell.column] = text
                    if text[0].isalpha() and not numbers.is_numeric(text):
                        headed_columns.add(cell.column)
        if texts:
            rows[number] = texts
    if not rows:
        raise InputError(f"{file}: expected data in sheet {name!r}, found none.\nChoose another sheet.")
    return SheetText(name=name, text=_joined(rows, file), passed_over=passed_over)


def _main_part(data: bytes, file: Path) -> bytes:
    """The list of sheets. Sizes are checked first; zipfile never unpacks more than a part states."""
    import zipfile

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(part.file_size for part in archive.infolist())
        limits.require_within(size, limits.WORKBOOK_BYTES, f"bytes in {file} when unpacked", _COPY_TABLE)
        # Counted in the raw XML, since openpyxl needs seconds for as many.
        parts = (archive.read(name) for name in archive.namelist() if name.startswith("xl/worksheets/"))
        if sum(xml.count(tag) for xml in parts for tag in _CELL_TAGS) > limits.WORKBOOK_CELLS:
            raise _too_large(file)
        if _MAIN_PART in archive.namelist():
            return archive.read(_MAIN_PART)
        found = "an OpenDocument file (.ods)" if "content.xml" in archive.namelist() else "another packed file"
    raise InputError(f"{file}: expected text or an .xlsx workbook, found {found}.\n{_SAVE_AS}")


def _named(book: Any, file: Path, wanted: str) -> str:
    """Excel itself tells no sheets apart by letter case."""
    names: list[str] = [sheet.title for sheet in book.worksheets]
    alike = [name for name in names if files.folded(name.strip()) == files.folded(wanted.strip())]
    if wanted in names or len(alike) == 1:
        return wanted if wanted in names else alike[0]
    raise InputError(f"{file}: expected a sheet {wanted!r}, found {_listed(book.worksheets)}.\nName one of these.")


def _only_one(book: Any, file: Path) -> tuple[str, tuple[str, ...]]:
    """The one visible sheet with data, and the hidden ones."""
    filled = [sheet for sheet in book.worksheets if _has_data(sheet, file)]
    shown = [sheet for sheet in filled if sheet.sheet_state == "visible"]
    if not filled:
        raise InputError(f"{file}: expected a sheet with data, found none.\nCheck that this is the right file.")
    if len(shown) != 1:
        example = f"{file}:{(shown or filled)[0].title}"
        raise InputError(
            f"{file}: expected one visible sheet with data, found {_listed(filled)}.\n"
            f'Choose one after a colon, as in "{example}".'
        )
    return shown[0].title, tuple(sheet.title for sheet in filled if sheet is not shown[0])


def _has_data(sheet: Any, file: Path) -> bool:
    return any(cell.value is not None for _, row in _rows(sheet, file) for cell in row)


def _listed(sheets: list[Any]) -> str:
    return ", ".join(repr(sheet.title) + ("" if sheet.sheet_state == "visible" else " (hidden)") for sheet in sheets)


def _rows(sheet: Any, file: Path) -> Iterator[tuple[int, list[Any]]]:
    """The number and the cells of each row that the sheet holds."""
    # The size that a sheet states is often wrong, in either direction.
    sheet.reset_dimensions()
    count = 0
    for number, row in enumerate(sheet.iter_rows(), 1):
        count += len(row)
        if count > limits.WORKBOOK_CELLS or number > _MOST_ROWS:
            raise _too_large(file)
        if row:
            yield number, list(row)


def _too_large(file: Path) -> InputError:
    return InputError(
        f"{file}: expected at most {limits.WORKBOOK_CELLS:,} cells, counting the empty ones between "
        f"others, found more.\n{_COPY_TABLE}"
    )


def _formula_problem(cell: Any, is_calculated: bool) -> str | None:
    """Programs that write formulas without working them out store nothing or 0, and ask Excel to calculate."""
    is_empty_text = cell.data_type == "str"
    if (cell.value is None and not is_empty_text) or (cell.value == 0 and not is_calculated):
        return "a value, found a formula that was never calculated.\nOpen the workbook in a spreadsheet and save it."
    return None


def _value_problem(cell: Any, row: list[Any]) -> str | None:
    """What was expected and found, and the way out, if the cell cannot be passed on."""
    value = cell.value
    if cell.data_type == "e" and value != "#N/A":
        return f"a value, found the error {value}.\nCorrect the formula, or write NA for a missing value."
    if isinstance(value, str) and _NUMBER_WITH_COMMA.fullmatch(value.strip()):
        return f"a number, found the text {value[:60]!r}.\nConvert such cells to numbers, one in each cell."
    # A date may stand in a title, but not in a row of the table.
    if isinstance(value, date | time | timedelta) and sum(other.value is not None for other in row) > 2:
        return (
            f"a number or a label, found the date or time {str(value).removesuffix(' 00:00:00')}.\n"
            "Spreadsheets make a date of 1-3 or 1.3. Format the cell as a number or as text, and type it again."
        )
    return None


def _text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        return numbers.exact(value)
    text = re.sub(r"[\x00-\x1f]+", " ", str(value)).strip()
    return '"' + text.replace('"', '""') + '"' if '"' in text else text


def _joined(rows: dict[int, dict[int, str]], file: Path) -> str:
    """The text of the cells, which are by row and column, without the empty columns on either side."""
    columns = range(min(map(min, rows.values())), max(map(max, rows.values())) + 1)
    if len(columns) * len(rows) > limits.WORKBOOK_CELLS:
        raise _too_large(file)
    lines = [""] * max(rows)
    for number, texts in rows.items():
        lines[number - 1] = "\t".join(texts.get(column, "") for column in columns)
    return "\n".join(lines) + "\n"

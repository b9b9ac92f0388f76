"""The input tables that MFDP (.prd) and MFYPR print, and the copies of them that FLR scripts write."""

import re

from icestools.core import limits
from icestools.core.arrays import inclusive
from icestools.formats.text.delimited import Sheet, heading_key
from icestools.formats.text.file import Line, TextFile

_HEADINGS = {"swt": "stock_wt", "sel": "sel_land", "cwt": "land_wt"}
# A third number would make it a date, which is what a spreadsheet turns 3-5 into.
_FBAR_AGES = re.compile(r"Fbar age range\W*(\d{1,3})\s*[-\u2013]\s*(\d{1,3})(?![\d-])", re.IGNORECASE)
_OTHER_UNITS = re.compile(r"\b(g|grams?|grammes?|millions?|kilotonnes)\b", re.IGNORECASE)


def is_mfdp_header(header: Line) -> bool:
    """Whether a header of prediction inputs has MFDP's headings. Those of a run by fleet are refused."""
    words = set(re.findall(r"\w+", header.text.lower()))
    if "swt" in words and not words & {"sel", "sel_land"}:
        raise header.error(
            "Sel and CWt in the same table as SWt",
            "Add them. MFDP's table of a run with fleets or discards is not read: give that run's index file.",
        )
    return set(_HEADINGS) <= words


def fbar_ages(file: TextFile, header: Line) -> range | None:
    """The ages on the line "Fbar age range: 3-5" above the table, if there is one."""
    for line in file.lines[: header.number - 1]:
        if match := _FBAR_AGES.search(line.text):
            first, last = int(match[1]), int(match[2])
            if not first <= last <= limits.AGES:
                raise line.error(f"a first and a last age from 0 to {limits.AGES}", "Correct them.")
            return inclusive(first, last)
    return None


def closing_remarks(file: TextFile, header: Line) -> list[Line]:
    """The sentences under the last row, such as "Weights in kilograms". Other units than ours are refused."""
    remarks = []
    for line in reversed(file.lines[header.number :]):
        if not _is_remark(line):
            break
        if _OTHER_UNITS.search(line.text):
            raise line.error("thousands and kilograms", "Convert the table, and correct this remark.")
        remarks.append(line)
    return remarks


def _is_remark(line: Line) -> bool:
    """Words with a number or two at most, unlike a row whose age is written as a word."""
    return line.is_blank or (not line.label[:1].isdigit() and len(re.findall(r"\d+", line.text)) <= 2)


def with_our_headings(sheet: Sheet) -> Sheet:
    """Sel and CWt become landings. The table of MFYPR has no N, and gets an empty one."""
    headings = [_HEADINGS.get(key, key) for key in map(heading_key, sheet.headings)]
    if "n" in headings:
        return Sheet(header=sheet.header, headings=headings, rows=sheet.rows)
    rows = [(line, [*cells, ""]) for line, cells in sheet.rows]
    return Sheet(header=sheet.header, headings=[*headings, "n"], rows=rows)

"""A table that is repeated for each year, under a line with that year alone."""

import re
from bisect import bisect
from dataclasses import replace

from icestools.formats.text.delimited import Sheet
from icestools.formats.text.file import Line, TextFile

_YEAR = re.compile(r"""[\s,;"]*(?:year\W{0,3})?([12]\d{3})(?:[.,]0+|\.)?[\s,;"]*""", re.ASCII | re.IGNORECASE)


def year_lines(file: TextFile, header: Line) -> list[Line]:
    """The lines that hold a year and nothing else, from the last one above the first header."""
    years = [line for line in file.lines if _YEAR.fullmatch(line.label)]
    above = [line for line in years if line.number < header.number]
    return above[-1:] + years[len(above) :]


def repeated_headers(file: TextFile, header: Line) -> list[Line]:
    """The headers of the later blocks. Their columns must be those of the first, in the same order."""
    headings = _words(header)
    repeats = [line for line in file.lines[header.number :] if "age" in _words(line) and "mat" in _words(line)]
    for line in repeats:
        if _words(line) != headings:
            raise line.error(f"the headings of line {header.number}", "Give every year the same columns, in one order.")
    return repeats


def _words(line: Line) -> list[str]:
    return re.findall(r"\w+", line.text.lower())


def without_lines(file: TextFile, lines: list[Line]) -> TextFile:
    """The file with these lines left blank, so that the others keep their numbers."""
    numbers = {line.number for line in lines}
    return replace(file, text="\n".join("" if line.number in numbers else line.text for line in file.lines))


def with_year_column(sheet: Sheet, years: list[Line]) -> Sheet:
    """Give each row the year that stands above its block."""
    if years[0].number > sheet.header.number:
        raise sheet.header.error(
            f"a line with the year above this header, like line {years[0].number}", "Add the first year.", "none"
        )
    starts = [line.number for line in years]
    blocks = [bisect(starts, line.number) - 1 for line, _ in sheet.rows]
    year_of = [_YEAR.sub(r"\1", line.label) for line in years]
    filled, seen = set(blocks), set()
    for block, line in enumerate(years):
        if block not in filled:
            raise line.error("a table under this year", "Check that the file is complete.", "no rows")
        if year_of[block] in seen:
            raise line.error("one table for each year", "Correct the year.", f"{year_of[block]} again")
        seen.add(year_of[block])
    rows = [(line, [*cells, year_of[block]]) for block, (line, cells) in zip(blocks, sheet.rows, strict=True)]
    return Sheet(header=sheet.header, headings=[*sheet.headings, "year"], rows=rows)

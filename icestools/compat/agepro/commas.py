"""What commas and points mean on a line, in the light of the rest of the file."""

import re
from dataclasses import dataclass
from functools import lru_cache

from icestools.formats.text import numbers, rows
from icestools.formats.text.deck_words import is_decimal_comma
from icestools.formats.text.file import Line, TextFile
from icestools.formats.text.numbers import Style

_THOUSANDS_POINT = re.compile(r"[-+]?[1-9]\d{0,2}\.\d{3}")


@dataclass(frozen=True)
class _DecimalMarks:
    """A file's first line with sure decimal commas, and whether any of its lines has sure decimal points."""

    comma_line: Line | None
    has_points: bool


def style_of(line: Line, file: TextFile, width: int) -> Style:
    """How to read a line that should hold `width` numbers."""
    marks = _decimal_marks(file)
    if marks.comma_line:
        fields = _fields(line)
        ambiguous = [field for field in fields if _THOUSANDS_POINT.fullmatch(field)]
        if ambiguous and (not marks.has_points or any(map(is_decimal_comma, fields))):
            found = f"{ambiguous[0]!r}, which may mean thousands, as line {marks.comma_line.number} has decimal commas"
            raise line.error("numbers that can be read in one way", rows.AMBIGUOUS_COMMAS, found)
        if not marks.has_points and len(line.numbers(Style.COMMA)) >= width:
            return Style.COMMA
    style = rows.style_for([line], width)
    if style is Style.GROUPED:
        line.warn("the commas are read as thousands marks.")
    return style


def _fields(line: Line) -> list[str]:
    return numbers.words(line.text, Style.COMMA)


@lru_cache(maxsize=1)
def _decimal_marks(file: TextFile) -> _DecimalMarks:
    if "," not in file.text:
        return _DecimalMarks(comma_line=None, has_points=True)
    numeric = {line: _fields(line) for line in file.filled if numbers.starts_with_number(line.text)}
    # Alone on its line, 0,1 may be two values.
    with_commas = (line for line, fields in numeric.items() if len(fields) > 1 and any(map(is_decimal_comma, fields)))
    with_points = (field for fields in numeric.values() for field in fields if re.match(r"[-+]?\d*\.\d", field))
    return _DecimalMarks(
        comma_line=next(with_commas, None),
        has_points=any(not _THOUSANDS_POINT.fullmatch(field) for field in with_points),
    )

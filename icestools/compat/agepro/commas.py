"""What commas and points mean on a line, in the light of the rest of the file."""

import re
from functools import lru_cache

from icestools.formats.text import numbers, rows
from icestools.formats.text.deck_words import is_decimal_comma
from icestools.formats.text.file import Line, TextFile
from icestools.formats.text.numbers import Style

_THOUSANDS_POINT = re.compile(r"[-+]?[1-9]\d{0,2}\.\d{3}")


def style_of(line: Line, file: TextFile, width: int) -> Style:
    comma, has_points = _marks(file)
    if comma:
        fields = _fields(line)
        doubtful = next(filter(_THOUSANDS_POINT.fullmatch, fields), None)
        if doubtful and (not has_points or any(map(is_decimal_comma, fields))):
            found = f"{doubtful!r}, which may mean thousands, as line {comma.number} has decimal commas"
            raise line.error("numbers that can be read in one way", rows.AMBIGUOUS_COMMAS, found)
        if not has_points and len(line.numbers(Style.COMMA)) >= width:
            return Style.COMMA
    style = rows.style_for([line], width)
    if style is Style.GROUPED:
        line.warn("the commas are read as thousands marks.")
    return style


def _fields(line: Line) -> list[str]:
    return numbers.words(line.text, Style.COMMA)


@lru_cache(maxsize=1)
def _marks(file: TextFile) -> tuple[Line | None, bool]:
    """The first line with sure decimal commas, and whether any line has sure decimal points."""
    if "," not in file.text:
        return None, True
    numeric = {line: _fields(line) for line in file.filled if numbers.starts_with_number(line.text)}
    # Alone on its line, 0,1 may be two values.
    commas = (line for line, fields in numeric.items() if fields[1:] and any(map(is_decimal_comma, fields)))
    points = (field for fields in numeric.values() for field in fields if re.match(r"[-+]?\d*\.\d", field))
    return next(commas, None), not all(map(_THOUSANDS_POINT.fullmatch, points))

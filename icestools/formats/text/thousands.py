"""Warn where a point may mark thousands as well as decimals."""

import re
from collections.abc import Iterable

from icestools.formats.text import numbers
from icestools.formats.text.file import Line
from icestools.formats.text.numbers import Style

_AMBIGUOUS_POINT = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_UNGROUPED = re.compile(r"(?!(19|20)\d\d$)\d{4,}")


def warn_of_points(fields: Iterable[tuple[Line, str]]) -> None:
    """Warn if every point stands as in 1.234, and nothing else among the fields settles its meaning."""
    ambiguous = []
    decimal_commas = 0
    for line, field in fields:
        if _AMBIGUOUS_POINT.fullmatch(field):
            ambiguous.append((line, field))
        elif _UNGROUPED.fullmatch(field) or ("." in field and re.fullmatch(r"[-+]?[\d.,]*\d[-+\d.eEdD]*", field)):
            return
        elif re.fullmatch(r"\d+,\d+", field):
            decimal_commas += 1
    # 1.000 is the usual effort of a survey.
    shown = [(line, field) for line, field in ambiguous if field != "1.000"]
    if not shown:
        return
    line, field = shown[0]
    if not decimal_commas:
        line.warn(f"the point in {field} is read as a decimal mark. If it marks thousands, save the file without it.")
    elif decimal_commas < len(ambiguous):
        line.warn(
            f"the point in {field} is read as a thousands mark, as other numbers have a decimal comma. "
            "If it marks decimals, write those with a point too."
        )


def warn_of_points_in(lines: Iterable[Line], style: Style = Style.POINT) -> None:
    """`warn_of_points` for all the fields of these lines."""
    warn_of_points((line, word) for line in lines for word in numbers.words(line.text, style))

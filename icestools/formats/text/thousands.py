"""Warn where a point may mark thousands as well as decimals."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise

from icestools.formats.text import numbers
from icestools.formats.text.file import Line
from icestools.formats.text.numbers import Style

Field = tuple[Line, str]
Row = tuple[Line, list[str]]

_AMBIGUOUS_POINT = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_UNGROUPED = re.compile(r"(?!(19|20)\d\d$)\d{4,}")
_BELOW_THOUSAND = re.compile(r"[1-9]\d{0,2}")
_WITH_POINT = re.compile(r"(?=.*\.)[-+]?[\d.,]*\d[-+\d.eEdD]*")
# Read as decimals, 6.914 beside 694 is a jump of 100 times. Sound neighbours seldom differ by this much.
_JUMP = 10
_LABEL_COLUMNS = ("", "age", "year")


def warn_of_points(fields: Iterable[Field]) -> bool:
    """Warn if every point stands as in 1.234, and nothing else among the fields settles its meaning.

    Returns whether it warned.
    """
    ambiguous = []
    decimal_commas = 0
    for line, field in fields:
        if _AMBIGUOUS_POINT.fullmatch(field):
            ambiguous.append((line, field))
        elif _shows_decimal_points(field):
            return False
        elif re.fullmatch(r"\d+,\d+", field):
            decimal_commas += 1
    # 1.000 is the usual effort of a survey.
    shown = [(line, field) for line, field in ambiguous if field != "1.000"]
    if not shown or decimal_commas >= len(ambiguous):
        return False
    line, field = shown[0]
    if decimal_commas:
        line.warn(
            f"the point in {field} is read as a thousands mark, as other numbers have a decimal comma. "
            "If it marks decimals, write those with a point too."
        )
    else:
        _warn_read_as_decimal(line, field)
    return True


def warn_of_points_in(lines: Iterable[Line], style: Style = Style.POINT) -> None:
    """`warn_of_points` for all the fields of these lines, or else `warn_of_jumps`."""
    rows = [(line, numbers.words(line.text, style)) for line in lines]
    if not warn_of_points((line, word) for line, words in rows for word in words) and style is Style.POINT:
        # The first column may be a survey's effort, whose decimals say nothing about the others.
        warn_of_jumps(rows, keys=[""])


def warn_of_jumps(rows: Sequence[Row], keys: Sequence[str] = ()) -> None:
    """Warn of points as thousands marks in a file where a point is otherwise the decimal mark.

    Two signs must agree, in one column or in the whole table: every point stands as in 1.234, and the numbers
    without a point are far above their neighbours with one. `keys` are the headings, as far as there are any.
    """
    labels = {place for place, key in enumerate(keys) if key in _LABEL_COLUMNS}
    # An FLR table holds all its quantities in one column.
    slot = keys.index("slot") if "slot" in keys else None
    columns: dict[tuple[int, str], list[Field]] = defaultdict(list)
    for line, cells in rows:
        for place, cell in enumerate(cells):
            columns[place, "" if slot is None else cells[slot]].append((line, cell))
    across = [[(line, cell) for place, cell in enumerate(cells) if place not in labels] for line, cells in rows]
    for group in (*([column] for column in columns.values()), across):
        if _jumps_at_points(group):
            _warn_read_as_decimal(
                *next(field for run in group for field in run if _AMBIGUOUS_POINT.fullmatch(field[1]))
            )
            return


def _jumps_at_points(group: Sequence[Sequence[Field]]) -> bool:
    """Whether both signs show in these rows or columns."""
    log_jumps = []
    for run in group:
        cells = []
        for _, cell in run:
            if _AMBIGUOUS_POINT.fullmatch(cell) or _BELOW_THOUSAND.fullmatch(cell):
                cells.append(cell)
            elif _shows_decimal_points(cell):
                return False
        for pair in pairwise(cells):
            plain, pointed = sorted(pair, key=lambda cell: "." in cell)
            if "." in pointed and "." not in plain:
                log_jumps.append(math.log(float(plain) / float(pointed)))
    return bool(log_jumps) and math.fsum(log_jumps) / len(log_jumps) > math.log(_JUMP)


def _shows_decimal_points(field: str) -> bool:
    """Of a field that is not like 1.234: whether it has a point elsewhere, or thousands without one."""
    return bool(_UNGROUPED.fullmatch(field) or _WITH_POINT.fullmatch(field))


def _warn_read_as_decimal(line: Line, field: str) -> None:
    line.warn(f"the point in {field} is read as a decimal mark. If it marks thousands, save the file without it.")


def warn_of_points_in_sheet(rows: Sequence[Row], keys: Sequence[str], ambiguous: Iterable[Field]) -> None:
    """For a CSV: `warn_of_points` for the `ambiguous` fields, or else `warn_of_jumps` unless commas mark decimals."""
    has_commas = any(re.fullmatch(r"[\d.]+,\d+", cell) for _, cells in rows for cell in cells if "," in cell)
    if not warn_of_points(ambiguous) and not has_commas:
        warn_of_jumps(rows, keys)

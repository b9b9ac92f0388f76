"""The table of a production or depletion model: catches, and indices or effort, by period."""

import re
from collections.abc import Sequence

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array, Mask, ratio, span, span_where
from icestools.core.catch_rates import CatchRate, CatchSeries
from icestools.errors import InputError
from icestools.formats.labelled_table import LabelledTable, Layout
from icestools.formats.text.delimited import heading_key
from icestools.formats.text.file import TextFile
from icestools.formats.year_table import YEAR_KEYS, YearTable, read_year_table
from icestools.wording import listing

SERIES_PREFIXES = ("index", "cpue", "effort")
LAYOUT = Layout(
    labels=(*YEAR_KEYS, "period", "month", "week", "day"),
    known=lambda key: key.startswith(("catch", "weight", "recruits", *SERIES_PREFIXES)),
    wanted="year (or period, month, week, day), catch, and index, cpue or effort",
)
_ERROR_COLUMN = re.compile(r"[\W_](?:cv|se|sd|var|lower|upper|low|high|lo|hi|lwr|upr|lci|uci)\W*$", re.IGNORECASE)
# Rounding to two digits moves a catch rate by up to 5% either way.
_SAME_SERIES = 1.15


def read_catch_series(file: TextFile, indices: Sequence[str] = ()) -> CatchSeries:
    """`indices` are the headings of the series; by default, all that start with index, cpue or effort.

    With a column `weight`, catches become numbers.
    """
    rows = read_year_table(file, LAYOUT)
    table = rows.table
    _require_consecutive(rows)
    catch_place = table.find("catch")
    if catch_place is None:
        raise table.sheet.header.error("a column 'catch'", "Give all removals under that heading.", table.listed)
    catch = _catch(rows, catch_place)
    if np.isnan(catch).any():
        raise _gap(rows, np.isnan(catch), "a catch", "Give an estimate, or 0 if nothing was caught.")
    places = _named_series(table, indices) if indices else _usual_series(rows)
    limits.require_within(len(places), limits.FLEETS, f"series in {file.path}", "Choose some with indices.")
    recruits = table.find("recruits")
    return CatchSeries(
        periods=rows.span,
        catch=catch,
        series=tuple(_series(rows, place) for place in places),
        recruits=None if recruits is None else rows.column(recruits),
        period_name=rows.period_name,
        is_from_weights=table.find("weight") is not None,
    )


def _require_consecutive(rows: YearTable) -> None:
    name, periods, lines = rows.period_name, rows.periods, rows.table.lines
    # Sorting would put a season's January before its December.
    if name not in ("year", "period") and periods not in (sorted(periods), sorted(periods, reverse=True)):
        back = int(np.flatnonzero(np.diff(periods) < 0)[0]) + 1
        raise lines[back].error(
            f"{name}s in order",
            f"Sort the rows. If the season runs into a new year, count on: {periods[back - 1] + 1} and so on.",
            f"{periods[back]} after {periods[back - 1]}",
        )
    if missing := sorted(set(rows.span) - set(periods)):
        raise lines[periods.index(missing[0] - 1)].error(
            f"a row for every {name}",
            "Add the rows, with a catch of 0 if nothing was caught.",
            f"none for {span(missing)}",
        )


def _gap(rows: YearTable, is_gap: Mask, what: str, way_out: str) -> InputError:
    line = rows.table.lines[rows.periods.index(rows.span[int(is_gap.argmax())])]
    return line.error(f"{what} in every {rows.period_name}", way_out, f"none in {span_where(rows.span, is_gap)}")


def _catch(rows: YearTable, place: int) -> Array:
    """A column of catches, as numbers if the table has mean weights."""
    catch = rows.column(place)
    rows.table.warn_of_thousands_points(place)
    weight_place = rows.table.find("weight")
    if weight_place is None:
        return catch
    weight = rows.column(weight_place)
    is_gap = (catch > 0) & ~(weight > 0)
    if is_gap.any():
        raise _gap(rows, is_gap, "a mean weight above 0", "Give it, or remove the column to keep catches as they are.")
    return np.where(catch > 0, ratio(catch, weight), catch)


def _named_series(table: LabelledTable, indices: Sequence[str]) -> list[int]:
    places = []
    for name in indices:
        place = table.find(name)
        if place is None:
            raise table.sheet.header.error(f"a column {name!r}", "Correct the setting indices.", table.listed)
        if table.keys[place] in (*LAYOUT.labels, "catch", "weight") or place in places:
            raise InputError(f"indices: expected columns of indices or effort, each once, found {name!r}.\nRemove it.")
        places.append(place)
    return places


def _usual_series(rows: YearTable) -> list[int]:
    table = rows.table
    places = [
        place
        for place, key in enumerate(table.keys)
        if key.startswith(SERIES_PREFIXES) and not rows.is_row_numbers(place)
    ]
    if errors := [place for place in places if _ERROR_COLUMN.search(table.headings[place])]:
        table.sheet.header.warn(
            f"{listing([repr(table.headings[place]) for place in errors])}: taken for the error of a series, and "
            "not fitted. Name the series in indices to confirm or change that."
        )
    for place in places:
        table.find(table.headings[place])  # Refuses a repeated heading.
    places = [place for place in places if place not in errors and not _repeats_effort(rows, place)]
    if not places:
        raise table.sheet.header.error(
            "a column whose heading starts with index, cpue or effort", "Add one, or name it in indices.", table.listed
        )
    return places


def _repeats_effort(rows: YearTable, place: int) -> bool:
    """Whether this is a cpue beside the effort of the same fleet."""
    table = rows.table
    effort = _partner(table, place, "cpue", "effort") if table.keys[place].startswith("cpue") else None
    if effort is None:
        return False
    ratios = ratio(rows.column(place), ratio(rows.column(_catch_of(table, effort)), rows.column(effort)))
    ratios = ratios[ratios > 0]
    if not ratios.size or ratios.max() > _SAME_SERIES * ratios.min():
        table.sheet.header.warn(
            f"{table.headings[place]!r} is left out as a repeat of catch / {table.headings[effort]!r}, "
            "but does not follow it. Name the series to fit in indices."
        )
    return True


def _partner(table: LabelledTable, place: int, own: str, other: str) -> int | None:
    """The column of the same fleet: catch_NAME for effort_NAME, and 'Catch (NAME)' for 'Effort (NAME)'."""
    keys = [heading_key(heading) for heading in table.headings]
    with_brackets = other + keys[place].removeprefix(own)
    return table.find(with_brackets if with_brackets in keys else other + table.keys[place].removeprefix(own))


def _catch_of(table: LabelledTable, effort: int) -> int:
    heading = table.headings[effort]
    place = _partner(table, effort, "effort", "catch")
    sharing = [other for other, key in enumerate(table.keys) if key == "effort" and other != effort]
    if place is None or (
        table.keys[effort] == "effort" and place in [_partner(table, o, "effort", "catch") for o in sharing]
    ):
        raise table.sheet.header.error(
            f"the catch of the fleet of {heading!r}",
            "Head a fleet's columns effort_NAME and catch_NAME, and the effort behind the whole catch just effort.",
            table.listed,
        )
    return place


def _series(rows: YearTable, place: int) -> CatchRate:
    table = rows.table
    name = table.headings[place]
    if table.keys[place].startswith("effort"):
        return CatchRate.from_effort(name, _catch(rows, _catch_of(table, place)), rows.column(place))
    return CatchRate(name=name, values=rows.column(place))

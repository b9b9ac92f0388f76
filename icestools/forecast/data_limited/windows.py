"""The values of a series in chosen calendar years. A gap is never filled, and never moves a window."""

from collections.abc import Collection, Iterable
from statistics import fmean

from icestools.core.arrays import inclusive, span
from icestools.core.yearly_data import ByYear
from icestools.errors import InputError, warn
from icestools.forecast.data_limited.result import Component


def ending_in(last_year: int, count: int) -> range:
    """The `count` calendar years up to and with `last_year`."""
    return inclusive(last_year - count + 1, last_year)


def years_with_data(
    known: Collection[int], window: Iterable[int], *, name: str, data: str, option: str
) -> tuple[int, ...]:
    """The years of a window that are `known`. A gap is warned of, and an empty window is refused.

    The messages call the figure `name`, what it is made from `data`, and the setting of its years `option`.
    """
    wanted = set(window)
    found = tuple(sorted(wanted.intersection(known)))
    if not found:
        raise InputError(
            f"{name}: expected {data} in {span(wanted)}, found them in {span(known) or 'no year'}.\n"
            f"Add the data, or change {option}."
        )
    if missing := wanted.difference(found):
        warn(
            f"{name} rests on {span(found)} only, as there are no {data} for {span(missing)}. "
            f"Add them if they exist, or change {option}."
        )
    return found


def window_mean(series: ByYear, window: Iterable[int], *, name: str, data: str, option: str) -> Component:
    """The mean over the `years_with_data` of a window."""
    years = years_with_data(series, window, name=name, data=data, option=option)
    return Component(fmean(series[year] for year in years), years)

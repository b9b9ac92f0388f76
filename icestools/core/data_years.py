"""Where the data of an assessment end, and its forecast starts."""

import numpy as np

from icestools.core.arrays import span, span_where
from icestools.core.catches import total_numbers
from icestools.core.stock import Role, Stock
from icestools.errors import warn


def years_of_f(stock: Stock) -> range:
    """The years of the table of F, less any empty ones at its end."""
    f = stock.need(Role.F)
    known = np.flatnonzero(~np.isnan(f.values).all(axis=1))
    return f.years[: known[-1] + 1] if known.size and not f.every_year else f.years


def years_without_catches(stock: Stock) -> range:
    """The last years of F that have no catch data behind them, such as SAM's survey year or a model's forecast.

    Catches of 0 are data where F is 0 too, as in a closed fishery. Under a positive F they stand for missing.
    """
    years, tables = years_of_f(stock), stock.tables
    is_unfished = ~(stock.need(Role.F).at(years) > 0).any(axis=1)
    for catch in (total_numbers(stock), tables.get(Role.LANDINGS_N), tables.get(Role.CATCH), tables.get(Role.LANDINGS)):
        if catch is None or not (catch.at(years) > 0).any():
            continue
        caught = catch.at(years)
        has_data = (caught > 0).any(axis=1) | ((caught == 0).any(axis=1) & is_unfished)
        return years[np.flatnonzero(has_data)[-1] + 1 :]
    return range(years.stop, years.stop)


def data_years(stock: Stock) -> range:
    """The years of F up to the last one with catch data."""
    return range(years_of_f(stock).start, years_without_catches(stock).start)


def default_first_year(stock: Stock) -> int:
    """The year after the `data_years`, with a warning if that leaves out an F or a catch."""
    left_out = years_without_catches(stock)
    if left_out:
        warn(
            f"{stock.need(Role.F).source}: F for {span(left_out)} has no catch data behind it, so the forecast starts "
            f"in {left_out.start} and leaves that F out. Set first_year to choose otherwise."
        )
    elif catch := total_numbers(stock):
        later = range(left_out.start, catch.years.stop)
        if later and (is_caught := (catch.at(later) > 0).any(axis=1)).any():
            warn(
                f"{stock.need(Role.F).source} ends in {later.start - 1}, so the forecast starts in {later.start} and "
                f"does not use the catches of {span_where(later, is_caught)} in {catch.source}. Check that this is the "
                "latest assessment, and set first_year to confirm."
            )
    return left_out.start

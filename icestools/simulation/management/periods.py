"""The periods over which the performance of a rule is summed up."""

from collections.abc import Mapping

from icestools.core.arrays import covers, span
from icestools.errors import InputError


def default_periods(years: range) -> dict[str, range]:
    """Short: years 1-5 of the rule; medium: 6-15; long: the rest. Those that the run does not reach are left out.

    The first of `years` is the interim year, which no rule sets.
    """
    managed = years[1:]
    periods = {"short": managed[:5], "medium": managed[5:15], "long": managed[15:]}
    return {name: period for name, period in periods.items() if period}


def require_simulated(periods: Mapping[str, range], years: range) -> None:
    """Refuse a period that reaches outside the simulated `years`."""
    for name, period in periods.items():
        if not covers(years, period):
            raise InputError(
                f"periods: expected years of {span(years)}, found {span(period)} for {name}.\nCorrect them."
            )


def managed_years(period: range, years: range) -> range:
    """The years of a period without the interim year, which is the first of the simulated `years`."""
    return range(max(period.start, years.start + 1), period.stop)

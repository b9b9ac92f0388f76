"""The year in which the forecast of an assessed stock starts."""

from icestools.core.arrays import span
from icestools.core.data_years import default_first_year, years_without_catches
from icestools.core.stock import Stock
from icestools.errors import warn
from icestools.settings.inputs import FIRST_YEAR
from icestools.settings.model import FORMER_DEFAULT, Settings


def derive_first_year(stock: Stock, settings: Settings) -> None:
    """Unless it is given, or an earlier release's log holds it."""
    if not settings.is_given(FIRST_YEAR):
        settings.derive(FIRST_YEAR, default_first_year(stock), "the years of F")
    elif settings.origin(FIRST_YEAR) == FORMER_DEFAULT:
        left_out = years_without_catches(stock)
        if left_out and settings[FIRST_YEAR] > left_out.start:
            warn(
                f"The log's forecast starts in {settings[FIRST_YEAR]}, though F for {span(left_out)} has no catch "
                f"data behind it. A new run would start in {left_out.start}."
            )

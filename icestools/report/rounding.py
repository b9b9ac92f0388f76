"""The ICES rounding rule (ICES Advice Technical Guidelines 16.5.4, 2017)."""

import math
from decimal import ROUND_HALF_EVEN, Decimal

from icestools.report.table import Cell, amount, significant, whole

_SMALLEST_PERCENT = 0.1


def ices_round(value: float) -> str:
    """Three significant figures if the first is 1, otherwise two; 0.12665 gives 0.127 and 0.202 gives 0.20.

    It is for F, ratios and percentages, not for tonnes or numbers of fish.
    """
    # Nine digits first, so that a solved 0.19999999999 counts as the 0.2 that was asked for.
    number = Decimal(f"{value:.9g}")
    if not number:
        return "0.00"
    figures = 3 if number.as_tuple().digits[0] == 1 else 2
    return f"{number.quantize(Decimal(1).scaleb(number.adjusted() + 1 - figures), ROUND_HALF_EVEN):f}"


def rate(value: float, rounded: bool = True) -> Cell:
    """F, a ratio or a percentage. Unrounded, it has six significant figures."""
    if not rounded or not math.isfinite(value):
        return significant(value, 6)
    return Cell(ices_round(value), value)


def probability(share: float, rounded: bool = True) -> Cell:
    """A share from 0 to 1, in percent. One that is not quite 0 or 1 never shows as either."""
    percent = 100 * share
    if percent in (0, 100):
        return whole(percent)
    if percent < _SMALLEST_PERCENT:
        return Cell(f"<{_SMALLEST_PERCENT}", percent)
    cell = rate(percent, rounded)
    return Cell(">99", percent) if cell.text and float(cell.text) == 100 else cell


def quantity(value: float, rounded: bool = True) -> Cell:
    """Tonnes or numbers of fish."""
    return amount(value) if rounded else significant(value, 9)

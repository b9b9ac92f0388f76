"""Whether a number that a user gave can be in the stock's units.

A slip of units is a factor of 1000, or of 100 for a percentage. Each limit lies between that and the most by which
real stocks surprise. A value of 0 is the same in every unit, so it always passes.
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from icestools.core.arrays import Array
from icestools.errors import warn
from icestools.wording import listing

# So few years, or fewer, do not show the range of a stock.
_FEW_VALUES = 5
# A record year class, or a failed one, against the most extreme seen: in a series, among a few, and against one.
_YEAR_CLASS_BEYOND_SERIES = 10
YEAR_CLASS_BEYOND_FEW = 30
_YEAR_CLASS_BEYOND_ONE = 200
# A reference point against the median SSB, and against the highest. A few years may all be of a collapsed stock.
_POINT_BELOW_MEDIAN = 30
_POINT_ABOVE_MEDIAN = 100
_POINT_ABOVE_SERIES = 10
_POINT_ABOVE_FEW = 200
# A by-catch quota may be a hundredth of the usual catch. A quota from better days may exceed the whole stock.
_QUOTA_BELOW_CATCH = 250
_QUOTA_BELOW_BIOMASS = 1500
_QUOTA_ABOVE_BIOMASS = 20
# An Fbar of 3 leaves 5% of the fish. Stocks that have been fished nearly as hard get more room.
_HIGH_F = 3.0
_F_ABOVE_SEEN = 4
_HIGH_SCAN = 10.0
# No grid in use goes further, unless F is very low.
_HIGH_MULTIPLIER = 10.0
# The most variable recruitment has a log s.d. below this.
_HIGH_SHARE = 2.5


@dataclass(frozen=True, kw_only=True)
class Scale:
    """Values from `lowest` to `highest` are believable, going by the `reference`. `unit` is the one expected."""

    lowest: float = 0.0
    highest: float = math.inf
    reference: str
    unit: str

    def fits(self, value: float) -> bool:
        """Whether the value is believable. One that is 0 or missing is."""
        return not (0 < value < self.lowest or value > self.highest)

    def check(self, values: Mapping[str, float | None]) -> None:
        """Give one warning for all the values that do not fit, each under the name that the user knows it by."""
        check_all(Figure(name, value, self) for name, value in values.items() if value is not None)


# For a CV, the s.d. of a log error or a bias.
SHARE = Scale(highest=_HIGH_SHARE, reference="the errors of real stocks", unit="not in percent: 0.2 is 20%")
# For a scan of F, which must go well past the F that the stock can bear.
F_SCAN = Scale(highest=_HIGH_SCAN, reference="the F of real fisheries", unit="per year, not in percent")


class Figure(NamedTuple):
    """A value that a user gave, and the scale that it should fit. The values of a grid or a table share a name."""

    name: str
    value: float
    scale: Scale


def check_all(figures: Iterable[Figure]) -> None:
    """Give one warning for each scale, which names all the figures that do not fit it."""
    odd: dict[Scale, dict[str, list[float]]] = {}
    for name, value, scale in figures:
        if not scale.fits(value):
            odd.setdefault(scale, {}).setdefault(name, []).append(value)
    for scale, by_name in odd.items():
        named = [f"{name} ({_extent(np.array(values))})" for name, values in by_name.items()]
        verb, subject = ("is", "it is") if len(named) == 1 else ("are", "they are")
        warn(f"{listing(named)} {verb} out of scale with {scale.reference}. Check that {subject} {scale.unit}.")


def is_series(seen: ArrayLike) -> bool:
    """Whether there are enough years to show the range of a stock."""
    return _positive(seen).size > _FEW_VALUES


def numbers_scale(
    seen: ArrayLike, what: str = "the stock's recruits", *, factor: float | None = None, unit: str = "in thousands"
) -> Scale:
    """For fish at one age: the numbers `seen` at that age, widened by a `factor` that by default fits their count."""
    known = _positive(seen)
    if not known.size:
        return Scale(reference=what, unit=unit)
    if factor is None and known.size == 1:
        factor = _YEAR_CLASS_BEYOND_ONE
    elif factor is None:
        factor = _YEAR_CLASS_BEYOND_SERIES if is_series(known) else YEAR_CLASS_BEYOND_FEW
    return Scale(
        lowest=known.min() / factor, highest=known.max() * factor, reference=f"{what} ({_extent(known)})", unit=unit
    )


def ssb_scale(seen: ArrayLike, what: str = "the stock's SSB", *, unit: str = "in tonnes") -> Scale:
    """For a biomass point, trigger, break or SSB target, from the SSBs `seen`."""
    known = _positive(seen)
    if not known.size:
        return Scale(reference=what, unit=unit)
    median = float(np.median(known))
    if is_series(known):
        highest = max(median * _POINT_ABOVE_MEDIAN, known.max() * _POINT_ABOVE_SERIES)
    else:
        highest = known.max() * _POINT_ABOVE_FEW
    return Scale(
        lowest=median / _POINT_BELOW_MEDIAN, highest=highest, reference=f"{what} ({_extent(known)})", unit=unit
    )


def catch_scale(catch: float, biomass: float) -> Scale:
    """For a quota or catch target, from the `catch` at the present F and the highest total `biomass`, in tonnes."""
    return Scale(
        lowest=catch / _QUOTA_BELOW_CATCH,
        highest=biomass * _QUOTA_ABOVE_BIOMASS or math.inf,
        reference=f"the {_rounded(catch)} t that the present F takes",
        unit="in tonnes",
    )


def quota_scale(biomass: float, *, unit: str = "in tonnes") -> Scale:
    """As `catch_scale`, where the total `biomass` is known but no present F."""
    return Scale(
        lowest=biomass / _QUOTA_BELOW_BIOMASS,
        highest=biomass * _QUOTA_ABOVE_BIOMASS or math.inf,
        reference=f"the stock's biomass ({_rounded(biomass)})",
        unit=unit,
    )


def level_scale(seen: ArrayLike, what: str) -> Scale:
    """For a catch or effort in the data's own unit, from those `seen`. It may be as far off as a by-catch quota."""
    known = _positive(seen)
    unit = "in the same unit"
    if not known.size:
        return Scale(reference=what, unit=unit)
    median = float(np.median(known))
    return Scale(
        lowest=median / _QUOTA_BELOW_CATCH,
        highest=median * _QUOTA_BELOW_CATCH,
        reference=f"{what} ({_extent(known)})",
        unit=unit,
    )


def f_scale(seen: ArrayLike = ()) -> Scale:
    """For an Fbar per year, from those `seen`, if any are. No F is too low."""
    known = _positive(seen)
    return Scale(
        highest=max(_HIGH_F, _F_ABOVE_SEEN * known.max(initial=0)),
        reference=f"the stock's Fbar ({_extent(known)})" if known.size else "the F of real fisheries",
        unit="per year, not in percent",
    )


def multiplier_scale(fbar: float) -> Scale:
    """For an F multiplier, from the `fbar` per year that a multiplier of 1 gives."""
    return Scale(
        highest=max(_HIGH_MULTIPLIER, _HIGH_F / fbar) if fbar > 0 else math.inf,
        reference=f"an Fbar of {_rounded(fbar)} at a multiplier of 1",
        unit="not in percent",
    )


def _positive(values: ArrayLike) -> Array:
    array = np.asarray(values, dtype=float).ravel()
    positive: Array = array[np.isfinite(array) & (array > 0)]
    return positive


def _extent(values: Array) -> str:
    return " to ".join(dict.fromkeys(_rounded(value) for value in (values.min(), values.max())))


def _rounded(value: float) -> str:
    return f"{value:.0f}" if 100 <= value < 1e15 else f"{value:.3g}"

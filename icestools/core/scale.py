"""Whether a number that a user gave can be in the stock's units.

A slip of units is a factor of 1000, or of 100 for a percentage. Each limit lies between that and the most by which
real stocks surprise. A value of 0 is the same in every unit, so it always passes.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from icestools.core.arrays import Array
from icestools.errors import warn
from icestools.wording import listing

# So few years, or fewer, do not show the range of a stock.
_FEW_VALUES = 5
# A record year class, or a failed one, against the most extreme seen: in a series, and among a few.
_YEAR_CLASS_BEYOND_SERIES = 10
_YEAR_CLASS_BEYOND_FEW = 30
# A reference point against the median SSB, and against the highest. A few years may all be of a collapsed stock.
_POINT_BELOW_SSB = 30
_POINT_ABOVE_SERIES = 30
_POINT_ABOVE_FEW = 200
# A by-catch quota may be a hundredth of the usual catch. A quota from better days may exceed the whole stock.
_QUOTA_BELOW_CATCH = 250
_QUOTA_ABOVE_BIOMASS = 20
# An Fbar of 3 leaves 5% of the fish. Stocks that have been fished nearly as hard get more room.
_HIGH_F = 3.0
_F_ABOVE_SEEN = 4
# No grid in use goes further, unless F is very low.
_HIGH_MULTIPLIER = 10.0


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
        odd = [f"{name} ({value:.10g})" for name, value in values.items() if value and not self.fits(value)]
        if odd:
            verb, subject = ("is", "it is") if len(odd) == 1 else ("are", "they are")
            warn(f"{listing(odd)} {verb} out of scale with {self.reference}. Check that {subject} {self.unit}.")


def numbers_scale(seen: ArrayLike, what: str = "the stock's recruits", *, is_series: bool = True) -> Scale:
    """For fish at one age, from the thousands `seen` at that age. Values that are only inferred are no series."""
    known = _positive(seen)
    if not known.size:
        return Scale(reference=what, unit="in thousands")
    factor = _YEAR_CLASS_BEYOND_SERIES if is_series and known.size > _FEW_VALUES else _YEAR_CLASS_BEYOND_FEW
    return Scale(
        lowest=known.min() / factor,
        highest=known.max() * factor,
        reference=f"{what} ({_extent(known)})",
        unit="in thousands",
    )


def ssb_scale(seen: ArrayLike) -> Scale:
    """For a biomass point, trigger, break or SSB target, from the SSBs `seen`, in tonnes."""
    known = _positive(seen)
    if not known.size:
        return Scale(reference="the stock's SSB", unit="in tonnes")
    return Scale(
        lowest=float(np.median(known)) / _POINT_BELOW_SSB,
        highest=known.max() * (_POINT_ABOVE_SERIES if known.size > _FEW_VALUES else _POINT_ABOVE_FEW),
        reference=f"the stock's SSB ({_extent(known)})",
        unit="in tonnes",
    )


def catch_scale(catch: float, biomass: float) -> Scale:
    """For a quota or catch target, from the `catch` at the present F and the highest total `biomass`, in tonnes."""
    return Scale(
        lowest=catch / _QUOTA_BELOW_CATCH,
        highest=biomass * _QUOTA_ABOVE_BIOMASS or math.inf,
        reference=f"the {_rounded(catch)} t that the present F takes",
        unit="in tonnes",
    )


def f_scale(seen: ArrayLike = ()) -> Scale:
    """For an Fbar per year, from those `seen`, if any are. No F is too low."""
    known = _positive(seen)
    return Scale(
        highest=max(_HIGH_F, _F_ABOVE_SEEN * known.max(initial=0)),
        reference=f"the stock's Fbar ({_extent(known)})" if known.size else "the F of any fishery",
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
    return array[np.isfinite(array) & (array > 0)]


def _extent(values: Array) -> str:
    return " to ".join(dict.fromkeys(_rounded(value) for value in (values.min(), values.max())))


def _rounded(value: float) -> str:
    return f"{value:.0f}" if value >= 100 else f"{value:.3g}"

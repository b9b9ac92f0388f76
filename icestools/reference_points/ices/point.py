"""Reference points with their technical basis."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Point:
    """Tonnes or an Fbar, NaN if it is not defined; and in words, what it rests on."""

    value: float
    basis: str

    @property
    def is_defined(self) -> bool:
        """Whether there is a value."""
        return not math.isnan(self.value)


NEEDS_BLIM = Point(math.nan, "Needs Blim")


@dataclass(frozen=True, kw_only=True)
class MsyRange:
    """FMSY and the ends of its range."""

    fmsy: Point
    lower: Point
    upper: Point

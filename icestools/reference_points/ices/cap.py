"""The precautionary cap on FMSY and its range."""

import math

from icestools.core.arrays import Array
from icestools.reference_points.ices.point import MsyRange, Point


def capped_at_fp05(msy: MsyRange, fp05: float, *, targets: Array, landings: Array) -> MsyRange:
    """Hold FMSY and both ends of its range at or below Fp.05. An Fp.05 of NaN caps nothing.

    `targets` and the median `landings` are those of the scan that gave `msy`. A point that is missing because it lies
    past the end of that scan is known to be above an Fp.05 within it, and so is capped too.
    """
    is_still_rising = bool(landings[-1] > landings[:-1].max())

    def capped(point: Point, is_past_scan: bool) -> Point:
        if point.value > fp05:
            return Point(fp05, f"Capped at Fp.05; unconstrained it is {point.value:.3g}")
        if not point.is_defined and is_past_scan and fp05 <= targets[-1]:
            return Point(fp05, f"Capped at Fp.05; unconstrained it is {targets[-1]:g} or more")
        return point

    return MsyRange(
        fmsy=capped(msy.fmsy, is_past_scan=is_still_rising),
        lower=capped(msy.lower, is_past_scan=False),
        upper=capped(msy.upper, is_past_scan=is_still_rising or msy.fmsy.is_defined),
    )


def without_precautionary_f(msy: MsyRange) -> MsyRange:
    """Where every F has a risk of 5% or more, FMSY and its range are not defined."""

    def withdrawn(point: Point) -> Point:
        return Point(math.nan, f"No F is precautionary; unconstrained it is {point.value:.3g}")

    return MsyRange(fmsy=withdrawn(msy.fmsy), lower=withdrawn(msy.lower), upper=withdrawn(msy.upper))

"""The precautionary caps on FMSY and its range."""

import math
from dataclasses import replace

from icestools.core.arrays import Array
from icestools.errors import warn
from icestools.reference_points.equilibrium_points import lowest_f_near_yield
from icestools.reference_points.ices.point import MsyRange, Point


def capped_at_fp05(msy: MsyRange, fp05: float, *, targets: Array, landings: Array) -> MsyRange:
    """Hold FMSY and both ends of its range at or below Fp.05. An Fp.05 of NaN caps nothing.

    `targets` and the median `landings` (or catch) are those of the scan that gave `msy`. A point that is missing
    because it lies past the end of that scan is known to be above an Fp.05 within it, and so is capped too.
    """
    is_still_rising = _is_still_rising(landings)
    limit = Point(fp05, "Fp.05")
    return MsyRange(
        fmsy=_capped(msy.fmsy, limit, targets, is_past_scan=is_still_rising),
        lower=_capped(msy.lower, limit, targets, is_past_scan=False),
        upper=_capped(msy.upper, limit, targets, is_past_scan=is_still_rising or msy.fmsy.is_defined),
    )


def fmsy_capped_at_fpa(fmsy: Point, fpa: float, *, targets: Array, yields: Array) -> Point:
    """The rule to 2020: FMSY, but not the upper end of its range, stops at the Fpa that comes from Flim."""
    return _capped(fmsy, Point(fpa, "Fpa"), targets, is_past_scan=_is_still_rising(yields))


def capped_range(
    msy: MsyRange, *, fp05: float, fpa: float, targets: Array, yields: Array, recompute_lower: bool
) -> MsyRange:
    """Apply both caps, of which either may be NaN; and if FMSY is cut, move the lower end of its range with it."""
    capped = capped_at_fp05(msy, fp05, targets=targets, landings=yields)
    if fpa < fp05 or math.isnan(fp05):
        lower = _capped(msy.lower, Point(fpa, "Fpa"), targets, is_past_scan=False)
        capped = replace(capped, fmsy=fmsy_capped_at_fpa(msy.fmsy, fpa, targets=targets, yields=yields), lower=lower)
    is_cut = capped.fmsy.is_defined and capped.fmsy.value != msy.fmsy.value
    if is_cut and recompute_lower:
        return with_lower_end_of_cut_fmsy(capped, targets=targets, yields=yields)
    return capped


def with_lower_end_of_cut_fmsy(msy: MsyRange, *, targets: Array, yields: Array) -> MsyRange:
    """After FMSY was cut, its range starts at the lowest F with 95% of the yield there, on the scan with no trigger."""
    lower = Point(
        lowest_f_near_yield(targets, yields, msy.fmsy.value),
        "The lowest F that gives 95% of the yield at the capped FMSY",
    )
    if not lower.is_defined:
        warn(f"The F scan starts at {targets[0]:g}, above the lower end of the capped FMSY range. Start f_scan at 0.")
    return replace(msy, lower=lower)


def without_precautionary_f(msy: MsyRange) -> MsyRange:
    """Where every F has a risk of 5% or more, FMSY and its range are not defined."""

    def withdrawn(point: Point) -> Point:
        return Point(math.nan, f"No F is precautionary; unconstrained it is {point.value:.3g}")

    return MsyRange(fmsy=withdrawn(msy.fmsy), lower=withdrawn(msy.lower), upper=withdrawn(msy.upper))


def _is_still_rising(yields: Array) -> bool:
    return bool(yields[-1] > yields[:-1].max())


def _capped(point: Point, limit: Point, targets: Array, *, is_past_scan: bool) -> Point:
    """The basis of the `limit` is its name."""
    if point.value > limit.value:
        return Point(limit.value, f"Capped at {limit.basis}; unconstrained it is {point.value:.3g}")
    if not point.is_defined and is_past_scan and limit.value <= targets[-1]:
        return Point(limit.value, f"Capped at {limit.basis}; unconstrained it is {targets[-1]:g} or more")
    return point

"""Zeros in prediction inputs that may stand for missing. These files are edited by hand, so a 0 is used as given."""

import numpy as np

from icestools.core.arrays import Array, Mask, span_where
from icestools.errors import warn

# Of all the fish.
_NEGLIGIBLE_SHARE = 0.005


def warn_of_zeros(source: str, *, years: range, ages: range, numbers: Array, m: Array, maturity: Array) -> None:
    """`numbers` are those of the first year by age; `m` and `maturity` are by (year, age).

    Recruits of 0 are left to the forecast, which takes them as missing.
    """

    def when(is_zero: Mask) -> str:
        return f" in {span_where(years, is_zero)}" if len(years) > 1 else ""

    # The oldest ages may be empty, so only a gap with many older fish behind it counts.
    older = np.nansum(numbers) - np.nancumsum(numbers)
    is_gap = (numbers == 0) & (older > _NEGLIGIBLE_SHARE * np.nansum(numbers))
    is_gap[0] = False
    if is_gap.any():
        warn(
            f"{source}: N is 0 at age {span_where(ages, is_gap)}, and counts as no fish. "
            "If it is not known, fill in an estimate."
        )
    is_immature = (maturity == 0).all(axis=1)
    if is_immature.any():
        warn(f"{source}: no fish of any age are mature{when(is_immature)}, so SSB is 0. Fill in the maturity.")
    for name, is_zero in (
        ("maturity", (maturity == 0) & np.logical_or.accumulate(maturity > 0, axis=1)),
        ("M", (m == 0) & (m > 0).any()),
    ):
        if is_zero.any():
            warn(
                f"{source}: {name} is 0 at age {span_where(ages, is_zero.any(axis=0))}{when(is_zero.any(axis=1))}, "
                "unlike at other ages, and counts as 0. If that stands for missing, fill in the value."
            )

"""The shape of the ICES advice rule and its relatives."""

import numpy as np

from icestools.core.arrays import Array, ratio


def hockey_stick(
    ssb: Array, target_f: Array | float, trigger: Array | float, closure: float = 0.0, floor: float = 0.0
) -> Array:
    """`target_f` from the trigger up; below it, a straight line down to `floor` at the `closure` SSB.

    With the defaults this is the ICES rule, F = FMSY min(1, SSB / MSY Btrigger).
    """
    share = ratio(np.maximum(ssb - closure, 0), np.maximum(trigger - closure, 0), 0.0)
    return np.where(ssb >= trigger, target_f, floor + (target_f - floor) * share)

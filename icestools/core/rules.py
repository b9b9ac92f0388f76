"""The shape of the ICES advice rule and its relatives."""

import numpy as np

from icestools.core.arrays import Array, ratio


def hockey_stick(
    ssb: Array, target_f: Array | float, trigger: Array | float, closure: float = 0.0, floor: float = 0.0
) -> Array:
    """The F that a harvest rule advises for an SSB.

    Parameters
    ----------
    ssb
        In tonnes, as are `trigger` and `closure`.
    target_f
        The F from the trigger up.
    trigger
        Below this SSB, F falls in a straight line.
    closure, floor
        The line ends at this SSB and this F, which holds below it too. A closure at the trigger makes a step.

    Notes
    -----
    With the defaults this is the ICES advice rule, F = FMSY min(1, SSB / MSY Btrigger).
    """
    share = ratio(np.maximum(ssb - closure, 0), np.maximum(trigger - closure, 0), 0.0)
    return np.where(ssb >= trigger, target_f, floor + (target_f - floor) * share)

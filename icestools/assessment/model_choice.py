"""Which fits can be compared by Akaike's criterion, and by how much they differ."""

import math
from collections.abc import Sequence

import numpy as np

from icestools.core.arrays import Array

# An index that was divided by its effort, or passed through a file, differs in its last digits.
_SAME_OBSERVATION = 1e-9


def data_sets(observations: Sequence[Array | None]) -> list[int | None]:
    """A number from 1 for each fit, the same for those with the same observations. None stays None."""
    distinct: list[Array] = []
    numbers: list[int | None] = []
    for own in observations:
        if own is None:
            numbers.append(None)
            continue
        if not any(_are_same(own, other) for other in distinct):
            distinct.append(own)
        numbers.append(next(number for number, other in enumerate(distinct, 1) if _are_same(own, other)))
    return numbers


def _are_same(one: Array, other: Array) -> bool:
    return one.shape == other.shape and np.allclose(one, other, rtol=_SAME_OBSERVATION, atol=0)


def aic_differences(aics: Sequence[float], sets: Sequence[int | None], converged: Sequence[bool]) -> list[float]:
    """Each fit's AIC less the lowest among the converged fits of its data set.

    Likelihoods of different observations have no common scale. So the difference is NaN for a fit that is alone in
    its set, and also for one that has no set or did not converge.
    """
    usable = [
        place for place, aic in enumerate(aics) if converged[place] and sets[place] is not None and math.isfinite(aic)
    ]
    differences = [math.nan] * len(aics)
    for place in usable:
        rivals = [aics[other] for other in usable if sets[other] == sets[place]]
        if len(rivals) > 1:
            differences[place] = aics[place] - min(rivals)
    return differences

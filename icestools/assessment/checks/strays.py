"""Survey indices and catch numbers that lie far from all others of their age."""

from collections.abc import Iterator

import numpy as np

from icestools.assessment.checks.values import labels_in_words
from icestools.core.arrays import Array, Mask, ratio
from icestools.core.stock import AgeTable, Survey

# In real surveys, a record year class is up to 16 times the next, and a poor one down to 1/60 of the next.
_INDEX_ABOVE = 50
_INDEX_BELOW = 100
_CATCH_ABOVE = 20
# Fewer values than this, or than twice the strays, do not show what is usual.
_FEWEST_OTHERS = 3


def stray_indices(survey: Survey) -> Iterator[str]:
    """Catches per unit of effort far above, or far below, the others of their fleet and age."""
    index = survey.catch.holding(survey.index)
    for values, factor, side in (
        (index.values, _INDEX_ABOVE, f"over {_INDEX_ABOVE} times"),
        (ratio(1, index.values), _INDEX_BELOW, f"under 1/{_INDEX_BELOW} of"),
    ):
        is_stray = _far_above(values, factor)
        if is_stray.any():
            yield (
                f"{index.source} ({survey.name}): the index {labels_in_words(index, is_stray)} is {side} that of "
                "any other year. Check its decimal point and the effort, and write -1 for a missing value."
            )


def stray_catches(caught: AgeTable) -> Iterator[str]:
    """Catch numbers far above the others of their age, and above those of every other age too.

    The second sign keeps out an age that is seldom caught.
    """
    is_stray = _far_above(caught.values, _CATCH_ABOVE)
    is_stray &= caught.values > np.nan_to_num(caught.values[~is_stray]).max(initial=0)
    if is_stray.any():
        yield (
            f"{caught.source}: the catch {labels_in_words(caught, is_stray)} is over {_CATCH_ABOVE} times that of "
            "any other year. Is a decimal point lost, or is it in other units?"
        )


def _far_above(values: Array, factor: float) -> Mask:
    """By (year, age): the few values that a gap of `factor` parts from the other positive ones of their age."""
    is_stray = np.zeros(values.shape, dtype=bool)
    for place, column in enumerate(values.T):
        ordered = np.sort(column[column > 0])
        for count_below in range(_FEWEST_OTHERS, len(ordered)):
            is_gap = ordered[count_below] > factor * ordered[count_below - 1]
            if is_gap and count_below >= 2 * (len(ordered) - count_below):
                is_stray[:, place] |= column >= ordered[count_below]
    return is_stray

"""Survey indices, catch numbers and weights that lie far from all others of their age."""

from collections.abc import Iterator

import numpy as np

from icestools.assessment.checks.values import labels_in_words, positive_median
from icestools.core.arrays import Array, Mask, ratio
from icestools.core.stock import AgeTable, FleetHistory, Survey

# In real surveys, a record year class is up to 16 times the next, and a poor one down to 1/60 of the next.
_INDEX_ABOVE = 50
_INDEX_BELOW = 100
_CATCH_ABOVE = 20
_CATCH_BELOW = 20
# Of the usual catch in numbers. Rarer ages come and go with the sampling.
_MAIN_AGE_SHARE = 0.03
_RECENT_YEARS = 5
# A misplaced decimal point is a factor of 10, less the usual spread of the weights.
_WEIGHT_FACTOR = 7
# Discards of the older ages are weighed from a fish or two.
_DISCARD_WEIGHT_FACTOR = 50
# Fewer values than this, or than twice the strays, do not show what is usual.
_FEWEST_OTHERS = 2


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
                "any other year. Check its decimal point and the effort, and write -1 or NA for a missing value."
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


def lost_catches(caught: AgeTable) -> Iterator[str]:
    """A catch number that is 0, or far below those around it: at the ages beside it, and in its own cohort.

    The cohort keeps out a failed year class. Only ages that make up much of the usual catch are looked at, and only
    the last years: poor samples gave such gaps in the past, and they hardly move today's stock.
    """
    values = caught.values
    padded = np.pad(values, 1, constant_values=np.nan)
    beside = np.minimum(padded[1:-1, :-2], padded[1:-1, 2:])
    cohort = np.fmin(padded[:-2, :-2], padded[2:, 2:])
    usual = np.nan_to_num([positive_median(column) for column in values.T])
    is_main_age = usual > _MAIN_AGE_SHARE * usual.sum()
    is_lost = is_main_age & (values * _CATCH_BELOW < np.minimum(np.minimum(beside, cohort), usual))
    is_lost[:-_RECENT_YEARS] = False
    if is_lost.any():
        yield (
            f"{caught.source}: the catch {labels_in_words(caught, is_lost)} is under 1/{_CATCH_BELOW} of that at the "
            "ages beside it and of its cohort in other years. Are digits lost, or does 0 stand for missing?"
        )


def stray_weights(weight: AgeTable, *, of_discards: bool = False) -> Iterator[str]:
    """A weight far above, or far below, those of its age in all other years. Several show a change of method."""
    factor = _DISCARD_WEIGHT_FACTOR if of_discards else _WEIGHT_FACTOR
    is_stray = _far_above(weight.values, factor) | _far_above(ratio(1, weight.values), factor)
    is_stray &= is_stray.sum(axis=0) == 1
    if is_stray.any():
        yield (
            f"{weight.source}: the weight {labels_in_words(weight, is_stray)} is over {factor} times more or less "
            "than in any other year. Check its decimal point."
        )


def stray_weights_of_fleet(fleet: FleetHistory) -> Iterator[str]:
    """`stray_weights` of its landings and discards."""
    if fleet.landings_wt:
        yield from stray_weights(fleet.landings_wt)
    if fleet.discards_wt:
        yield from stray_weights(fleet.discards_wt, of_discards=True)


def stray_recruit_indices(values: Array) -> Mask:
    """By (year class, series): the values that `stray_indices` would name, in either direction."""
    return _far_above(values, _INDEX_ABOVE) | _far_above(ratio(1, values), _INDEX_BELOW)


def _far_above(values: Array, factor: float) -> Mask:
    """By (year, age): the few values that a gap of `factor` parts from the other positive ones of their age.

    They need not be few if they are all alike, as a code for missing is.
    """
    is_stray = np.zeros(values.shape, dtype=bool)
    for place, column in enumerate(values.T):
        ordered = np.sort(column[column > 0])
        for count_below in range(_FEWEST_OTHERS, len(ordered)):
            is_gap = ordered[count_below] > factor * ordered[count_below - 1]
            are_few = count_below >= 2 * (len(ordered) - count_below)
            if is_gap and (are_few or ordered[count_below] == ordered[-1]):
                is_stray[:, place] |= column >= ordered[count_below]
    return is_stray

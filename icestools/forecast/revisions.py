"""The inputs of two forecasts of one stock, in a form in which they can be compared."""

from typing import NamedTuple

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array, ratio
from icestools.core.prediction import Prediction
from icestools.errors import warn

# No revision, and no year class, moves a whole stock this far; a change of units does.
_OTHER_SCALE = 20


class FisheryAtAge(NamedTuple):
    """By age: F relative to Fbar, and the mean weights in the catch and in the stock, in kg."""

    selection: Array
    catch_weight: Array
    stock_weight: Array


def fishery_at_age(inputs: Prediction, year: int, fbar_ages: range) -> FisheryAtAge:
    """All fleets at a multiplier of 1. Each catch weight counts by its partial F; without any, the mean is NaN."""
    rates = inputs.rates(year)
    f = rates.fishing(np.ones((len(inputs.fleets), 1)))
    weighted = rates.landings_selection * rates.landings_weight + rates.discards_selection * rates.discards_weight
    return FisheryAtAge(
        selection=ratio(f, dynamics.mean_f(f, inputs.ages, fbar_ages))[:, 0],
        catch_weight=ratio(weighted.sum(axis=0), f)[:, 0],
        stock_weight=rates.stock_weight[:, 0],
    )


def warn_of_other_scale(previous: Prediction, current: Prediction) -> None:
    """Warn if the two starting biomasses are too far apart to be of one stock in the same units."""
    before, now = (
        float(dynamics.biomass(inputs.numbers[:, None], inputs.rates(inputs.first_year).stock_weight)[0])
        for inputs in (previous, current)
    )
    if max(before, now) > _OTHER_SCALE * min(before, now):
        warn(
            f"previous: its forecast starts from a biomass of {before:.0f} t, and this one from {now:.0f} t. "
            "Check that both are of the same stock, in the same units."
        )

"""The model that SAM fits unless it is told otherwise."""

import numpy as np

from icestools.assessment.sam.configuration import (
    NO_KEY,
    Biomass,
    Configuration,
    ErrorCorrelation,
    FCorrelation,
    FleetModel,
)
from icestools.assessment.sam.data import Observations, SamData
from icestools.core.arrays import Indices, Mask, within


def default_configuration(data: SamData, fbar_ages: range, *, plus_group: bool = True) -> Configuration:
    """SAM's defaults, as its defcon gives them.

    Each age with a catch has an F state, and each age of a survey a catchability, but the last two ages share.
    There is one s.d. for the steps of F, one for recruits, one for older fish, and one for each fleet.
    With a `plus_group`, each fleet that reaches the last age sees the older fish there too.
    """
    ages, catch = data.ages, data.fleets[0]
    fleets, q_count = [], 0
    for number, fleet in enumerate(data.fleets):
        own = own_columns(fleet, ages)
        q_keys = _last_two_shared(own, first_key=q_count) if number else no_keys(len(ages))
        q_count = int(q_keys.max()) + 1
        fleets.append(
            FleetModel(
                plus_group=plus_group and fleet.ages is not None and fleet.ages[-1] == ages[-1],
                q_keys=q_keys,
                power_keys=no_keys(len(ages)),
                sd_keys=np.where(own, number, NO_KEY),
                link_keys=no_keys(len(ages)),
                correlation=ErrorCorrelation.NONE,
                distance_keys=no_keys(len(ages) - 1),
                biomass=Biomass.SPAWNING if fleet.ages is None else None,
            )
        )
    return Configuration(
        ages=ages,
        fbar_ages=fbar_ages,
        f_states=_last_two_shared(observed_columns(catch, ages), first_key=0),
        f_correlation=FCorrelation.BY_DISTANCE,
        f_sd_keys=np.where(own_columns(catch, ages), 0, NO_KEY),
        n_sd_keys=np.minimum(np.arange(len(ages)), 1),
        fleets=tuple(fleets),
    )


def no_keys(count: int) -> Indices:
    """A row of keys without any parameter."""
    return np.full(count, NO_KEY, dtype=np.intp)


def own_columns(fleet: Observations, ages: range) -> Mask:
    """By the model's `ages`: whether the fleet has that age. A biomass index has the first."""
    own = np.zeros(len(ages), dtype=bool)
    own[slice(1) if fleet.ages is None else within(fleet.ages, ages)] = True
    return own


def observed_columns(fleet: Observations, ages: range) -> Mask:
    """Those of the `own_columns` with an observation in any year."""
    observed = own_columns(fleet, ages)
    observed[observed.copy()] = ~np.isnan(fleet.values).all(axis=0)
    return observed


def _last_two_shared(chosen: Mask, *, first_key: int) -> Indices:
    keys, count = no_keys(len(chosen)), int(chosen.sum())
    keys[chosen] = first_key + np.minimum(np.arange(count), max(count - 2, 0))
    return keys

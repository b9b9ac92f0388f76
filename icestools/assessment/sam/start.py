"""Where the search for a fit starts."""

from typing import NamedTuple

import numpy as np

from icestools.assessment.sam.joint import Joint, Model
from icestools.assessment.sam.parameters import Kind, sum_by_place
from icestools.assessment.sam.result import WarmStart
from icestools.core.arrays import Array, known_mean, ratio

# SAM's own. The other parameters start at 0.
_FIRST_VALUES = {
    Kind.LOG_SD_F: -0.7,
    Kind.LOG_SD_N: -0.35,
    Kind.LOG_SD_OBSERVED: -0.35,
    Kind.F_CORRELATION: 0.5,
    Kind.LOG_DISTANCE: 0.05,
}
_FIRST_F = 0.3
# About ln(N / catch) at that F.
_LOG_N_OVER_CATCH = 1.5
# A guess at the objective's curvature for each error that depends on a parameter, where it is far from 1. For a mean
# it is 1 / variance. A power and a link multiply a log prediction, which is large. Only the speed depends on these.
_CURVATURE = {Kind.LOG_Q: 4.0, Kind.LOG_SCALE: 25.0, Kind.LOG_POWER: 200.0, Kind.LINK: 10.0}


class Start(NamedTuple):
    """Parameters, states by (year, state), and a guess at the inverse Hessian of the objective."""

    theta: Array
    states: Array
    inverse_hessian: Array


def cold_start(model: Model) -> Start:
    """From the data alone: N from the mean catch at age, and ln q and mean recruitment from their residuals."""
    kinds, catch = model.parameters.kinds, model.fleets[0]
    assert catch.observed is not None
    log_catch = known_mean(catch.observed)
    caught = ~np.isnan(log_catch)
    caught_ages = np.array(model.data.fleets[0].ages)[catch.columns[caught]]
    log_n = np.interp(model.data.ages, caught_ages, log_catch[caught]) + _LOG_N_OVER_CATCH
    log_f = np.full(model.configuration.f_states.max() + 1, np.log(_FIRST_F))
    states = np.tile(np.concatenate([log_n, log_f]), (len(model.data.years), 1))

    theta = np.array([_FIRST_VALUES.get(kind, 0.0) for kind in kinds])
    counts = model.data_counts()
    theta[[kind is Kind.LOG_RECRUITS for kind in kinds]] = log_n[0]
    with np.errstate(all="ignore"):
        for survey in Joint(model, theta, states).fleets[1:]:
            part = survey.part
            assert part.observed is not None
            residuals = np.where(part.presence.cells, part.observed - survey.predicted, 0.0)
            theta = theta + ratio(sum_by_place(residuals, part.offset, len(theta)), counts, otherwise=0)

    curvature = np.maximum(counts, 1) * [_CURVATURE.get(kind, 1.0) for kind in kinds]
    return Start(theta, states, np.diag(1 / curvature))


def warm_start(model: Model, earlier: WarmStart) -> Start:
    """From an earlier fit. A year that it lacks takes the states of its nearest year."""
    theta, states, inverse_hessian = cold_start(model)
    names, earlier_names = model.parameters.names, list(earlier.parameters)
    shared = [place for place, name in enumerate(names) if name in earlier.parameters]
    earlier_places = [earlier_names.index(names[place]) for place in shared]
    theta[shared] = [earlier.parameters[names[place]] for place in shared]
    inverse_hessian[np.ix_(shared, shared)] = earlier.inverse_hessian[np.ix_(earlier_places, earlier_places)]
    if earlier.states.shape[1] == states.shape[1]:
        states = earlier.states[np.clip(np.array(model.data.years) - earlier.years.start, 0, len(earlier.years) - 1)]
    return Start(theta, states, inverse_hessian)

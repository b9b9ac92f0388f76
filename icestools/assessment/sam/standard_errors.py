"""The covariance of the parameters, and that of the states, by the delta method (Kass and Steffey 1989)."""

from dataclasses import dataclass

import numpy as np

from icestools.assessment.sam.joint import Model
from icestools.assessment.sam.laplace import Laplace, laplace
from icestools.core.arrays import Array, Mask

# Short enough for one Newton step to find the states again.
_DIFFERENCE = 1e-5
# Eigenvalues of the Hessian, scaled to a unit diagonal. Above the first, differences to one side give the s.e. to 0.1%
# for half the work. Even central ones cannot tell the second from 0.
_WELL_CURVED = 1e-2
_SINGULAR = 1e-7
# A curvature that they cannot tell from 0. It would give an s.e. of 1000.
_NO_CURVATURE = 1e-6
# The share of a flat direction from which a parameter is named as part of it.
_INVOLVED = 0.01


@dataclass(frozen=True, eq=False, kw_only=True)
class Covariances:
    """That of the estimated `parameters`, and that of the `states` by (year, state, state)."""

    parameters: Array
    states: Array


class Curvature:
    """The Hessian of L, and D, the slopes of the best states, by differences in the `estimated` parameters."""

    def __init__(self, model: Model, best: Laplace, estimated: Mask) -> None:
        self._model, self._best, self._estimated = model, best, estimated
        count = int(estimated.sum())
        rows = self._differences(_DIFFERENCE)
        if undetermined(rows[:, :count], below=_WELL_CURVED).any():
            rows = (rows + self._differences(-_DIFFERENCE)) / 2
        self._hessian = (rows[:, :count] + rows[:, :count].T) / 2
        self._state_slopes = rows[:, count:].T.reshape(*best.states.shape, count)
        self.undetermined = np.zeros_like(estimated)
        self.undetermined[estimated] = undetermined(self._hessian)

    def covariances(self) -> Covariances | None:
        """V, the inverse Hessian, and H^-1 + D V D'. None if a parameter is undetermined."""
        if self.undetermined.any():
            return None
        parameters = np.linalg.inv(self._hessian)
        states = self._best.covariance + self._state_slopes @ parameters @ self._state_slopes.mT
        return Covariances(parameters=(parameters + parameters.T) / 2, states=(states + states.mT) / 2)

    def _differences(self, step: float) -> Array:
        values = self._best.theta[self._estimated]
        here = self._gradient_and_states(values)
        moved = [self._gradient_and_states(values + step * unit) for unit in np.eye(len(values))]
        return (np.reshape(moved, (len(values), len(here))) - here) / step

    def _gradient_and_states(self, values: Array) -> Array:
        theta = self._best.theta.copy()
        theta[self._estimated] = values
        moved = laplace(self._model, theta, self._best.states)
        if moved is None:
            return np.full(len(values) + self._best.states.size, np.nan)
        return np.concatenate([moved.gradient[self._estimated], moved.states.ravel()])


def undetermined(hessian: Array, below: float = _SINGULAR) -> Mask:
    """The parameters that take part in a direction in which the objective does not curve upward."""
    flat = ~(np.diag(hessian) > _NO_CURVATURE)
    if flat.any():
        return flat
    scale = np.sqrt(np.diag(hessian))
    curvatures, directions = np.linalg.eigh(hessian / np.outer(scale, scale))
    return np.asarray((directions[:, curvatures < below] ** 2).sum(axis=1) > _INVOLVED / max(len(hessian), 1))

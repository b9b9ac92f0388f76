"""Laplace's approximation to minus the log likelihood, and its gradient (Skaug and Fournier 2006).

With u the n states that minimise f, and H its Hessian there: L(theta) = f(u, theta) + ln det(H) / 2 - n ln(2 pi) / 2.
"""

from dataclasses import dataclass

import numpy as np

from icestools.assessment.sam.blocks import Factor
from icestools.assessment.sam.density import LOG_TWO_PI
from icestools.assessment.sam.joint import Joint, Model
from icestools.core.arrays import Array

_NEWTON_STEPS = 100
# Steps of the states, which are logs. The gradient of L is differenced, so the states must be known closely.
AT_REST = 1e-9
# Below this, rounding hides the fall of f, and a Newton step that does not shrink is rounding itself.
_SHORT_STEP = 1e-6
_LONGEST_STEP = 2.0
_HALVINGS = 20
_DAMPINGS = 10.0 ** np.arange(-2, 12)
# The share of f by which rounding may raise it.
_ROUNDING = 1e-12


@dataclass(frozen=True, eq=False, kw_only=True)
class Laplace:
    """L and its `gradient` at `theta`, with the best `states` by (year, state), and H^-1 by (year, state, state)."""

    theta: Array
    value: float
    gradient: Array
    states: Array
    covariance: Array


def laplace(model: Model, theta: Array, start: Array, tolerance: float = AT_REST) -> Laplace | None:
    """L at theta, with the states searched from `start` to within `tolerance`. None if no minimum of f is found.

    With S = H^-1 held fixed, T = tr(S H) / 2 changes as ln det(H) / 2 does. The states move by -H^-1 d2f/du dtheta.
    So with v = H^-1 dT/du: dL/dtheta = df/dtheta + dT/dtheta - v' d2f/du dtheta.
    """
    with np.errstate(all="ignore"):
        try:
            joint, factor, last_step = _mode(Joint(model, theta, start), tolerance)
            covariance = factor.inverse_windows()
        except np.linalg.LinAlgError:
            return None
        by_states = joint.expected_by_states(covariance)
        gradient = joint.expected_by_parameters(covariance, shift=-factor.solve(by_states))
        value = joint.value - joint.missing_log_sd + (factor.log_determinant - start.size * LOG_TWO_PI) / 2
        # What the last step would add: T along its slope, and f down to its minimum.
        value += float(np.vdot(by_states - joint.gradient / 2, last_step))
    if not (np.isfinite(value) and np.isfinite(gradient).all()):
        return None
    own, states = slice(start.shape[1]), joint.states + last_step
    return Laplace(theta=theta, value=value, gradient=gradient, states=states, covariance=covariance[:, own, own])


def _mode(joint: Joint, tolerance: float) -> tuple[Joint, Factor, Array]:
    """The minimum of f over the states, by damped Newton steps; the factor of its Hessian; the step that is left."""
    previous = np.inf
    for _ in range(_NEWTON_STEPS):
        factor, damped = _positive_factor(joint.hessian())
        step = -factor.solve(joint.gradient)
        length = float(np.abs(step).max())
        if not damped and (length < tolerance or previous / 2 < length < _SHORT_STEP):
            return joint, factor, step
        if damped and length < AT_REST:
            break
        previous = length
        joint = joint.moved(step) if length < _SHORT_STEP else _downhill(joint, step * min(1, _LONGEST_STEP / length))
    raise np.linalg.LinAlgError("The states have no best values.")


def _positive_factor(hessian: Array) -> tuple[Factor, bool]:
    """Far from the minimum the Hessian may not be positive definite. It is then damped until it is."""
    for damping in (0.0, *_DAMPINGS):
        try:
            return Factor(hessian, damping), damping > 0
        except np.linalg.LinAlgError:
            continue
    raise np.linalg.LinAlgError("No damping helps.")


def _downhill(joint: Joint, step: Array) -> Joint:
    for _ in range(_HALVINGS):
        moved = joint.moved(step)
        if moved.value <= joint.value + _ROUNDING * (abs(joint.value) + joint.states.size):
            return moved
        step = step / 2
    raise np.linalg.LinAlgError("No step leads downhill.")

"""How much a predator of one length favours a prey of another."""

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description.lengths import LengthGroups
from icestools.ecosystem.description.stocks import Selection, Suitability
from icestools.ecosystem.numerics import NEGLIGIBLE, logistic, split_parameters
from icestools.errors import InputError


def suitability_at_length(
    suitability: Suitability, predator: LengthGroups, prey: LengthGroups, sets: Array, time: int = 0
) -> Array:
    """The suitability S of a prey of length l for a predator of length L.

    Parameters
    ----------
    suitability : the function or matrix, and its parameters p
    predator, prey : the length groups of each, whose midpoints are L and l
    sets : (set, switch)
    time : the index of the step, for parameters that vary with time

    Returns
    -------
    (set, predator group, prey group)
        Without unit, and never below 0. Only a `Selection` is held to at most 1.

    Notes
    -----
    A matrix:   S = p0 x the matrix
    Function 1: S = p3 / (1 + exp(-p0 - p1 l - p2 L))
    Function 2: S = p0
    Function 3: S = p0 + p2 exp(-z^2 / w), where z = ln(L / l) - p1, and w = p4 if z <= 0, else p3

    constant:       function 2
    exponential:    function 1, but p1 changes sign if p0 and p1 are both negative, and p0 if both are positive
    exponentiall50: S = 1 / (1 + exp(-p0 (l - p1)))
    andersen:       function 3, with |w| for w, and 1 for a width of 0
    andersenfleet:  the same with L = p5

    Source: manual, sections 4.4 and 9.2; for the named curves, Gadget's user guide, "Suitability".
    """
    p = split_parameters(suitability.parameters.at(sets, time), new_axes=2)
    function = suitability.function
    if suitability.matrix is not None:
        values = p[0] * suitability.matrix
    elif isinstance(function, Selection):
        values = np.minimum(_selection(function, p, predator, prey), 1)
    elif function == 1:
        values = _logistic_in_lengths(p, predator, prey)
    elif function == 2:
        values = p[0]
    else:
        values = _dome(p, _log_lengths(predator)[:, None] - _log_lengths(prey))
    return np.maximum(values, 0) * np.ones((len(predator), len(prey)))


def _selection(curve: Selection, p: list[Array], predator: LengthGroups, prey: LengthGroups) -> Array:
    if curve is Selection.CONSTANT:
        return p[0]
    if curve is Selection.EXPONENTIAL_L50:
        return logistic(p[0] * (prey.midpoints - p[1]))
    if curve is Selection.EXPONENTIAL:
        intercept = np.where((p[0] > 0) & (p[1] > 0), -p[0], p[0])
        slope = np.where((p[0] < 0) & (p[1] < 0), -p[1], p[1])
        return _logistic_in_lengths([intercept, slope, *p[2:]], predator, prey)
    widths = [np.where(width == 0, 1, np.abs(width)) for width in p[3:5]]
    log_predator = np.log(p[5]) if curve is Selection.ANDERSEN_FLEET else _log_lengths(predator)[:, None]
    return _dome([*p[:3], *widths], log_predator - _log_lengths(prey))


def _logistic_in_lengths(p: list[Array], predator: LengthGroups, prey: LengthGroups) -> Array:
    return p[3] * logistic(p[0] + p[1] * prey.midpoints + p[2] * predator.midpoints[:, None])


def _dome(p: list[Array], log_length_ratio: Array) -> Array:
    z = log_length_ratio - p[1]
    width = np.maximum(np.where(z <= 0, p[4], p[3]), NEGLIGIBLE)
    return np.asarray(p[0] + p[2] * np.exp(-(z**2) / width))


def _log_lengths(groups: LengthGroups) -> Array:
    if groups.midpoints.min() <= 0:
        raise InputError(f"Suitability 3, or andersen, needs lengths above 0.\n  {groups}\nCorrect them.")
    return np.log(groups.midpoints)

"""How much a predator of one length favours a prey of another."""

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description.lengths import LengthGroups
from icestools.ecosystem.description.stocks import Suitability
from icestools.ecosystem.numerics import NEGLIGIBLE, logistic, split_parameters
from icestools.errors import InputError


def suitability_at_length(suitability: Suitability, predator: LengthGroups, prey: LengthGroups, sets: Array) -> Array:
    """The suitability S of a prey of length l for a predator of length L.

    Parameters
    ----------
    suitability : the function or matrix, and its parameters p
    predator, prey : the length groups of each, whose midpoints are L and l
    sets : (set, switch)

    Returns
    -------
    (set, predator group, prey group)
        Without unit, and never below 0. It may be above 1.

    Notes
    -----
    A matrix:   S = p0 x the matrix
    Function 1: S = p3 / (1 + exp(-p0 - p1 l - p2 L))
    Function 2: S = p0
    Function 3: S = p0 + p2 exp(-z^2 / w), where z = ln(L / l) - p1, and w = p4 if z <= 0, else p3

    Source: manual, sections 4.4 and 9.2.
    """
    p = split_parameters(suitability.parameters.at(sets), new_axes=2)
    predator_length, prey_length = predator.midpoints[:, None], prey.midpoints
    if suitability.matrix is not None:
        values = p[0] * suitability.matrix
    elif suitability.function == 1:
        values = p[3] * logistic(p[0] + p[1] * prey_length + p[2] * predator_length)
    elif suitability.function == 2:
        values = p[0]
    else:
        if predator_length.min() <= 0 or prey_length.min() <= 0:
            raise InputError(f"Suitability 3 needs lengths above 0.\n  {predator}\n  {prey}\nCorrect them.")
        z = np.log(predator_length / prey_length) - p[1]
        width = np.maximum(np.where(z <= 0, p[4], p[3]), NEGLIGIBLE)
        values = p[0] + p[2] * np.exp(-(z**2) / width)
    return np.maximum(values, 0) * np.ones((len(predator), len(prey)))

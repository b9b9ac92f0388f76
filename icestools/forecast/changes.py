"""Comparisons between the figures of a forecast, which must not mistake a solver's last digits for a change."""

import numpy as np
from numpy.typing import ArrayLike

from icestools.core.arrays import Array, ratio

# Ten times the tolerance to which targets are met.
_NO_CHANGE = 1e-9


def percent_change(new: ArrayLike, old: ArrayLike) -> Array:
    """100 (new / old - 1), as in ICES catch-scenario tables. It is not defined (NaN) from an `old` of 0."""
    change = ratio(new, old) - 1
    return np.where(np.abs(change) < _NO_CHANGE, 0.0, 100 * change)


def differs(values: Array, reference: Array | float) -> bool:
    """Whether any value is not the same as its reference. A missing one does not count."""
    return bool((np.abs(values - reference) > _NO_CHANGE * reference).any())

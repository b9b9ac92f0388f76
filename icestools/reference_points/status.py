"""Where a stock stands against a reference point."""

from typing import Literal

import numpy as np

from icestools.core import bounds

Position = Literal["above", "at", "below", "unknown"]


def position(value: float, point: float) -> Position:
    """Whether an unrounded F or stock size is above, at or below a point of 0 or more, in the same unit.

    A value that differs from the point only by the rounding of floats is at it. A missing value (NaN) is unknown.
    """
    if np.isnan(value):
        return "unknown"
    if bounds.below(value, point):
        return "below"
    return "above" if bounds.above(np.asarray(value), point) else "at"

"""Local regression with tricube weights, as in R's lowess and loess without robustness steps."""

import numpy as np

from icestools.core.arrays import Array, ratio


def local_regression(x: Array, at: Array, *, span: float, degree: int) -> Array:
    """The matrix by (`at`, `x`) that turns values at `x` into their smooth at `at`.

    At each place a polynomial of this `degree` is fitted to the nearest share `span` of the points, with weights
    (1 - |d|^3)^3, where d is the distance over that of the farthest of them.
    """
    offsets = x - at[:, None]
    # The 1e-7 is R's, and keeps 0.7 x 10 from being cut to 6.
    neighbours = min(max(int(span * len(x) + 1e-7), degree + 2), len(x))
    reach = np.sort(np.abs(offsets), axis=1)[:, neighbours - 1, None]
    distance = ratio(offsets, reach, 0.0)
    root_weights = np.where(np.abs(offsets) <= reach, np.maximum(1 - np.abs(distance) ** 3, 0) ** 1.5, 0.0)
    design = root_weights[..., None] * distance[..., None] ** np.arange(degree + 1)
    # The smooth is the intercept of each weighted regression.
    smoother: Array = np.linalg.pinv(design)[:, 0] * root_weights
    return smoother

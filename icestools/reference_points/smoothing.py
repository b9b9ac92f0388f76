"""Local regression with tricube weights, as in R's lowess and loess without robustness steps."""

import numpy as np

from icestools.core.arrays import Array, ratio


def local_regression(x: Array, at: Array, span: float, degree: int) -> Array:
    """The matrix by (`at`, `x`) that turns values at `x` into their smooth at `at`."""
    offsets = x - at[:, None]
    nearest = min(max(int(span * len(x) + 1e-7), degree + 2), len(x))
    reach = np.sort(np.abs(offsets), axis=1)[:, nearest - 1, None]
    scaled = ratio(offsets, reach, 0.0)
    roots = np.maximum(1 - np.abs(scaled) ** 3, 0) ** 1.5 * (np.abs(offsets) <= reach)
    design = roots[..., None] * scaled[..., None] ** np.arange(degree + 1)
    weights: Array = np.linalg.pinv(design)[:, 0] * roots
    return weights

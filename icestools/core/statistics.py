"""Statistics over simulations, which are the last axis."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from icestools.core.arrays import Array

# From values by (row, simulation) and some percentages to percentiles by (percentage, row).
PercentileRule = Callable[[Array, Sequence[float]], Array]

# Those that the yearly tables and the fan charts show.
PERCENTILES = (5, 25, 50, 75, 95)

# So many values are described at a time, which keeps NumPy's working copies small.
_VALUES_AT_A_TIME = 250_000


def interpolated(values: Array, percents: Sequence[float]) -> Array:
    """Percentiles interpolated between the sorted values, as is the default in R and NumPy."""
    return np.percentile(values.astype(float, copy=False), percents, axis=-1)


def percentile_name(percent: float) -> str:
    """Its name in results.csv: p05, p50, p97.5."""
    return f"p{percent:02g}"


def share_of(flags: NDArray[Any]) -> Array:
    """The share of the simulations in which a flag is set."""
    return np.asarray(np.count_nonzero(flags, axis=-1) / flags.shape[-1])


def describe(values: Array, percents: Sequence[float], rule: PercentileRule = interpolated) -> dict[str, Array]:
    """The mean, standard deviation and percentiles of values by (..., simulation).

    Returns
    -------
    Arrays by the other axes, under their names in results.csv: mean, sd, p05 and so on.

    Notes
    -----
    The s.d. has the divisor n - 1. Where all simulations agree it is exactly 0, and the others are exactly that value.
    Values that are stored in single precision give seven digits, since any more would be those of the storage.
    """
    names = ["mean", "sd", *map(percentile_name, percents)]
    rows = values.reshape(-1, values.shape[-1])
    table = np.empty((len(names), len(rows)))
    step = max(_VALUES_AT_A_TIME // rows.shape[1], 1)
    for start in range(0, len(rows), step):
        part = slice(start, start + step)
        table[:, part] = _describe_rows(rows[part], percents, rule)
    if values.dtype == np.float32:
        table = np.array([float(f"{value:.7g}") for value in table.flat]).reshape(table.shape)
    return dict(zip(names, table.reshape(len(names), *values.shape[:-1]), strict=True))


def _describe_rows(rows: Array, percents: Sequence[float], rule: PercentileRule) -> Array:
    """By (statistic, row)."""
    table = np.tile(rows[:, 0].astype(float), (2 + len(percents), 1))
    table[1] = 0
    varies = rows.min(axis=1) != rows.max(axis=1)
    if varies.any():
        varied = rows[varies]
        table[0, varies] = varied.mean(axis=1, dtype=float)
        table[1, varies] = varied.std(axis=1, dtype=float, ddof=1)
        table[2:, varies] = rule(varied, percents)
    return table

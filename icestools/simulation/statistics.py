"""Statistics over simulations, which are the last axis."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from icestools.core import limits
from icestools.core.arrays import Array
from icestools.simulation.blocks import Block, Runner

# From values by (row, simulation) and some percentages to percentiles by (percentage, row).
PercentileRule = Callable[[Array, Sequence[float]], Array]

# Those that the yearly tables and the fan charts show.
PERCENTILES = (5, 25, 50, 75, 95)

# So many values are described at a time, which keeps NumPy's working copies small.
_VALUES_AT_A_TIME = 250_000
# Roughly what it takes to describe one value.
_SECONDS_A_VALUE = 3e-8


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


def describe_each(
    totals: Mapping[str, Array],
    percents: Sequence[float],
    rule: PercentileRule = interpolated,
    runner: Runner | None = None,
) -> dict[str, dict[str, Array]]:
    """`describe` for each quantity. The workers of a local `runner` help; to a cluster the totals are not sent."""
    summing_up = partial(describe, percents=percents, rule=rule)
    if runner is None or not runner.is_local:
        return {name: summing_up(values) for name, values in totals.items()}
    seconds = _SECONDS_A_VALUE * max((values.size for values in totals.values()), default=0)
    return dict(zip(totals, runner.map(summing_up, list(totals.values()), "Summing up", seconds), strict=True))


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


def require_room(count: int, values_each: int, statistics: int = 0) -> None:
    """Refuse a run whose yearly totals would not fit in memory, or so many `statistics` of each in the results."""
    limits.require_within(
        count * values_each,
        limits.KEPT_VALUES,
        "yearly totals to keep (simulations x years x scenarios x quantities)",
        "Ask for fewer simulations, years or scenarios.",
    )
    rows = values_each * statistics
    limits.require_within(rows, limits.RESULT_ROWS, "rows of results", "Ask for fewer scenarios or years.")


class Totals:
    """The yearly totals of `count` simulations, by name and (..., simulation), filled block by block."""

    def __init__(self, count: int) -> None:
        self.count = count
        self.arrays: dict[str, Array] = {}

    def take(self, block: Block, parts: dict[str, Array]) -> None:
        """Move a block's totals in. `parts` is left empty, so that their memory is free for the next block."""
        for name in list(parts):
            part = parts.pop(name)
            if name not in self.arrays:
                self.arrays[name] = np.empty((*part.shape[:-1], self.count), part.dtype)
            self.arrays[name][..., block.place] = part

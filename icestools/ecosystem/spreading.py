"""Spread growth by a matrix, and make such a matrix from a mean-variance relation."""

from dataclasses import dataclass

import numpy as np

from icestools.core.arrays import Array
from icestools.errors import warn


@dataclass(frozen=True, eq=False)
class GrowthMatrix:
    """Row i of `rows` holds the shares of each jump at a mean growth of i x `resolution` length groups."""

    source: str
    resolution: float
    power: float
    rows: Array

    @property
    def jumps(self) -> int:
        return int(self.rows.shape[1])

    def shares(self, mean: Array) -> Array:
        """Linear between rows: the nearest row would make the likelihood a step function."""
        last, place = len(self.rows) - 1, mean / self.resolution
        if place.max() > last + 1e-6:
            warn(
                f"{self.source}: some fish should grow more than the last row's {last * self.resolution:g} length "
                "groups in a step, and grow only that. Add rows, or use shorter steps."
            )
        place = np.fmin(np.fmax(place, 0), last)
        row = place.astype(np.intp)
        slopes = np.diff(self.rows, axis=0, append=self.rows[-1:])
        return np.asarray(self.rows.T.take(row, axis=1) + slopes.T.take(row, axis=1) * (place - row))


def from_variance(means: Array, variances: Array, jumps: int) -> Array:
    """Rows over jumps 0 ... `jumps` - 1 with these means and, as nearly as whole jumps allow, these variances.

    A row mixes the binomial with the narrowest or the widest distribution of its mean, so both moments are exact.
    """
    count, steps = jumps - 1, np.arange(jumps)
    p = (means / count)[:, None]
    ways = np.cumprod(np.append(1, (count - steps[:-1]) / steps[1:]))
    binomial = ways * p**steps * (1 - p) ** (count - steps)
    narrowest = np.maximum(1 - np.abs(steps - means[:, None]), 0)
    widest = (steps == 0) * (1 - p) + (steps == count) * p
    middle = binomial @ steps**2 - means**2
    extreme = np.where((variances < middle)[:, None], narrowest, widest)
    room = extreme @ steps**2 - means**2 - middle
    mix = np.divide(variances - middle, room, out=np.zeros_like(room), where=np.abs(room) > 1e-12).clip(0, 1)
    return np.asarray(binomial + mix[:, None] * (extreme - binomial))

"""What the searches for a curve's shape take and give.

A bootstrap sample is the original pairs with a count for each, so all samples are searched at once.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from icestools.core.arrays import Array


@dataclass(frozen=True, eq=False, kw_only=True)
class Samples:
    """`ssb` and `recruits` by pair; `counts` by (sample, pair), each row adding up to the number of pairs."""

    ssb: Array
    recruits: Array
    counts: Array

    def __len__(self) -> int:
        return len(self.counts)

    @cached_property
    def weights(self) -> Array:
        """The counts as shares of their sample."""
        return self.counts / len(self.ssb)

    @cached_property
    def log_survival(self) -> Array:
        """ln(R / S), by pair."""
        return np.log(self.recruits / self.ssb)

    @cached_property
    def lowest_ssb(self) -> Array:
        """By sample, among the pairs that are in it."""
        lowest: Array = np.where(self.counts > 0, self.ssb, np.inf).min(axis=1)
        return lowest

    @cached_property
    def highest_ssb(self) -> Array:
        """By sample, among the pairs that are in it."""
        highest: Array = np.where(self.counts > 0, self.ssb, 0.0).max(axis=1)
        return highest


@dataclass(frozen=True, eq=False, kw_only=True)
class Shape:
    """The parameters b and c of a curve, by sample. One that the model lacks is NaN."""

    b: Array
    c: Array

    @classmethod
    def of_b(cls, b: Array) -> "Shape":
        """The shape of a curve that has no c."""
        return cls(b=b, c=np.full(len(b), np.nan))


def weighted_mean(weights: Array, values: Array) -> Array:
    """By sample, for weights and values by (sample, pair)."""
    means: Array = np.einsum("sp,sp->s", weights, values)
    return means


def centred(weights: Array, values: Array) -> Array:
    """The values less each sample's weighted mean, by (sample, pair)."""
    deviations: Array = values - (weights * values).sum(axis=1, keepdims=True)
    return deviations

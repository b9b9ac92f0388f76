"""The risk that a simulated stock is below its biomass reference points."""

from collections.abc import Mapping

from icestools.core import bounds
from icestools.core.arrays import Array
from icestools.core.statistics import share_of

RISK_POINTS = ("blim", "bpa")
# ICES calls fishing precautionary if P(SSB < Blim) is at most this in each year (doi 10.17895/ices.advice.18686924.v1).
PRECAUTIONARY_RISK = 0.05


def yearly_risks(ssb: Array, points: Mapping[str, float]) -> dict[str, Array]:
    """The share of the simulations in which SSB is below Blim, and below Bpa, for those that `points` has.

    `ssb` is in tonnes, with the simulations on its last axis; each result has the other axes. An SSB that equals a
    point is not below it.
    """
    return {name: share_of(bounds.below(ssb, points[name])) for name in RISK_POINTS if name in points}

"""The parameters of a model as one vector, theta. A `place` is an index into it, or NO_KEY."""

from collections.abc import Iterable
from enum import StrEnum

import numpy as np
from numpy.typing import ArrayLike

from icestools.assessment.sam.configuration import NO_KEY
from icestools.core.arrays import Array, Indices


class Kind(StrEnum):
    """What a parameter stands for. The values and their order are SAM's."""

    LOG_Q = "logFpar"
    LOG_POWER = "logQpow"
    LOG_SD_F = "logSdLogFsta"
    LOG_SD_N = "logSdLogN"
    LOG_SD_OBSERVED = "logSdLogObs"
    LOG_DISTANCE = "transfIRARdist"
    UNSTRUCTURED = "sigmaObsParUS"
    LOG_RECRUITS = "rec_pars"
    F_CORRELATION = "itrans_rho"
    LOG_SCALE = "logScale"
    LINK = "predVarObs"
    LOG_EXTRA_SD = "logXtraSd"


class Parameters:
    """The `names` and `kinds` of theta's elements, from the keys of each kind. Keys may have gaps."""

    def __init__(self, keys: dict[Kind, Iterable[int]]) -> None:
        listed = [(kind, key) for kind in Kind for key in sorted(set(keys.get(kind, ())) - {NO_KEY})]
        self.names = tuple(f"{kind}_{key}" for kind, key in listed)
        self.kinds = tuple(kind for kind, _ in listed)
        self._places = {entry: place for place, entry in enumerate(listed)}

    def __len__(self) -> int:
        return len(self.names)

    def places(self, kind: Kind, keys: ArrayLike) -> Indices:
        """Where the parameter of each key is."""
        wanted = np.asarray(keys)
        found = [NO_KEY if key == NO_KEY else self._places[kind, key] for key in wanted.ravel().tolist()]
        return np.array(found, dtype=np.intp).reshape(wanted.shape)

    def named(self, values: Array) -> dict[str, float]:
        """A vector like theta, by name."""
        return dict(zip(self.names, values.tolist(), strict=True))


def values_at(theta: Array, places: Indices) -> Array:
    """The parameter at each place, and 0 where there is none."""
    return np.append(theta, 0.0)[places]


def sum_by_place(values: Array, places: Indices, count: int) -> Array:
    """For each of the `count` parameters, the sum of the `values` at its places. This turns slopes into a gradient."""
    sums = np.bincount(places.ravel() - NO_KEY, weights=values.ravel(), minlength=count + 1)
    return np.asarray(sums[1:], dtype=float)

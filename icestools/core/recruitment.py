"""Stock-recruit curves. Each gives the median recruitment, and broadcasts over SSB and parameters."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from icestools.core.arrays import Array, Indices

Parameter: TypeAlias = Array | float


def ricker(ssb: Array, a: Parameter, b: Parameter) -> Array:
    return a * ssb * np.exp(-b * ssb)


def beverton_holt(ssb: Array, a: Parameter, b: Parameter) -> Array:
    return a * ssb / (1 + b * ssb)


def segmented(ssb: Array, a: Parameter, b: Parameter) -> Array:
    return a * np.minimum(ssb, b)


def shepherd(ssb: Array, a: Parameter, b: Parameter, c: Parameter) -> Array:
    with np.errstate(over="ignore", divide="ignore"):
        recruits: Array = a * ssb / (1 + (ssb / b) ** c)
    return recruits


def constant(ssb: Array, a: Parameter) -> Array:
    return a + np.zeros_like(ssb)


@dataclass(frozen=True, eq=False)
class Curve:
    """`function` takes SSB and then the first `parameters` of a, b and c."""

    title: str
    formula: str
    parameters: int
    function: Callable[..., Array]

    def __call__(self, ssb: Array, *parameters: Parameter) -> Array:
        return self.function(ssb, *parameters[: self.parameters])


CURVES = {
    "ricker": Curve("Ricker", "a S exp(-b S)", 2, ricker),
    "bevholt": Curve("Beverton-Holt", "a S / (1 + b S)", 2, beverton_holt),
    "segreg": Curve("Segmented regression", "a min(S, b)", 2, segmented),
    "shepherd": Curve("Shepherd", "a S / (1 + (S / b)^c)", 3, shepherd),
    "geomean": Curve("Geometric mean", "a", 1, constant),
}


@dataclass(frozen=True, eq=False)
class ParameterSets:
    """Curves side by side, one a set. `model` indexes CURVES; `cv` is the s.d. of log recruitment about
    the curve. A parameter that a model lacks is NaN.
    """

    model: Indices
    a: Array
    b: Array
    c: Array
    cv: Array

    @classmethod
    def single(cls, model: str, a: float, b: float = np.nan, c: float = np.nan, cv: float = 0.0) -> "ParameterSets":
        return cls(np.array([list(CURVES).index(model)]), np.array([a]), np.array([b]), np.array([c]), np.array([cv]))

    def __len__(self) -> int:
        return len(self.model)

    @property
    def names(self) -> list[str]:
        known = list(CURVES)
        return [known[model] for model in self.model]

    def take(self, rows: Indices) -> "ParameterSets":
        return ParameterSets(self.model[rows], self.a[rows], self.b[rows], self.c[rows], self.cv[rows])

    def median(self, ssb: Array) -> Array:
        """Recruits for SSB whose last axis runs over the sets, or broadcasts against them."""
        curves = list(CURVES.values())
        if (self.model == self.model[0]).all():
            return curves[int(self.model[0])](ssb, self.a, self.b, self.c)
        ssb = np.broadcast_to(ssb, np.broadcast_shapes(ssb.shape, self.a.shape))
        recruits = np.empty(ssb.shape)
        for model, curve in enumerate(curves):
            if (own := np.flatnonzero(self.model == model)).size:
                recruits[..., own] = curve(ssb[..., own], self.a[own], self.b[own], self.c[own])
        return recruits

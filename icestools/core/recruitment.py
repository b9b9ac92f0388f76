"""Stock-recruit curves. Each gives the median recruitment, and broadcasts over SSB and parameters.

SSB, written S, is in tonnes, and recruits R are in thousands. The curves are those of Ricker (1954), Beverton and
Holt (1957) and Shepherd (1982). The first two and the segmented regression have the parameters of the R package msy.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from icestools.core.arrays import Array, Indices

Parameter: TypeAlias = Array | float


def ricker(ssb: Array, a: Parameter, b: Parameter) -> Array:
    """R = a S exp(-b S): slope `a` at the origin, and a peak at S = 1 / b."""
    return a * ssb * np.exp(-b * ssb)


def beverton_holt(ssb: Array, a: Parameter, b: Parameter) -> Array:
    """R = a S / (1 + b S): slope `a` at the origin, and a ceiling of a / b."""
    return a * ssb / (1 + b * ssb)


def segmented(ssb: Array, a: Parameter, b: Parameter) -> Array:
    """R = a min(S, b): slope `a` up to the breakpoint `b`, and level from there."""
    return a * np.minimum(ssb, b)


def shepherd(ssb: Array, a: Parameter, b: Parameter, c: Parameter) -> Array:
    """R = a S / (1 + (S / b)^c): as Beverton-Holt at c = 1, and domed above that."""
    with np.errstate(over="ignore", divide="ignore"):
        recruits: Array = a * ssb / (1 + (ssb / b) ** c)
    return recruits


def constant(ssb: Array, a: Parameter) -> Array:
    """R = a, whatever the SSB."""
    return a + np.zeros_like(ssb)


@dataclass(frozen=True, eq=False)
class Curve:
    """A curve and its name for reports. `function` takes SSB and then the first `parameters` of a, b and c."""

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
        """One set, of the curve that CURVES has under this name."""
        place = list(CURVES).index(model)
        return cls(model=np.array([place]), a=np.array([a]), b=np.array([b]), c=np.array([c]), cv=np.array([cv]))

    def __len__(self) -> int:
        return len(self.model)

    @property
    def names(self) -> list[str]:
        """Each set's curve, by its name in CURVES."""
        known = list(CURVES)
        return [known[model] for model in self.model]

    def take(self, rows: Indices) -> "ParameterSets":
        """The sets in these rows, which may repeat."""
        return ParameterSets(model=self.model[rows], a=self.a[rows], b=self.b[rows], c=self.c[rows], cv=self.cv[rows])

    def median(self, ssb: Array) -> Array:
        """Recruits for SSB whose last axis runs over the sets, or broadcasts against them."""
        curves = list(CURVES.values())
        if (self.model == self.model[0]).all():
            return curves[int(self.model[0])](ssb, self.a, self.b, self.c)
        ssb = np.broadcast_to(ssb, np.broadcast_shapes(ssb.shape, self.a.shape))
        recruits = np.empty(ssb.shape)
        for model, curve in enumerate(curves):
            rows = np.flatnonzero(self.model == model)
            if rows.size:
                recruits[..., rows] = curve(ssb[..., rows], self.a[rows], self.b[rows], self.c[rows])
        return recruits

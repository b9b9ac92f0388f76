"""Recruitment models that plug into a simulation.

A model draws its random numbers when a block starts, and returns a function from a step and SSB
(by simulation, or by (scenario, simulation)) to recruits. Steps are called in order; the latest may be
called again with another SSB.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from icestools.core.arrays import Array, Indices, ratio
from icestools.core.recruitment import ParameterSets
from icestools.simulation.blocks import Block
from icestools.simulation.distributions import next_residual, raised_to
from icestools.simulation.errors import Error

Recruiter = Callable[[int, Array], Array]


class Recruitment(Protocol):
    def start(self, block: Block, steps: int, name: str) -> Recruiter:
        """`name` picks the random stream."""


def _at_least(z: Array, centre: Array, sd: Array | float, least: Array | float) -> Array:
    """The standard normal z, as if drawn again until centre + sd z reaches `least`."""
    bound = np.where(np.asarray(sd) > 0, ratio(least - centre, sd), -np.inf)
    return raised_to(np.broadcast_to(z, bound.shape).ravel(), bound.ravel()).reshape(bound.shape)


def _log(values: Array) -> Array:
    return np.log(np.maximum(values, 1e-300))


@dataclass(frozen=True, eq=False)
class AboutCurve:
    """Lognormal errors about a median curve; the simulations cycle through the parameter `sets`.

    `rho` is the autocorrelation and `last_residual` the log residual before the first step, each one
    value or one for each set; without it the series starts as if it had always run. A result below
    `least` is drawn again, unless the stock has collapsed.
    """

    sets: ParameterSets
    rho: Array | float = 0.0
    last_residual: Array | float | None = None
    least: float = 0.0

    def start(self, block: Block, steps: int, name: str) -> Recruiter:
        rows = block.numbers % len(self.sets)
        sets, z = self.sets.take(rows), block.stream(name).normal(steps + 1)
        rho = np.broadcast_to(self.rho, len(self.sets))[rows]
        known = self.last_residual
        residuals = {-1: sets.cv * z[-1] if known is None else np.broadcast_to(known, len(self.sets))[rows]}

        def recruits(step: int, ssb: Array) -> Array:
            median, draw = sets.median(ssb), z[step]
            residual = next_residual(residuals[step - 1], rho, sets.cv, draw)
            values = median * np.exp(residual)
            if self.least and values.min() < self.least:
                centre, sd = _log(median) + rho * residuals[step - 1], sets.cv * np.sqrt(1 - rho**2)
                residual = next_residual(
                    residuals[step - 1], rho, sets.cv, _at_least(draw, centre, sd, np.log(self.least))
                )
                values = median * np.exp(residual)
            residuals[step] = residual
            return values

        return recruits


@dataclass(frozen=True, eq=False)
class ResampledResiduals:
    """A curve times one of its own past residuals, which are logs by (pair, set)."""

    sets: ParameterSets
    residuals: Array

    def start(self, block: Block, steps: int, name: str) -> Recruiter:
        rows = block.numbers % len(self.sets)
        sets, picks = self.sets.take(rows), block.stream(name).picks(len(self.residuals), steps)
        return lambda step, ssb: sets.median(ssb) * np.exp(self.residuals[picks[step], rows])


@dataclass(frozen=True, eq=False)
class Empirical:
    """One of the `values`, or a point on the straight lines between them when sorted.

    They are recruits, or recruits `per_spawner`. Below a `hinge` SSB they fall to zero in proportion.
    """

    values: Array
    interpolate: bool = False
    per_spawner: bool = False
    hinge: float = 0.0

    def start(self, block: Block, steps: int, name: str) -> Recruiter:
        ordered, share = np.sort(self.values), block.stream(name).uniform(steps)
        if self.interpolate:
            place = share * (len(ordered) - 1)
            below = place.astype(np.intp)
            drawn = ordered.take(below) + (place - below) * np.diff(ordered, append=ordered[-1]).take(below)
        else:
            drawn = ordered[(share * len(ordered)).astype(np.intp)]

        def recruits(step: int, ssb: Array) -> Array:
            factor = ssb if self.per_spawner else np.minimum(ssb / self.hinge, 1) if self.hinge else np.ones_like(ssb)
            values: Array = drawn[step] * factor
            return values

        return recruits


@dataclass(frozen=True, eq=False)
class TwoStage:
    """The `high` model when SSB is above `cut`, else the `low` one."""

    low: Recruitment
    high: Recruitment
    cut: float

    def start(self, block: Block, steps: int, name: str) -> Recruiter:
        low, high = (model.start(block, steps, name) for model in (self.low, self.high))
        return lambda step, ssb: np.where(ssb > self.cut, high(step, ssb), low(step, ssb))


@dataclass(frozen=True, eq=False)
class Markov:
    """One of the `levels`, by the row of `probabilities` of the first cut point above SSB, or the last row."""

    levels: Array
    cuts: Array
    probabilities: Array

    def start(self, block: Block, steps: int, name: str) -> Recruiter:
        share = block.stream(name).uniform(steps)
        edges = np.cumsum(self.probabilities, axis=1)[:, :-1]
        # A running maximum keeps "the first cut point above" true even if they are out of order.
        cuts = np.maximum.accumulate(self.cuts)

        def recruits(step: int, ssb: Array) -> Array:
            state = np.minimum(np.searchsorted(cuts, ssb, side="right"), len(cuts) - 1)
            values: Array = self.levels[(share[step][:, None] >= edges[state]).sum(axis=-1)]
            return values

        return recruits


@dataclass(frozen=True, eq=False)
class Predicted:
    """A `mean` by step with normal error, for recruits or recruits `per_spawner`.

    If `logarithmic`, both are on the log scale, with the correction that keeps exp(mean) the mean.
    A result below `least` is drawn again, unless none could reach it.
    """

    mean: Array
    sd: float
    logarithmic: bool
    per_spawner: bool
    least: float = 0.0

    def start(self, block: Block, steps: int, name: str) -> Recruiter:
        z = block.stream(name).normal(steps)

        def recruits(step: int, ssb: Array) -> Array:
            factor = ssb if self.per_spawner else np.ones_like(ssb)
            least = self.least / np.maximum(factor, 1e-200)
            centre = np.full_like(ssb, self.mean[step] - self.logarithmic * self.sd**2 / 2)
            value = centre + self.sd * _at_least(z[step], centre, self.sd, _log(least) if self.logarithmic else least)
            return factor * (np.exp(value) if self.logarithmic else np.maximum(value, 0))

        return recruits


@dataclass(frozen=True, eq=False)
class Series:
    """One fixed value for each step."""

    values: Array

    def start(self, block: Block, steps: int, name: str) -> Recruiter:
        return lambda step, ssb: np.full_like(ssb, self.values[step])


@dataclass(frozen=True, eq=False)
class Rescaled:
    """A model that counts SSB in units of `ssb_unit` and recruits in units of `recruit_unit`."""

    model: Recruitment
    ssb_unit: float
    recruit_unit: float

    def start(self, block: Block, steps: int, name: str) -> Recruiter:
        inner = self.model.start(block, steps, name)
        return lambda step, ssb: self.recruit_unit * inner(step, ssb / self.ssb_unit)


@dataclass(frozen=True, eq=False)
class Mixture:
    """Each simulation picks one of the `models` at each step, by `probabilities` (step, model).

    What a row lacks to 1 goes to the first model. Every model takes every step, picked or not, so an
    autocorrelated one keeps its own series.
    """

    models: tuple[Recruitment, ...]
    probabilities: Array

    def picks(self, block: Block, name: str) -> Indices:
        """By (step, simulation)."""
        edges, steps = np.cumsum(self.probabilities, axis=1)[..., None], len(self.probabilities)
        is_certain = ((edges == 0) | (edges == 1)).all()
        share = 0.5 if is_certain else block.stream(f"{name} picks").uniform(steps, 1)
        passed = (share >= edges).sum(axis=1)
        return np.broadcast_to(passed * (passed < len(self.models)), (steps, block.size))

    def start(self, block: Block, steps: int, name: str) -> Recruiter:
        picks = self.picks(block, name)
        parts = [model.start(block, steps, f"{name} {place}") for place, model in enumerate(self.models)]

        def recruits(step: int, ssb: Array) -> Array:
            chosen = parts[0](step, ssb)
            for place, part in enumerate(parts[1:], 1):
                chosen = np.where(picks[step] == place, part(step, ssb), chosen)
            return chosen

        return recruits


@dataclass(frozen=True, eq=False)
class Median:
    """One curve without error. SSB above `highest_ssb` counts as that."""

    curve: ParameterSets
    highest_ssb: float = np.inf

    def start(self, block: Block, steps: int, name: str) -> Recruiter:
        return lambda step, ssb: self.curve.median(np.minimum(ssb, self.highest_ssb))


@dataclass(frozen=True, eq=False)
class WithError:
    """A model times an error that is proportional to it."""

    model: Recruitment
    error: Error

    def start(self, block: Block, steps: int, name: str) -> Recruiter:
        expected = self.model.start(block, steps, name)
        factors = self.error.start(block, f"{name} error")(np.ones((steps, 1)))
        return lambda step, ssb: expected(step, ssb) * factors[step]

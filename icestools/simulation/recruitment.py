"""Recruitment models that plug into a simulation.

A model draws its random numbers when a block starts, and returns a function from a step and SSB (in tonnes, by
simulation) to recruits (in thousands). A step is a year; `recruitment_timing` says which year's SSB is given.
Steps are called in order, and the latest may be called again with another SSB.

The numbers of AGEPRO's models are those of its manual.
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
# For each simulation of a block, the row of its parameter set.
SetChoice = Callable[[Block], Indices]


class Recruitment(Protocol):
    """A model of recruits from SSB."""

    def start(self, block: Block, steps: int, name: str) -> Recruiter:
        """Draw the random numbers of so many steps for a block. `name` picks the random stream."""


def _redrawn(z: Array, *, centre: Array, sd: Array | float, least: Array | float) -> Array:
    """The standard normal z, as if drawn again until centre + sd z reaches `least`."""
    bound = np.where(np.asarray(sd) > 0, ratio(least - centre, sd), -np.inf)
    return raised_to(np.broadcast_to(z, bound.shape), bound)


def _rows(sets: ParameterSets, choice: SetChoice | None, block: Block) -> Indices:
    return choice(block) if choice else block.numbers % len(sets)


def _log(values: Array) -> Array:
    """The logarithm, which stays finite at 0."""
    return np.log(np.maximum(values, 1e-300))


@dataclass(frozen=True, eq=False)
class AboutCurve:
    """Lognormal errors about a stock-recruit curve, which is their median (AGEPRO's models 5-8 and 10-13).

    Parameters
    ----------
    sets
        The curves, each with the s.d. of its log errors. Without a `choice`, the simulations cycle through them.
    rho : one value, or by set
        The autocorrelation of the log errors.
    last_residual : one value, or by set
        The log error before the first step. Without it the series starts as if it had always run.
    least
        A result below this is drawn again, unless the stock has collapsed.
    years_unseen
        The years between that of the last residual and the first step, through which the series runs on.

    Notes
    -----
    R[t] = curve(SSB) exp(e[t]), with e[t] = rho e[t - 1] + sd sqrt(1 - rho^2) z and z standard normal.
    """

    sets: ParameterSets
    rho: Array | float = 0.0
    last_residual: Array | float | None = None
    least: float = 0.0
    years_unseen: int = 0
    choice: SetChoice | None = None

    def start(self, block: Block, steps: int, name: str) -> Recruiter:
        rows = _rows(self.sets, self.choice, block)
        sets = self.sets.take(rows)
        rho = np.broadcast_to(self.rho, len(self.sets))[rows]
        z = block.stream(name).normal(steps + 1)
        if self.last_residual is None:
            residuals = {-1: sets.cv * z[-1]}
        else:
            last = np.broadcast_to(self.last_residual, len(self.sets))[rows]
            residuals = {-1: next_residual(last, rho=rho**self.years_unseen, sd=sets.cv, z=z[-1])}

        def recruits(step: int, ssb: Array) -> Array:
            median, previous = sets.median(ssb), residuals[step - 1]
            residuals[step] = next_residual(previous, rho=rho, sd=sets.cv, z=z[step])
            values: Array = median * np.exp(residuals[step])
            if self.least > 0 and values.min() < self.least:
                centre, sd = _log(median) + rho * previous, sets.cv * np.sqrt(1 - rho**2)
                higher_z = _redrawn(z[step], centre=centre, sd=sd, least=np.log(self.least))
                residuals[step] = next_residual(previous, rho=rho, sd=sets.cv, z=higher_z)
                values = median * np.exp(residuals[step])
            return values

        return recruits


@dataclass(frozen=True, eq=False)
class ResampledResiduals:
    """R = curve(SSB) exp(e), with e a random one of that curve's own past `residuals`, logs by (pair, set).

    Without a `choice`, the simulations cycle through the `sets` of curves.
    """

    sets: ParameterSets
    residuals: Array
    choice: SetChoice | None = None

    def start(self, block: Block, steps: int, name: str) -> Recruiter:
        rows = _rows(self.sets, self.choice, block)
        sets = self.sets.take(rows)
        picks = block.stream(name).picks(len(self.residuals), steps)
        return lambda step, ssb: sets.median(ssb) * np.exp(self.residuals[picks[step], rows])


@dataclass(frozen=True, eq=False)
class Empirical:
    """A draw from past values (AGEPRO's models 2, 3, 14 and 21).

    Parameters
    ----------
    values
        Recruits, or recruits per tonne of SSB.
    interpolate
        Draw a point on the straight lines between the sorted values, and not one of the values.
    per_spawner
        R = draw x SSB.
    hinge
        If not 0, R = draw x min(1, SSB / hinge).
    """

    values: Array
    interpolate: bool = False
    per_spawner: bool = False
    hinge: float = 0.0

    def start(self, block: Block, steps: int, name: str) -> Recruiter:
        ordered, uniform = np.sort(self.values), block.stream(name).uniform(steps)
        if self.interpolate:
            place = uniform * (len(ordered) - 1)
            below = place.astype(np.intp)
            rise_to_next = np.diff(ordered, append=ordered[-1])
            draws = ordered[below] + (place - below) * rise_to_next[below]
        else:
            draws = ordered[(uniform * len(ordered)).astype(np.intp)]
        return lambda step, ssb: draws[step] * self._factor(ssb)

    def _factor(self, ssb: Array) -> Array:
        if self.per_spawner:
            return ssb
        if self.hinge:
            return np.minimum(ssb / self.hinge, 1)
        return np.ones_like(ssb)


@dataclass(frozen=True, eq=False)
class TwoStage:
    """The `high` model when SSB is above `cut`, else the `low` one (AGEPRO's models 4 and 15)."""

    low: Recruitment
    high: Recruitment
    cut: float

    def start(self, block: Block, steps: int, name: str) -> Recruiter:
        low, high = self.low.start(block, steps, name), self.high.start(block, steps, name)
        return lambda step, ssb: np.where(ssb > self.cut, high(step, ssb), low(step, ssb))


@dataclass(frozen=True, eq=False)
class Markov:
    """One of some `levels` of recruitment, with chances that depend on SSB (AGEPRO's model 1).

    `probabilities` are by (cut, level). The row is that of the first of the `cuts` above SSB, or else the last.
    """

    levels: Array
    cuts: Array
    probabilities: Array

    def start(self, block: Block, steps: int, name: str) -> Recruiter:
        uniform = block.stream(name).uniform(steps)
        edges = np.cumsum(self.probabilities, axis=1)[:, :-1]
        # A running maximum keeps "the first cut above" true even if they are out of order.
        cuts = np.maximum.accumulate(self.cuts)

        def recruits(step: int, ssb: Array) -> Array:
            row = np.minimum(np.searchsorted(cuts, ssb, side="right"), len(cuts) - 1)
            edges_passed = (uniform[step][:, None] >= edges[row]).sum(axis=-1)
            values: Array = self.levels[edges_passed]
            return values

        return recruits


@dataclass(frozen=True, eq=False)
class Predicted:
    """Recruits predicted from something else, such as the environment, with normal error (AGEPRO's models 16-19).

    Parameters
    ----------
    mean : by step
        The prediction.
    sd
        The s.d. of its error.
    logarithmic
        Both are on the log scale.
    per_spawner
        The prediction is of recruits per tonne of SSB.
    least
        A result below this is drawn again, unless none could reach it.

    Notes
    -----
    With z standard normal, the draw is mean + sd z, or if logarithmic exp(mean + sd z - sd^2 / 2).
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
            centre = np.full_like(ssb, self.mean[step])
            if self.logarithmic:
                centre, least = centre - self.sd**2 / 2, _log(least)
            value = centre + self.sd * _redrawn(z[step], centre=centre, sd=self.sd, least=least)
            return factor * (np.exp(value) if self.logarithmic else np.maximum(value, 0))

        return recruits


@dataclass(frozen=True, eq=False)
class Series:
    """One of the fixed `values` for each step (AGEPRO's model 20)."""

    values: Array

    def start(self, block: Block, steps: int, name: str) -> Recruiter:
        return lambda step, ssb: np.full_like(ssb, self.values[step])


@dataclass(frozen=True, eq=False)
class Rescaled:
    """A model in other units: R = recruit_unit x model(SSB / ssb_unit)."""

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
        """The place of the model picked, by (step, simulation)."""
        steps = len(self.probabilities)
        edges = np.cumsum(self.probabilities, axis=1)[..., None]
        is_certain = ((edges == 0) | (edges == 1)).all()
        uniform = 0.5 if is_certain else block.stream(f"{name} picks").uniform(steps, 1)
        edges_passed = (uniform >= edges).sum(axis=1)
        return np.broadcast_to(np.where(edges_passed < len(self.models), edges_passed, 0), (steps, block.size))

    def start(self, block: Block, steps: int, name: str) -> Recruiter:
        picks = self.picks(block, name)
        recruiters = [model.start(block, steps, f"{name} {place}") for place, model in enumerate(self.models)]

        def recruits(step: int, ssb: Array) -> Array:
            chosen = recruiters[0](step, ssb)
            for place, recruiter in enumerate(recruiters[1:], start=1):
                chosen = np.where(picks[step] == place, recruiter(step, ssb), chosen)
            return chosen

        return recruits


@dataclass(frozen=True, eq=False)
class Median:
    """One curve without error: R = curve(min(SSB, highest_ssb))."""

    curve: ParameterSets
    highest_ssb: float = np.inf

    def start(self, block: Block, steps: int, name: str) -> Recruiter:
        return lambda step, ssb: self.curve.median(np.minimum(ssb, self.highest_ssb))


@dataclass(frozen=True, eq=False)
class WithError:
    """A `model` times an `error` that is proportional to it, and independent from step to step, as in Prost."""

    model: Recruitment
    error: Error

    def start(self, block: Block, steps: int, name: str) -> Recruiter:
        expected = self.model.start(block, steps, name)
        distort = self.error.start(block, f"{name} error")
        factors = distort(np.ones((steps, 1)))
        return lambda step, ssb: expected(step, ssb) * factors[step]

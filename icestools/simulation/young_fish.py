"""Year classes whose error is not that of the assessment: RCT3's predictions, and those that nobody has estimated."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import repeat

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array, span
from icestools.core.prediction import Prediction
from icestools.simulation.blocks import Block
from icestools.simulation.tables import Table

# Enough to give a log s.d. to about 1.5% of itself.
_DRAWS_FOR_SD = 2500


@dataclass(frozen=True, eq=False, kw_only=True)
class YoungFish:
    """By year class.

    Attributes
    ----------
    log_se
        The s.e. of the log of a number, in place of the error that it would have.
    from_model
        Those of the first year that the recruitment model gives, with the share that survives to that year.
    are_unseen
        At its first decision, a manager has the inputs' numbers of these, and not an estimate of the drawn ones.
    """

    log_se: Mapping[int, float] = field(default_factory=dict)
    from_model: Mapping[int, float] = field(default_factory=dict)
    are_unseen: bool = False

    def sentences(self, inputs: Prediction, years: range) -> list[str]:
        """For the assumptions of a run."""
        sentences = []
        simulated = sorted(key for key in self.log_se if key + inputs.ages.start < years.stop)
        if simulated:
            errors = ", ".join(f"{key}: {self.log_se[key]:.3g}" for key in simulated)
            sentences.append(f"Year classes with a log s.e. of their own, in place of any other error: {errors}.")
        if self.from_model:
            ages = [inputs.first_year - key for key in self.from_model]
            older = ", brought forward by past F and M" if max(ages) > inputs.ages.start else ""
            sentences.append(
                f"Age {span(ages)} in {inputs.first_year} is taken as unknown, and comes from the recruitment "
                f"model{older}."
            )
        return sentences


@dataclass(frozen=True, eq=False, kw_only=True)
class AdjustedStart:
    """The numbers of `start` times one lognormal error of s.d. `common_sd`, except at the ages with their own.

    Those are `medians` exp(sd z), with `own_sd` by the place of the age.
    """

    start: Table
    medians: Array
    own_sd: Mapping[int, float] = field(default_factory=dict)
    common_sd: float = 0.0

    def draws(self, block: Block, name: str) -> Iterator[Array]:
        """The same array for every year."""
        common = np.exp(self.common_sd * block.stream(f"{name} in common").normal(1))
        numbers = next(self.start.draws(block, name)) * common
        z = block.stream(f"{name} own").normal(len(numbers))
        for place, sd in self.own_sd.items():
            numbers[place] = self.medians[place] * np.exp(sd * z[place])
        return repeat(numbers)


def log_sd_of_ssb(start: Table, inputs: Prediction) -> float:
    """The s.d. of the log of the mature biomass on 1 January of the first year, from a fixed set of draws."""
    numbers = next(start.draws(Block(seed=0, start=0, size=_DRAWS_FOR_SD), "start"))
    rates = inputs.rates(inputs.first_year)
    ssb = dynamics.mature_biomass(numbers, rates.stock_weight, rates.maturity)
    return float(np.log(ssb).std()) if (ssb > 0).all() else 0.0

"""The stock's dynamics. Time is the first axis, and sets of parameters run along the last.

Nothing here holds a stock above zero: the search rejects the parameters that empty it.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from icestools.assessment.production.options import ProductionOptions
from icestools.core.arrays import Array, Mask
from icestools.core.catch_rates import CatchSeries

Parameters = Mapping[str, Array]


def surplus_production(stock: Array, r: Array | float, k: Array | float, p: float) -> Array:
    """P = (r/p) B (1 - (B/K)^p) (Pella and Tomlinson 1969); p = 1 is Schaefer (1954), and the limit 0 is Fox (1970)."""
    if p == 1:
        return r * stock * (1 - stock / k)
    if p == 0:
        return r * stock * np.log(k / stock)
    return -r * stock * np.expm1(p * np.log(stock / k)) / p


def msy_points(r: Array, k: Array, p: float) -> dict[str, Array]:
    """BMSY = K (1+p)^(-1/p), or K/e for Fox; FMSY = r / (1+p), a harvest rate; and MSY, their product."""
    bmsy = k / math.exp(math.log1p(p) / p if p else 1)
    fmsy = r / (1 + p)
    return {"msy": fmsy * bmsy, "bmsy": bmsy, "fmsy": fmsy}


@dataclass(frozen=True, eq=False, kw_only=True)
class Trajectory:
    """B(t) at the start of each period and of the one after the data, and S(t), what remains at each period's end."""

    stock: Array
    remaining: Array

    @property
    def is_possible(self) -> Mask:
        """For each set of parameters, whether the stock could have given the catches."""
        return np.asarray((self.remaining > 0).all(axis=0))

    def seen(self, timing: float) -> Array:
        """The stock that the series see in each period."""
        return seen_stock(self.stock[:-1], self.remaining, timing)


def seen_stock(start: Array, end: Array, timing: float) -> Array:
    """x = (1 - timing) B + timing S."""
    return (1 - timing) * start + timing * end


@dataclass(frozen=True, eq=False)
class Dynamics:
    """One model with sets of its parameters. Periods are counted from 0."""

    data: CatchSeries
    options: ProductionOptions
    parameters: Parameters

    @property
    def initial_proportion(self) -> Array:
        """B(1) / K, given or estimated."""
        if self.options.initial_proportion is None:
            return self.parameters["initial_proportion"]
        return np.full_like(self.parameters["k"], self.options.initial_proportion)

    @property
    def loss_per_catch(self) -> float:
        """What a unit of catch takes from the stock at the period's end: e^(-M/2), as some would have died anyway."""
        return math.exp(-(self.options.m or 0) / 2)

    def production(self, stocks: Sequence[Array]) -> Array:
        """P(B(t - lag)) in the period of the last of the `stocks`. Before the first period the stock is B(1)."""
        parents = stocks[max(len(stocks) - 1 - self.options.lag, 0)]
        return surplus_production(parents, self.parameters["r"], self.parameters["k"], self.options.p)

    def unfished_end(self, stocks: Sequence[Array]) -> Array:
        """What would remain of the last of the `stocks` without a catch: B + P, or B e^(-M)."""
        if self.options.m is None:
            return stocks[-1] + self.production(stocks)
        return stocks[-1] * math.exp(-self.options.m)

    def recruitment(self, period: int) -> Array | float:
        """The recruits at the start of a period: K (1 - e^(-M)), or lambda times the index, or none."""
        if self.options.model == "constant_recruitment" and self.options.m is not None:
            return self.parameters["k"] * -math.expm1(-self.options.m)
        index = self.data.recruits
        if self.options.model == "indexed_recruitment" and index is not None:
            return self.parameters["lambda"] * float(index[period] if period < len(index) else index.mean())
        return 0.0

    def trajectory(self) -> Trajectory:
        """The stock under the catches of the data."""
        first = self.initial_proportion * self.parameters["k"] if self.options.has_k else self.parameters["first_stock"]
        stocks, remaining = [first], []
        # An emptied stock runs on as nonsense, which `is_possible` tells.
        with np.errstate(all="ignore"):
            for period, loss in enumerate(self.data.catch * self.loss_per_catch):
                remaining.append(self.unfished_end(stocks) - loss)
                stocks.append(remaining[-1] + self.recruitment(period + 1))
        return Trajectory(stock=np.array(stocks), remaining=np.array(remaining))

"""The past years of biology and selection that an equilibrium analysis draws from."""

from dataclasses import dataclass, replace

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array, ratio
from icestools.core.catches import ALL_FLEETS
from icestools.core.prediction import Fleet, Prediction, Rates

BIOLOGY = ("m", "maturity", "stock_weight", "catch_weight", "landings_weight")
FISHERY = ("selection", "landed_share")


@dataclass(frozen=True, eq=False)
class Pools:
    """BIOLOGY by (biology year, age), FISHERY by (selection year, age), `pf` and `pm` by age.

    Each year's selection has a mean of 1 over the `fbar_ages`.
    """

    ages: range
    fbar_ages: range
    plus_group: bool
    m: Array
    maturity: Array
    stock_weight: Array
    catch_weight: Array
    landings_weight: Array
    selection: Array
    landed_share: Array
    pf: Array
    pm: Array

    @classmethod
    def from_prediction(cls, inputs: Prediction) -> "Pools":
        """The first year's inputs, with the fleets as one."""
        rates, ones = inputs.rates(inputs.first_year), np.ones((len(inputs.fleets), 1))
        landed, caught = rates.landings_selection.sum(axis=0).T, rates.fishing(ones).T
        landings = (rates.landings_selection * rates.landings_weight).sum(axis=0).T
        catch = landings + (rates.discards_selection * rates.discards_weight).sum(axis=0).T
        level = dynamics.mean_f(caught[0], inputs.ages, inputs.fbar_ages)
        return cls(
            inputs.ages,
            inputs.fbar_ages,
            inputs.plus_group,
            rates.m.T,
            rates.maturity.T,
            rates.stock_weight.T,
            ratio(catch, caught, 0.0),
            ratio(landings, landed, 0.0),
            ratio(caught, level, 0.0),
            ratio(landed, caught, 1.0),
            rates.pf[:, 0],
            rates.pm[:, 0],
        )

    def averaged(self, names: tuple[str, ...]) -> "Pools":
        return replace(self, **{name: getattr(self, name).mean(axis=0, keepdims=True) for name in names})

    def per_recruit_inputs(self, rng: np.random.Generator | None = None, count: int = 1) -> tuple[Prediction, Rates]:
        """The means over the years; with `rng`, those of `count` resamples of them. Only F and SSB are meant."""

        def means(names: tuple[str, ...]) -> list[Array]:
            years = len(getattr(self, names[0]))
            picks = np.arange(years)[:, None] if rng is None else rng.integers(years, size=(years, count))
            return [getattr(self, name)[picks].mean(axis=0).T for name in names]

        (m, maturity, weight), (selection,) = means(BIOLOGY[:3]), means(FISHERY[:1])
        nothing, pf, pm = np.zeros((1, len(self.ages), 1)), self.pf[:, None], self.pm[:, None]
        rates = Rates(m, maturity, pf, pm, weight, selection[None], nothing, nothing, nothing)
        row = nothing[..., 0]
        fleet = Fleet(ALL_FLEETS, selection.T[:1], row, row, row, self.fbar_ages)
        biology = (m.T[:1], maturity.T[:1], pf.T, pm.T, weight.T[:1])
        return Prediction("", 0, self.ages, self.plus_group, self.fbar_ages, row[0], *biology, (fleet,)), rates

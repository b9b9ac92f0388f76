"""The past years of biology and selection that an equilibrium analysis draws from."""

from dataclasses import dataclass

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array, Indices, ratio
from icestools.core.prediction import Prediction, Rates
from icestools.reference_points.per_recruit import PerRecruit

BIOLOGY = ("m", "maturity", "stock_weight", "catch_weight", "landings_weight")
FISHERY = ("selection", "landed_share")


@dataclass(frozen=True, eq=False, kw_only=True)
class Pools:
    """The stock with all its fleets as one, as the R package msy samples it. Weights are in kg.

    BIOLOGY is by (biology year, age), FISHERY by (selection year, age), and `pf` and `pm` by age. Each year's
    selection has a mean of 1 over the `fbar_ages`, so a multiplier of it is Fbar. `landed_share` is of the numbers.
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
        """Pools of one year: the first of the inputs. The fleets' weights are averaged by their partial F."""
        rates = inputs.rates(inputs.first_year)
        f = rates.fishing(np.ones((len(inputs.fleets), 1)))
        f_landed = rates.landings_selection.sum(axis=0)
        landings = (rates.landings_selection * rates.landings_weight).sum(axis=0)
        discards = (rates.discards_selection * rates.discards_weight).sum(axis=0)
        return cls(
            ages=inputs.ages,
            fbar_ages=inputs.fbar_ages,
            plus_group=inputs.plus_group,
            m=rates.m.T,
            maturity=rates.maturity.T,
            stock_weight=rates.stock_weight.T,
            catch_weight=ratio(landings + discards, f, 0.0).T,
            landings_weight=ratio(landings, f_landed, 0.0).T,
            selection=ratio(f, dynamics.mean_f(f, inputs.ages, inputs.fbar_ages), 0.0).T,
            landed_share=ratio(f_landed, f, 1.0).T,
            pf=rates.pf[:, 0],
            pm=rates.pm[:, 0],
        )

    def per_recruit(self) -> PerRecruit:
        """A recruit under the means over the years. Its yield is the whole catch, and its multiplier is Fbar."""
        return self._per_recruit(np.arange(len(self.m))[:, None], np.arange(len(self.selection))[:, None])

    def resampled_per_recruit(self, rng: np.random.Generator, count: int) -> PerRecruit:
        """As `per_recruit`, with `count` scenarios that each draw the years with replacement."""
        biology_years = rng.integers(len(self.m), size=(len(self.m), count))
        selection_years = rng.integers(len(self.selection), size=(len(self.selection), count))
        return self._per_recruit(biology_years, selection_years)

    def _per_recruit(self, biology_years: Indices, selection_years: Indices) -> PerRecruit:
        selection = _mean_over(self.selection, selection_years)[None]
        catch_weight = _mean_over(self.catch_weight, biology_years)[None]
        rates = Rates(
            m=_mean_over(self.m, biology_years),
            maturity=_mean_over(self.maturity, biology_years),
            pf=self.pf[:, None],
            pm=self.pm[:, None],
            stock_weight=_mean_over(self.stock_weight, biology_years),
            landings_selection=selection,
            discards_selection=np.zeros_like(selection),
            landings_weight=catch_weight,
            discards_weight=catch_weight,
        )
        return PerRecruit(rates=rates, ages=self.ages, fbar_ages=self.fbar_ages, plus_group=self.plus_group)


def _mean_over(pool: Array, years: Indices) -> Array:
    """From a pool by (year, age) and places in it by (draw, scenario) to means by (age, scenario)."""
    means: Array = pool[years].mean(axis=0).T
    return means

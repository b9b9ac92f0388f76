"""What ICA expects of each catch, index and year class, for given parameters.

Parameters are by (parameter, trial), so that one call serves all the trials of a derivative.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from icestools.assessment.cohorts import Catches
from icestools.assessment.ica.biology import Biology
from icestools.assessment.ica.curve import curve_recruits
from icestools.assessment.ica.early_years import early_years
from icestools.assessment.ica.options import IcaOptions, IndexModel
from icestools.assessment.ica.series import Series
from icestools.core import dynamics
from icestools.core.arrays import Array, within
from icestools.core.separable import Population, SeparableYears


class Abundance(NamedTuple):
    """By (year, trial): recruits and SSB, and by (series, year, trial) what each index sees."""

    recruits: Array
    ssb: Array
    seen: Array


class Terms(NamedTuple):
    """The three parts of the objective: by (separable year, true age), by (series, year) and by spawning year."""

    catch: Array
    indices: Array
    recruits: Array


@dataclass(frozen=True, eq=False, kw_only=True)
class Model:
    """ICA's model with the `early` years held as they are. `biology` and `series` run a year past the `catches`."""

    options: IcaOptions
    catches: Catches
    biology: Biology
    series: Sequence[Series]
    separable: SeparableYears
    early: Population

    @property
    def has_curve(self) -> bool:
        """Whether the last two parameters are ln a and ln b of the stock-recruit curve."""
        return self.options.sr_weight > 0

    @cached_property
    def catchability_places(self) -> list[slice]:
        """For each series, where its parameters lie."""
        ends = accumulate((len(each.parameters) for each in self.series), initial=self.separable.parameter_count)
        return [slice(start, stop) for start, stop in pairwise(ends)]

    @property
    def parameter_names(self) -> tuple[str, ...]:
        """In the order of ICA's covariance matrix."""
        years, ages, free_ages = self.separable.years, self.catches.true_ages, self.separable.free_ages
        patterns = [""] if len(self.separable.terminal_s) == 1 else [" of pattern 1", " of pattern 2"]
        return (
            *(f"ln f in {year}" for year in years),
            *(f"ln selection{pattern} at age {age}" for pattern in patterns for age in free_ages),
            *(f"ln N at age {age} in {years[-1]}" for age in ages),
            *(f"ln N at age {ages[-1]} in {year}" for year in years[:-1]),
            *([f"ln N at age {ages[0]} in {years.stop}"] if self.separable.has_next_recruits else []),
            *(f"{parameter} of {each.label}" for each in self.series for parameter in each.parameters),
            *(["ln a of the curve", "ln b of the curve"] if self.has_curve else []),
        )

    def with_vpa(self, parameters: Array) -> "Model":
        """The model with its early years counted back from one vector of parameters."""
        population = self.separable.population(parameters)
        early = early_years(
            self.catches.up_to(self.separable.years.start - 1),
            n=population.n[0],
            f=population.f[0],
            selection=self.separable.selection(parameters)[0],
            ref_age=self.separable.ref_age,
        )
        return replace(self, early=early, separable=replace(self.separable, first_plus_n=float(early.n[-1, -1])))

    def whole_population(self, parameters: Array) -> Population:
        """N and F of all years by (year, age), for one vector of parameters."""
        late = self.separable.population(parameters)
        return Population(n=np.vstack([self.early.n[:-1], late.n]), f=np.vstack([self.early.f, late.f]))

    def abundance(self, population: Population) -> Abundance:
        """Of all years and the year after, from the separable years' N and F by (year, age, trial).

        The year after has the last year's F. Unless its recruits are estimated, they are the geometric mean of those
        of the separable years.
        """
        n, f = population.n.copy(), np.concatenate([population.f, population.f[-1:]])
        if not self.separable.has_next_recruits:
            n[-1, 0] = np.exp(np.log(n[:-1, 0]).mean(axis=0))
        late = self._abundance(n, f, slice(len(self.early.f), None))
        whole = (
            np.concatenate([np.repeat(before, n.shape[-1], axis=-1), after], axis=-2)
            for before, after in zip(self._early_abundance, late, strict=True)
        )
        return Abundance(*whole)

    def abundance_at(self, parameters: Array) -> Abundance:
        """For one vector of parameters, and so without the axis of the trials."""
        one_trial = self.abundance(self.separable.population(parameters[:, None]))
        return Abundance(*(table[..., 0] for table in one_trial))

    def pairs(self, abundance: Abundance) -> tuple[Array, Array]:
        """By spawning year: the SSB, and the recruits that it gave up to the last year. Empty without a curve."""
        lag = self.options.lag(self.catches.ages)
        count = len(self.catches.years) - lag if self.has_curve else 0
        return abundance.ssb[:count], abundance.recruits[lag : lag + count]

    def compared(self, parameters: Array) -> tuple[Terms, Terms]:
        """The observed and the fitted values, each with a last axis for the trials. A missing value is NaN or 0."""
        population = self.separable.population(parameters)
        n, f = population.n[:-1, :-1], population.f[:, :-1]
        abundance = self.abundance(population)
        ssb, recruits = self.pairs(abundance)

        index = abundance.seen
        for seen, series, place in zip(index, self.series, self.catchability_places, strict=True):
            if series.model is IndexModel.POWER:
                seen **= parameters[place][0]
            if series.model is not IndexModel.ABSOLUTE:
                seen *= np.exp(parameters[place][-1])
        fitted = Terms(
            catch=dynamics.catch_numbers(n, f, f + self.separable.m[:, :-1, None]),
            indices=index,
            recruits=curve_recruits(ssb, *parameters[-2:]) if self.has_curve else recruits,
        )
        return Terms(catch=self.separable_catch[..., None], indices=self._index[..., None], recruits=recruits), fitted

    @property
    def separable_catch(self) -> Array:
        """The observed catches by (separable year, true age)."""
        return self.catches.catch[within(self.separable.years, self.catches.years), :-1]

    @cached_property
    def _index(self) -> Array:
        return np.array([series.values for series in self.series])

    @cached_property
    def _early_abundance(self) -> Abundance:
        return self._abundance(self.early.n[:-1, :, None], self.early.f[..., None], slice(len(self.early.f)))

    def _abundance(self, n: Array, f: Array, years: slice) -> Abundance:
        biology = self.biology.in_years(years)
        n, f = n.swapaxes(0, 1), f.swapaxes(0, 1)
        z, ssb = f + biology.m, biology.ssb(n, f)
        seen = np.empty((len(self.series), *ssb.shape))
        for place, series in enumerate(self.series):
            if series.ages is None:
                seen[place] = ssb
            else:
                ages = within(series.ages, self.catches.ages)
                seen[place] = dynamics.survivors(n[ages], z[ages] * series.timing).sum(axis=0)
        return Abundance(recruits=n[0], ssb=ssb, seen=seen)

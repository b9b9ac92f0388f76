"""What each kind of fleet observes, and with which errors."""

from collections.abc import Callable
from functools import partial

import numpy as np

from icestools.assessment.sam.configuration import NO_KEY, Biomass, Configuration, ErrorCorrelation
from icestools.assessment.sam.correlations import ByDistance, Correlation, Independent, Unstructured
from icestools.assessment.sam.data import SamData
from icestools.assessment.sam.parameters import Kind, Parameters
from icestools.assessment.sam.parts import Part
from icestools.assessment.sam.population import Population
from icestools.assessment.sam.predictions import Prediction, joined, summed
from icestools.assessment.sam.spread import Spread
from icestools.core.arrays import Indices, overlap, span, within
from icestools.errors import InputError

CATCH = 0


def index_at_age(population: Population, *, ages: Indices, time: float) -> Prediction:
    """ln(N exp(-time Z))."""
    return population.alive(ages, time)


def index_with_plus_group(population: Population, *, ages: Indices, time: float) -> Prediction:
    """The same, but the last of the `ages` also holds all older ones."""
    oldest = summed(population.alive(population.ages[ages[-1] :], time))
    return joined([population.alive(ages[:-1], time), oldest])


def spawning_biomass(population: Population) -> Prediction:
    """ln SSB."""
    return summed(population.spawning_biomass())


def fishable_biomass(population: Population) -> Prediction:
    """The log of the mid-year biomass in catch weights, with each age weighted by F / (the sum of F over ages)."""
    return summed(population.biomass_times_f(), over=population.log_f(population.fished_ages))


def total_biomass(population: Population, *, time: float) -> Prediction:
    """The log of the biomass when that share of the year has passed."""
    return summed(population.biomass(time))


class Fleet:
    """The cells of one fleet that the model predicts, and the keys of each."""

    def __init__(self, data: SamData, configuration: Configuration, number: int) -> None:
        self._data, self._configuration, self._number = data, configuration, number
        self._observations, self._model = data.fleets[number], configuration.fleets[number]
        self._years = self._observations.years
        if self._model.biomass is Biomass.FISHABLE:
            self._years = self._catch_years()
        own_ages = self._observations.ages
        ages = np.zeros(1, dtype=np.intp) if own_ages is None else np.array(own_ages) - data.ages.start
        self._columns = np.arange(len(ages))
        if number == CATCH:
            self._columns = np.flatnonzero(configuration.f_states[ages] != NO_KEY)
        self._ages = ages[self._columns]
        self._cells = (within(self._years, self._observations.years), self._columns)
        self._shape = (len(self._years), len(self._ages))

    @property
    def unstructured_count(self) -> int:
        """How many parameters its unstructured correlation has."""
        if self._model.correlation is not ErrorCorrelation.UNSTRUCTURED:
            return 0
        return len(self._ages) * (len(self._ages) - 1) // 2

    def part(self, parameters: Parameters, first_unstructured_key: int) -> Part:
        """Its log observations about their predictions."""
        log_power = np.full(self._shape, NO_KEY)
        if self._number == CATCH:
            offset = parameters.places(Kind.LOG_SCALE, self._scale_keys())
        else:
            offset = parameters.places(Kind.LOG_Q, self._by_cell(self._model.q_keys))
            if self._model.biomass is not Biomass.TOTAL:
                log_power = parameters.places(Kind.LOG_POWER, self._by_cell(self._model.power_keys))
        return Part(
            rows=within(self._years, self._data.years),
            columns=self._columns,
            predict=self._prediction(),
            observed=np.log(self._observations.values[self._cells]),
            offset=offset,
            offset_sign=-1 if self._number == CATCH else 1,
            log_power=log_power,
            spread=self._spread(parameters),
            correlation=self._correlation(parameters, first_unstructured_key),
        )

    def _prediction(self) -> Callable[[Population], Prediction]:
        time = self._observations.time
        if self._number == CATCH:
            return partial(Population.catch, ages=self._ages)
        if self._model.biomass is Biomass.SPAWNING:
            return spawning_biomass
        if self._model.biomass is Biomass.FISHABLE:
            return fishable_biomass
        if self._model.biomass is Biomass.TOTAL:
            return partial(total_biomass, time=time)
        if self._model.plus_group and self._ages[-1] < len(self._data.ages) - 1:
            return partial(index_with_plus_group, ages=self._ages, time=time)
        return partial(index_at_age, ages=self._ages, time=time)

    def _spread(self, parameters: Parameters) -> Spread:
        """The first rule that applies to a cell sets its s.d.: a weight, an extra s.d., the link, or sigma alone."""
        given = self._observations.weights
        weights = np.full(self._shape, np.nan) if given is None else given[self._cells]
        weighted = weights > 0
        half_log_weight = np.log(np.where(weighted, weights, 1.0)) / 2
        are_variances = self._model.weights_are_variances
        sd_keys = np.where(weighted & are_variances, NO_KEY, self._by_cell(self._model.sd_keys))
        ruled = weighted | (self._model.biomass is not None)
        extra_keys = np.where(ruled, NO_KEY, self._extra_sd_keys())
        link_keys = np.where(ruled | (extra_keys != NO_KEY), NO_KEY, self._by_cell(self._model.link_keys))
        return Spread(
            known=half_log_weight if are_variances else -half_log_weight,
            log_sigma=parameters.places(Kind.LOG_SD_OBSERVED, sd_keys),
            log_extra=parameters.places(Kind.LOG_EXTRA_SD, extra_keys),
            link=parameters.places(Kind.LINK, link_keys),
        )

    def _correlation(self, parameters: Parameters, first_unstructured_key: int) -> Correlation:
        if self._model.correlation is ErrorCorrelation.BY_DISTANCE:
            return ByDistance(self._ages, parameters.places(Kind.LOG_DISTANCE, self._model.distance_keys))
        if self._model.correlation is ErrorCorrelation.UNSTRUCTURED:
            keys = first_unstructured_key + np.arange(self.unstructured_count)
            return Unstructured(len(self._ages), parameters.places(Kind.UNSTRUCTURED, keys))
        return Independent(len(self._ages))

    def _by_cell(self, keys_by_age: Indices) -> Indices:
        return np.broadcast_to(keys_by_age[self._ages], self._shape)

    def _scale_keys(self) -> Indices:
        keys = np.full(self._shape, NO_KEY)
        for year, keys_by_age in self._configuration.scale_keys.items():
            if year in self._years:
                keys[self._years.index(year)] = keys_by_age[self._ages]
        return keys

    def _extra_sd_keys(self) -> Indices:
        keys = np.full(self._shape, NO_KEY)
        for cell, key in self._configuration.extra_sd_keys.items():
            if cell.fleet == self._number and cell.year in self._years:
                keys[self._years.index(cell.year), self._ages == cell.age - self._data.ages.start] = key
        return keys

    def _catch_years(self) -> range:
        """An index of fishable biomass needs catch weights."""
        index, catch_years = self._observations, self._data.fleets[CATCH].years
        observed_years = np.array(index.years)[~np.isnan(index.values[:, 0])].tolist()
        if outside := [year for year in observed_years if year not in catch_years]:
            raise InputError(
                f"{index.name} is an index of fishable biomass, but there is no catch in {span(outside)}.\n"
                "Leave those years out of the index, or change its keyBiomassTreat."
            )
        return overlap(index.years, catch_years)

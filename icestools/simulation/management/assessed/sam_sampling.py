"""Catches and indices as SAM's fitted model would observe a true stock."""

from dataclasses import dataclass, replace

import numpy as np

from icestools.assessment.sam.configuration import NO_KEY, Biomass, Configuration
from icestools.assessment.sam.data import SamData
from icestools.assessment.sam.joint import Model
from icestools.assessment.sam.observations import CATCH
from icestools.assessment.sam.parts import PartValue
from icestools.assessment.sam.population import Population
from icestools.assessment.sam.predictions import times
from icestools.assessment.sam.result import SamFit
from icestools.core.arrays import Array
from icestools.simulation.distributions import log_sd
from icestools.simulation.management.assessed.method import SampledYear
from icestools.simulation.management.assessed.sam_data import catch_columns, later_weights, still_sampled
from icestools.simulation.streams import Stream

# SAM works on logs, so an N or F of 0 is taken as this.
_NEXT_TO_NOTHING = 1e-100
# A predicted log index below this comes from such an N, even after q and a power.
_LEAST_LOG_INDEX = np.log(_NEXT_TO_NOTHING) / 2
# The highest F at age behind the catch that is reported in a closure. SAM would take a catch of 0 as missing, and see
# F go on. This is too little to change its estimates of N.
_TOKEN_F = 0.001


@dataclass(frozen=True, eq=False, kw_only=True)
class SamSampling:
    """ln observation = h + L z: the `fit`'s prediction h at the true N and F, and L L' its covariance of the errors.

    docs/methods/sam.md has both. Simulated years have no catch scaling and no extra s.d. of single observations.

    Attributes
    ----------
    survey_error_factor
        Multiplies the s.d. of the log indices.
    catch_error_cv
        If given, the catch has independent lognormal errors with this CV in place of the fitted ones.
    """

    fit: SamFit
    survey_error_factor: float = 1.0
    catch_error_cv: float | None = None

    def starting_from(self, first: SampledYear) -> "SamSampling":
        """Every simulation has the fitted parameters, wherever it starts."""
        return self

    def catch_n(self, truth: SampledYear, stream: Stream) -> Array:
        """In thousands, by (age, simulation). It is 0 at ages that are not fished, but a closure has a token catch."""
        truth = replace(truth, f=self._with_token_f(truth.f))
        (fleet,) = self._fleets(truth, [CATCH])
        normal = stream.normal(len(fleet.part.columns)).T
        errors = _errors(fleet, normal) if self.catch_error_cv is None else log_sd(self.catch_error_cv) * normal
        catch = np.zeros((len(self.fit.data.ages), len(normal)))
        catch[catch_columns(self.fit.data)][fleet.part.columns] = np.exp(fleet.predicted + errors).T
        return np.where((truth.f > 0) & (truth.numbers > 0), catch, 0.0)

    def indices(self, truth: SampledYear, stream: Stream) -> list[Array]:
        """For each survey by (age, simulation). NaN where it no longer samples, or finds nothing."""
        real, indices = self.fit.data, []
        places = list(range(1, len(real.fleets)))
        for place, fleet in zip(places, self._fleets(truth, places), strict=True):
            errors = self.survey_error_factor * _errors(fleet, stream.normal(len(fleet.part.columns)).T)
            sampled = still_sampled(real.fleets[place], last_catch_year=real.fleets[CATCH].years[-1])[:, None]
            if self.fit.configuration.fleets[place].biomass is Biomass.FISHABLE:
                # Without a fishery, no selection says what is fishable.
                sampled = sampled & (truth.f > 0).any(axis=0)
            found = fleet.predicted.T > _LEAST_LOG_INDEX
            indices.append(np.where(sampled & found, np.exp(fleet.predicted + errors).T, np.nan))
        return indices

    def _with_token_f(self, f: Array) -> Array:
        """A simulation without any fishing gets a trace of the fit's last F at age."""
        last_f = self.fit.f[-1][:, None]
        return np.where(f.any(axis=0), f, _TOKEN_F * last_f / last_f.max())

    def _fleets(self, truth: SampledYear, places: list[int]) -> list[PartValue]:
        """A fleet's years do not depend on each other, so the simulations stand in for the years of a model."""
        configuration = _with_own_f_states(self.fit.configuration)
        numbers, f = np.broadcast_arrays(truth.numbers, truth.f)
        states = np.log(np.maximum(np.vstack([numbers, f[configuration.f_states != NO_KEY]]), _NEXT_TO_NOTHING)).T
        data = _design(self.fit.data, truth, count=len(states))
        model = Model(data, configuration)
        theta = np.array([self.fit.parameters[name] for name in model.parameters.names])
        population = Population(data, configuration.f_states, states)
        parts = [model.fleets[place] for place in places]
        with np.errstate(all="ignore"):
            return [PartValue(part, part.coefficients(theta), population, states) for part in parts]


def _errors(fleet: PartValue, normal: Array) -> Array:
    """By (simulation, column), from standard `normal` values."""
    factor = np.asarray(np.linalg.cholesky(fleet.correlation), dtype=float)
    return fleet.sd * times(factor, normal)


def _with_own_f_states(configuration: Configuration) -> Configuration:
    """The true F may differ between ages that share a state in the fit."""
    fished = configuration.f_states != NO_KEY
    f_states = np.where(fished, np.cumsum(fished) - 1, NO_KEY)
    return replace(configuration, f_states=f_states, scale_keys={}, extra_sd_keys={})


def _design(real: SamData, truth: SampledYear, count: int) -> SamData:
    """Data with a row for each simulation, in which every cell is observed."""
    rows = range(count)

    def by_row(values: Array) -> Array:
        return np.broadcast_to(values, (count, values.shape[-1]))

    fleets = []
    for fleet in real.fleets:
        weights = later_weights(fleet)
        values = np.ones((count, fleet.values.shape[1]))
        fleets.append(replace(fleet, years=rows, values=values, weights=None if weights is None else by_row(weights)))
    return SamData(
        years=rows,
        ages=real.ages,
        fleets=tuple(fleets),
        m=by_row(truth.m.T),
        maturity=by_row(truth.maturity.T),
        pf=by_row(real.pf[-1]),
        pm=by_row(real.pm[-1]),
        stock_weight=by_row(truth.stock_weight.T),
        catch_weight=by_row(truth.catch_weight.T),
    )

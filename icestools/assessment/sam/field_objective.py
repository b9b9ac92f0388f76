"""The Laplace objective of one modelled table, and its exact gradient.

With Q the prior's precision, r the field's distance from its mean at the mode, and H = Q + the curvature of the
observations' misfit, the objective is misfit + r'Qr / 2 - ln det Q / 2 + ln det H / 2. It is exact for weights.
Both matrices are block-tridiagonal, so the time is linear in the years.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from icestools.assessment.sam.blocks import Factor, sum_of_windows, windows_of
from icestools.assessment.sam.configuration import FieldModel
from icestools.assessment.sam.field_observations import Misfit, beta_concentration, maturity_misfit, weight_misfit
from icestools.assessment.sam.fields import (
    FieldPrior,
    find_mode,
    laplacians,
    plus_diagonal,
    precision_windows,
    times_field,
)
from icestools.core.arrays import Array, Indices


@dataclass(frozen=True, eq=False, kw_only=True)
class FieldProblem:
    """The `observed` table by (year, age), with its years ahead, and its `model`.

    Its parameters are, in order: each ln phi, ln tau, the means, and those of the observations' spread.
    """

    observed: Array
    model: FieldModel

    @property
    def link_count(self) -> int:
        """How many kinds of link there are."""
        return 3 if self.model.links_last_age else 2

    @cached_property
    def mean_places(self) -> Indices:
        """By age: the place of its mean among the parameters."""
        return self.link_count + 1 + self.model.mean_keys

    @cached_property
    def spread_places(self) -> Indices:
        """By age: the place of the parameter of its spread. Maturity has one for all ages."""
        keys = np.zeros_like(self.model.mean_keys) if self.model.sd_keys is None else self.model.sd_keys
        places: Indices = self.mean_places.max() + 1 + keys
        return places

    def prior(self, parameters: Array) -> FieldPrior:
        """The field before any observation."""
        along_age, along_cohort, *along_last_age = np.exp(parameters[: self.link_count])
        return FieldPrior(
            mean=parameters[self.mean_places],
            sd=np.exp(parameters[self.link_count]),
            along_age=along_age,
            along_cohort=along_cohort,
            along_last_age=sum(along_last_age),
        )

    def misfit(self, field: Array, parameters: Array) -> Misfit:
        """That of the observations."""
        if self.model.sd_keys is None:
            return maturity_misfit(field, self.observed, beta_concentration(parameters[-1]))
        return weight_misfit(field, self.observed, parameters[self.spread_places])


@dataclass(frozen=True, eq=False, kw_only=True)
class FieldSolution:
    """A field at given parameters.

    Attributes
    ----------
    mode
        By (year, age).
    covariance
        H^-1 within each year, by (year, age, age).
    mixed
        The derivatives of the joint density's slope, by (parameter, year, age).
    factor
        Of H.
    """

    objective: float
    gradient: Array
    mode: Array
    covariance: Array
    mixed: Array
    factor: Factor

    def mode_slopes(self) -> Array:
        """The derivatives of the mode, by (year, age, parameter)."""
        return -np.stack([self.factor.solve(mixed) for mixed in self.mixed], axis=-1)


def solve_field(problem: FieldProblem, parameters: Array, start: Array) -> FieldSolution:
    """Find the mode from `start`, and evaluate the objective there. Raises LinAlgError where it has no value.

    The gradient has three parts: that of the joint density, that of ln det H / 2 at a fixed mode, and that of
    ln det H / 2 through the mode's own movement.
    """
    prior = problem.prior(parameters)
    mode = find_mode(prior, lambda field: problem.misfit(field, parameters), start)
    year_count, age_count = mode.shape
    misfit = problem.misfit(mode, parameters)
    value, _, curvature, curvature_slope = misfit.by_field
    precision = precision_windows(prior, year_count)
    prior_factor, factor = Factor(precision), Factor(plus_diagonal(precision, curvature))
    distance = mode - prior.mean
    pull = times_field(precision, distance)
    penalty = (distance * pull).sum()
    objective = value.sum() + (penalty + factor.log_determinant - prior_factor.log_determinant) / 2

    inverse = factor.inverse_windows()
    covariance = inverse[:, :age_count, :age_count]
    variance = np.diagonal(covariance, axis1=1, axis2=2)
    gradient, mixed = np.zeros(len(parameters)), np.zeros((len(parameters), *mode.shape))

    linked = windows_of(distance)
    linked[-1] = 0  # The last year has no next one.
    moments = linked.T @ linked + (inverse - prior_factor.inverse_windows())[:-1].sum(axis=0)
    for place, laplacian in enumerate(laplacians(age_count)[: problem.link_count]):
        precision_slope = prior.strengths[place] * laplacian / prior.sd**2
        gradient[place] = (precision_slope * moments).sum() / 2
        mixed[place] = sum_of_windows(linked @ precision_slope)

    # By ln tau the slope of Q is -2 Q, and the trace of (Q^-1 - H^-1) Q is that of H^-1 times the curvature.
    gradient[problem.link_count] = (variance * curvature).sum() - penalty
    mixed[problem.link_count] = -2 * pull

    for place in np.unique(problem.mean_places):
        ages = problem.mean_places == place
        gradient[place] = -pull[:, ages].sum()
        mixed[place] = -times_field(precision, np.tile(ages.astype(float), (year_count, 1)))

    value_by_spread, slope_by_spread, curvature_by_spread = misfit.by_spread
    for place in np.unique(problem.spread_places):
        ages = problem.spread_places == place
        gradient[place] = (value_by_spread + variance * curvature_by_spread / 2)[:, ages].sum()
        mixed[place] = slope_by_spread * ages

    gradient -= np.tensordot(mixed, factor.solve(variance * curvature_slope / 2), axes=2)
    return FieldSolution(
        objective=float(objective), gradient=gradient, mode=mode, covariance=covariance, mixed=mixed, factor=factor
    )

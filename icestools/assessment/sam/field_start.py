"""Where the search for the parameters of a modelled table starts."""

from typing import NamedTuple

import numpy as np

from icestools.assessment.sam.field_objective import FieldProblem
from icestools.assessment.sam.whole import FieldFit
from icestools.core.arrays import Array, Mask, known_mean, span_where
from icestools.core.stock import Role
from icestools.errors import InputError

# Only for the start: observed maturity of 0 or 1 has no logit.
_NEARLY_NONE = 0.01
_LEAST_FIRST_SD = 0.05
_NO_CHANGE = 1e-12


class FieldStart(NamedTuple):
    """Parameters, which of them have data, a guess at the objective's inverse Hessian, and a field by (year, age)."""

    parameters: Array
    has_data: Mask
    inverse_hessian: Array
    mode: Array


def field_start(role: Role, problem: FieldProblem, ages: range, earlier: FieldFit | None) -> FieldStart:
    """From an `earlier` fit of the same model, or else from the data, which are then checked."""
    observed = _on_field_scale(role, problem.observed)
    counts = _data_counts(problem, observed)
    if earlier is None:
        _require_data(role, problem, observed, ages)
    parameters, inverse_hessian = _first_parameters(problem, observed), np.diag(1 / np.maximum(counts, 1))
    if earlier is not None:
        # One at a bound has no slope that could bring it back, so it starts afresh.
        known = np.array([name not in earlier.at_bound for name in earlier.parameters])
        parameters = np.where(known, list(earlier.parameters.values()), parameters)
        inverse_hessian = np.where(known[:, None] & known, earlier.inverse_hessian, inverse_hessian)
    mode = np.where(np.isnan(observed), parameters[problem.mean_places], observed)
    return FieldStart(parameters=parameters, has_data=counts > 0, inverse_hessian=inverse_hessian, mode=mode)


def _on_field_scale(role: Role, table: Array) -> Array:
    if role is Role.MATURITY:
        share = np.clip(table, _NEARLY_NONE, 1 - _NEARLY_NONE)
        return np.log(share / (1 - share))
    return np.log(np.where(table > 0, table, np.nan))


def _data_counts(problem: FieldProblem, observed: Array) -> Array:
    """For each parameter, about how many observations depend on it."""
    by_age = (~np.isnan(observed)).sum(axis=0)
    counts = np.zeros(problem.spread_places.max() + 1)
    counts[: problem.link_count + 1] = by_age.sum()
    np.add.at(counts, problem.mean_places, by_age)
    np.add.at(counts, problem.spread_places, by_age)
    return counts


def _require_data(role: Role, problem: FieldProblem, observed: Array, ages: range) -> None:
    """A mean without data would stay at its start, and pass for an estimate."""
    unseen = _data_counts(problem, observed)[problem.mean_places] == 0
    if unseen.any():
        raise InputError(
            f"The {role} cannot be modelled, since no year has a value at age {span_where(ages, unseen)}.\n"
            "Give values there, or let that age share the key of its mean with another."
        )
    # The likelihood of such weights grows without end as their s.d. falls.
    if role is not Role.MATURITY and np.nanmax(np.abs(observed - known_mean(observed))) < _NO_CHANGE:
        raise InputError(
            f"The {role} cannot be modelled, since they are the same in every year.\n"
            "Take them as known, with the code 0 for their model in the configuration."
        )


def _first_parameters(problem: FieldProblem, observed: Array) -> Array:
    """The observed means, and the scatter about them for both kinds of s.d. The others start at 0, as in SAM."""
    parameters = np.zeros(problem.spread_places.max() + 1)
    for place in np.unique(problem.mean_places):
        parameters[place] = known_mean(observed[:, problem.mean_places == place].ravel())
    scatter = max(float(np.nanstd(observed - parameters[problem.mean_places])), _LEAST_FIRST_SD)
    parameters[problem.link_count] = np.log(2 * scatter)
    if problem.model.sd_keys is not None:
        parameters[problem.spread_places] = np.log(scatter / 2)
    return parameters

"""Fit SAM by maximum likelihood, with the states integrated out by Laplace's approximation."""

from collections.abc import Mapping

import numpy as np

from icestools.assessment.sam.configuration import Configuration
from icestools.assessment.sam.data import SamData
from icestools.assessment.sam.first_year import unseen_year_classes
from icestools.assessment.sam.joint import Joint, Model
from icestools.assessment.sam.laplace import laplace
from icestools.assessment.sam.optimiser import Progress
from icestools.assessment.sam.result import SamFit, StandardErrors, WarmStart
from icestools.assessment.sam.search import Found, search
from icestools.assessment.sam.series import yearly_series
from icestools.assessment.sam.standard_errors import Curvature
from icestools.assessment.sam.start import cold_start, warm_start
from icestools.core.arrays import Array, Mask
from icestools.core.uncertainty import ProcessError, by_age
from icestools.errors import InputError


def fit_sam(
    data: SamData,
    configuration: Configuration,
    *,
    start: WarmStart | None = None,
    standard_errors: bool = True,
    progress: Progress | None = None,
) -> SamFit:
    """Estimate the parameters and states of a model (Nielsen and Berg 2014; docs/methods/sam.md has the equations).

    Weights and maturity are taken as they are in `data`: if they are modelled, it must hold their fitted values.
    Nothing is warned of. The caller reads `converged`, `at_bound`, `without_data` and `undetermined`.

    Parameters
    ----------
    start
        From an earlier fit. If the search does not converge from there, it is repeated from the usual start.
    progress
        Is given the iteration and the largest slope of the objective.

    Raises
    ------
    InputError
        If the data do not determine the states.
    """
    model = _model(data, configuration)
    found = _best_search(model, start, progress)
    best, parameters = found.best, model.parameters
    without_data = model.data_counts() == 0
    undetermined, errors, inverse_hessian = np.zeros_like(without_data), None, found.inverse_hessian
    if standard_errors:
        estimated = ~(without_data | found.at_bound)
        curvature = Curvature(model, best, estimated)
        undetermined = curvature.undetermined
        if covariances := curvature.covariances():
            inverse_hessian[np.ix_(estimated, estimated)] = covariances.parameters
            se = np.where(estimated, np.sqrt(np.diag(inverse_hessian)), np.nan)
            errors = StandardErrors(parameters=parameters.named(se), state_covariance=covariances.states)

    def names(chosen: Mask) -> tuple[str, ...]:
        return tuple(parameters.names[place] for place in np.flatnonzero(chosen))

    with np.errstate(all="ignore"):
        joint = Joint(model, best.theta, best.states)
    estimates = parameters.named(best.theta)
    return SamFit(
        configuration=configuration,
        data=data,
        parameters=estimates,
        states=best.states,
        objective=best.value,
        converged=found.minimum.converged,
        largest_gradient=found.minimum.largest_gradient,
        iterations=found.iterations,
        at_bound=names(found.at_bound),
        without_data=names(without_data),
        undetermined=names(undetermined),
        predicted=_predicted(data, joint),
        series=yearly_series(data, configuration, best.states, errors.state_covariance if errors else None),
        process=_process_error(configuration, joint),
        errors=errors,
        warm_start=WarmStart(
            parameters=estimates, years=data.years, states=best.states, inverse_hessian=inverse_hessian
        ),
    )


def objective_at(data: SamData, configuration: Configuration, parameters: Mapping[str, float]) -> float:
    """Minus the log likelihood at parameters that are given by name, such as another program's estimates."""
    model = _model(data, configuration)
    theta = np.array([parameters[name] for name in model.parameters.names])
    found = laplace(model, theta, cold_start(model).states)
    if found is None:
        raise InputError(_why_no_states(model))
    return found.value


def _model(data: SamData, configuration: Configuration) -> Model:
    if len(data.years) < 2 or len(data.ages) < 2:
        raise InputError("SAM follows year classes, so it needs at least two years and two ages.")
    model = Model(data, configuration)
    if not model.fleets[0].presence.cells.any():
        raise InputError("There is no catch above 0 at any age that has an F state.\nCheck the catch and keyLogFsta.")
    return model


def _best_search(model: Model, start: WarmStart | None, progress: Progress | None) -> Found:
    warm = None if start is None else search(model, warm_start(model, start), progress)
    if warm is not None and warm.minimum.converged:
        return warm
    ends = [found for found in (warm, search(model, cold_start(model), progress)) if found is not None]
    if not ends:
        raise InputError(_why_no_states(model))
    return min(ends, key=lambda found: (not found.minimum.converged, found.best.value))


def _why_no_states(model: Model) -> str:
    data, start = model.data, cold_start(model)
    with np.errstate(all="ignore"):
        joint = Joint(model, start.theta, start.states)
    for observations, fleet in zip(data.fleets, joint.fleets, strict=True):
        if not np.isfinite(fleet.predicted).all():
            return f"SAM cannot predict {observations.name}.\nCheck that M, weights and maturity cover its years."
    return unseen_year_classes(model) or (
        "The data do not determine N and F in every year, so SAM cannot be fitted.\n"
        "Look for first years, last years or ages with hardly any observations, and leave them out."
    )


def _predicted(data: SamData, joint: Joint) -> tuple[Array, ...]:
    tables = []
    for observations, fleet in zip(data.fleets, joint.fleets, strict=True):
        table = np.full((len(data.years), observations.values.shape[1]), np.nan)
        table[fleet.part.rows, fleet.part.columns] = fleet.predicted
        tables.append(table[np.isin(data.years, observations.years)])
    return tuple(tables)


def _process_error(configuration: Configuration, joint: Joint) -> ProcessError:
    of_n, of_f = (process.covariance()[0] for process in joint.processes)
    f_states = tuple(configuration.f_states.tolist())
    return ProcessError(n_sd=np.sqrt(np.diag(of_n)), f_covariance=by_age(by_age(of_f, f_states).T, f_states))

"""One fit of ICA, from its data to its estimates and their standard errors."""

from collections.abc import Iterator, Sequence

import numpy as np

from icestools.assessment.cohorts import Catches, NumbersAndF
from icestools.assessment.ica.biology import Biology
from icestools.assessment.ica.covariance import covariance_of, intervals_of
from icestools.assessment.ica.model import Model
from icestools.assessment.ica.objective import objective_of
from icestools.assessment.ica.options import IcaOptions, IndexModel
from icestools.assessment.ica.result import CatchFit, CurveFit, IcaFit, IndexFit
from icestools.assessment.ica.search import Solution, search
from icestools.assessment.ica.series import Series
from icestools.assessment.ica.start import starting_model
from icestools.core.arrays import Array
from icestools.core.separable import SeparableYears


def fit_ica(
    catches: Catches, biology: Biology, series: Sequence[Series], options: IcaOptions, *, fbar_ages: range
) -> IcaFit:
    """Fit the model that `analysis.ica` describes. It gives no warning: `checks.fit_findings` reads the result."""
    model, start = starting_model(catches, biology, series, options)
    solution = search(objective_of(model, start), start)
    objective, parameters = solution.objective, solution.parameters
    model, names = objective.model, model.parameter_names
    separable, places = model.separable, model.separable.places

    sum_of_squares = float(np.sum(objective.weighted_residuals(parameters[:, None]) ** 2))
    # Away from a solution, the curvature says nothing of the errors.
    covariance, is_undetermined = None, solution.ran_away
    if solution.settled:
        covariance, is_undetermined = covariance_of(solution, sum_of_squares)
    errors = np.full(len(parameters), np.nan)
    if covariance is not None:
        errors[solution.is_free] = np.sqrt(np.diag(covariance))[solution.is_free]

    population = model.whole_population(parameters)
    with np.errstate(divide="ignore"):  # An age without fish, to a negative power.
        observed, fitted = model.compared(parameters[:, None])
    return IcaFit(
        options=options,
        catches=catches,
        separable=separable,
        numbers_and_f=NumbersAndF(years=catches.years, ages=catches.ages, n=population.n, f=population.f),
        n_log_se=_n_errors(model, errors),
        f_level=np.exp(parameters[places.f_level]),
        f_level_log_se=errors[places.f_level],
        selection=separable.selection(parameters),
        selection_log_se=_selection_errors(separable, errors),
        catch=CatchFit(
            years=separable.years,
            ages=catches.true_ages,
            observed=np.where(objective.has_catch, observed.catch[..., 0], np.nan),
            fitted=fitted.catch[..., 0],
            weights=objective.catch_weights,
        ),
        indices=tuple(_index_fits(solution, fitted.indices[..., 0], errors)),
        curve=_curve_fit(solution, fitted.recruits[:, 0], errors) if model.has_curve else None,
        intervals={} if covariance is None else intervals_of(model, parameters, covariance, fbar_ages),
        parameter_names=names,
        parameters=parameters,
        parameter_se=errors,
        covariance=covariance,
        sum_of_squares=sum_of_squares,
        observation_count=len(objective.weights),
        rounds=solution.rounds,
        settled=solution.settled,
        feedback=solution.feedback,
        undetermined=tuple(name for name, is_so in zip(names, is_undetermined, strict=True) if is_so),
        at_bound=names[-1:] if solution.at_limit else (),
    )


def _n_errors(model: Model, errors: Array) -> Array:
    places = model.separable.places
    by_cell = np.full((len(model.catches.years) + 1, len(model.catches.ages)), np.nan)
    by_cell[-2, :-1] = errors[places.last_year_n]
    by_cell[len(model.early.f) : -2, -2] = errors[places.oldest_age_n]
    if model.separable.has_next_recruits:
        by_cell[-1, :1] = errors[places.next_recruits]
    return by_cell


def _selection_errors(separable: SeparableYears, errors: Array) -> Array:
    by_age = np.full((len(separable.terminal_s), len(separable.ages) - 1), np.nan)
    free = [separable.ages.index(age) for age in separable.free_ages]
    by_age[:, free] = errors[separable.places.selection].reshape(len(by_age), -1)
    return by_age


def _index_fits(solution: Solution, fitted: Array, errors: Array) -> Iterator[IndexFit]:
    """Each over the years from the first to the last that any age of its fleet has."""
    objective, model = solution.objective, solution.objective.model
    all_years = np.arange(model.catches.years.start, model.catches.years.stop + 1)
    for row, (series, place) in enumerate(zip(model.series, model.catchability_places, strict=True)):
        of_fleet = [each.name == series.name and bool(each.ages) == bool(series.ages) for each in model.series]
        with_values = np.flatnonzero(objective.has_index[of_fleet].any(axis=0))
        first, last = with_values[0], with_values[-1]
        is_used, kept = objective.has_index[row], slice(first, last + 1)
        values, ses = solution.parameters[place].tolist(), errors[place].tolist()
        is_power = series.model is IndexModel.POWER
        yield IndexFit(
            name=series.name,
            age=series.ages.start if series.ages else None,
            is_plus=series.is_plus,
            model=series.model,
            weight=float(objective.index_weights[row]),
            years=range(all_years[first], all_years[last] + 1),
            observed=np.where(is_used, series.values, np.nan)[kept],
            fitted=np.where(np.isfinite(fitted[row]), fitted[row], np.nan)[kept],
            left_out=tuple(all_years[(series.values > 0) & ~is_used].tolist()),
            log_q=values[-1] if values else None,
            log_q_se=ses[-1] if values else None,
            power=values[0] if is_power else None,
            power_se=ses[0] if is_power else None,
        )


def _curve_fit(solution: Solution, fitted: Array, errors: Array) -> CurveFit:
    objective, model, parameters = solution.objective, solution.objective.model, solution.parameters
    ssb, recruits = model.pairs(model.abundance_at(parameters))
    return CurveFit(
        years=model.catches.years[: len(ssb)],
        ssb=ssb,
        observed=np.where(objective.has_pair, recruits, np.nan),
        fitted=fitted,
        lag=model.options.lag(model.catches.ages),
        weight=objective.curve_weight,
        a=float(np.exp(parameters[-2])),
        b=float(np.exp(parameters[-1])),
        a_log_se=float(errors[-2]),
        b_log_se=float(errors[-1]),
    )

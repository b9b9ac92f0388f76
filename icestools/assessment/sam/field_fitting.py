"""Fit the model of one table of weights or maturity, by maximum likelihood."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from icestools.assessment.sam.configuration import FieldModel
from icestools.assessment.sam.field_objective import FieldProblem, FieldSolution, solve_field
from icestools.assessment.sam.field_observations import inverse_logit
from icestools.assessment.sam.field_start import field_start
from icestools.assessment.sam.fields import YEARS_AHEAD, symmetric_inverse, with_years_ahead
from icestools.assessment.sam.optimiser import FLAT, Minimum, hessian, minimise
from icestools.assessment.sam.standard_errors import undetermined
from icestools.assessment.sam.whole import BASE_YEARS, FieldErrors, FieldFit
from icestools.core.arrays import Array, Mask, within
from icestools.core.stock import Role
from icestools.core.uncertainty import LatentTable
from icestools.errors import InputError


class _Kinds(NamedTuple):
    """SAM's names of a field's parameters."""

    strength: str
    sd: str
    mean: str
    spread: str


_KINDS = {
    Role.STOCK_WT: _Kinds("logPhiSW", "logSdProcLogSW", "meanLogSW", "logSdLogSW"),
    Role.CATCH_WT: _Kinds("logPhiCW", "logSdProcLogCW", "meanLogCW", "logSdLogCW"),
    Role.MATURITY: _Kinds("logPhiMO", "logSdProcLogitMO", "meanLogitMO", "logSdMO"),
}
# On ln phi and the ln s.d. A phi of a million ties its cells together; beyond it, rounding swamps the gradient.
_LARGEST_LOG = 14.0


class _Objective:
    """The objective as a function of the `free` parameters. Each search for the mode starts from the last one."""

    def __init__(self, problem: FieldProblem, parameters: Array, free: Mask, mode: Array) -> None:
        self._problem, self._parameters, self._free, self._mode = problem, parameters, free, mode

    def with_fixed(self, values: Array) -> Array:
        parameters = self._parameters.copy()
        parameters[self._free] = values
        return parameters

    def solution(self, values: Array) -> FieldSolution | None:
        try:
            with np.errstate(all="ignore"):
                solution = solve_field(self._problem, self.with_fixed(values), self._mode)
        except np.linalg.LinAlgError:
            return None
        if not np.isfinite([solution.objective, *solution.gradient]).all():
            return None
        self._mode = solution.mode
        return solution

    def __call__(self, values: Array) -> tuple[float, Array]:
        solution = self.solution(values)
        if solution is None:
            return np.inf, np.full(len(values), np.nan)
        return solution.objective, solution.gradient[self._free]


def fit_field(
    role: Role,
    table: Array,
    model: FieldModel,
    *,
    years: range,
    ages: range,
    own_years: range,
    start: FieldFit | None = None,
    standard_errors: bool = True,
) -> FieldFit:
    """Estimate the parameters and the field of stock weights, catch weights or maturity.

    Parameters
    ----------
    table
        The observed weights (kg) or maturity over `years` and `ages`. NaN, and a weight of 0, are missing.
    own_years
        Those of the `years` that the table has. The field has these and `YEARS_AHEAD` more.
    start
        An earlier fit of the same model. A parameter that has lost its data keeps its value from there.
    """
    rows = within(own_years, years)
    problem = FieldProblem(observed=with_years_ahead(table[rows]), model=model)
    names = parameter_names(role, problem)
    first, free, guess, first_mode = field_start(role, problem, ages, start)
    objective = _Objective(problem, first, free, first_mode)
    is_log = ~np.isin(np.flatnonzero(free), problem.mean_places)
    bound = np.where(is_log, _LARGEST_LOG, np.inf)
    minimum = minimise(objective, first[free], inverse_hessian=guess[np.ix_(free, free)], bound=bound)
    solution = objective.solution(minimum.point)
    if solution is None:
        raise InputError(f"The model of the {role} cannot be fitted.\nCheck that table, or take it as known.")
    parameters = objective.with_fixed(minimum.point)
    guess[np.ix_(free, free)] = minimum.inverse_hessian
    at_bound, unknown, errors = np.zeros_like(free), np.zeros_like(free), None
    at_bound[free] = _on_the_flat(objective, minimum, is_log) | (np.abs(minimum.point) >= bound)
    values = inverse_logit(solution.mode) if role is Role.MATURITY else np.exp(solution.mode)

    def over_model_years(of_field: Array) -> Array:
        by_year = np.full((len(years), *of_field.shape[1:]), np.nan)
        by_year[rows] = of_field[:-YEARS_AHEAD]
        return by_year

    if standard_errors:
        estimated = free & ~at_bound
        curvature = hessian(_Objective(problem, parameters, estimated, solution.mode), parameters[estimated])
        unknown[estimated] = undetermined(curvature)
        if not unknown.any():
            guess[np.ix_(estimated, estimated)] = covariance = symmetric_inverse(curvature)
            se = np.where(estimated, np.sqrt(np.diag(guess)), np.nan)
            log_slope = 1 - values if role is Role.MATURITY else np.ones_like(values)
            errors = FieldErrors(
                parameters=_named(names, se),
                log_covariance=over_model_years(_log_covariance(solution, estimated, covariance, log_slope)),
            )

    def names_of(chosen: Mask) -> tuple[str, ...]:
        return tuple(names[place] for place in np.flatnonzero(chosen))

    return FieldFit(
        values=over_model_years(values),
        latent=_latent_table(solution, own_years, first_year=years[-BASE_YEARS]),
        parameters=_named(names, parameters),
        objective=solution.objective,
        converged=minimum.converged,
        largest_gradient=minimum.largest_gradient,
        at_bound=names_of(at_bound),
        without_data=names_of(~free),
        undetermined=names_of(unknown),
        errors=errors,
        inverse_hessian=guess,
    )


def parameter_names(role: Role, problem: FieldProblem) -> list[str]:
    """SAM's, with their keys, in the order of the problem's parameters."""
    counts = (problem.link_count, 1, len(set(problem.mean_places)), len(set(problem.spread_places)))
    return [f"{kind}_{key}" for kind, count in zip(_KINDS[role], counts, strict=True) for key in range(count)]


def _named(names: list[str], values: Array) -> Mapping[str, float]:
    return dict(zip(names, values.tolist(), strict=True))


def _on_the_flat(objective: _Objective, minimum: Minimum, candidates: Mask) -> Mask:
    """Those of the `candidates` that can go a whole unit further without making the fit worse."""
    flat = np.zeros_like(candidates)
    for place in np.flatnonzero(candidates):
        step = np.eye(len(candidates))[place]
        flat[place] = min(objective(minimum.point + step)[0], objective(minimum.point - step)[0]) < minimum.value + FLAT
    return flat


def _log_covariance(solution: FieldSolution, estimated: Mask, covariance: Array, log_slope: Array) -> Array:
    """H^-1 + D V D' within each year, turned from the field's scale to that of the log of its value."""
    slopes = solution.mode_slopes()[..., estimated]
    of_field = solution.covariance + slopes @ covariance @ slopes.mT
    of_log: Array = log_slope[:, :, None] * of_field * log_slope[:, None, :]
    return of_log


def _latent_table(solution: FieldSolution, own_years: range, first_year: int) -> LatentTable:
    """The field from `first_year` on, with the whole of H^-1 among those cells."""
    years = range(own_years.start, own_years.stop + YEARS_AHEAD)
    skipped = min(max(first_year - years.start, 0), len(years) - 1)
    columns = []
    for cell in range(solution.mode[:skipped].size, solution.mode.size):
        unit = np.zeros_like(solution.mode)
        unit.flat[cell] = 1
        columns.append(solution.factor.solve(unit)[skipped:].ravel())
    covariance = np.array(columns)
    return LatentTable(years=years[skipped:], mean=solution.mode[skipped:], covariance=(covariance + covariance.T) / 2)

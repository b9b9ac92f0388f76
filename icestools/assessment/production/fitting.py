"""The best fit, and its bootstrap."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from icestools.assessment.production.checks import require_fittable
from icestools.assessment.production.climb import climb, polish
from icestools.assessment.production.likelihood import Points, misfit, with_residuals
from icestools.assessment.production.models import Dynamics, msy_points, surplus_production
from icestools.assessment.production.options import ProductionOptions
from icestools.assessment.production.problem import Problem
from icestools.assessment.production.result import ProductionBootstrap, ProductionFit, SeriesFit
from icestools.assessment.production.search import search
from icestools.core.arrays import Array
from icestools.core.catch_rates import CatchSeries

# Resamples that climb together, which bounds the memory.
_BLOCK = 2000


def best_fit(data: CatchSeries, options: ProductionOptions) -> ProductionFit:
    """The maximum of the likelihood. It refuses data that cannot be fitted, and leaves warnings to its caller."""
    require_fittable(data, options)
    problem = Problem.of(data, options)
    summit = polish(problem, search(problem))
    dynamics = problem.dynamics(summit.logs)
    trajectory = dynamics.trajectory()
    estimates = _estimates(dynamics, trajectory.stock)
    seen = trajectory.seen(options.timing)
    is_near = problem.near_bound(summit.logs)[:, 0]
    return ProductionFit(
        data=data,
        options=options,
        parameters=_numbers(dynamics.parameters),
        estimates=_numbers(estimates),
        by_period={name: values[:, 0] for name, values in _by_period(data, trajectory.stock, estimates).items()},
        series=tuple(_series_fit(points, seen, estimates) for points in problem.points),
        log_likelihood=float(summit.log_likelihood[0]),
        converged=bool(summit.converged[0]),
        at_bound=tuple(name for name, near in zip(problem.names, is_near, strict=True) if near),
    )


def production_curve(fit: ProductionFit, stock: Array) -> Array:
    """The surplus production of a fitted production model at these stocks, in the unit of the catch per period."""
    with np.errstate(divide="ignore", invalid="ignore"):
        production = surplus_production(stock, fit.estimates["r"], fit.estimates["k"], fit.options.p)
    return np.where(stock > 0, production, 0)


def resampled_problem(fit: ProductionFit, count: int, seed: int) -> Problem:
    """Draw each series' residuals with replacement and put them on its fitted values, `count` times."""
    problem = Problem.of(fit.data, fit.options)
    generator = np.random.default_rng(seed)
    resamples = []
    for points, series in zip(problem.points, fit.series, strict=True):
        drawn = generator.choice(series.residual[points.places], size=(count, len(points.places))).T
        resamples.append(with_residuals(points, series.fitted[points.places, None], drawn))
    return replace(problem, points=tuple(resamples))


def bootstrap(fit: ProductionFit, count: int, seed: int) -> ProductionBootstrap:
    """Refit `count` resamples, each from the best fit. The catches stay, so the spread is observation error only."""
    problem = resampled_problem(fit, count, seed)
    start = np.log([[fit.parameters[name]] for name in problem.names])
    blocks = np.split(np.arange(count), range(_BLOCK, count, _BLOCK))
    summits = [climb(problem.of_samples(block), np.tile(start, len(block))) for block in blocks]
    kept = np.flatnonzero(np.concatenate([summit.converged for summit in summits]))
    logs = np.hstack([summit.logs for summit in summits])[:, kept]
    dynamics = problem.dynamics(logs)
    trajectory = dynamics.trajectory()
    estimates = _estimates(dynamics, trajectory.stock)
    seen = trajectory.seen(fit.options.timing)
    return ProductionBootstrap(
        count=count,
        failed=count - len(kept),
        at_bound=int(problem.near_bound(logs).any(axis=0).sum()),
        parameters=dynamics.parameters,
        estimates=estimates,
        by_period=_by_period(fit.data, trajectory.stock, estimates),
        series={
            points.series.name: _series_estimates(points, seen, estimates) for points in problem.of_samples(kept).points
        },
    )


def _estimates(dynamics: Dynamics, stock: Array) -> dict[str, Array]:
    estimates = {name: dynamics.parameters[name] for name in ("r", "k", "lambda") if name in dynamics.parameters}
    if dynamics.options.has_k:
        estimates["initial_proportion"] = dynamics.initial_proportion
    if dynamics.options.is_production:
        estimates |= msy_points(estimates["r"], estimates["k"], dynamics.options.p)
        estimates["replacement_yield"] = dynamics.production(list(stock))
    return estimates


def _by_period(data: CatchSeries, stock: Array, estimates: Mapping[str, Array]) -> dict[str, Array]:
    by_period = {"stock": stock, "f": data.catch[:, None] / stock[:-1]}
    if "msy" in estimates:
        by_period["b_over_bmsy"] = stock / estimates["bmsy"]
        by_period["f_over_fmsy"] = by_period["f"] / estimates["fmsy"]
    return by_period


def _series_estimates(points: Points, seen: Array, estimates: Mapping[str, Array]) -> dict[str, Array]:
    fit = misfit(points, seen)
    values = {"q": fit.q, "sigma": np.sqrt(fit.variance)}
    if points.series.effort is not None and "fmsy" in estimates:
        values["emsy"] = estimates["fmsy"] / fit.q
    return values


def _series_fit(points: Points, seen: Array, estimates: Mapping[str, Array]) -> SeriesFit:
    numbers = _numbers(_series_estimates(points, seen, estimates))
    observed, residual = np.full((2, len(seen)), np.nan)
    observed[points.places] = points.values[:, 0]
    residual[points.places] = misfit(points, seen).residual[:, 0]
    return SeriesFit(
        name=points.series.name,
        q=numbers["q"],
        sigma=numbers["sigma"],
        emsy=numbers.get("emsy"),
        observed=observed,
        fitted=numbers["q"] * seen[:, 0],
        residual=residual,
    )


def _numbers(of_one_set: Mapping[str, Array]) -> dict[str, float]:
    return {name: float(values[0]) for name, values in of_one_set.items()}

"""The fit and its resamples, carried on under a constant catch, effort or harvest rate."""

import numpy as np

from icestools.assessment.production.models import Dynamics, seen_stock
from icestools.assessment.production.options import Scenario
from icestools.assessment.production.result import ProductionBootstrap, ProductionFit, Projection
from icestools.core.arrays import Array


def project(fit: ProductionFit, resamples: ProductionBootstrap | None, scenario: Scenario, years: int) -> Projection:
    """Project for `years` periods from the one after the data. A catch beyond the stock takes what there is."""
    # The best fit is the first set of parameters, and the resamples follow it.
    parameters = {
        name: np.append(value, resamples.parameters[name] if resamples else [])
        for name, value in fit.parameters.items()
    }
    dynamics = Dynamics(fit.data, fit.options, parameters)
    level = _level(fit, resamples, scenario)
    stocks = list(dynamics.trajectory().stock)
    catches, emptied = [], []
    for _ in range(years):
        # A stock that is gone produces nothing, whatever the lag.
        with np.errstate(divide="ignore", invalid="ignore"):
            unfished = np.where(stocks[-1] > 0, np.maximum(dynamics.unfished_end(stocks), 0), 0)
        wanted = _wanted_catch(dynamics, scenario.quantity, level, start=stocks[-1], unfished=unfished)
        remaining = np.maximum(unfished - wanted * dynamics.loss_per_catch, 0)
        catches.append(np.minimum(wanted, unfished / dynamics.loss_per_catch))
        emptied.append(remaining == 0)
        stocks.append(remaining + dynamics.recruitment(len(stocks)))
    periods = range(fit.data.periods.stop, fit.data.periods.stop + years)
    stock, catch, is_emptied = np.array(stocks[-years - 1 : -1]), np.array(catches), np.array(emptied)
    return Projection(
        scenario=scenario,
        periods=periods,
        stock=stock[:, 0],
        catch=catch[:, 0],
        collapse=periods[int(is_emptied[:, 0].argmax())] if is_emptied[:, 0].any() else None,
        resampled_stock=stock[:, 1:] if resamples else None,
        resampled_catch=catch[:, 1:] if resamples else None,
        collapsed_share=float(is_emptied[:, 1:].any(axis=0).mean()) if resamples else None,
    )


def _level(fit: ProductionFit, resamples: ProductionBootstrap | None, scenario: Scenario) -> Array:
    """The catch, the harvest rate or q E. Each resample has its own FMSY and q."""
    if scenario.value is None:
        return np.append(fit.estimates["fmsy"], resamples.estimates["fmsy"] if resamples else [])
    if scenario.quantity == "effort":
        first = next(one for one, given in zip(fit.series, fit.data.series, strict=True) if given.effort is not None)
        q: Array = np.append(first.q, resamples.series[first.name]["q"] if resamples else [])
        return scenario.value * q
    return np.array([scenario.value], dtype=float)


def _wanted_catch(dynamics: Dynamics, quantity: str, level: Array, *, start: Array, unfished: Array) -> Array:
    if quantity == "catch":
        return level
    if quantity == "fbar":
        return level * start
    # C = q E x, where x falls with C itself.
    timing = dynamics.options.timing
    return level * seen_stock(start, unfished, timing) / (1 + level * timing * dynamics.loss_per_catch)

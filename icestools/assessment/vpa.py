"""Untuned VPA: cohort analysis, exact VPA and separable VPA."""

from dataclasses import dataclass

import numpy as np

from icestools.assessment.cohorts import Assessed, Catches, numbers_from_catch, with_plus_group, year_before
from icestools.core import dynamics
from icestools.core.arrays import Array, known_mean


@dataclass(frozen=True)
class YoungerAges:
    """F at the oldest true age is `factor` times the mean F of the nearest `count` younger ages with a known F."""

    count: int
    factor: float = 1.0


def untuned(data: Catches, last_f: Array, oldest_f: Array | YoungerAges, exact: bool) -> Assessed:
    """Back from F in the last year, by true age, and F at the oldest true age, by year."""
    catch, m = data.catch[:, :-1], data.m[:, :-1]
    numbers, f = np.empty_like(catch), np.empty_like(catch)
    for t in reversed(range(len(catch))):
        if t == len(catch) - 1:
            f[t] = last_f
            numbers[t] = numbers_from_catch(catch[t], f[t], m[t])
        else:
            numbers[t, :-1], f[t, :-1] = year_before(numbers[t + 1, 1:], catch[t, :-1], m[t, :-1], exact)
        if isinstance(oldest_f, YoungerAges):
            # An F of 0 beside a catch only says that the cohort has no survivors to count back from.
            known = f[t, :-1][(f[t, :-1] > 0) | (catch[t, :-1] == 0)][-oldest_f.count :]
            f[t, -1] = oldest_f.factor * known.sum() / max(len(known), 1)
        else:
            f[t, -1] = oldest_f[t]
        numbers[t, -1] = numbers_from_catch(catch[t, -1:], f[t, -1:], m[t, -1:])[0]
    return with_plus_group(data, numbers, f, data.m[:, -1])


@dataclass(frozen=True, eq=False)
class Separable:
    """F = `level` (by year) x `selection` (by true age). `residuals` are of the log catch ratios, by the
    year and age of the first of the two catches; NaN where one is 0.
    """

    assessed: Assessed
    level: Array
    selection: Array
    residuals: Array
    sweeps: int
    converged: bool


def separable(data: Catches, reference: int, last_f: float, oldest_selection: float, most_sweeps: int) -> Separable:
    """Pope and Shepherd's (1982) fit. `reference` is the place of the age whose selection is 1."""
    catch, m = data.catch[:, :-1], data.m[:, :-1]
    logs = np.log(np.where(catch > 0, catch, np.nan))
    level, selection = np.full(len(catch), last_f), np.ones(catch.shape[1])
    selection[-1] = oldest_selection

    def model() -> tuple[Array, Array, Array]:
        """Z, the log N that each catch implies, and the residuals."""
        f = np.outer(level, selection)
        z = f + m
        implied = logs - np.log(dynamics.catch_numbers(np.ones(1), f, z))
        return z, implied, implied[1:, 1:] - (implied - z)[:-1, :-1]

    z, implied, residuals = model()
    sweeps, converged = 0, False
    while sweeps < most_sweeps and not converged:
        before = np.nansum(residuals**2)
        level[:-1] /= np.exp(np.nansum(residuals, axis=1) / (2 * len(selection)))
        selection[:-1] /= np.exp(np.nansum(residuals, axis=0) / (2 * len(level)))
        selection[reference] = 1
        z, implied, residuals = model()
        sweeps, converged = sweeps + 1, not np.nansum(residuals**2) < before
    numbers = np.empty_like(catch)
    for offset in range(1 - catch.shape[0], catch.shape[1]):
        cells = np.nonzero(np.eye(len(level), len(selection), offset))
        earlier = np.cumsum(z[cells]) - z[cells]
        numbers[cells] = np.nan_to_num(np.exp(known_mean(implied[cells] + earlier) - earlier))
    assessed = with_plus_group(data, numbers, np.outer(level, selection), data.m[:, -1])
    return Separable(assessed, level, selection, residuals, sweeps, converged)

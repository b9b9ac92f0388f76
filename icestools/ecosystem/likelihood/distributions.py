"""Scores of counted fish against the model's catch. Both come by (..., cell), and a sample is the cells of a row."""

import math

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.likelihood.comparison import Score
from icestools.ecosystem.numerics import proportions, ratio_or_zero


def squares_of_shares(counts: Array, caught: Array) -> Score:
    """The sum of (n / sum of n - c / sum of c)^2, for `counts` n (time, ..., cell) and `caught` c (set, time, ...).

    A sample whose sum is 0 has all shares 0, so the other side's squared shares still count.

    Source: Gadget's user guide, "CatchDistribution".
    """
    observed, fitted = proportions(counts), proportions(caught)
    return Score.of_squares(observed - fitted, observed=observed, fitted=fitted)


def multinomial(counts: Array, caught: Array, *, minimum_probability: float, by_cells: bool) -> Score:
    """-2 x the multinomial log-likelihood of `counts` (time, ..., cell), given the shares of `caught` (set, time, ...).

    A sample with counts n, their sum m, and the model's shares pi has

        ln L = ln m! - sum of ln n! + sum of n ln pi

    pi is raised, without rescaling, to at least 1 / (minimum probability x m). `by_cells`, the number of cells stands
    for m in that floor, and a sample scores 0 where the model catches nothing.

    Source: manual, sections 7.3 and 7.3.1, which give the floor in three ways; the factor -2 and the floor by cells are
    Gadget's.
    """
    all_sizes, all_shares = counts.sum(axis=-1, keepdims=True), proportions(caught)
    # Most samples of an age-length key are empty, so only the others are worked on: by (set, sample, cell).
    has_fish = all_sizes[..., 0] > 0
    n, sizes, shares = counts[has_fish], all_sizes[has_fish], all_shares[:, has_fish]
    floor = np.where(n > 0, 1 / (minimum_probability * (n.shape[-1] if by_cells else sizes)), 0)
    raised = np.maximum(shares, floor)
    log_shares = np.log(raised, out=np.zeros_like(raised), where=n > 0)
    log_combinations = _log_factorials(sizes[:, 0]) - _log_factorials(n).sum(axis=-1)
    is_scored = np.asarray(shares.any(axis=-1) | (not by_cells))
    by_sample = -2 * (log_combinations + (n * log_shares).sum(axis=-1)) * is_scored

    def residuals() -> Array:
        deviances = _deviance_residuals(n, raised * sizes) * is_scored[..., None]
        # Deviances assume that the shares add up to 1. One more term for each sample makes up for the floor, which can
        # lower the score by no more than `slack`.
        slack = 2 * (floor * sizes).sum(axis=-1)
        rest = np.sqrt(np.maximum(by_sample + slack - (deviances**2).sum(axis=-1), 0))
        return np.concatenate([deviances.reshape(len(caught), -1), rest], axis=1)

    return Score(value=by_sample.sum(axis=-1), observed=counts, fitted=all_shares * all_sizes, residuals=residuals)


def _deviance_residuals(counts: Array, expected: Array) -> Array:
    """The roots of 2 (n ln(n / mu) - n + mu), with the sign of n - mu (McCullagh and Nelder 1989, section 2.4.3)."""
    excess = ratio_or_zero(expected - counts, counts)
    # In this form the deviance keeps its digits where mu is close to n.
    halves = np.where(counts > 0, counts * (excess - np.log1p(excess)), expected)
    return np.asarray(np.copysign(np.sqrt(2 * np.maximum(halves, 0)), counts - expected))


def _log_factorials(counts: Array) -> Array:
    """ln n!, also of counts that are not whole. It is not SciPy's, whose import takes longer than a simulation."""
    logs, is_counted = np.zeros(counts.shape), counts > 0
    distinct, places = np.unique(counts[is_counted], return_inverse=True)
    logs[is_counted] = np.array([math.lgamma(count + 1) for count in distinct.tolist()])[places]
    return logs

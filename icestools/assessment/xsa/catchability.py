"""Catchability, and the estimate of N that each index then gives. `tuning` explains cells and series."""

from dataclasses import dataclass

import numpy as np

from icestools.assessment.batches import group_sums, shared
from icestools.assessment.regression import Calibration, calibrate
from icestools.assessment.xsa.tuning import Cells, Tuning
from icestools.core import dynamics
from icestools.core.arrays import Array

# An index that does not move with the stock says nothing about it.
_SE_WITHOUT_A_LINE = 1e9


@dataclass(frozen=True, eq=False, kw_only=True)
class IndexFit:
    """How the indices relate to N.

    Attributes
    ----------
    residual, se : array by cell
        The log N that the index gives less the log N of the analysis, and the s.e. of that estimate.
    log_q, log_q_se : array by series
        The mean log catchability, and the standard deviation of the residuals about it.
    power : Calibration or None
        The lines of the power model by series, once that model is in use.
    """

    residual: Array
    se: Array
    log_q: Array
    log_q_se: Array
    power: Calibration | None


def fit_indices(tuning: Tuning, *, log_n: Array, z: Array, with_power: bool) -> IndexFit:
    """Estimate catchabilities for the present N.

    Parameters
    ----------
    tuning : Tuning
    log_n, z : array by cell
        Log N on 1 January (thousands), and total mortality.
    with_power : bool
        False keeps catchability constant at the ages of the power model too.

    Returns
    -------
    IndexFit

    Notes
    -----
    With u the log index brought to 1 January, t the time weights of a series and W their sum::

        ln q = sum(t (u - ln N)) / W
        r = u - ln q - ln N
        se = sqrt(sum(t r^2) / (W - 1)) sqrt(1 + 1 / W)

    Ages above `qage` take the q of that age, but have their own s.e. In the power model, the estimate and its s.e.
    come from `regression.calibrate` (Darby and Flatman 1994).
    """
    cells, weight = tuning.cells, shared(tuning.weight.ravel(), like=log_n)

    def weighted_sum(values: Array) -> Array:
        return group_sums(cells.series, cells.taper * values, len(weight))

    log_index = log_index_on_1_january(cells, z)
    log_index_per_fish = log_index - log_n
    log_q = (weighted_sum(log_index_per_fish) / weight)[tuning.q_series.ravel()]
    residual = log_index_per_fish - log_q[cells.series]
    log_q_se = np.sqrt(weighted_sum(residual**2) / (weight - 1))
    se = (log_q_se * np.sqrt(1 + 1 / weight))[cells.series]

    power = None
    if with_power and tuning.is_power.any():
        young = tuning.is_power[cells.survey, cells.age]
        series = cells.series[young]
        power = calibrate(log_index[young], log_n[young], weights=cells.taper[young], groups=series, count=len(weight))
        predicted, predicted_se = power.predict(series, log_index[young])
        residual[young] = np.nan_to_num(predicted - log_n[young])
        se[young] = np.nan_to_num(predicted_se, nan=_SE_WITHOUT_A_LINE)
    return IndexFit(residual=residual, se=se, log_q=log_q, log_q_se=log_q_se, power=power)


def log_index_on_1_january(cells: Cells, z: Array) -> Array:
    """ln(U / T), where T is the mean survival to the survey."""
    return cells.log_index - log_survival_to_survey(z, start=cells.start, duration=cells.duration)


def log_survival_to_survey(z: Array, *, start: Array | float, duration: Array | float) -> Array:
    """ln T, where T = (exp(-aZ) - exp(-bZ)) / ((b - a) Z) for a survey from a to b, as shares of the year."""
    return np.log(dynamics.mean_survival(duration * z)) - start * z

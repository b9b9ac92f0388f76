"""The rows of results.csv that `ica` has besides those of every assessment, and its covariance as a CSV."""

from collections.abc import Sequence

import numpy as np

from icestools.assessment.ica.result import STOCK_RECRUIT, Compared, CurveFit, IcaFit, IndexFit
from icestools.assessment.ica.summaries import log_normal_limits, point_count
from icestools.commands.ica.describing import patterns
from icestools.commands.ica.description import CATCH
from icestools.core.arrays import Array
from icestools.formats.text.csv_text import write_csv
from icestools.runs.figures import Figures, Labels


def add_fit(figures: Figures, fit: IcaFit) -> None:
    catch = fit.catch
    figures.add("converged", fit.converged)
    figures.add("iterations", fit.rounds)
    figures.add("sum_of_squares", fit.sum_of_squares)
    figures.add("observation_count", fit.observation_count)
    figures.add("parameter_count", len(fit.parameters))
    figures.add("parameter", [fit.parameters, fit.parameter_se], statistic=(None, "se"), name=fit.parameter_names)
    _add_estimate(figures, "f_level", fit.f_level, fit.f_level_log_se, year=catch.years)
    for pattern, selection, log_se in zip(patterns(fit), fit.selection, fit.selection_log_se, strict=True):
        _add_estimate(figures, "selection", selection, log_se, name=pattern.name, age=catch.ages)
    for row, column in np.argwhere(np.isfinite(fit.n_log_se)).tolist():
        year, age = fit.catches.years.start + row, fit.catches.ages[column]
        figures.add("n", fit.n_log_se[row, column], year=year, age=age, statistic="log_se")

    _add_compared(figures, catch, name=CATCH, year=catch.years, age=catch.ages)
    figures.add("weight", catch.weights, name=CATCH, year=catch.years, age=catch.ages)
    for index in fit.indices:
        _add_index(figures, index)
    if fit.curve:
        _add_curve(figures, fit.curve)


def _add_estimate(
    figures: Figures, quantity: str, values: Array | float, log_se: Array | float, **labels: Labels
) -> None:
    low, high = log_normal_limits(values, log_se)
    figures.add(quantity, np.array([values, log_se, low, high]), statistic=(None, "log_se", "low", "high"), **labels)


def _add_compared(figures: Figures, compared: Compared, **labels: Labels) -> None:
    figures.add("observed", compared.observed, **labels)
    figures.add("predicted", compared.fitted, **labels)
    figures.add("residual", compared.residuals, **labels)


def _add_index(figures: Figures, index: IndexFit) -> None:
    _add_compared(figures, index, name=index.name, year=index.years, age=index.age)
    figures.add("weight", index.weight, name=index.name, age=index.age)
    figures.add("points", point_count(index), name=index.name, age=index.age)
    for quantity, value, se in (("log_q", index.log_q, index.log_q_se), ("power", index.power, index.power_se)):
        if value is not None and se is not None:
            figures.add(quantity, [value, se], statistic=(None, "se"), name=index.name, age=index.age)


def _add_curve(figures: Figures, curve: CurveFit) -> None:
    _add_compared(figures, curve, name=STOCK_RECRUIT, year=curve.years)
    figures.add("weight", curve.weight, name=STOCK_RECRUIT)
    figures.add("points", point_count(curve), name=STOCK_RECRUIT)
    _add_estimate(figures, "sr_a", curve.a, curve.a_log_se)
    _add_estimate(figures, "sr_b", curve.b, curve.b_log_se)


def covariance_csv(names: Sequence[str], covariance: Array) -> str:
    return write_csv(
        ["parameter", *names], [[name, *row] for name, row in zip(names, covariance.tolist(), strict=True)]
    )

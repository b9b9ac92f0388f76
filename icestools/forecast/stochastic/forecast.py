"""The simulated short-term forecast, and the Monte Carlo error of its advice."""

import math
from dataclasses import replace

import numpy as np

from icestools.core.prediction import Prediction
from icestools.errors import collecting_warnings
from icestools.forecast.advice import advice_rows
from icestools.forecast.multipliers import solve_multipliers
from icestools.forecast.options import ForecastOptions
from icestools.forecast.short_term import Forecast, advice_year, forecast_with
from icestools.forecast.stochastic.draws import Draws
from icestools.forecast.stochastic.projector import SimulatedProjector
from icestools.forecast.totals import fishery_totals

# So many batches give the Monte Carlo error to about a quarter of itself.
_BATCHES = 10
# The median of a smaller batch says too little of that of the whole run.
_SMALLEST_BATCH = 10


def simulate_forecast(inputs: Prediction, draws: Draws, options: ForecastOptions) -> Forecast:
    """Project every simulation under each catch option, with the targets met on the median.

    Parameters
    ----------
    inputs
        The point estimates that the draws were made about.
    draws
        From `state_space.draw_state_space` or `replicates.draw_replicates`, for the years of the forecast.
    options
        The years, the scenarios and the reference points.

    Returns
    -------
    Forecast
        Whose projection is `totals.Medians`.

    Notes
    -----
    The Monte Carlo error is that of batch means: the interim targets and the advice rule are solved afresh in each of
    B parts of the simulations, and the standard error is the s.d. of their advised catches over the root of B.
    """
    result = forecast_with(_projector(inputs, draws, options), options)
    size = draws.numbers.shape[-1] // _BATCHES
    if result.advice is None or not result.advice.rows[0].is_basis or size < _SMALLEST_BATCH:
        return result
    if draws.is_exhaustive:
        return replace(result, advice_catch_se=0.0)
    batches = (draws.part(slice(batch * size, (batch + 1) * size)) for batch in range(_BATCHES))
    with collecting_warnings([]):  # Those of the whole run have been given.
        catches = [_advised_catch(result, batch, options) for batch in batches]
    return replace(result, advice_catch_se=float(np.std(catches, ddof=1)) / math.sqrt(_BATCHES))


def _projector(inputs: Prediction, draws: Draws, options: ForecastOptions) -> SimulatedProjector:
    years = range(inputs.first_year, inputs.first_year + options.years)
    return SimulatedProjector(inputs, years, draws, points=dict(options.points), ssb_sd=options.ssb_sd)


def _advised_catch(whole: Forecast, draws: Draws, options: ForecastOptions) -> float:
    """In tonnes, if these were all the simulations."""
    assert options.advice is not None
    projector = _projector(whole.inputs, draws, options)
    stock = advice_year(projector, whole.management_options, options.advice, options.max_f)
    advice = advice_rows(stock, options.points, options.advice)[0]
    projection = solve_multipliers(projector, [stock.scenario(advice.name, advice.target)], options.max_f).projection
    return float(fishery_totals(whole.inputs, projection).catch[-2, 0])

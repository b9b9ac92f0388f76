"""The settings of [inputs] that say how a history becomes the start of a forecast."""

from dataclasses import replace

from icestools.core.catches import fleets_of
from icestools.core.stock import Stock
from icestools.forecast.averaging import Averaging
from icestools.settings import inputs as s_inputs
from icestools.settings.model import Settings


def averaging_options(stock: Stock, settings: Settings) -> Averaging:
    """The years of the discards are read only if there are any, so that a flag without effect is warned of."""
    options = Averaging(
        selection_years=settings[s_inputs.SELECTION_YEARS],
        weight_years=settings[s_inputs.WEIGHT_YEARS],
        biology_years=settings[s_inputs.BIOLOGY_YEARS],
        m_years=settings.get(s_inputs.M_YEARS),
        maturity_years=settings.get(s_inputs.MATURITY_YEARS),
        stock_weight_years=settings.get(s_inputs.STOCK_WEIGHT_YEARS),
        catch_weight_years=settings.get(s_inputs.CATCH_WEIGHT_YEARS),
        spawning_years=settings.get(s_inputs.SPAWNING_YEARS) or Averaging.spawning_years,
        rescale_f=settings[s_inputs.RESCALE_F],
    )
    if all(fleet.discards_n is None for fleet in fleets_of(stock)):
        return options
    return replace(
        options,
        discard_years=settings.get(s_inputs.DISCARD_YEARS),
        discard_weight_years=settings.get(s_inputs.DISCARD_WEIGHT_YEARS),
    )

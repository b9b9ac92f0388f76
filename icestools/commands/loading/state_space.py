"""The inputs of a simulated forecast from a state-space fit, with the settings that belong to them."""

from icestools.commands.loading.stock import ends
from icestools.core.aligned import Aligned
from icestools.core.stock import Role
from icestools.core.uncertainty import Uncertainty
from icestools.errors import warn
from icestools.forecast.stochastic.state_space_inputs import (
    AVERAGE_YEARS,
    StateSpaceInputs,
    StateSpaceOptions,
    state_space_inputs,
)
from icestools.settings import forecast as s_forecast
from icestools.settings import inputs as s_inputs
from icestools.settings import stock as s_stock
from icestools.settings.model import Settings


def load_state_space(aligned: Aligned, uncertainty: Uncertainty | None, settings: Settings) -> StateSpaceInputs | None:
    """None unless the assessment has process error, and the command is one that simulates with it."""
    if uncertainty is None or uncertainty.process is None:
        return None
    if s_forecast.STOCHASTIC.name not in settings.declared:
        given = [setting.key for setting in s_inputs.STATE_SPACE if setting.name in settings.entries]
        if given:
            warn(f"Only stf uses {' and '.join(given)}. Here, set selection_years, weight_years and biology_years.")
        return None
    if not settings[s_forecast.STOCHASTIC]:
        return None
    n = aligned.stock.need(Role.N)
    settings.derive(s_inputs.FIRST_YEAR, n.years[-1], "the fit's last year")
    settings.derive(s_inputs.AVERAGE_YEARS, ends(n.years[-AVERAGE_YEARS:]), "the fit's last years")
    first_year = settings[s_inputs.FIRST_YEAR]
    options = StateSpaceOptions(
        years=range(first_year, first_year + settings[s_forecast.YEARS]),
        average_years=settings[s_inputs.AVERAGE_YEARS],
        fixed_selection_years=settings.get(s_inputs.FIXED_SELECTION_YEARS),
    )
    return state_space_inputs(aligned, uncertainty, settings[s_stock.FBAR], options)

"""The inputs of a simulated forecast from a state-space fit, with the settings that belong to them."""

from icestools.commands.loading.stock import ends
from icestools.core.aligned import Aligned
from icestools.core.arrays import span
from icestools.core.stock import Role
from icestools.core.uncertainty import Uncertainty
from icestools.errors import InputError, warn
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

POINT_ESTIMATES = "forecast from the point estimates with --no-stochastic"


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
    require_own_results(settings)
    n = aligned.stock.need(Role.N)
    if aligned.ages != n.age_range:
        raise InputError(
            f"last_age: expected the ages of the fit ({span(n.age_range)}), since its errors are by age, found "
            f"{span(aligned.ages)}.\nRemove last_age, or {POINT_ESTIMATES}."
        )
    settings.derive(s_inputs.FIRST_YEAR, n.years[-1], "the fit's last year")
    settings.derive(s_inputs.AVERAGE_YEARS, ends(n.years[-AVERAGE_YEARS:]), "the fit's last years")
    first_year = settings[s_inputs.FIRST_YEAR]
    options = StateSpaceOptions(
        years=range(first_year, first_year + settings[s_forecast.YEARS]),
        average_years=settings[s_inputs.AVERAGE_YEARS],
        fixed_selection_years=settings.get(s_inputs.FIXED_SELECTION_YEARS),
    )
    return state_space_inputs(aligned, uncertainty, settings[s_stock.FBAR], options)


def require_own_results(settings: Settings) -> None:
    """An assessment's errors are those of its own N and F."""
    for setting in (s_stock.N, s_stock.F):
        if settings.is_given(setting):
            raise InputError(
                f"{setting.key}: expected the assessment's own N and F, which the simulations are drawn from, found "
                f"{settings[setting]}.\nRemove the setting, or {POINT_ESTIMATES}."
            )

"""The years of a forecast and its interim targets, which an MFDP control file may give."""

from typing import NamedTuple

from icestools.commands.loading.prediction import ForecastData
from icestools.forecast.scenarios import interim_targets
from icestools.settings import forecast as s_forecast
from icestools.settings.model import Settings


class Horizon(NamedTuple):
    """The forecast years, and the target of each year before the advice year."""

    years: range
    interim: dict[int, str]


def horizon(data: ForecastData, settings: Settings) -> Horizon:
    first_year, control = data.inputs.first_year, data.control
    if control:
        settings.derive(s_forecast.YEARS, len(control.recruits), control.source)
    years = range(first_year, first_year + settings[s_forecast.YEARS])
    interim_years = years[:-2]
    if not interim_years:
        return Horizon(years=years, interim={})
    from_control = {}
    if control:
        targets = control.interim_targets()
        if len(data.inputs.fleets) == 1:
            targets = [target.removeprefix("all:") for target in targets]
        from_control = dict(zip(interim_years, targets, strict=False))
        settings.derive(s_forecast.INTERIM, from_control, control.source)
    given = settings[s_forecast.INTERIM]
    if not isinstance(given, str):
        given = from_control | given
    return Horizon(years=years, interim=interim_targets(years, given))

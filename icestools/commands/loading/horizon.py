"""The years of a forecast and its interim targets, which an MFDP control file may give."""

from icestools.commands.loading.prediction import ForecastData
from icestools.core.arrays import span
from icestools.errors import InputError
from icestools.settings import forecast as s_forecast
from icestools.settings.model import Settings


def horizon(loaded: ForecastData, settings: Settings) -> tuple[range, dict[int, str]]:
    """The forecast years, and the target of each year before the advice year."""
    first, control = loaded.inputs.first_year, loaded.control
    if control:
        settings.derive(s_forecast.YEARS, len(control.recruits), control.source)
    years = range(first, first + settings[s_forecast.YEARS])
    interim = years[:-2]
    if not interim:
        return years, {}
    otherwise = dict.fromkeys(interim, s_forecast.INTERIM.default)
    if control:
        texts = control.interim_targets()
        texts = [text.removeprefix("all:") for text in texts] if len(loaded.inputs.fleets) == 1 else texts
        controlled = dict(zip(interim, texts, strict=False))
        settings.derive(s_forecast.INTERIM, controlled, control.source)
        otherwise |= controlled
    given = settings[s_forecast.INTERIM]
    if isinstance(given, str):
        return years, dict.fromkeys(interim, given)
    if outside := given.keys() - set(interim):
        raise InputError(
            f"interim: expected years before the advice year ({span(interim)}), found {span(outside)}.\n"
            "Correct the setting, or raise years."
        )
    return years, otherwise | given

"""The years of a forecast and its interim targets, which an MFDP control file may give."""

from icestools.commands.loading.prediction import Loaded
from icestools.core.arrays import span
from icestools.errors import InputError
from icestools.settings import stf as s_stf
from icestools.settings.model import Settings


def horizon(loaded: Loaded, settings: Settings) -> tuple[range, dict[int, str]]:
    """The forecast years, and the target of each year before the advice year."""
    first, control = loaded.inputs.first_year, loaded.control
    if control:
        settings.derive(s_stf.YEARS, len(control.recruits), control.source)
    years = range(first, first + settings[s_stf.YEARS])
    interim = years[:-2]
    if not interim:
        return years, {}
    otherwise = dict.fromkeys(interim, s_stf.INTERIM.default)
    if control:
        texts = control.interim_targets()
        texts = [text.removeprefix("all:") for text in texts] if len(loaded.inputs.fleets) == 1 else texts
        controlled = dict(zip(interim, texts, strict=False))
        settings.derive(s_stf.INTERIM, controlled, control.source)
        otherwise |= controlled
    given = settings[s_stf.INTERIM]
    if isinstance(given, str):
        return years, dict.fromkeys(interim, given)
    if outside := given.keys() - set(interim):
        raise InputError(
            f"interim: expected years before the advice year ({span(interim)}), found {span(outside)}.\n"
            "Correct the setting, or raise years."
        )
    return years, otherwise | given

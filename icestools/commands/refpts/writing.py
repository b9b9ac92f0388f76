"""The settings files that hand the reference points on to the other commands."""

from collections.abc import Mapping
from typing import Any

from icestools.commands import settings_file
from icestools.commands.base import Run
from icestools.commands.loading.stock import ends
from icestools.commands.refpts.loading import BLIM_CHOICES, blim_choice
from icestools.commands.shared import record
from icestools.core.targets import BIOMASS_POINTS
from icestools.reference_points.ices.conventions import rounded_biomass, rounded_f
from icestools.settings import carried as s_carried
from icestools.settings import equilibrium as s_equilibrium
from icestools.settings import stock as s_stock
from icestools.settings import stock_recruit as s_pairs
from icestools.settings import uncertainty as s_uncertainty
from icestools.settings.model import Setting, Settings

BLOCK_FILE = "stock.toml"
_POINTS = [setting for setting in s_stock.POINTS if setting not in (s_stock.TAC, s_stock.ADVICE)]
_PAIRS = (s_stock.STOCK_RECRUIT, s_pairs.SOURCE, s_pairs.LAG, s_pairs.YEAR_CLASSES, s_pairs.REMOVE_YEARS)
_CURVES = (s_pairs.MODELS, s_pairs.BREAK, s_pairs.WEIGHTING)


def write_settings(run: Run, points: Mapping[str, float], *, fbar_ages: range, moved_break: float | None) -> None:
    """The points with the recruitment and the sigma of SSB behind them: alone, and laid into the user's settings.

    `points` are those that are defined. `moved_break` is Blim, if the break was fixed there.
    """
    settings = run.settings
    block: dict[str, object] = {s_stock.FBAR.name: ends(fbar_ages)}
    for setting in _POINTS:
        if setting.key in points:
            rounded = rounded_biomass if setting.key in BIOMASS_POINTS else rounded_f
            block[setting.name] = rounded(points[setting.key])
    block[s_stock.POINTS_NOTE.name] = f"{s_stock.FROM_REFPTS} {run.id}."

    # In one file with Blim, a choice that a flag overruled would win.
    overruled = [setting for setting in BLIM_CHOICES if setting is not blim_choice(settings)]
    left_out = [setting.name for setting in (*_POINTS, *overruled)]
    left_out += [name for name, entry in settings.entries.items() if entry.derived]
    carried = record.carried_settings(run, left_out)

    block |= _recruitment(settings, carried)
    if settings.is_given(s_carried.SIGMA_SSB):
        block[s_carried.SIGMA_SSB.name] = carried[s_carried.SIGMA_SSB.name]
    if moved_break is not None:
        block[s_pairs.BREAK.name] = rounded_biomass(moved_break)
    run.write(BLOCK_FILE, settings_file.write(block, run.id))
    run.write(settings_file.FILE_NAME, settings_file.write(carried | block, run.id))


def _recruitment(settings: Settings, carried: Mapping[str, Any]) -> dict[str, object]:
    """What gives a projection the recruitment of this run. Defaults are spelt out, since its own may differ."""
    values = {setting.name: carried[setting.name] for setting in _PAIRS if setting.name in carried}
    if s_equilibrium.SR_SETS.name not in carried:
        used = [setting.name for setting in _CURVES if setting.name in settings.read & settings.entries.keys()]
        values |= {name: settings.entries[name].value for name in used}
    else:
        # Not as sr under [uncertainty], where a folder would bring other pairs, and so another autocorrelation.
        values[s_equilibrium.SR_SETS.name] = carried[s_equilibrium.SR_SETS.name]
    if settings[s_equilibrium.PROCESS_ERROR] and not _is_users_own(settings, s_uncertainty.RECRUIT_RHO):
        values[s_uncertainty.RECRUIT_RHO.name] = settings[s_equilibrium.RECRUIT_RHO]
    return values


def _is_users_own(settings: Settings, setting: Setting[Any]) -> bool:
    """Whether it is given, and not just left over from an earlier run."""
    return settings.is_given(setting) and not s_stock.are_from_refpts(settings, setting)

"""The settings files that hand the reference points on to the other commands."""

from collections.abc import Mapping

from icestools.commands import settings_file
from icestools.commands.base import Run
from icestools.commands.loading.stock import ends
from icestools.commands.refpts.settings import STOCK_TYPE
from icestools.commands.shared import record
from icestools.core.targets import BIOMASS_POINTS
from icestools.reference_points.ices.conventions import rounded_biomass, rounded_f
from icestools.settings import stock as s_stock

BLOCK_FILE = "stock.toml"
_POINTS = [setting for setting in s_stock.POINTS if setting not in (s_stock.TAC, s_stock.ADVICE)]


def write_settings(run: Run, points: Mapping[str, float], *, fbar_ages: range, is_blim_given: bool) -> None:
    """The [stock] block alone, and the user's settings with it laid in. `points` are those that are defined."""
    block: dict[str, object] = {s_stock.FBAR.name: ends(fbar_ages)}
    for setting in _POINTS:
        if setting.key in points:
            rounded = rounded_biomass if setting.key in BIOMASS_POINTS else rounded_f
            block[setting.name] = rounded(points[setting.key])
    block[s_stock.POINTS_NOTE.name] = f"{s_stock.FROM_REFPTS} {run.id}."
    run.write(BLOCK_FILE, settings_file.write(block, run.id))

    left_out = [setting.name for setting in _POINTS]
    left_out += [name for name, entry in run.settings.entries.items() if entry.derived]
    if is_blim_given:
        # In one file with Blim, a stock type that the flag overruled would win.
        left_out.append(STOCK_TYPE.name)
    run.write(settings_file.FILE_NAME, settings_file.write(record.carried_settings(run, left_out) | block, run.id))

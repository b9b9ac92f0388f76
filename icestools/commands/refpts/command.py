"""`icestools refpts`."""

import numpy as np

from icestools.commands import settings_file
from icestools.commands.base import Command, Run, Views
from icestools.commands.eqsim import loading as equilibrium
from icestools.commands.eqsim.loading import Prepared
from icestools.commands.loading.stock import ends
from icestools.commands.refpts import settings as s
from icestools.commands.refpts import views
from icestools.commands.refpts.biomass import GIVEN, biomass_limits
from icestools.commands.refpts.description import RefptsDescription
from icestools.commands.refpts.procedure import Points, fishing_points
from icestools.commands.refpts.result import RefptsResult
from icestools.commands.refpts.settings import SETTINGS
from icestools.commands.shared import record
from icestools.reference_points.replacement import INTERVAL, older_points
from icestools.settings import stock as s_stock
from icestools.simulation.statistics import percentile_name
from icestools.simulation.streams import generator

BLOCK_FILE = "stock.toml"
_OLDER_BOOTSTRAPS = 1000


def _run(run: Run) -> None:
    prepared, points = equilibrium.prepare(run), Points()
    biomass_limits(prepared, points)
    with run.workers.runner() as runner:
        scans = fishing_points(prepared, points, runner)
    for key, value in points.values.items():
        run.figures.add(key, value)
    for name, scan in scans.items():
        equilibrium.add_curves(run, scan, points.known, name)
    _add_older_points(prepared)
    prepared.describe("Reference points")
    run.about |= {
        "assumptions": prepared.assumptions,
        "points": points.known,
        "basis": points.basis,
        "targets": {name: scan.targets for name, scan in scans.items()},
    }
    _write_settings(run, prepared, points)


def _add_older_points(prepared: Prepared) -> None:
    run, sets = prepared.run, prepared.model.sets
    # A flat curve rises vertically from the origin, so no F crashes it.
    slopes = np.where(np.array(sets.names) == "geomean", np.inf, sets.a)
    best = prepared.fits
    slope = float(np.median(slopes)) if best is None else np.inf if best.names[0] == "geomean" else float(best.a[0])
    resamples = slopes[np.arange(_OLDER_BOOTSTRAPS) % len(slopes)]
    rng = generator(prepared.seed, 0, "older points")
    found = older_points(prepared.model.pools, prepared.used, run.settings[s.LOWESS_SPAN], (slope, resamples), rng)
    for name, estimate in found.items():
        run.figures.add(
            name.lower(), [estimate.value, *estimate.percentiles], statistic=["", *map(percentile_name, INTERVAL)]
        )


def _write_settings(run: Run, prepared: Prepared, points: Points) -> None:
    """The [stock] block alone, and the user's settings with it laid in."""
    stated = {setting.name: setting.key for setting in s_stock.POINTS if setting not in (s_stock.TAC, s_stock.ADVICE)}
    block = {
        s_stock.FBAR.name: ends(prepared.model.pools.fbar_ages),
        **{
            name: round(points.known[key])
            if key.startswith("b") and points.known[key] > 100
            else float(f"{points.known[key]:.3g}")
            for name, key in stated.items()
            if key in points.known
        },
        s_stock.POINTS_NOTE.name: f"{s_stock.FROM_REFPTS} {run.id}.",
    }
    dropped = [name for name, entry in run.settings.entries.items() if entry.derived]
    if points.basis["blim"] == GIVEN:
        # In one file with Blim, a stock type that the flag overruled would win.
        dropped.append(s.STOCK_TYPE.name)
    run.write(BLOCK_FILE, settings_file.write(block, run.id))
    run.write(
        settings_file.FILE_NAME, settings_file.write(record.carried_settings(run, [*stated, *dropped]) | block, run.id)
    )


COMMAND = Command(
    name="refpts",
    help="Work out the ICES reference points: Blim, Bpa, Flim, Fp.05, Fpa, FMSY with its range and MSY Btrigger, "
    "each with its basis; also Floss and the other older points. INPUT is as for eqsim.",
    examples=("refpts index.txt --stock-type 2 --seed 1 --out points", "stf index.txt --settings points"),
    example_data="assessed_cod",
    settings=SETTINGS,
    run=_run,
    views=Views(description=RefptsDescription, main=views.main, full=views.full),
    result=RefptsResult,
    simulates=True,
)

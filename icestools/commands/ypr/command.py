"""`icestools ypr`."""

import numpy as np

from icestools.commands.base import Command, Run, Views
from icestools.commands.loading import prediction
from icestools.commands.shared import record
from icestools.commands.shared.fleet_blocks import fleet_blocks
from icestools.commands.ypr import settings as s_ypr
from icestools.commands.ypr import views
from icestools.commands.ypr.description import YprDescription
from icestools.commands.ypr.result import YprResult
from icestools.commands.ypr.settings import SETTINGS
from icestools.core.arrays import Array, ratio, span
from icestools.core.targets import parse_targets
from icestools.errors import InputError
from icestools.formats.standard_results import PerRecruitFile, write_per_recruit
from icestools.reference_points.per_recruit import LARGEST_F, PerRecruit
from icestools.runs.figures import label_text

STANDARD_SPR = (20.0, 30.0, 35.0, 40.0)
_CURVE_POINTS = 201


def _run(run: Run) -> None:
    settings = run.settings
    loaded = prediction.load_biology(run.path, settings)
    inputs, names = loaded.inputs, [fleet.name for fleet in loaded.inputs.fleets]
    chosen = settings.get(s_ypr.GRID_FLEETS)
    moved = parse_targets(f"{chosen or ''}:fmult=1", names, {})[0].moved
    model = PerRecruit(inputs, inputs.rates(inputs.first_year), moved)
    grid = np.array(settings[s_ypr.MULTIPLIERS])
    if not grid.size:
        raise InputError("multipliers: expected at least one, found none.\nGive a grid such as 0:3:0.1.")
    points = model.points(tuple(sorted({*STANDARD_SPR, *(settings.get(s_ypr.SPR) or ())})), loaded.pairs)
    labels = [label_text(float(k)) for k in grid]
    _add_figures(run, model, labels, grid)
    _add_figures(run, model, list(points), np.array(list(points.values())))

    said = record.assumptions(inputs, None)
    if len(inputs.m) > 1:
        said.append(f"The inputs differ by year; those of {inputs.first_year} are used.")
    if staying := [name for place, name in enumerate(names) if place not in moved]:
        said.append(
            f"The multiplier moves {', '.join(names[place] for place in moved)}, with {', '.join(staying)} at 1. Fbar "
            "and yield are those of all fleets; %SPR is relative to no fishing at all."
        )
    if loaded.pairs and loaded.pairs.years:
        pairs = loaded.pairs
        said.append(f"Flow, Fmed and Fhigh: {len(pairs.years)} year classes ({span(pairs.years)}) of {pairs.source}.")
    else:
        said.append("Flow, Fmed and Fhigh need stock-recruit pairs; give them with --stock-recruit.")
    fine = model.curves(np.linspace(grid.min(), grid.max(), _CURVE_POINTS))
    record.describe(run, loaded, "Yield per recruit")
    run.about |= {
        "assumptions": said,
        "scenarios": labels,
        "per_recruit_points": list(points),
        "largest_f": LARGEST_F,
        "curve": {
            "f": fine.f,
            "landings": fine.landings.sum(axis=0),
            "discards": fine.discards.sum(axis=0),
            "ssb": fine.ssb,
            "tsb": fine.tsb,
        },
    }
    curves = model.curves(grid)
    blocks = fleet_blocks(inputs, inputs.first_year, curves.multipliers, curves.landings, curves.discards)
    run.write(
        "ypr.txt", write_per_recruit(PerRecruitFile(f"{inputs.title} - {run.id}", blocks, curves.ssb, curves.tsb))
    )


def _add_figures(run: Run, model: PerRecruit, labels: list[str], multiplier: Array) -> None:
    curves = model.curves(multiplier)
    totals = {
        "fmult": multiplier,
        "f": curves.f,
        "landings": curves.landings.sum(axis=0),
        "discards": curves.discards.sum(axis=0),
        "catch": (curves.landings + curves.discards).sum(axis=0),
        "ssb": curves.ssb,
        "tsb": curves.tsb,
        "spr_percent": 100 * ratio(curves.ssb, model.unfished_ssb()),
    }
    for quantity, values in totals.items():
        run.figures.add(quantity, values, scenario=labels)
    if model.inputs.has_named_fleets:
        fleets = [fleet.name for fleet in model.inputs.fleets]
        for quantity, values in (("landings", curves.landings), ("discards", curves.discards)):
            run.figures.add(quantity, values, name=fleets, scenario=labels)


COMMAND = Command(
    name="ypr",
    help="Landings, discards, SSB and biomass per recruit, with F0.1, Fmax, F%SPR, Flow, Fmed and Fhigh. INPUT is "
    "anything that stf takes.",
    examples=("ypr index.txt --fbar 2-6", "ypr index.txt --multipliers 0:2:0.05 --spr 45,50"),
    settings=SETTINGS,
    run=_run,
    views=Views(description=YprDescription, main=views.main, full=views.full),
    result=YprResult,
)

"""`icestools ypr`."""

import numpy as np

from icestools.commands.base import Command, Run
from icestools.commands.loading import prediction, record
from icestools.commands.stf.outputs import fleet_blocks
from icestools.core.arrays import Array, ratio, span
from icestools.core.targets import parse_targets
from icestools.errors import InputError
from icestools.forecast.per_recruit import LARGEST_F, PerRecruit
from icestools.formats.standard_results import PerRecruitFile, write_per_recruit
from icestools.runs.figures import label_text
from icestools.settings import inputs as s_inputs
from icestools.settings import stock as s_stock
from icestools.settings import ypr as s_ypr

STANDARD_SPR = (20.0, 30.0, 35.0, 40.0)
_CURVE_POINTS = 201


def work(run: Run) -> None:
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
    "ypr",
    "Landings, discards, SSB and biomass per recruit, with F0.1, Fmax, F%SPR, Flow, Fmed and Fhigh. INPUT is "
    "anything that stf takes.",
    ("ypr index.txt --fbar 2-6", "ypr index.txt --multipliers 0:2:0.05 --spr 45,50"),
    (
        s_ypr.MULTIPLIERS,
        s_ypr.GRID_FLEETS,
        s_ypr.SPR,
        *s_inputs.FOR_BIOLOGY,
        *s_stock.LINES,
        s_stock.POINTS_NOTE,
    ),
    work,
)

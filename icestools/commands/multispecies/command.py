"""`icestools multispecies`."""

import os
from pathlib import Path

from icestools.commands.base import Command, Run
from icestools.commands.multispecies import loading, rows, views
from icestools.commands.multispecies import settings as s
from icestools.commands.multispecies.assumptions import assumptions
from icestools.commands.multispecies.decks import Deck
from icestools.commands.multispecies.description import LikelihoodFacts, MultispeciesDescription
from icestools.commands.multispecies.fit_rows import add_fits
from icestools.commands.multispecies.likelihood import Scored, score_or_estimate
from icestools.commands.multispecies.output_files import write_files
from icestools.commands.multispecies.result import MultispeciesResult
from icestools.ecosystem.description.model import Model
from icestools.ecosystem.description.switches import ParameterSets
from icestools.ecosystem.model_run import run_model
from icestools.errors import InputError, UsageError
from icestools.report.run_views import Views
from icestools.runs import files
from icestools.settings.model import Settings

_DATA_FOLDER = "BORMICON_DATA_DIR"


def _locate(path: Path) -> Path:
    return Path(os.environ.get(_DATA_FOLDER, ""), path)


def _run(run: Run) -> MultispeciesDescription:
    settings, deck = run.settings, Deck.at(run.path)
    loading.add_options_file(settings, deck)
    model = deck.read_model()
    sets = loading.parameter_sets(settings, model, deck)
    _check_flags(settings, model, sets, deck.main)
    if settings[s.LIKELIHOOD] or settings[s.OPTIMISE]:
        scored = score_or_estimate(run, model, sets, deck)
        rows.add_likelihoods(run.figures, model, scored)
        simulated = scored.best
    else:
        scored = None
        simulated = run_model(model, sets.values[0])
    rows.add_simulation(run.figures, model, simulated)
    written = write_files(run, deck, model, sets, simulated, scored)
    fits = add_fits(run.figures, simulated.fits, all_cells=settings[s.ALL_CELLS])
    renewed = rows.add_recruits(run.figures, model, simulated, scored.best_values if scored else sets.values[0])
    return MultispeciesDescription(
        title=f"Multispecies model: {Path(files.current().full_name(deck.folder)).name}",
        assumptions=assumptions(settings, deck, model, scored),
        times=model.world.times,
        months=model.world.months,
        stocks=[stock.name for stock in model.stocks],
        fleets=[fleet.name for fleet in model.fleets],
        pairs=simulated.series.pairs,
        likelihood=_likelihood_facts(model, scored) if scored else LikelihoodFacts(),
        fits=fits or None,
        files=written or None,
        renewed=renewed or None,
    )


def _check_flags(settings: Settings, model: Model, sets: ParameterSets, path: Path) -> None:
    scores, optimises = settings[s.LIKELIHOOD], settings[s.OPTIMISE]
    if scores and optimises:
        raise UsageError("-s tries the given parameter sets, and -l searches for the best. Give only one.")
    if (scores or optimises) and not model.components:
        raise InputError(
            f"{path}: expected likelihood components for -s or -l, found none.\nList one, or drop the flag."
        )
    if not (scores or optimises) and len(sets.values) > 1:
        raise InputError(
            f"{settings[s.SWITCHES]}: expected one parameter set, found {len(sets.values)}.\nGive -s to try them all."
        )


def _likelihood_facts(model: Model, scored: Scored) -> LikelihoodFacts:
    return LikelihoodFacts(
        scenarios=scored.scenarios,
        best_set=scored.likelihoods.best + 1,
        components=[component.name for component in model.components],
        weights=[component.weight for component in model.components],
        switches=model.switches.labels if scored.estimate else None,
        is_estimated=scored.given.estimated.tolist() if scored.estimate else None,
        at_bound=scored.estimate.at_bound.tolist() if scored.estimate else None,
        without_effect=scored.estimate.without_effect.tolist() if scored.estimate else None,
    )


COMMAND = Command(
    name="multispecies",
    help="Run a Gadget 2 or Bormicon model: stocks by area, age and length that grow and are fished and, in Bormicon, "
    "migrate and eat each other. INPUT is the main file, whose content tells which kind it is, or its folder; within "
    f"${_DATA_FOLDER} if that is set. Printed files go to the run's folder, as does a Gadget model's params.out.",
    examples=(
        "multispecies main --report html",
        "multispecies main -s -i sets.in -o trace.txt",
        "multispecies main -l -i start.in",
    ),
    example_data="predator_prey",
    settings=s.SETTINGS,
    run=_run,
    views=Views(description=MultispeciesDescription, main=views.main, full=views.full),
    result=MultispeciesResult,
    simulates=True,
    default_input="main",
    locate=_locate,
)

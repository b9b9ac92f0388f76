"""`icestools multispecies`."""

import os
from pathlib import Path

import numpy as np

from icestools.commands.base import Command, Run, Views
from icestools.commands.multispecies import fitting, options, showing, views
from icestools.commands.multispecies import settings as s
from icestools.commands.multispecies.description import MultispeciesDescription
from icestools.commands.multispecies.result import MultispeciesResult
from icestools.commands.multispecies.settings import SETTINGS
from icestools.ecosystem.description.marked import Trials
from icestools.ecosystem.description.model import Model
from icestools.errors import InputError, UsageError
from icestools.formats.bormicon.main import read_model
from icestools.formats.bormicon.switches import read_trials
from icestools.runs import files

_DATA_FOLDER = "BORMICON_DATA_DIR"


def _locate(path: Path) -> Path:
    return Path(os.environ.get(_DATA_FOLDER, ""), path)


def _run(run: Run) -> None:
    settings, disk = run.settings, files.current()
    path = disk.find(run.path, "main") or run.path / "main" if disk.is_folder(run.path) else run.path
    options.add_from_file(settings, path.parent)
    model = read_model(path)
    trials = _trials(run, model, path)
    scored = settings[s.LIKELIHOOD] or settings[s.OPTIMISE]
    if settings[s.LIKELIHOOD] and settings[s.OPTIMISE]:
        raise UsageError("-s tries the given parameter sets, and -l searches for the best. Give only one.")
    if scored and not model.components:
        raise InputError(
            f"{path}: expected likelihood components for -s or -l, found none.\nList one, or drop the flag."
        )
    if not scored and len(trials.sets) > 1:
        raise InputError(
            f"{settings[s.SWITCHES]}: expected one parameter set, found {len(trials.sets)}.\nGive -s to try them all."
        )
    run.about |= {
        "title": f"Multispecies model: {Path(disk.full_name(path)).parent.name}",
        "assumptions": showing.scope(model),
    }
    shown = fitting.score(run, model, trials, path.parent) if scored else trials.sets[0]
    showing.show(run, model, shown, scored)


def _trials(run: Run, model: Model, path: Path) -> Trials:
    if given := run.settings.get(s.SWITCHES):
        return read_trials(options.beside(given, path.parent), model.switches)
    endless = np.full(len(model.switches.marks), np.inf)
    return Trials(model.switches.values[None], (True,) * len(endless), -endless, endless)


COMMAND = Command(
    name="multispecies",
    help="Run a Bormicon model: stocks by area, age and length that migrate, eat each other and are fished. The files "
    f"that it prints go to the run's folder. INPUT is the main file, in ${_DATA_FOLDER} if that is set.",
    examples=(
        "multispecies main --report html",
        "multispecies main -s -i sets.in -o trace.txt",
        "multispecies main -l -i start.in",
    ),
    example_data="predator_prey",
    settings=SETTINGS,
    run=_run,
    views=Views(description=MultispeciesDescription, main=views.main, full=views.full),
    result=MultispeciesResult,
    simulates=True,
    default_input="main",
    locate=_locate,
)

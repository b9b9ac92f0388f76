"""The one simulation whose printers run, and whose course goes into the results."""

from pathlib import PureWindowsPath

import numpy as np

from icestools.commands.base import Run
from icestools.commands.multispecies import settings as s
from icestools.core.arrays import Array
from icestools.ecosystem import printing
from icestools.ecosystem.description.model import Model
from icestools.ecosystem.likelihood.scoring import Scorer
from icestools.ecosystem.simulation import populate, simulate
from icestools.ecosystem.state import State
from icestools.ecosystem.time_series import Course
from icestools.errors import InputError
from icestools.formats import stored_run
from icestools.formats.bormicon import output as bormicon_output
from icestools.runs.figures import Figures

ESTIMATES = "estimates.in"
_TAKEN = (stored_run.RESULTS, stored_run.DESCRIPTION, ESTIMATES, "multispecies.log", "figures", "report")


def scope(model: Model) -> list[str]:
    world, (first, last) = model.world, (model.world.times[0], model.world.times[-1])
    names = {
        "Stocks": [stock.name for stock in model.stocks],
        "Other food": [food.name for food in model.foods],
        "Fleets": [fleet.name for fleet in model.fleets],
    }
    return [
        f"From step {first[1]} of {first[0]} to step {last[1]} of {last[0]}. Steps a year: {len(world.months)}. "
        f"Areas: {len(world.sizes)}. Units are those of the model's files.",
        " ".join(f"{kind}: {', '.join(items)}." for kind, items in names.items() if items),
    ]


def write_own(run: Run, given: str, text: str) -> None:
    """Write a file that the user named. It goes into the run's folder, whatever path it was given."""
    name, written = PureWindowsPath(given).name, run.about.setdefault("files", [])
    if name.lower() in (*_TAKEN, *(other.lower() for other in written)) or name.lower().startswith("report."):
        raise InputError(f"Expected a name that no other file of the run has, found {given!r}.\nChoose another.")
    written.append(name)
    run.write(name, text)


def show(run: Run, model: Model, values: Array, scored: bool) -> None:
    state = State(model, values[None])
    printouts = [printing.printout(state, printer) for printer in model.printers]
    scorers, course = [Scorer(state, component) for component in model.components if scored], Course(state)
    with np.errstate(all="ignore"):
        populate(state)
        if name := run.settings.get(s.INITIAL):
            write_own(run, name, bormicon_output.write_state(state, f"Initial state - {run.id}"))
        simulate(state, [course, *printouts, *scorers])
    if name := run.settings.get(s.FINAL):
        write_own(run, name, bormicon_output.write_state(state, f"Final state - {run.id}"))
    for printout in printouts:
        for name, text in zip(printout.printer.files, bormicon_output.write_printout(printout, run.id), strict=True):
            write_own(run, name, text)
    # Reversed, so that the first printer of a stock decides its scale.
    for printout in reversed(printouts):
        if printout.printer.kind == "stockstdprinter":
            run.figures.rows |= _standard_rows(printout).rows
    _add_course(run, model, course)
    for component, scorer in zip(model.components, scorers, strict=False):
        _add_fit(run, model, component.name, scorer)


def _standard_rows(printout: printing.Printout) -> Figures:
    figures, name = Figures(), printout.printer.stocks[0]
    for (year, step), table in zip(printout.times, printout.tables, strict=True):
        for column, quantity in enumerate(printout.columns):
            if quantity != "number_caught":
                figures.add(quantity, table[..., column], name=name, year=year, step=step, **printout.axes)
    return figures


def _add_course(run: Run, model: Model, course: Course) -> None:
    world, stocks = model.world, [stock.name for stock in model.stocks]
    for (year, step), biomass in zip(world.times, course.biomass, strict=True):
        run.figures.add("biomass", biomass, name=stocks, year=year, step=step)
    years = sorted(course.eaten)
    for place, (eater, prey) in enumerate(course.pairs):
        taken = [course.eaten[year][place] for year in years]
        run.figures.add("consumption", taken, name=prey, statistic=eater, year=years)
    run.about |= {"times": world.times, "months": world.months, "stocks": stocks, "pairs": course.pairs}
    run.about["fleets"] = [fleet.name for fleet in model.fleets]


def _add_fit(run: Run, model: Model, name: str, scorer: Scorer) -> None:
    score, cells = scorer.score(), scorer.comparison.cells
    times = [model.world.times[time] for time in scorer.comparison.times]
    for (year, step), observed, fitted in zip(times, score.observed, score.fitted[0], strict=True):
        known = np.flatnonzero(~np.isnan(observed))
        for quantity, values in (("observed", observed), ("fitted", fitted)):
            labels = [cells[place] for place in known]
            run.figures.add(quantity, values.ravel()[known], name=name, year=year, step=step, statistic=labels)
    run.about.setdefault("fits", []).append(
        {"name": name, "what": scorer.comparison.what, "times": times, "cells": cells}
    )

"""Bormicon's own output: traces, estimates, states and the printers' files."""

from collections.abc import Iterator
from itertools import chain
from pathlib import PureWindowsPath

from icestools.commands.base import Run
from icestools.commands.multispecies import settings as s
from icestools.commands.multispecies.decks import Deck
from icestools.commands.multispecies.likelihood import Scored
from icestools.ecosystem.description.model import Model
from icestools.ecosystem.description.switches import ParameterSets
from icestools.ecosystem.model_run import ModelRun
from icestools.errors import InputError
from icestools.formats import stored_run
from icestools.formats.bormicon.output import write_printout, write_state, write_trace
from icestools.formats.bormicon.switches import write_switches

_RESERVED = (stored_run.RESULTS, stored_run.DESCRIPTION, "multispecies.log", "figures", "report")


def write_files(
    run: Run, deck: Deck, model: Model, sets: ParameterSets, simulated: ModelRun, scored: Scored | None
) -> list[str]:
    """Returns the names that the user or a printer chose. Each file goes into the run's folder, whatever its path."""
    if deck.is_gadget:
        run.write(deck.estimates_file, _parameter_file(run.id, model, sets, scored))
    elif scored and scored.estimate:
        run.write(deck.estimates_file, write_switches(model.switches, sets, scored.estimate.values))
    names: list[str] = []
    for given, text in chain(_named_files(run, model, simulated, scored), _printed(run.id, deck, simulated)):
        name = PureWindowsPath(given).name
        taken = [*_RESERVED, deck.estimates_file, *(other.lower() for other in names)]
        if name.lower() in taken or name.lower().startswith("report."):
            raise InputError(f"Expected a name that no other file of the run has, found {given!r}.\nChoose another.")
        run.write(name, text)
        names.append(name)
    return names


def _named_files(run: Run, model: Model, simulated: ModelRun, scored: Scored | None) -> Iterator[tuple[str, str]]:
    """The name and the text of each."""
    settings = run.settings
    if scored:
        for setting, every, run_id in ((s.TRACE, s.TRACE_EVERY, run.id), (s.COLUMNS, s.COLUMNS_EVERY, None)):
            name = settings.get(setting)
            if name:
                yield name, write_trace(model, scored.trace, every=settings[every], run_id=run_id)
    for setting, fish, title in ((s.INITIAL, simulated.initial, "Initial"), (s.FINAL, simulated.final, "Final")):
        name = settings.get(setting)
        if name:
            yield name, write_state(model, fish, f"{title} state - {run.id}")


def _printed(run_id: str, deck: Deck, simulated: ModelRun) -> Iterator[tuple[str, str]]:
    """The name and the text of each printer's files."""
    for printout in simulated.printouts:
        if not deck.is_gadget:
            yield from zip(printout.printer.files, write_printout(printout, run_id), strict=True)
        elif printout.printer.files:
            from icestools.formats.gadget import output as gadget_output

            yield printout.printer.files[0], gadget_output.write_printout(printout, run_id)


def _parameter_file(run_id: str, model: Model, sets: ParameterSets, scored: Scored | None) -> str:
    """With the best set."""
    from icestools.formats.gadget.output import parameter_comments
    from icestools.formats.gadget.parameters import write_parameters

    likelihood = float(scored.likelihoods.totals[scored.likelihoods.best]) if scored else None
    stages = scored.estimate.stages if scored and scored.estimate else ()
    comments = parameter_comments(run_id, likelihood, stages)
    return write_parameters(model.switches, sets, scored.best_values if scored else sets.values[0], comments)

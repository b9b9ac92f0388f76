"""Bormicon's own output: traces, estimates, states and the printers' files."""

from collections.abc import Iterator
from pathlib import PureWindowsPath

from icestools.commands.base import Run
from icestools.commands.multispecies import settings as s
from icestools.commands.multispecies.likelihood import ESTIMATES_FILE, Scored
from icestools.ecosystem.description.model import Model
from icestools.ecosystem.model_run import ModelRun
from icestools.errors import InputError
from icestools.formats import stored_run
from icestools.formats.bormicon.output import write_printout, write_state, write_trace
from icestools.formats.bormicon.switches import write_switches

_RESERVED = (stored_run.RESULTS, stored_run.DESCRIPTION, ESTIMATES_FILE, "multispecies.log", "figures", "report")


def write_files(run: Run, model: Model, simulated: ModelRun, scored: Scored | None) -> list[str]:
    """Returns the names that the user or a printer chose. Each file goes into the run's folder, whatever its path."""
    if scored and scored.estimate:
        run.write(ESTIMATES_FILE, write_switches(model.switches, scored.given, scored.estimate.values))
    names: list[str] = []
    for given, text in _named_files(run, model, simulated, scored):
        name = PureWindowsPath(given).name
        taken = [*_RESERVED, *(other.lower() for other in names)]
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
    for printout in simulated.printouts:
        yield from zip(printout.printer.files, write_printout(printout, run.id), strict=True)

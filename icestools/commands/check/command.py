"""`icestools check`."""

from pathlib import Path

from icestools.commands.base import Command, Run
from icestools.commands.check import views
from icestools.commands.check.description import CheckDescription
from icestools.commands.check.inspection import Inspection
from icestools.commands.check.readers import inspect
from icestools.commands.check.result import CheckResult
from icestools.commands.check.settings import SETTINGS
from icestools.errors import InputError
from icestools.formats import stock_files
from icestools.formats.kinds import Kind, kind_of
from icestools.formats.text.file import TextFile
from icestools.report.run_views import Views
from icestools.runs import files


def _main_file_in(folder: Path) -> Path | None:
    """A folder stands for its multispecies model, as it does for that command."""
    disk = files.current()
    main = disk.find(folder, "main") if disk.is_folder(folder) else None
    return main if main and kind_of(TextFile.read(main)) in (Kind.BORMICON, Kind.GADGET) else None


def _run(run: Run) -> CheckDescription:
    inspection = Inspection(run)
    failures = []
    for path in dict.fromkeys(run.paths):
        try:
            inspect(inspection, _main_file_in(path) or stock_files.locate(path))
        except InputError as error:
            failures.append(str(error))
    if failures:
        raise InputError("\n\n".join(failures))
    return CheckDescription(title="Check of input files", files=inspection.files)


COMMAND = Command(
    name="check",
    help="Read any input files, say how each was understood, and warn of ranges that disagree, sums of products, "
    "unit errors, stray values, zeros that stand for missing, proportions outside 0-1, fleets that do not add up "
    "and SUM scales. Of an R file it lists the objects, and of a Gadget or Bormicon model what it holds. Only a file "
    "that cannot be read fails the run.",
    examples=(
        "check index.txt",
        "check canum.txt weca.txt fleet.txt",
        "example flr_stock",
        "check flr_stock/stock.RData",
    ),
    example_data="simulated_cod",
    settings=SETTINGS,
    run=_run,
    views=Views(description=CheckDescription, main=views.main, full=views.main),
    result=CheckResult,
    several_inputs=True,
)
